package io.cuckoomap.bench.cache;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.cuckoomap.cache.CuckooCache;
import java.util.List;
import java.util.function.UnaryOperator;
import org.cache2k.Cache2kBuilder;
import org.jspecify.annotations.Nullable;

/** What the benchmarks need of a cache with a size bound. */
interface BoundedCache extends AutoCloseable {
  List<String> NAMES = List.of("cuckoo", "caffeine", "caffeine-same-thread", "cache2k");

  @Nullable Object get(Object key);

  void put(Object key, Object value);

  /** Asks for a key in one call, in which the cache loads the key itself as its value. */
  Object getOrLoad(Object key);

  @Override
  default void close() {}

  /** Looks a key up, and puts it if it is missing. Returns whether it was a hit. */
  default boolean request(Object key) {
    return request(key, key);
  }

  /** The same, with the value to put. */
  default boolean request(Object key, Object value) {
    if (get(key) != null) {
      return true;
    }
    put(key, value);
    return false;
  }

  static BoundedCache create(String name, long capacity) {
    return create(name, capacity, Features.PLAIN);
  }

  /** Returns the names of the caches that can be built with these features. */
  static List<String> namesWith(Features features) {
    return features == Features.PLAIN
        ? NAMES
        : NAMES.stream().filter(name -> !name.equals("cache2k")).toList();
  }

  static BoundedCache create(String name, long capacity, Features features) {
    return switch (name) {
      case "cuckoo" -> features.build(CuckooCache.builder().maximumSize(capacity));
      case "caffeine" -> features.build(Caffeine.newBuilder().maximumSize(capacity));
      case "caffeine-same-thread" ->
          features.build(Caffeine.newBuilder().executor(Runnable::run).maximumSize(capacity));
      case "cache2k" ->
          new Cache2k(
              Cache2kBuilder.of(Object.class, Object.class)
                  .entryCapacity(capacity)
                  .disableStatistics(true)
                  .build());
      default -> throw new IllegalArgumentException("Unknown cache '" + name + "': " + NAMES);
    };
  }

  /** Returns a cache that is bounded by weight. Each value must be its own weight, an Integer. */
  static BoundedCache weighted(String name, long capacity) {
    return switch (name) {
      case "cuckoo" ->
          new Cuckoo(
              CuckooCache.builder().maximumWeight(capacity).weigher(BoundedCache::weigh).build());
      case "caffeine-same-thread" ->
          new OfCaffeine(
              Caffeine.newBuilder()
                  .executor(Runnable::run)
                  .maximumWeight(capacity)
                  .weigher(BoundedCache::weigh)
                  .build());
      case "cache2k" ->
          new Cache2k(
              Cache2kBuilder.of(Object.class, Object.class)
                  .maximumWeight(capacity)
                  .weigher(BoundedCache::weigh)
                  .disableStatistics(true)
                  .build());
      default -> throw new IllegalArgumentException("No weighted cache is named '" + name + "'");
    };
  }

  private static int weigh(Object unusedKey, Object value) {
    return (Integer) value;
  }

  record Cuckoo(CuckooCache<Object, Object> cache) implements BoundedCache {
    @Override
    public @Nullable Object get(Object key) {
      return cache.getIfPresent(key);
    }

    @Override
    public Object getOrLoad(Object key) {
      return cache.get(key, missing -> missing);
    }

    @Override
    public void put(Object key, Object value) {
      cache.put(key, value);
    }
  }

  record OfCaffeine(Cache<Object, Object> cache) implements BoundedCache {
    @Override
    public @Nullable Object get(Object key) {
      return cache.getIfPresent(key);
    }

    @Override
    public Object getOrLoad(Object key) {
      return cache.get(key, missing -> missing);
    }

    @Override
    public void put(Object key, Object value) {
      cache.put(key, value);
    }
  }

  /** A cache that was built with its loader, and so never lacks a key. */
  record WithLoader(UnaryOperator<Object> lookup) implements BoundedCache {
    @Override
    public Object get(Object key) {
      return lookup.apply(key);
    }

    @Override
    public Object getOrLoad(Object key) {
      return lookup.apply(key);
    }

    @Override
    public void put(Object key, Object value) {
      throw new UnsupportedOperationException("This cache is filled by its loader");
    }
  }

  record Cache2k(org.cache2k.Cache<Object, Object> cache) implements BoundedCache {
    @Override
    public @Nullable Object get(Object key) {
      return cache.peek(key);
    }

    @Override
    public Object getOrLoad(Object key) {
      return cache.computeIfAbsent(key, missing -> missing);
    }

    @Override
    public void put(Object key, Object value) {
      cache.put(key, value);
    }

    @Override
    public void close() {
      cache.close();
    }
  }
}
