package io.cuckoomap.jcache;

import io.cuckoomap.jcache.internal.event.Listeners;
import io.cuckoomap.jcache.internal.management.ConfigurationBean;
import io.cuckoomap.jcache.internal.management.Registration;
import io.cuckoomap.jcache.internal.management.Statistics;
import java.net.URI;
import javax.cache.configuration.CacheEntryListenerConfiguration;

/** The parts of a cache's configuration that change while it runs: listeners and MBeans. */
final class Administration<K, V> {
  private final CuckooConfiguration<K, V> configuration;
  private final Listeners<K, V> listeners;
  private final Statistics statistics;
  private final Registration configurationBean;
  private final Registration statisticsBean;
  private boolean closed;

  Administration(
      URI manager,
      String name,
      CuckooConfiguration<K, V> configuration,
      Listeners<K, V> listeners,
      Statistics statistics) {
    this.configuration = configuration;
    this.listeners = listeners;
    this.statistics = statistics;
    configurationBean =
        new Registration(
            new ConfigurationBean(this::configuration), "CacheConfiguration", manager, name);
    statisticsBean = new Registration(statistics, "CacheStatistics", manager, name);
  }

  /** Starts what the configuration asks for. If that fails, nothing is left running. */
  synchronized void start() {
    try {
      configuration.getCacheEntryListenerConfigurations().forEach(listeners::register);
      enableStatistics(configuration.isStatisticsEnabled());
      enableManagement(configuration.isManagementEnabled());
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** Returns a copy. */
  synchronized CuckooConfiguration<K, V> configuration() {
    return new CuckooConfiguration<>(configuration);
  }

  /** Returns whether it is the first listener that the cache has ever had. */
  synchronized boolean register(CacheEntryListenerConfiguration<K, V> listener) {
    if (closed) {
      throw new IllegalStateException("The cache is closed");
    }
    boolean first = !listeners.areActive();
    configuration.addCacheEntryListenerConfiguration(listener);
    try {
      listeners.register(listener);
    } catch (RuntimeException e) {
      configuration.removeCacheEntryListenerConfiguration(listener);
      throw e;
    }
    return first;
  }

  synchronized void deregister(CacheEntryListenerConfiguration<K, V> listener) {
    configuration.removeCacheEntryListenerConfiguration(listener);
    listeners.deregister(listener);
  }

  synchronized void enableStatistics(boolean enabled) {
    statisticsBean.setRegistered(enabled && !closed);
    statistics.setEnabled(enabled);
    configuration.setStatisticsEnabled(enabled);
  }

  synchronized void enableManagement(boolean enabled) {
    configurationBean.setRegistered(enabled && !closed);
    configuration.setManagementEnabled(enabled);
  }

  synchronized void close() {
    closed = true;
    listeners.close();
    statisticsBean.setRegistered(false);
    configurationBean.setRegistered(false);
  }
}
