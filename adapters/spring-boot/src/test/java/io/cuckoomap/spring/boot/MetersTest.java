package io.cuckoomap.spring.boot;

import static io.cuckoomap.spring.boot.Application.caches;
import static io.cuckoomap.spring.boot.Application.start;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.cuckoomap.cache.CuckooCache;
import io.cuckoomap.cache.spring.CuckooCacheManager;
import io.cuckoomap.cache.spring.SpringCache;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tag;
import io.micrometer.core.instrument.Tags;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.cache.Cache;
import org.springframework.cache.CacheManager;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;

/** Actuator's cache meters. */
class MetersTest {
  private static final String RECORD_STATS = "cuckoomap.cache.spec=recordStats";

  static class OwnManager {
    @Bean
    CacheManager localCacheManager() {
      return new CuckooCacheManager(CuckooCache.builder().recordStats());
    }
  }

  static class OwnCache {
    @Bean
    Cache declared() {
      return new SpringCache("tokens", CuckooCache.builder().recordStats().build());
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "spring.cache.cache-names=tokens",
        "spring.cache.cache-names=",
        "spring.main.lazy-initialization=true"
      })
  void cacheMadeAtStartOrLaterHasBootsTags(String property) {
    try (var context = start(RECORD_STATS, property)) {
      assertOneHitIsCounted(context, "cacheManager");
    }
  }

  @Test
  void applicationsOwnManagerIsMonitored() {
    try (var context = Application.with(OwnManager.class).run()) {
      assertOneHitIsCounted(context, "local");
    }
  }

  @Test
  void declaredCacheIsMonitored() {
    try (var context = Application.with(OwnCache.class).run()) {
      assertOneHitIsCounted(context, "cacheManager");
    }
  }

  @Test
  void bootsRegistrarBindsANewCacheButNoneTwice() throws Exception {
    Class<?> type =
        Application.bootType(
            "actuate.metrics.cache.CacheMetricsRegistrar", "cache.metrics.CacheMetricsRegistrar");
    assumeTrue(type != null, "needs Boot's cache starter");
    try (var context = start(RECORD_STATS)) {
      Cache managed = context.getBean(CacheManager.class).getCache("tokens");
      Cache loose = new SpringCache("loose", CuckooCache.builder().recordStats().build());
      var bind = type.getMethod("bindCacheToRegistry", Cache.class, Tag[].class);
      for (Cache cache : List.of(managed, loose)) {
        assertEquals(true, bind.invoke(context.getBean(type), cache, new Tag[0]));
      }
      assertOneHitIsCounted(context, "cacheManager");
      var size = context.getBean(MeterRegistry.class).get("cache.size").tag("name", "loose");
      loose.put(1, 1);
      assertEquals(1, size.gauge().value());
      assertEquals(1, loose.get(1, Integer.class));
    }
  }

  private static void assertOneHitIsCounted(ApplicationContext context, String manager) {
    assertTrue(caches(context));
    var hits =
        context
            .getBean(MeterRegistry.class)
            .get("cache.gets")
            .tags("cache", "tokens", "result", "hit");
    assertEquals(1, hits.functionCounters().size());
    assertEquals(1, hits.functionCounter().count());
    assertEquals(
        Tags.of("cache", "tokens", "cache.manager", manager, "name", "tokens", "result", "hit"),
        Tags.of(hits.functionCounter().getId().getTags()));
  }
}
