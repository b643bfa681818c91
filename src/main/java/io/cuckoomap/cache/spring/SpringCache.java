package io.cuckoomap.cache.spring;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.cuckoomap.cache.AsyncCuckooCache;
import io.cuckoomap.cache.CuckooCache;
import io.cuckoomap.cache.LoadingCuckooCache;
import io.cuckoomap.cache.internal.engine.Engine;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.cache.support.AbstractValueAdaptingCache;

/**
 * A {@link CuckooCache} as a Spring cache. {@link CuckooCacheManager} makes these by itself; make
 * one by hand for a {@link org.springframework.cache.support.SimpleCacheManager}.
 *
 * <pre>{@code
 * Cache users = new SpringCache("users", CuckooCache.builder().maximumSize(10_000).build());
 * }</pre>
 *
 * <p>It supports all of {@link org.springframework.cache.Cache}, including {@code retrieve}, and
 * each write takes effect before it returns. A null is stored as {@link
 * org.springframework.cache.support.NullValue}, which is what a weigher, a removal listener and a
 * user of the {@linkplain #getNativeCache native cache} see in its place.
 *
 * <p>Concurrent calls of {@code get} or {@code retrieve} with a loader share one load of their key,
 * except that {@code retrieve} supersedes the load of a {@code get} rather than depend on it. A
 * write, eviction or clearing supersedes the load: its callers still get the result, but it is not
 * stored. Each caller of {@code retrieve} gets a future of its own, so cancelling it affects nobody
 * else, and whatever the loader throws arrives in that future.
 *
 * <p>If the cache is a {@link LoadingCuckooCache}, a {@code get} that is given no loader uses the
 * cache's own. {@code retrieve} never does.
 */
public final class SpringCache extends AbstractValueAdaptingCache {
  private final String name;
  private final CuckooCache<Object, Object> cache;
  private final Engine<Object, Object> engine;

  /**
   * Wraps a cache, in which nulls may be stored.
   *
   * @param name the name by which Spring knows it
   * @param cache the cache
   */
  public SpringCache(String name, CuckooCache<Object, Object> cache) {
    this(name, cache, /* allowNullValues= */ true);
  }

  /**
   * Wraps a cache.
   *
   * @param name the name by which Spring knows it
   * @param cache the cache
   * @param allowNullValues whether a null is stored, or refused with an {@link
   *     IllegalArgumentException}
   */
  public SpringCache(String name, CuckooCache<Object, Object> cache, boolean allowNullValues) {
    super(allowNullValues);
    this.name = requireNonNull(name, "name");
    this.cache = requireNonNull(cache, "cache");
    this.engine = Engine.behind(cache.asMap());
  }

  /**
   * Wraps an asynchronous cache, in which nulls may be stored. The native cache is its {@linkplain
   * AsyncCuckooCache#synchronous synchronous view}.
   *
   * @param name the name by which Spring knows it
   * @param cache the cache
   */
  public SpringCache(String name, AsyncCuckooCache<Object, Object> cache) {
    this(name, cache, /* allowNullValues= */ true);
  }

  /**
   * Wraps an asynchronous cache. The native cache is its {@linkplain AsyncCuckooCache#synchronous
   * synchronous view}.
   *
   * @param name the name by which Spring knows it
   * @param cache the cache
   * @param allowNullValues whether a null is stored, or refused with an {@link
   *     IllegalArgumentException}
   */
  public SpringCache(String name, AsyncCuckooCache<Object, Object> cache, boolean allowNullValues) {
    this(name, requireNonNull(cache, "cache").synchronous(), allowNullValues);
  }

  @Override
  public String getName() {
    return name;
  }

  @Override
  public CuckooCache<Object, Object> getNativeCache() {
    return cache;
  }

  @Override
  protected @Nullable Object lookup(Object key) {
    return cache instanceof LoadingCuckooCache<Object, Object> loading
        ? loading.get(key)
        : cache.getIfPresent(key);
  }

  @Override
  public <T> @Nullable T get(Object key, Callable<T> valueLoader) {
    requireNonNull(valueLoader, "valueLoader");
    return asResult(cache.get(key, sameKey -> call(key, valueLoader)));
  }

  private Object call(Object key, Callable<?> loader) {
    try {
      return toStoreValue(loader.call());
    } catch (Exception e) {
      if (e instanceof InterruptedException) {
        Thread.currentThread().interrupt();
      }
      throw new ValueRetrievalException(key, loader, e);
    }
  }

  @Override
  public @Nullable CompletableFuture<?> retrieve(Object key) {
    // Unlike lookup(), this must not wait for the loader of a loading cache.
    ValueWrapper found = toValueWrapper(cache.getIfPresent(key));
    return found == null ? null : completedFuture(found);
  }

  @Override
  public <T> CompletableFuture<T> retrieve(Object key, Supplier<CompletableFuture<T>> valueLoader) {
    requireNonNull(valueLoader, "valueLoader");
    return CallerFuture.following(
        engine.getAsync(key, sameKey -> start(valueLoader)), this::asResult);
  }

  private <T> CompletableFuture<Object> start(Supplier<CompletableFuture<T>> loader) {
    try {
      return requireNonNull(loader.get(), "valueLoader returned null in place of a future")
          .thenApply(this::toStoreValue);
    } catch (Throwable e) {
      return failedFuture(e);
    }
  }

  @Override
  public void put(Object key, @Nullable Object value) {
    cache.put(key, toStoreValue(value));
  }

  @Override
  public @Nullable ValueWrapper putIfAbsent(Object key, @Nullable Object value) {
    return toValueWrapper(cache.asMap().putIfAbsent(key, toStoreValue(value)));
  }

  @Override
  public void evict(Object key) {
    evictIfPresent(key);
  }

  @Override
  public boolean evictIfPresent(Object key) {
    return cache.asMap().remove(key) != null;
  }

  @Override
  public void clear() {
    cache.invalidateAll();
  }

  @Override
  public boolean invalidate() {
    // The size would count entries that have expired.
    boolean hadEntries = cache.asMap().keySet().iterator().hasNext();
    clear();
    return hadEntries;
  }

  // Spring's signatures let the caller choose the type.
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  private <T> @Nullable T asResult(@Nullable Object stored) {
    return (T) fromStoreValue(stored);
  }
}
