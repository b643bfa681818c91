package io.cuckoomap.spring.boot;

import static java.util.stream.Collectors.toSet;

import io.cuckoomap.cache.CuckooCache;
import io.cuckoomap.cache.micrometer.CuckooCacheMetrics;
import io.cuckoomap.cache.spring.CuckooCacheManager;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tag;
import io.micrometer.core.instrument.Tags;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Consumer;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.cache.Cache;
import org.springframework.cache.CacheManager;
import org.springframework.util.StringUtils;

/**
 * Binds caches to the application's meter registry. Boot alone would bind only those that exist at
 * start-up, and Boot 4 without its cache starter none.
 */
final class CacheMeters implements SmartInitializingSingleton {
  private static final String MANAGER_SUFFIX = "cacheManager";

  private record Binding(MeterRegistry registry, Set<Tag> tags) {
    boolean covers(Binding other) {
      return registry.equals(other.registry) && tags.containsAll(other.tags);
    }
  }

  private final ListableBeanFactory beans;
  private final Map<CuckooCache<?, ?>, List<Binding>> bindings = new WeakHashMap<>();

  CacheMeters(ListableBeanFactory beans) {
    this.beans = beans;
  }

  @Override
  public void afterSingletonsInstantiated() {
    MeterRegistry registry = beans.getBeanProvider(MeterRegistry.class).getIfUnique();
    if (registry != null) {
      beans
          .getBeansOfType(CacheManager.class, /* includeNonSingletons= */ false, true)
          .forEach((beanName, manager) -> bindAll(registry, manager, managerName(beanName)));
    }
  }

  private void bindAll(MeterRegistry registry, CacheManager manager, String managerName) {
    Consumer<Cache> binder =
        cache ->
            bind(registry, cache, Tags.of("cache.manager", managerName, "name", cache.getName()));
    if (manager instanceof CuckooCacheManager cuckoo) {
      cuckoo.addCreationListener(binder);
    } else {
      manager.getCacheNames().stream()
          .map(manager::getCache)
          .filter(Objects::nonNull)
          .forEach(binder);
    }
  }

  /** Does nothing for another kind of cache, or for one that already has meters with these tags. */
  void bind(MeterRegistry registry, Cache cache, Iterable<Tag> tags) {
    if (cache.getNativeCache() instanceof CuckooCache<?, ?> cuckoo
        && claim(cuckoo, new Binding(registry, Tags.of(tags).stream().collect(toSet())))) {
      CuckooCacheMetrics.monitor(registry, cuckoo, cache.getName(), tags);
    }
  }

  /**
   * Boot's registrar binds caches too, at start-up and when the application calls it. A second set
   * of meters with fewer tags would count everything twice.
   */
  private synchronized boolean claim(CuckooCache<?, ?> cache, Binding binding) {
    List<Binding> earlier = bindings.computeIfAbsent(cache, unused -> new ArrayList<>());
    return earlier.stream().noneMatch(other -> other.covers(binding)) && earlier.add(binding);
  }

  /** As in Boot, the bean {@code usersCacheManager} is tagged {@code users}. */
  private static String managerName(String beanName) {
    int prefix = beanName.length() - MANAGER_SUFFIX.length();
    return prefix > 0 && StringUtils.endsWithIgnoreCase(beanName, MANAGER_SUFFIX)
        ? beanName.substring(0, prefix)
        : beanName;
  }
}
