package io.cuckoomap.cache.micrometer;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.cuckoomap.cache.AsyncLoadingCuckooCache;
import io.cuckoomap.cache.CuckooCache;
import io.cuckoomap.cache.LoadingCuckooCache;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.search.RequiredSearch;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class CuckooCacheMetricsTest {
  private final MeterRegistry registry = new SimpleMeterRegistry();

  @Test
  void eachMeterFollowsItsCounter() {
    AtomicLong now = new AtomicLong();
    CuckooCache<Integer, Long> cache =
        CuckooCache.builder()
            .maximumWeight(30)
            .weigher((key, value) -> 10)
            .ticker(now::get)
            .recordStats()
            .build();
    assertSame(cache, CuckooCacheMetrics.monitor(registry, cache, "users", "region", "eu"));
    for (int key = 0; key < 5; key++) {
      cache.get(key, k -> now.addAndGet(SECONDS.toNanos(3)));
    }
    cache.get(-1, k -> null);
    Integer present = cache.asMap().keySet().iterator().next();
    for (int i = 0; i < 7; i++) {
      cache.getIfPresent(present);
    }

    assertEquals(3, meter("cache.size").gauge().value());
    assertEquals(7, meter("cache.gets").tag("result", "hit").functionCounter().count());
    assertEquals(6, meter("cache.gets").tag("result", "miss").functionCounter().count());
    assertEquals(5, meter("cache.puts").functionCounter().count());
    assertEquals(2, meter("cache.evictions").functionCounter().count());
    assertEquals(20, meter("cache.eviction.weight").functionCounter().count());
    assertEquals(5, meter("cache.load").tag("result", "success").functionCounter().count());
    assertEquals(1, meter("cache.load").tag("result", "failure").functionCounter().count());
    assertEquals(15, meter("cache.load.duration").timeGauge().value(SECONDS));
    assertEquals(9, registry.getMeters().size());
    // Used last, as the meters hold it weakly.
    assertEquals(3, cache.estimatedSize());
  }

  @Test
  void loadingCacheKeepsItsType() {
    LoadingCuckooCache<Integer, String> cache =
        CuckooCacheMetrics.monitor(
            registry,
            CuckooCache.builder().recordStats().build(key -> "v" + key),
            "users",
            "region",
            "eu");
    cache.get(1);
    assertEquals(1, meter("cache.load").tag("result", "success").functionCounter().count());
    assertEquals("v1", cache.get(1));
  }

  @Test
  void asynchronousCacheKeepsItsTypeAndItsMeters() {
    AsyncLoadingCuckooCache<Integer, String> cache =
        CuckooCacheMetrics.monitor(
            registry,
            CuckooCache.builder()
                .executor(Runnable::run)
                .recordStats()
                .buildAsync(key -> "v" + key),
            "users",
            "region",
            "eu");
    // The meters refer weakly to the synchronous view, which must live as long as the cache.
    System.gc();
    cache.get(1).join();
    assertEquals(1, meter("cache.size").gauge().value());
    assertEquals(1, meter("cache.load").tag("result", "success").functionCounter().count());
    assertEquals("v1", cache.get(1).join());
  }

  @Test
  void cacheWithoutStatisticsHasOnlyASize() {
    CuckooCache<Integer, Long> cache = CuckooCache.builder().build();
    CuckooCacheMetrics.monitor(registry, cache, "users");
    assertEquals(
        List.of("cache.size"),
        registry.getMeters().stream().map(meter -> meter.getId().getName()).toList());
    assertEquals(registry.get("cache.size").gauge().value(), (double) cache.estimatedSize());
  }

  @Test
  void cacheWithoutStatisticsLeavesTheMetersOfItsNamesake() {
    CuckooCache<Integer, Long> counted = CuckooCache.builder().recordStats().build();
    Tags tags = Tags.of("region", "eu");
    assertSame(counted, CuckooCacheMetrics.monitor(registry, counted, "users", tags));
    CuckooCacheMetrics.monitor(registry, CuckooCache.builder().build(), "users", tags);
    counted.get(1, key -> 1L);
    assertEquals(1, meter("cache.puts").functionCounter().count());
    assertEquals(9, registry.getMeters().size());
    assertEquals(1, counted.estimatedSize());
  }

  @Test
  void tagWithoutAValueIsRefused() {
    CuckooCache<Integer, Long> cache = CuckooCache.builder().recordStats().build();
    assertThrows(
        IllegalArgumentException.class,
        () -> CuckooCacheMetrics.monitor(registry, cache, "users", "region"));
    assertEquals(List.of(), registry.getMeters());
  }

  @Test
  void monitoredCacheCanBeCollected() {
    CuckooCache<Integer, Long> cache = CuckooCache.builder().recordStats().build();
    CuckooCacheMetrics binder = new CuckooCacheMetrics(cache, "users", Tags.of("region", "eu"));
    binder.bindTo(registry);
    WeakReference<Object> reference = new WeakReference<>(cache);
    cache = null;
    for (int i = 0; i < 10 && reference.get() != null; i++) {
      System.gc();
    }
    assertNull(reference.get());
    assertNull(binder.size());
    assertEquals(Double.NaN, meter("cache.size").gauge().value());
  }

  private RequiredSearch meter(String name) {
    return registry.get(name).tags("cache", "users", "region", "eu");
  }
}
