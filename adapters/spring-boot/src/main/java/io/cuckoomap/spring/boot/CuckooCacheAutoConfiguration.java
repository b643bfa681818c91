package io.cuckoomap.spring.boot;

import io.cuckoomap.cache.CacheLoader;
import io.cuckoomap.cache.CuckooCache;
import io.cuckoomap.cache.spring.CuckooCacheManager;
import java.lang.System.Logger.Level;
import java.util.List;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionOutcome;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.autoconfigure.condition.SpringBootCondition;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.cache.Cache;
import org.springframework.cache.CacheManager;
import org.springframework.cache.interceptor.CacheAspectSupport;
import org.springframework.cache.support.NoOpCacheManager;
import org.springframework.cache.support.SimpleCacheManager;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotatedTypeMetadata;
import org.springframework.util.StringUtils;

/**
 * Gives an application that has {@code @EnableCaching} a {@link CuckooCacheManager}.
 *
 * <p>It backs off if the application sets {@code spring.cache.type}, or declares a {@link
 * CacheManager}, a {@link Cache} or a bean named {@code cacheResolver}.
 */
@AutoConfiguration(
    beforeName = {BootVersions.CACHE_CONFIGURATION_3, BootVersions.CACHE_CONFIGURATION_4})
@ConditionalOnBean(CacheAspectSupport.class)
@ConditionalOnMissingBean(value = CacheManager.class, name = "cacheResolver")
public final class CuckooCacheAutoConfiguration {
  private static final String CACHE_TYPE = "spring.cache.type";

  private CuckooCacheAutoConfiguration() {}

  @Configuration(proxyBeanMethods = false)
  @Conditional(NoTypeIsChosen.class)
  @ConditionalOnMissingBean(Cache.class)
  @EnableConfigurationProperties(CuckooCacheProperties.class)
  @Import({BootVersions.Customizers3.class, BootVersions.Customizers4.class})
  static class Manager {
    @Bean
    CuckooCacheManager cacheManager(
        CuckooCacheProperties properties,
        Environment environment,
        ObjectProvider<CuckooCache.Builder<Object, Object>> builder,
        ObjectProvider<CacheLoader<Object, Object>> loader,
        ObjectProvider<BootVersions.Customizers> customizers) {
      CacheFactory factory =
          new CacheFactory(
              properties,
              Binder.get(environment),
              () -> builder.getIfAvailable(CuckooCache::builder),
              loader.getIfAvailable());
      CuckooCacheManager manager = new CuckooCacheManager(factory::create);
      factory.fixedNames().forEach(manager::getCache);
      customizers.forEach(all -> all.customize(manager));
      return manager;
    }

    /** Boot would have taken the caches' bounds from that bean, so their loss must not be quiet. */
    @Bean
    @ConditionalOnBean(type = "com.github.benmanes.caffeine.cache.Caffeine")
    InitializingBean cuckooCaffeineBeanWarning() {
      return () ->
          System.getLogger(CuckooCacheAutoConfiguration.class.getName())
              .log(
                  Level.WARNING,
                  "The Caffeine bean does not configure Spring''s caches, which are CuckooCaches."
                      + " Set {0}.spec, or declare a CuckooCache.Builder bean",
                  CuckooCacheProperties.PREFIX);
    }
  }

  /** Boot 4 without its cache starter configures no manager, even where this class backs off. */
  @Configuration(proxyBeanMethods = false)
  @ConditionalOnMissingClass({
    BootVersions.CACHE_CONFIGURATION_3,
    BootVersions.CACHE_CONFIGURATION_4
  })
  static class WithoutCacheStarter {
    @Bean("cacheManager")
    @ConditionalOnProperty(name = CACHE_TYPE, havingValue = "none")
    NoOpCacheManager noCaching() {
      return new NoOpCacheManager();
    }

    @Bean("cacheManager")
    @Conditional(NoTypeIsChosen.class)
    @ConditionalOnBean(Cache.class)
    SimpleCacheManager declaredCaches(List<Cache> caches) {
      SimpleCacheManager manager = new SimpleCacheManager();
      manager.setCaches(caches);
      return manager;
    }
  }

  static final class NoTypeIsChosen extends SpringBootCondition {
    @Override
    public ConditionOutcome getMatchOutcome(
        ConditionContext context, AnnotatedTypeMetadata unused) {
      String type = context.getEnvironment().getProperty(CACHE_TYPE);
      return StringUtils.hasText(type)
          ? ConditionOutcome.noMatch(CACHE_TYPE + " is " + type)
          : ConditionOutcome.match(CACHE_TYPE + " is not set");
    }
  }
}
