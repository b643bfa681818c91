package io.cuckoomap.cache;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.function.Function;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.Nullable;

/**
 * Computes the values of a loading cache. Only {@link #load} must be written, so a lambda will do.
 *
 * <p>Its methods run with no lock held, and may block, use the cache and load other keys. A checked
 * exception reaches the cache's caller as the cause of a {@link CompletionException}.
 *
 * @param <K> the type of keys
 * @param <V> the type of values. For a null checker, declare it {@code @Nullable} if a key may have
 *     none
 */
@FunctionalInterface
@SuppressWarnings("FunctionalInterfaceMethodChanged") // Either kind of lambda loads the same key.
public interface CacheLoader<K, V extends @Nullable Object> extends AsyncCacheLoader<K, V> {
  /**
   * Loads a key that the cache lacks.
   *
   * @param key the key
   * @return its value, or null if it has none, which is not cached
   * @throws Exception if the load fails, which is not cached either
   */
  V load(K key) throws Exception;

  /**
   * Loads the keys that a {@code getAll} lacks. Unless this is overridden, the cache never calls
   * it, and loads each key by itself.
   *
   * @param keys the keys, as an unmodifiable set that is not empty
   * @return the values of the keys that have one. Further entries are cached too
   * @throws UnsupportedOperationException unless overridden
   * @throws Exception if the load fails
   */
  default Map<? extends K, ? extends @NonNull V> loadAll(Set<? extends K> keys) throws Exception {
    throw new UnsupportedOperationException("loadAll is not overridden");
  }

  /**
   * Refreshes a key that has a value. Unless overridden, it calls {@link #load}.
   *
   * @param key the key
   * @param oldValue the value that readers get meanwhile
   * @return the new value, or null to remove the entry
   * @throws Exception if the reload fails, which is logged and keeps the old value
   */
  default V reload(K key, @NonNull V oldValue) throws Exception {
    return load(key);
  }

  /** Runs {@link #load} on the executor. */
  @Override
  default CompletableFuture<? extends V> asyncLoad(K key, Executor executor) throws Exception {
    return CacheLoader.<V>callOn(executor, () -> load(key));
  }

  /** Runs {@link #loadAll} on the executor. */
  @Override
  default CompletableFuture<? extends Map<? extends K, ? extends @NonNull V>> asyncLoadAll(
      Set<? extends K> keys, Executor executor) throws Exception {
    return callOn(executor, () -> loadAll(keys));
  }

  /** Runs {@link #reload} on the executor. */
  @Override
  default CompletableFuture<? extends V> asyncReload(K key, @NonNull V oldValue, Executor executor)
      throws Exception {
    return CacheLoader.<V>callOn(executor, () -> reload(key, oldValue));
  }

  /**
   * Makes a loader of a function of many keys.
   *
   * @param mappingFunction returns the values of those keys that have one
   * @param <K> the type of keys
   * @param <V> the type of values
   * @return a loader that passes a single key to the function as a set of one
   */
  static <K, V extends @Nullable Object> CacheLoader<K, V> bulk(
      Function<? super Set<? extends K>, ? extends Map<? extends K, ? extends @NonNull V>>
          mappingFunction) {
    requireNonNull(mappingFunction, "mappingFunction");
    return new CacheLoader<K, V>() {
      @Override
      @SuppressWarnings("NullAway") // Only a function for a nullable V leaves a key out.
      public V load(K key) {
        return loadAll(Set.of(key)).get(key);
      }

      @Override
      public Map<? extends K, ? extends @NonNull V> loadAll(Set<? extends K> keys) {
        return mappingFunction.apply(keys);
      }
    };
  }

  private static <T extends @Nullable Object> CompletableFuture<T> callOn(
      Executor executor, Callable<T> load) {
    return CompletableFuture.<T>supplyAsync(
        () -> {
          try {
            return load.call();
          } catch (RuntimeException e) {
            throw e;
          } catch (Exception e) {
            if (e instanceof InterruptedException) {
              Thread.currentThread().interrupt();
            }
            throw new CompletionException(e);
          }
        },
        executor);
  }
}
