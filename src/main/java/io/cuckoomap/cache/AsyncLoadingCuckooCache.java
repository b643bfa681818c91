package io.cuckoomap.cache;

import static io.cuckoomap.cache.internal.engine.Engine.distinct;

import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.Nullable;

/**
 * A cache of futures that loads and refreshes its own values, with the loader that it was built
 * with.
 *
 * <pre>{@code
 * AsyncLoadingCuckooCache<String, User> users = CuckooCache.builder().buildAsync(database::load);
 * CompletableFuture<User> user = users.get(id);
 * }</pre>
 *
 * @param <K> the type of keys
 * @param <V> the type of values. For a null checker, declare it {@code @Nullable} if the loader may
 *     yield null
 */
public final class AsyncLoadingCuckooCache<K, V extends @Nullable Object>
    extends AsyncCuckooCache<K, V> {
  private final LoadingCuckooCache<K, V> synchronous;
  private final BoundLoader<K, @NonNull V> loader;

  AsyncLoadingCuckooCache(LoadingCuckooCache<K, V> synchronous) {
    super(synchronous);
    this.synchronous = synchronous;
    this.loader = synchronous.loader;
  }

  /**
   * Returns a key's future, after starting to load it if there is none.
   *
   * @param key the key
   * @return the future, which may be pending
   */
  public CompletableFuture<V> get(K key) {
    return loader.getAsync(key);
  }

  /**
   * Returns a future of several keys' values. If the loader overrides {@link
   * AsyncCacheLoader#asyncLoadAll} or {@link CacheLoader#loadAll}, that loads the missing ones.
   * Otherwise each is loaded by itself.
   *
   * @param keys the keys, in which duplicates are ignored
   * @return a future of an unmodifiable map of the keys that have a value, in the order given
   */
  public CompletableFuture<Map<K, @NonNull V>> getAll(Iterable<? extends K> keys) {
    return loader.getAllAsync(distinct(keys));
  }

  @Override
  public LoadingCuckooCache<K, V> synchronous() {
    return synchronous;
  }
}
