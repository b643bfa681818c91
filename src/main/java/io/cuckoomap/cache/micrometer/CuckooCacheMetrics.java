package io.cuckoomap.cache.micrometer;

import static java.util.Objects.requireNonNull;

import io.cuckoomap.cache.AsyncCuckooCache;
import io.cuckoomap.cache.CacheStats;
import io.cuckoomap.cache.CuckooCache;
import io.cuckoomap.cache.LoadingCuckooCache;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tag;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.TimeGauge;
import io.micrometer.core.instrument.binder.cache.CacheMeterBinder;
import java.lang.System.Logger.Level;
import java.util.concurrent.TimeUnit;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Publishes Micrometer's standard cache meters for a {@link CuckooCache}.
 *
 * <p>They are {@code cache.size}, {@code cache.gets}, {@code cache.puts}, {@code cache.evictions},
 * {@code cache.eviction.weight}, {@code cache.load} and {@code cache.load.duration}. {@code
 * cache.puts} counts successful loads, and leaves out manual puts as it does for Caffeine.
 *
 * <p>A cache built without {@link CuckooCache.Builder#recordStats} gets only {@code cache.size},
 * and a warning is logged. Neither the binder nor its meters keep the cache from being collected.
 */
public final class CuckooCacheMetrics extends CacheMeterBinder<CuckooCache<?, ?>> {
  private final boolean hasStats;

  /**
   * Creates a binder, which registers nothing until it is bound.
   *
   * @param cache the cache
   * @param cacheName the value of each meter's {@code cache} tag
   * @param tags further tags for each meter
   */
  public CuckooCacheMetrics(CuckooCache<?, ?> cache, String cacheName, Iterable<Tag> tags) {
    super(
        requireNonNull(cache, "cache"),
        requireNonNull(cacheName, "cacheName"),
        requireNonNull(tags, "tags"));
    hasStats = cache.isRecordingStats();
    if (!hasStats) {
      System.getLogger(CuckooCacheMetrics.class.getName())
          .log(
              Level.WARNING,
              "Cache {0} was built without recordStats(), so its only meter is cache.size",
              cacheName);
    }
  }

  /**
   * Registers the meters of a cache.
   *
   * @param registry where to register them
   * @param cache the cache
   * @param cacheName the value of each meter's {@code cache} tag
   * @param tags further tags for each meter, as keys and values in turn
   * @param <K> the type of keys
   * @param <V> the type of values
   * @return the same cache
   * @throws IllegalArgumentException if the number of strings in {@code tags} is odd
   */
  public static <K, V extends @Nullable Object> CuckooCache<K, V> monitor(
      MeterRegistry registry, CuckooCache<K, V> cache, String cacheName, String... tags) {
    return monitor(registry, cache, cacheName, Tags.of(tags));
  }

  /**
   * Registers the meters of a cache.
   *
   * @param registry where to register them
   * @param cache the cache
   * @param cacheName the value of each meter's {@code cache} tag
   * @param tags further tags for each meter
   * @param <K> the type of keys
   * @param <V> the type of values
   * @return the same cache
   */
  public static <K, V extends @Nullable Object> CuckooCache<K, V> monitor(
      MeterRegistry registry, CuckooCache<K, V> cache, String cacheName, Iterable<Tag> tags) {
    requireNonNull(registry, "registry");
    new CuckooCacheMetrics(cache, cacheName, tags).bindTo(registry);
    return cache;
  }

  /**
   * Registers the meters of a loading cache.
   *
   * @param registry where to register them
   * @param cache the cache
   * @param cacheName the value of each meter's {@code cache} tag
   * @param tags further tags for each meter, as keys and values in turn
   * @param <K> the type of keys
   * @param <V> the type of values
   * @return the same cache
   * @throws IllegalArgumentException if the number of strings in {@code tags} is odd
   */
  public static <K, V extends @Nullable Object> LoadingCuckooCache<K, V> monitor(
      MeterRegistry registry, LoadingCuckooCache<K, V> cache, String cacheName, String... tags) {
    return monitor(registry, cache, cacheName, Tags.of(tags));
  }

  /**
   * Registers the meters of a loading cache.
   *
   * @param registry where to register them
   * @param cache the cache
   * @param cacheName the value of each meter's {@code cache} tag
   * @param tags further tags for each meter
   * @param <K> the type of keys
   * @param <V> the type of values
   * @return the same cache
   */
  public static <K, V extends @Nullable Object> LoadingCuckooCache<K, V> monitor(
      MeterRegistry registry,
      LoadingCuckooCache<K, V> cache,
      String cacheName,
      Iterable<Tag> tags) {
    monitor(registry, (CuckooCache<K, V>) cache, cacheName, tags);
    return cache;
  }

  /**
   * Registers the meters of an asynchronous cache, with or without a loader.
   *
   * @param registry where to register them
   * @param cache the cache
   * @param cacheName the value of each meter's {@code cache} tag
   * @param tags further tags for each meter, as keys and values in turn
   * @param <C> the type of the cache
   * @return the same cache
   * @throws IllegalArgumentException if the number of strings in {@code tags} is odd
   */
  public static <C extends AsyncCuckooCache<?, ?>> C monitor(
      MeterRegistry registry, C cache, String cacheName, String... tags) {
    return monitor(registry, cache, cacheName, Tags.of(tags));
  }

  /**
   * Registers the meters of an asynchronous cache, with or without a loader.
   *
   * @param registry where to register them
   * @param cache the cache
   * @param cacheName the value of each meter's {@code cache} tag
   * @param tags further tags for each meter
   * @param <C> the type of the cache
   * @return the same cache
   */
  public static <C extends AsyncCuckooCache<?, ?>> C monitor(
      MeterRegistry registry, C cache, String cacheName, Iterable<Tag> tags) {
    monitor(registry, requireNonNull(cache, "cache").synchronous(), cacheName, tags);
    return cache;
  }

  @Override
  protected @Nullable Long size() {
    CuckooCache<?, ?> cache = getCache();
    return cache == null ? null : cache.estimatedSize();
  }

  @Override
  protected long hitCount() {
    return count(CacheStats::hitCount);
  }

  @Override
  protected @Nullable Long missCount() {
    return hasStats ? count(CacheStats::missCount) : null;
  }

  @Override
  protected @Nullable Long evictionCount() {
    return hasStats ? count(CacheStats::evictionCount) : null;
  }

  @Override
  protected long putCount() {
    return count(CacheStats::loadSuccessCount);
  }

  @Override
  protected void bindImplementationSpecificMetrics(MeterRegistry registry) {
    CuckooCache<?, ?> cache = getCache();
    if (cache == null) {
      return;
    }
    if (!hasStats) {
      removeIdleCounters(registry);
      return;
    }
    FunctionCounter.builder("cache.eviction.weight", cache, c -> c.stats().evictionWeight())
        .tags(getTagsWithCacheName())
        .description("The total weight of the entries that were evicted or expired")
        .register(registry);
    TimeGauge.builder(
            "cache.load.duration", cache, TimeUnit.NANOSECONDS, c -> c.stats().totalLoadTime())
        .tags(getTagsWithCacheName())
        .description("The total time spent in loaders")
        .register(registry);
    bindLoads(registry, cache, "success", CacheStats::loadSuccessCount);
    bindLoads(registry, cache, "failure", CacheStats::loadFailureCount);
  }

  /**
   * Removes the counters of hits and puts, which the superclass has just registered. A count of -1
   * makes newer versions of Micrometer leave a counter out, but 1.13 and older publish the -1, and
   * Prometheus then refuses the whole scrape.
   */
  private void removeIdleCounters(MeterRegistry registry) {
    Tags tags = Tags.of(getTagsWithCacheName());
    if (registry.find("cache.gets").tags(tags).tag("result", "miss").meter() != null) {
      return; // The counters belong to another cache of this name, which records statistics.
    }
    registry.find("cache.gets").tags(tags).meters().forEach(registry::remove);
    registry.find("cache.puts").tags(tags).meters().forEach(registry::remove);
  }

  private void bindLoads(
      MeterRegistry registry,
      CuckooCache<?, ?> cache,
      String result,
      ToLongFunction<CacheStats> counter) {
    FunctionCounter.builder("cache.load", cache, c -> counter.applyAsLong(c.stats()))
        .tags(getTagsWithCacheName())
        .tag("result", result)
        .description("The number of loads. One that throws or returns null is a failure")
        .register(registry);
  }

  private long count(ToLongFunction<CacheStats> counter) {
    CuckooCache<?, ?> cache = getCache();
    return cache == null ? 0 : counter.applyAsLong(cache.stats());
  }
}
