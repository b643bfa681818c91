package io.cuckoomap.cache;

import static io.cuckoomap.cache.internal.engine.Engine.distinct;

import io.cuckoomap.cache.internal.load.AsyncBulkLoads;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.Nullable;

/**
 * A cache that loads and refreshes its own values, with the loader that it was built with.
 *
 * <pre>{@code
 * LoadingCuckooCache<String, User> users =
 *     CuckooCache.builder().refreshAfterWrite(Duration.ofMinutes(1)).build(database::load);
 * User user = users.get(id);
 * }</pre>
 *
 * <p>A checked exception of the loader arrives as the cause of a {@link CompletionException}, and
 * anything else as it was thrown. Where this is the {@linkplain AsyncLoadingCuckooCache#synchronous
 * view of an asynchronous cache}, the loader is called as that cache calls it, and waited for.
 *
 * @param <K> the type of keys
 * @param <V> the type of values. For a null checker, declare it {@code @Nullable} if the loader may
 *     return null
 */
public final class LoadingCuckooCache<K, V extends @Nullable Object> extends CuckooCache<K, V> {
  final BoundLoader<K, @NonNull V> loader;

  LoadingCuckooCache(BoundLoader<K, @NonNull V> loader) {
    super(loader.engine);
    this.loader = loader;
  }

  /**
   * Returns a key's value, after loading it if there is none, as {@link CuckooCache#get} does.
   *
   * @param key the key
   * @return the value, which is null only if the loader returned null
   * @throws CompletionException if the loader throws a checked exception
   */
  @SuppressWarnings("NullAway") // Only a loader of a nullable V returns null.
  public V get(K key) {
    return loader.get(key);
  }

  /**
   * Returns the values of several keys. If the loader overrides {@link CacheLoader#loadAll}, that
   * loads the missing ones as in {@link CuckooCache#getAll}. Otherwise each is loaded by itself.
   *
   * @param keys the keys, in which duplicates are ignored
   * @return an unmodifiable map of the keys that have a value, in the order given
   * @throws CompletionException if the loader throws a checked exception
   */
  public Map<K, @NonNull V> getAll(Iterable<? extends K> keys) {
    return loader.getAll(distinct(keys));
  }

  /**
   * Starts to reload a key on the executor, or to load it if it has no value, unless that is under
   * way already. Reads return the old value meanwhile.
   *
   * <p>A failure is logged and keeps the old value, and a null removes it. A write, invalidation,
   * eviction or expiry meanwhile wins, and the listener then hears of the unused result.
   *
   * @param key the key
   * @return a future of the loader's result, whether or not that is stored
   */
  public CompletableFuture<V> refresh(K key) {
    return engine.reloads().refresh(key);
  }

  /**
   * Starts to {@link #refresh} each of several keys.
   *
   * @param keys the keys, in which duplicates are ignored
   * @return a future of an unmodifiable map of the results that are not null, in the order given
   */
  public CompletableFuture<Map<K, @NonNull V>> refreshAll(Iterable<? extends K> keys) {
    return AsyncBulkLoads.<K, @NonNull V>gather(distinct(keys), engine.reloads()::refresh);
  }
}
