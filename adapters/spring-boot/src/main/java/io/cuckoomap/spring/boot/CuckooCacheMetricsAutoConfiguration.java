package io.cuckoomap.spring.boot;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Import;

/**
 * Publishes the meters of each {@link io.cuckoomap.cache.CuckooCache} in the application's cache
 * managers, with the tags that Boot gives other caches. That includes the caches that a {@link
 * io.cuckoomap.cache.spring.CuckooCacheManager} makes after start-up.
 */
@AutoConfiguration(
    beforeName = {BootVersions.METRICS_CONFIGURATION_3, BootVersions.METRICS_CONFIGURATION_4})
@ConditionalOnClass(name = "io.micrometer.core.instrument.MeterRegistry")
@Import({CacheMeters.class, BootVersions.MeterProvider3.class, BootVersions.MeterProvider4.class})
public final class CuckooCacheMetricsAutoConfiguration {
  private CuckooCacheMetricsAutoConfiguration() {}
}
