package io.cuckoomap.cache.spring;

import static java.util.Objects.requireNonNull;

import io.cuckoomap.CuckooHashMap;
import io.cuckoomap.cache.CuckooCache;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.cache.Cache;
import org.springframework.cache.CacheManager;

/**
 * A Spring cache manager that makes a {@link CuckooCache} for each name on first use.
 *
 * <pre>{@code
 * CacheManager manager = new CuckooCacheManager(CuckooCache.builder().maximumSize(10_000));
 * }</pre>
 *
 * <p>{@link SpringCache} says how its caches behave.
 */
public final class CuckooCacheManager implements CacheManager {
  private final Function<? super String, ? extends @Nullable CuckooCache<Object, Object>> factory;
  private final ConcurrentMap<String, Cache> caches = new CuckooHashMap<>();

  /** Guards the two collections below, so that each listener hears of each cache just once. */
  private final Object announcements = new Object();

  private final Set<Cache> announced = new LinkedHashSet<>();
  private final List<Consumer<? super Cache>> listeners = new ArrayList<>();

  /**
   * Creates a manager whose caches all have the same settings. Any name is valid.
   *
   * @param builder builds each cache, and must not be changed afterwards
   * @throws IllegalStateException if the builder's settings are incomplete
   */
  public CuckooCacheManager(CuckooCache.Builder<Object, Object> builder) {
    // A bad setting should stop the application's start, not its first request.
    requireNonNull(builder, "builder").build();
    this.factory = name -> builder.build();
  }

  /**
   * Creates a manager whose caches have settings of their own.
   *
   * @param factory returns a new cache for a name, or null if there is to be none of that name;
   *     once it has returned a cache, it is not asked for that name again
   */
  public CuckooCacheManager(
      Function<? super String, ? extends @Nullable CuckooCache<Object, Object>> factory) {
    this.factory = requireNonNull(factory, "factory");
  }

  /**
   * Returns the cache of a name, after making it if this is its first use.
   *
   * @param name the name
   * @return the cache, or null if the factory has none of that name
   */
  @Override
  public @Nullable Cache getCache(String name) {
    Cache cache = caches.get(requireNonNull(name, "name"));
    if (cache == null) {
      cache = caches.computeIfAbsent(name, this::create);
      if (cache != null) {
        announce(cache);
      }
    }
    return cache;
  }

  /** {@return the names of the caches made so far, as an unmodifiable, sorted copy} */
  @Override
  public Collection<String> getCacheNames() {
    return caches.keySet().stream().sorted().toList();
  }

  /**
   * Tells a listener of every cache, once: now of those that exist, and of each later one within a
   * call of {@link #getCache} that found it missing. This is how to monitor them all.
   *
   * @param listener runs with no lock held, and may use this manager. What it throws goes to the
   *     caller
   */
  public void addCreationListener(Consumer<? super Cache> listener) {
    requireNonNull(listener, "listener");
    List<Cache> existing;
    synchronized (announcements) {
      listeners.add(listener);
      existing = List.copyOf(announced);
    }
    existing.forEach(listener);
  }

  private void announce(Cache cache) {
    List<Consumer<? super Cache>> audience;
    synchronized (announcements) {
      audience = announced.add(cache) ? List.copyOf(listeners) : List.of();
    }
    audience.forEach(listener -> listener.accept(cache));
  }

  private @Nullable Cache create(String name) {
    CuckooCache<Object, Object> cache = factory.apply(name);
    return cache == null ? null : new SpringCache(name, cache);
  }
}
