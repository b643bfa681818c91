package io.cuckoomap.jcache;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.cuckoomap.CuckooHashMap;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import javax.cache.CacheManager;
import javax.cache.configuration.OptionalFeature;
import javax.cache.spi.CachingProvider;
import org.jspecify.annotations.Nullable;

/**
 * The JCache provider. Where a framework asks for a provider's class name, give it this one.
 *
 * <p>A manager reads its settings when it is made, from the properties file that its URI names
 * ({@code file:}, {@code jar:} or {@code classpath:}). With the default URI, or one that is a mere
 * name, it reads {@code cuckoomap-jcache.properties} from the class path if that exists.
 *
 * <pre>
 * default.maximumSize = 10000
 * com.example.User.maximumSize = 500
 * </pre>
 *
 * <p>The manager's {@link Properties} may hold the same keys behind the prefix {@code cuckoomap.},
 * and those win over the file's. A missing file, an unknown setting or a bad value is refused with
 * a {@link javax.cache.CacheException} that names it. Settings create no cache: they apply to those
 * that {@link CacheManager#createCache} makes.
 */
public final class CuckooCachingProvider implements CachingProvider {
  private static final URI DEFAULT_URI = URI.create("cuckoomap");

  private record Identity(URI uri, ClassLoader classLoader) {}

  private final Map<Identity, Manager> managers = new CuckooHashMap<>();

  /** Creates a provider. {@link javax.cache.Caching} does so for an application. */
  public CuckooCachingProvider() {}

  @Override
  public CacheManager getCacheManager(
      @Nullable URI uri, @Nullable ClassLoader classLoader, @Nullable Properties properties) {
    return managers.computeIfAbsent(
        identity(uri, classLoader),
        identity ->
            new Manager(
                this,
                identity.uri(),
                identity.classLoader(),
                requireNonNullElse(properties, getDefaultProperties())));
  }

  @Override
  public CacheManager getCacheManager(@Nullable URI uri, @Nullable ClassLoader classLoader) {
    return getCacheManager(uri, classLoader, null);
  }

  @Override
  public CacheManager getCacheManager() {
    return getCacheManager(null, null, null);
  }

  @Override
  public ClassLoader getDefaultClassLoader() {
    return getClass().getClassLoader();
  }

  @Override
  public URI getDefaultURI() {
    return DEFAULT_URI;
  }

  @Override
  public Properties getDefaultProperties() {
    return new Properties();
  }

  @Override
  public void close() {
    List.copyOf(managers.values()).forEach(Manager::close);
  }

  @Override
  public void close(@Nullable ClassLoader classLoader) {
    for (Manager manager : List.copyOf(managers.values())) {
      close(manager.getURI(), classLoader);
    }
  }

  @Override
  public void close(@Nullable URI uri, @Nullable ClassLoader classLoader) {
    Manager manager = managers.get(identity(uri, classLoader));
    if (manager != null) {
      manager.close();
    }
  }

  @Override
  public boolean isSupported(OptionalFeature feature) {
    return requireNonNull(feature, "feature") == OptionalFeature.STORE_BY_REFERENCE;
  }

  void forget(Manager manager) {
    managers.remove(identity(manager.getURI(), manager.getClassLoader()), manager);
  }

  private Identity identity(@Nullable URI uri, @Nullable ClassLoader classLoader) {
    return new Identity(
        requireNonNullElse(uri, DEFAULT_URI),
        requireNonNullElse(classLoader, getDefaultClassLoader()));
  }
}
