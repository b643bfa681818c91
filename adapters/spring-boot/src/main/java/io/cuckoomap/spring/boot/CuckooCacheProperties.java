package io.cuckoomap.spring.boot;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The caches' settings. A misspelt property stops the start, as it could leave a cache unbounded.
 * The text below becomes the configuration metadata that IDEs show, so it has no markup.
 *
 * @param spec Settings of each cache that has none of its own, such as
 *     "maximumSize=500,expireAfterWrite=10m,recordStats". Defaults to spring.cache.caffeine.spec.
 * @param specs Settings by cache name. They replace the default settings, and do not add to them.
 */
@ConfigurationProperties(prefix = CuckooCacheProperties.PREFIX, ignoreUnknownFields = false)
record CuckooCacheProperties(@Nullable String spec, @DefaultValue Map<String, String> specs) {
  static final String PREFIX = "cuckoomap.cache";
}
