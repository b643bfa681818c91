package io.cuckoomap.spring.boot;

import io.cuckoomap.cache.spring.SpringCache;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.actuate.metrics.cache.CacheMeterBinderProvider;
import org.springframework.boot.autoconfigure.cache.CacheManagerCustomizer;
import org.springframework.boot.autoconfigure.cache.CacheManagerCustomizers;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.cache.CacheManager;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/**
 * Everything that Boot 4 moved to another package. Each pair of classes differs only in the
 * package, and the one whose Boot is absent is skipped.
 */
final class BootVersions {
  static final String CACHE_CONFIGURATION_3 =
      "org.springframework.boot.autoconfigure.cache.CacheAutoConfiguration";
  static final String CACHE_CONFIGURATION_4 =
      "org.springframework.boot.cache.autoconfigure.CacheAutoConfiguration";
  static final String METRICS_CONFIGURATION_3 =
      "org.springframework.boot.actuate.autoconfigure.metrics.cache.CacheMetricsAutoConfiguration";
  static final String METRICS_CONFIGURATION_4 =
      "org.springframework.boot.cache.autoconfigure.metrics.CacheMetricsAutoConfiguration";

  private BootVersions() {}

  /** Applies the application's {@code CacheManagerCustomizer} beans. */
  interface Customizers {
    void customize(CacheManager manager);
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = CACHE_CONFIGURATION_3)
  static class Customizers3 {
    @Bean
    Customizers cuckooCustomizers(ObjectProvider<CacheManagerCustomizer<?>> beans) {
      return new CacheManagerCustomizers(beans.orderedStream().toList())::customize;
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = CACHE_CONFIGURATION_4)
  static class Customizers4 {
    @Bean
    Customizers cuckooCustomizers(
        ObjectProvider<org.springframework.boot.cache.autoconfigure.CacheManagerCustomizer<?>>
            beans) {
      return new org.springframework.boot.cache.autoconfigure.CacheManagerCustomizers(
              beans.orderedStream().toList())
          ::customize;
    }
  }

  /** Without a provider Boot declares no {@code CacheMetricsRegistrar}, which applications use. */
  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = METRICS_CONFIGURATION_3)
  static class MeterProvider3 {
    @Bean
    CacheMeterBinderProvider<SpringCache> cuckooMeterProvider(CacheMeters meters) {
      return (cache, tags) -> registry -> meters.bind(registry, cache, tags);
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = METRICS_CONFIGURATION_4)
  static class MeterProvider4 {
    @Bean
    org.springframework.boot.cache.metrics.CacheMeterBinderProvider<SpringCache>
        cuckooMeterProvider(CacheMeters meters) {
      return (cache, tags) -> registry -> meters.bind(registry, cache, tags);
    }
  }
}
