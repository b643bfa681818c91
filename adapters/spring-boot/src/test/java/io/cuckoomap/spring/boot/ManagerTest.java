package io.cuckoomap.spring.boot;

import static io.cuckoomap.spring.boot.Application.caches;
import static io.cuckoomap.spring.boot.Application.start;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.github.benmanes.caffeine.cache.Caffeine;
import io.cuckoomap.cache.CuckooCache;
import io.cuckoomap.cache.spring.CuckooCacheManager;
import io.cuckoomap.cache.spring.SpringCache;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.cache.Cache;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.CachingConfigurer;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.cache.interceptor.CacheResolver;
import org.springframework.cache.support.NoOpCache;
import org.springframework.cache.support.NoOpCacheManager;
import org.springframework.context.annotation.Bean;

/** Which manager an application gets. */
class ManagerTest {
  private static final Class<?> CUSTOMIZER =
      Application.bootType(
          "autoconfigure.cache.CacheManagerCustomizer",
          "cache.autoconfigure.CacheManagerCustomizer");

  static class OwnManager {
    @Bean
    CacheManager mine() {
      return new ConcurrentMapCacheManager();
    }
  }

  static class OwnResolver {
    @Bean
    CacheResolver cacheResolver() {
      return unused -> List.of(new NoOpCache("none"));
    }

    @Bean
    CachingConfigurer configurer(CacheResolver resolver) {
      return new CachingConfigurer() {
        @Override
        public CacheResolver cacheResolver() {
          return resolver;
        }
      };
    }
  }

  static class OwnCache {
    @Bean
    Cache declared() {
      return new SpringCache("tokens", CuckooCache.builder().maximumSize(7).build());
    }
  }

  static class LeftoverCaffeine {
    @Bean
    Caffeine<Object, Object> caffeine() {
      return Caffeine.newBuilder().maximumSize(1);
    }
  }

  @EnableAutoConfiguration
  static class WithoutCaching {}

  @Test
  void dependencyAloneConfiguresTheManager() {
    try (var context = start()) {
      assertInstanceOf(CuckooCacheManager.class, context.getBean("cacheManager"));
      assertTrue(caches(context));
      assertEquals(1, Application.nativeCache(context, "tokens").estimatedSize());
    }
  }

  /** Spring warns of an annotation that names a class of the other Boot. */
  @Test
  void startLogsNoWarning() {
    assertEquals("", warningsOf(Application.with()));
  }

  @Test
  void leftoverCaffeineBeanIsWarnedOf() {
    String warnings = warningsOf(Application.with(LeftoverCaffeine.class));
    assertTrue(warnings.contains("Caffeine bean does not configure Spring's caches"), warnings);
  }

  @Test
  void cacheNamesAreMadeAtStartAndAreTheOnlyOnes() {
    for (String[] names :
        List.of(
            new String[] {"spring.cache.cache-names=users, tokens"},
            new String[] {
              "spring.cache.cacheNames[0]=users", "spring.cache.cacheNames[1]=tokens"
            })) {
      try (var context = start(names)) {
        CacheManager manager = context.getBean(CacheManager.class);
        assertEquals(List.of("tokens", "users"), manager.getCacheNames());
        assertNull(manager.getCache("other"));
      }
    }
  }

  @Test
  void typeNoneTurnsCachingOff() {
    try (var context = start("spring.cache.type=NONE", "cuckoomap.cache.spec=maximumSize=1")) {
      assertInstanceOf(NoOpCacheManager.class, context.getBean(CacheManager.class));
      assertFalse(caches(context));
    }
  }

  @Test
  void anotherTypeIsLeftToBoot() {
    assumeTrue(CUSTOMIZER != null, "needs Boot's cache starter");
    try (var context = start("spring.cache.type=simple")) {
      assertInstanceOf(ConcurrentMapCacheManager.class, context.getBean(CacheManager.class));
    }
  }

  @Test
  void backsOffForTheApplicationsManager() {
    try (var context = Application.with(OwnManager.class).run()) {
      assertInstanceOf(ConcurrentMapCacheManager.class, context.getBean(CacheManager.class));
    }
  }

  @Test
  void backsOffForTheApplicationsResolver() {
    try (var context = Application.with(OwnResolver.class).run()) {
      assertEquals(Map.of(), context.getBeansOfType(CacheManager.class));
    }
  }

  @Test
  void declaredCachesAreUsed() {
    try (var context = Application.with(OwnCache.class).run()) {
      assertTrue(caches(context));
      assertEquals(7, Application.maximumOf(context, "tokens"));
    }
  }

  @Test
  void applicationWithoutCachingGetsNoManager() {
    try (var context =
        new SpringApplicationBuilder(WithoutCaching.class)
            .web(WebApplicationType.NONE)
            .properties("logging.level.root=warn", "spring.main.banner-mode=off")
            .run()) {
      assertEquals(Map.of(), context.getBeansOfType(CacheManager.class));
    }
  }

  @Test
  void customizersSeeTheManager() throws Exception {
    assumeTrue(CUSTOMIZER != null, "needs Boot's cache starter");
    List<Object> seen = new ArrayList<>();
    MethodType addType = MethodType.methodType(boolean.class, Object.class);
    Object customizer =
        MethodHandleProxies.asInterfaceInstance(
            CUSTOMIZER,
            MethodHandles.lookup().findVirtual(List.class, "add", addType).bindTo(seen));
    try (var context =
        Application.with()
            .initializers(c -> c.getBeanFactory().registerSingleton("customizer", customizer))
            .run()) {
      assertEquals(List.of(context.getBean(CacheManager.class)), seen);
    }
  }

  private static String warningsOf(SpringApplicationBuilder application) {
    var log = new ByteArrayOutputStream();
    PrintStream console = System.out;
    System.setOut(new PrintStream(log, true, UTF_8));
    try (var context = application.properties("cuckoomap.cache.spec=recordStats").run()) {
      assertTrue(caches(context));
    } finally {
      System.setOut(console);
    }
    return log.toString(UTF_8);
  }
}
