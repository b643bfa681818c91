package io.cuckoomap.spring.boot;

import static io.cuckoomap.spring.boot.Application.maximumOf;
import static io.cuckoomap.spring.boot.Application.nativeCache;
import static io.cuckoomap.spring.boot.Application.start;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.cache.CacheLoader;
import io.cuckoomap.cache.CuckooCache;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.json.JsonParserFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;

/** Where the caches' settings come from. */
class SettingsTest {
  static class OwnBuilder {
    @Bean
    CuckooCache.Builder<Object, Object> builder() {
      return CuckooCache.builder().maximumSize(9);
    }
  }

  static class OwnLoader {
    static final UUID LOADED = new UUID(0, 1);

    @Bean
    CacheLoader<Object, Object> loader() {
      return key -> LOADED;
    }
  }

  @Test
  void specOfANameReplacesTheDefault() {
    try (var context =
        start(
            "cuckoomap.cache.spec=maximumSize=1, recordStats",
            "cuckoomap.cache.specs.tokens=maximumSize=2,expireAfterWrite=10m")) {
      assertEquals(1, maximumOf(context, "other"));
      assertTrue(nativeCache(context, "other").isRecordingStats());
      assertEquals(2, maximumOf(context, "tokens"));
      assertFalse(nativeCache(context, "tokens").isRecordingStats());
    }
  }

  @Test
  void namesSurviveBootsRelaxedBinding() {
    var environment = new StandardEnvironment();
    String source = StandardEnvironment.SYSTEM_ENVIRONMENT_PROPERTY_SOURCE_NAME;
    Map<String, Object> variables =
        Map.of(
            "CUCKOOMAP_CACHE_SPECS_USERPROFILES", "maximumSize=1",
            "CUCKOOMAP_CACHE_SPECS_EXCHANGERATES", "maximumSize=2");
    environment
        .getPropertySources()
        .replace(source, new SystemEnvironmentPropertySource(source, variables));
    Map<String, Object> properties =
        Map.of(
            "cuckoomap.cache.specs.userProfiles", "maximumSize=99",
            "cuckoomap.cache.specs.com.example.Order", "maximumSize=3",
            "cuckoomap.cache.specs.shop:items", "maximumSize=4",
            "cuckoomap.cache.specs[a/b]", "maximumSize=5",
            "cuckoomap.cache.specs[a:b]", "maximumSize=6");
    try (var context = Application.with().environment(environment).properties(properties).run()) {
      assertEquals(1, maximumOf(context, "userProfiles"));
      assertEquals(2, maximumOf(context, "exchange-rates"));
      assertEquals(3, maximumOf(context, "com.example.Order"));
      assertEquals(4, maximumOf(context, "shop:items"));
      assertEquals(5, maximumOf(context, "a/b"));
      assertEquals(6, maximumOf(context, "a:b"));
    }
  }

  @ParameterizedTest
  @CsvSource({"maximumSize=1, maximumSize=2, 1", "'', maximumSize=2, 2", "'', '', 9"})
  void defaultIsOwnSpecThenCaffeinesThenABuilderBean(String own, String caffeine, long maximum) {
    try (var context =
        Application.with(OwnBuilder.class)
            .properties("cuckoomap.cache.spec=" + own, "spring.cache.caffeine.spec=" + caffeine)
            .run()) {
      assertEquals(maximum, maximumOf(context, "tokens"));
    }
  }

  @Test
  void loaderBeanMakesLoadingCaches() {
    try (var context =
        Application.with(OwnLoader.class)
            .properties("cuckoomap.cache.spec=refreshAfterWrite=1m")
            .run()) {
      assertEquals(OwnLoader.LOADED, context.getBean(Application.Tokens.class).of("ada"));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "cuckoomap.cache.spec, maximumSise=1, maximumSise",
    "cuckoomap.cache.spec, refreshAfterWrite=1m, refreshAfterWrite",
    "cuckoomap.cache.specs.neverUsed, expireAfterWrite=soon, expireAfterWrite",
    "cuckoomap.cache.specs.neverUsed, maximumWeight=1, weigher",
    "spring.cache.caffeine.spec, weakKeys, weakKeys",
    "cuckoomap.cache.tokens.spec, maximumSize=1, unbound"
  })
  void badPropertyStopsEvenALazyStart(String property, String value, String reason) {
    var application =
        Application.with()
            .lazyInitialization(true)
            .properties(property + "=" + value, "logging.level.org.springframework=off");
    Exception failure = assertThrows(Exception.class, application::run);
    String message = NestedExceptionUtils.getMostSpecificCause(failure).getMessage();
    assertTrue(message.contains(property) && message.contains(reason), message);
  }

  @Test
  void metadataDescribesEachProperty() throws IOException {
    List<Object> described = new ArrayList<>();
    for (Resource file :
        new PathMatchingResourcePatternResolver()
            .getResources("classpath*:META-INF/spring-configuration-metadata.json")) {
      String json = file.getContentAsString(UTF_8);
      if (json.contains("cuckoomap")) {
        for (Object item :
            (List<?>) JsonParserFactory.getJsonParser().parseMap(json).get("properties")) {
          if (item instanceof Map<?, ?> property && property.containsKey("description")) {
            described.add(property.get("name"));
          }
        }
      }
    }
    assertEquals(List.of("cuckoomap.cache.spec", "cuckoomap.cache.specs"), described);
  }
}
