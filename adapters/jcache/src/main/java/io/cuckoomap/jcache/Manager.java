package io.cuckoomap.jcache;

import static java.util.Objects.requireNonNull;

import io.cuckoomap.CuckooHashMap;
import io.cuckoomap.jcache.internal.Unwrapping;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import javax.cache.configuration.Configuration;
import javax.cache.spi.CachingProvider;
import org.jspecify.annotations.Nullable;

/** The caches of one URI and class loader. */
final class Manager implements CacheManager {
  private final CuckooCachingProvider provider;
  private final URI uri;
  private final ClassLoader classLoader;
  private final Properties properties;
  private final ManagerSettings settings;
  private final Map<String, CuckooJCache<?, ?>> caches = new CuckooHashMap<>();

  /** Keeps a cache from being created twice, or after the manager has closed the others. */
  private final Object creationLock = new Object();

  private volatile boolean closed;

  Manager(CuckooCachingProvider provider, URI uri, ClassLoader classLoader, Properties properties) {
    this.provider = provider;
    this.uri = uri;
    this.classLoader = classLoader;
    this.properties = properties;
    this.settings = new ManagerSettings(SettingsFile.find(uri, classLoader), properties);
  }

  @Override
  public <K, V, C extends Configuration<K, V>> Cache<K, V> createCache(
      String name, C configuration) {
    synchronized (creationLock) {
      if (find(name) != null) {
        throw new CacheException("A cache named '" + name + "' already exists");
      }
      CuckooConfiguration<K, V> own =
          CuckooConfiguration.copyOf(requireNonNull(configuration, "configuration"));
      settings.applyTo(own, name);
      CuckooJCache<K, V> cache = CuckooJCache.open(this, name, own);
      caches.put(name, cache);
      return cache;
    }
  }

  @Override
  public <K, V> @Nullable Cache<K, V> getCache(String name, Class<K> keyType, Class<V> valueType) {
    CuckooJCache<?, ?> cache = find(name);
    requireNonNull(keyType, "keyType");
    requireNonNull(valueType, "valueType");
    if (cache != null) {
      Configuration<?, ?> actual = cache.administration.configuration();
      if (!keyType.equals(actual.getKeyType()) || !valueType.equals(actual.getValueType())) {
        throw new ClassCastException(
            "The cache '%s' maps %s to %s, not %s to %s"
                .formatted(name, actual.getKeyType(), actual.getValueType(), keyType, valueType));
      }
    }
    return withTypes(cache);
  }

  @Override
  public <K, V> @Nullable Cache<K, V> getCache(String name) {
    return withTypes(find(name));
  }

  @SuppressWarnings("unchecked") // JCache leaves the types to the caller.
  private static <K, V> @Nullable Cache<K, V> withTypes(@Nullable Cache<?, ?> cache) {
    return (Cache<K, V>) cache;
  }

  @Override
  public Iterable<String> getCacheNames() {
    requireOpen();
    return List.copyOf(caches.keySet());
  }

  @Override
  public void destroyCache(String name) {
    CuckooJCache<?, ?> cache = find(name);
    if (cache != null) {
      cache.close();
    }
  }

  @Override
  public void enableManagement(String name, boolean enabled) {
    CuckooJCache<?, ?> cache = find(name);
    if (cache != null) {
      cache.administration.enableManagement(enabled);
    }
  }

  @Override
  public void enableStatistics(String name, boolean enabled) {
    CuckooJCache<?, ?> cache = find(name);
    if (cache != null) {
      cache.administration.enableStatistics(enabled);
    }
  }

  @Override
  public void close() {
    provider.forget(this);
    synchronized (creationLock) {
      closed = true;
    }
    List.copyOf(caches.values()).forEach(CuckooJCache::close);
  }

  @Override
  public boolean isClosed() {
    return closed;
  }

  @Override
  public CachingProvider getCachingProvider() {
    return provider;
  }

  @Override
  public URI getURI() {
    return uri;
  }

  @Override
  public ClassLoader getClassLoader() {
    return classLoader;
  }

  @Override
  public Properties getProperties() {
    return properties;
  }

  @Override
  public <T> T unwrap(Class<T> type) {
    return Unwrapping.unwrap(this, type);
  }

  void forget(CuckooJCache<?, ?> cache) {
    caches.remove(cache.getName(), cache);
  }

  private @Nullable CuckooJCache<?, ?> find(String name) {
    requireOpen();
    return caches.get(requireNonNull(name, "cacheName"));
  }

  private void requireOpen() {
    if (closed) {
      throw new IllegalStateException("The cache manager " + uri + " is closed");
    }
  }
}
