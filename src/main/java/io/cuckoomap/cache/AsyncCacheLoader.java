package io.cuckoomap.cache;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.Nullable;

/**
 * Starts the loads of a cache, and returns their futures. It suits a source that is asynchronous
 * itself, such as an HTTP client. A source that blocks is easier to write as a {@link CacheLoader}.
 *
 * <p>Its methods run on the thread that called the cache, so they should return at once.
 *
 * @param <K> the type of keys
 * @param <V> the type of values. For a null checker, declare it {@code @Nullable} if a key may have
 *     none
 */
@FunctionalInterface
public interface AsyncCacheLoader<K, V extends @Nullable Object> {
  /**
   * Starts to load a key that the cache lacks.
   *
   * @param key the key
   * @param executor the cache's executor, for any work that needs a thread
   * @return the future value. If it fails, is cancelled or yields null, nothing is cached
   * @throws Exception if the load cannot be started
   */
  CompletableFuture<? extends V> asyncLoad(K key, Executor executor) throws Exception;

  /**
   * Starts to load the keys that a {@code getAll} lacks. Unless this is overridden, the cache never
   * calls it, and loads each key by itself.
   *
   * @param keys the keys, as an unmodifiable set that is not empty
   * @param executor the cache's executor, for any work that needs a thread
   * @return the future values of the keys that have one. Further entries are cached too
   * @throws UnsupportedOperationException unless overridden
   * @throws Exception if the load cannot be started
   */
  default CompletableFuture<? extends Map<? extends K, ? extends @NonNull V>> asyncLoadAll(
      Set<? extends K> keys, Executor executor) throws Exception {
    throw new UnsupportedOperationException("asyncLoadAll is not overridden");
  }

  /**
   * Starts to refresh a key that has a value. Unless overridden, it calls {@link #asyncLoad}.
   *
   * @param key the key
   * @param oldValue the value that readers get meanwhile
   * @param executor the cache's executor, for any work that needs a thread
   * @return the future value. A null removes the entry, and a failure keeps the old value
   * @throws Exception if the reload cannot be started
   */
  default CompletableFuture<? extends V> asyncReload(K key, @NonNull V oldValue, Executor executor)
      throws Exception {
    return asyncLoad(key, executor);
  }

  /**
   * Makes a loader of a blocking function of many keys, as {@link CacheLoader#bulk} does.
   *
   * @param mappingFunction returns the values of those keys that have one
   * @param <K> the type of keys
   * @param <V> the type of values
   * @return a loader that runs the function on the cache's executor
   */
  static <K, V extends @Nullable Object> AsyncCacheLoader<K, V> bulk(
      Function<? super Set<? extends K>, ? extends Map<? extends K, ? extends @NonNull V>>
          mappingFunction) {
    return CacheLoader.<K, V>bulk(mappingFunction);
  }

  /**
   * Makes a loader of an asynchronous function of many keys.
   *
   * @param mappingFunction takes keys and the cache's executor, and returns the future values of
   *     those keys that have one
   * @param <K> the type of keys
   * @param <V> the type of values
   * @return a loader that passes a single key to the function as a set of one
   */
  static <K, V extends @Nullable Object> AsyncCacheLoader<K, V> bulk(
      BiFunction<
              ? super Set<? extends K>,
              ? super Executor,
              ? extends CompletableFuture<? extends Map<? extends K, ? extends @NonNull V>>>
          mappingFunction) {
    requireNonNull(mappingFunction, "mappingFunction");
    return new AsyncCacheLoader<K, V>() {
      @Override
      @SuppressWarnings("NullAway") // Only a function for a nullable V leaves a key out.
      public CompletableFuture<? extends V> asyncLoad(K key, Executor executor) {
        return asyncLoadAll(Set.of(key), executor).thenApply(values -> values.get(key));
      }

      @Override
      public CompletableFuture<? extends Map<? extends K, ? extends @NonNull V>> asyncLoadAll(
          Set<? extends K> keys, Executor executor) {
        return mappingFunction.apply(keys, executor);
      }
    };
  }
}
