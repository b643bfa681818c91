package io.cuckoomap.cache.micrometer;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.cache.CuckooCache;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Prometheus refuses a whole scrape for one negative counter. */
class PrometheusTest {
  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void scrapeHasCachesWithAndWithoutStatistics(boolean countedFirst) {
    CuckooCache<Integer, String> plain = CuckooCache.builder().build();
    CuckooCache<Integer, String> counted = CuckooCache.builder().recordStats().build();
    for (var cache : countedFirst ? List.of(counted, plain) : List.of(plain, counted)) {
      CuckooCacheMetrics.monitor(registry, cache, cache.isRecordingStats() ? "counted" : "plain");
      cache.get(1, String::valueOf);
      cache.get(1, String::valueOf);
    }

    List<String> lines = registry.scrape().lines().toList();
    assertEquals(
        List.of("cache_size{cache=\"plain\"} 1.0"),
        lines.stream().filter(line -> line.contains("\"plain\"")).toList());
    assertTrue(
        lines.contains("cache_gets_total{cache=\"counted\",result=\"hit\"} 1.0"), "" + lines);
    assertTrue(lines.contains("cache_puts_total{cache=\"counted\"} 1.0"), "" + lines);
    // Used last, as the meters hold them weakly.
    assertEquals(plain.asMap(), counted.asMap());
  }
}
