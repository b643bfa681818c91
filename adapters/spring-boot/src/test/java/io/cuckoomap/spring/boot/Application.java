package io.cuckoomap.spring.boot;

import io.cuckoomap.cache.CuckooCache;
import java.util.List;
import java.util.UUID;
import org.springframework.boot.Banner;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Import;
import org.springframework.util.ClassUtils;

/** A Boot application with one cached method. It compiles and runs on every supported Boot. */
@EnableAutoConfiguration
@EnableCaching
@Import(Application.Tokens.class)
class Application {
  static class Tokens {
    @Cacheable("tokens")
    public UUID of(String user) {
      return UUID.randomUUID();
    }
  }

  /** Prepares the application, with further configuration classes. */
  static SpringApplicationBuilder with(Class<?>... sources) {
    return new SpringApplicationBuilder(Application.class)
        .sources(sources)
        .web(WebApplicationType.NONE)
        .bannerMode(Banner.Mode.OFF)
        .properties("logging.level.root=warn");
  }

  static ConfigurableApplicationContext start(String... properties) {
    return with().properties(properties).run();
  }

  static boolean caches(ApplicationContext context) {
    Tokens tokens = context.getBean(Tokens.class);
    return tokens.of("ada").equals(tokens.of("ada"));
  }

  static CuckooCache<?, ?> nativeCache(ApplicationContext context, String name) {
    return (CuckooCache<?, ?>) context.getBean(CacheManager.class).getCache(name).getNativeCache();
  }

  static long maximumOf(ApplicationContext context, String name) {
    return nativeCache(context, name).policy().eviction().orElseThrow().getMaximum();
  }

  /** Returns whichever of Boot's types is present, or null. Names follow the root package. */
  static Class<?> bootType(String inBoot3, String inBoot4) {
    return List.of(inBoot3, inBoot4).stream()
        .map(name -> "org.springframework.boot." + name)
        .filter(name -> ClassUtils.isPresent(name, null))
        .map(name -> ClassUtils.resolveClassName(name, null))
        .findFirst()
        .orElse(null);
  }
}
