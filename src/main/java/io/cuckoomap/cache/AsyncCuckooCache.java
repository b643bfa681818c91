package io.cuckoomap.cache;

import static io.cuckoomap.cache.internal.engine.Engine.distinct;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.supplyAsync;

import io.cuckoomap.cache.internal.engine.Engine;
import io.cuckoomap.cache.internal.load.AsyncLoads.Sharing;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.Executor;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.Nullable;

/**
 * A cache of futures, for callers that must not wait for a load.
 *
 * <pre>{@code
 * AsyncCuckooCache<String, User> users = CuckooCache.builder().maximumSize(100_000).buildAsync();
 * CompletableFuture<User> user = users.get(id, (key, executor) -> client.fetch(key));
 * }</pre>
 *
 * <p>The callers of a key share its pending future, so one that cancels it cancels it for all. A
 * future that fails, is cancelled or yields null is dropped, and a failure is logged. An entry's
 * lifetime and weight count from when its future completes; until then it is not evicted. A write
 * or invalidation supersedes a pending future, whose callers still get its result.
 *
 * @param <K> the type of keys
 * @param <V> the type of values. For a null checker, declare it {@code @Nullable} if a future may
 *     yield null
 */
public class AsyncCuckooCache<K, V extends @Nullable Object> {
  private final CuckooCache<K, V> synchronous;
  private final Engine<K, @NonNull V> engine;
  private final ConcurrentMap<K, CompletableFuture<V>> view;

  AsyncCuckooCache(CuckooCache<K, V> synchronous) {
    this.synchronous = synchronous;
    engine = synchronous.engine;
    view = engine.futureMap();
  }

  /**
   * Looks a key up.
   *
   * @param key the key
   * @return its future, which may be pending, or null if it has none or that has expired
   */
  public @Nullable CompletableFuture<V> getIfPresent(K key) {
    CompletableFuture<V> future = engine.reads.future(key, engine.entries.hash(key));
    engine.entries.stats.recordRequest(future != null);
    return future;
  }

  /**
   * Returns a key's future, after starting a function on the executor if there is none.
   *
   * @param key the key
   * @param loader computes the key's value, or returns null if there is none
   * @return the future, which may be pending
   */
  public CompletableFuture<V> get(K key, Function<? super K, ? extends V> loader) {
    requireNonNull(loader, "loader");
    long hash = engine.entries.hash(key);
    CompletableFuture<V> hit = engine.asyncLoads.hit(key, hash);
    return hit != null
        ? hit
        : engine.asyncLoads.load(
            key,
            hash,
            same -> supplyAsync(() -> loader.apply(key), executor()),
            Sharing.CACHES_FUTURE,
            /* isRequest= */ true);
  }

  /**
   * Returns a key's future, after getting one from a function if there is none. What that throws
   * reaches this caller, and leaves the key without a future.
   *
   * @param key the key
   * @param loader takes the key and the cache's executor, and starts the load. It runs on the
   *     calling thread with no lock held
   * @return the future, which may be pending
   * @throws NullPointerException if the loader returns null in place of a future
   */
  public CompletableFuture<V> get(
      K key,
      BiFunction<? super K, ? super Executor, ? extends CompletableFuture<? extends V>> loader) {
    requireNonNull(loader, "loader");
    long hash = engine.entries.hash(key);
    CompletableFuture<V> hit = engine.asyncLoads.hit(key, hash);
    return hit != null
        ? hit
        : engine.asyncLoads.load(
            key,
            hash,
            same -> loader.apply(key, executor()),
            Sharing.LOADERS_FUTURE,
            /* isRequest= */ true);
  }

  /**
   * Returns a future of several keys' values, after starting a function on the executor for those
   * that have no future. Its result is treated as in {@link CuckooCache#getAll}.
   *
   * @param keys the keys, in which duplicates are ignored
   * @param loader takes an unmodifiable set of keys, and returns the values of those that have one
   * @return a future of an unmodifiable map of the keys that have a value, in the order given
   */
  public CompletableFuture<Map<K, @NonNull V>> getAll(
      Iterable<? extends K> keys,
      Function<? super Set<K>, ? extends Map<? extends K, ? extends @NonNull V>> loader) {
    requireNonNull(loader, "loader");
    return engine.asyncBulkLoads.getAll(
        distinct(keys), missing -> supplyAsync(() -> loader.apply(missing), executor()));
  }

  /**
   * Does the same as {@link #getAll(Iterable, Function)}, with a function that returns a future.
   *
   * @param keys the keys, in which duplicates are ignored
   * @param loader takes an unmodifiable set of keys and the cache's executor, and starts their load
   * @return a future of an unmodifiable map of the keys that have a value, in the order given
   * @throws NullPointerException if the loader returns null in place of a future
   */
  public CompletableFuture<Map<K, @NonNull V>> getAll(
      Iterable<? extends K> keys,
      BiFunction<
              ? super Set<K>,
              ? super Executor,
              ? extends CompletableFuture<? extends Map<? extends K, ? extends @NonNull V>>>
          loader) {
    requireNonNull(loader, "loader");
    return engine.asyncBulkLoads.getAll(
        distinct(keys), missing -> loader.apply(missing, executor()));
  }

  /**
   * Gives a key a future, in place of any other.
   *
   * @param key the key
   * @param future the future, which may be pending
   */
  public void put(K key, CompletableFuture<? extends @Nullable V> future) {
    long hash = engine.entries.hash(key);
    engine.entries.overwrite(
        engine.asyncLoads.storing(key, hash, requireNonNull(future, "future")));
  }

  /**
   * Returns a live view of the futures, pending ones included. It is otherwise like {@link
   * CuckooCache#asMap}.
   *
   * @return the view
   */
  public ConcurrentMap<K, CompletableFuture<V>> asMap() {
    return view;
  }

  /**
   * Returns the same entries as a cache of values, which also has the statistics, the policy and
   * invalidation. There a key whose future is pending has no value, and {@code get} waits for it.
   *
   * @return the view
   */
  public CuckooCache<K, V> synchronous() {
    return synchronous;
  }

  private Executor executor() {
    return engine.entries.settings.executorOrDefault();
  }
}
