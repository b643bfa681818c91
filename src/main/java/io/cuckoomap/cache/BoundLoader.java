package io.cuckoomap.cache;

import static java.util.Objects.requireNonNull;

import io.cuckoomap.cache.internal.engine.Engine;
import io.cuckoomap.cache.internal.entry.Load;
import io.cuckoomap.cache.internal.entry.Settings;
import io.cuckoomap.cache.internal.load.AsyncBulkLoads;
import io.cuckoomap.cache.internal.load.AsyncLoads.Sharing;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A user's loader together with its cache. It picks the loader's method for each kind of request.
 */
final class BoundLoader<K, V> {
  final Engine<K, V> engine;

  private final AsyncCacheLoader<? super K, V> loader;
  private final boolean loadsInBulk;
  private final Sharing sharing;

  /** The loader if it runs on the caller's thread, which it does unless the cache is of futures. */
  private final @Nullable CacheLoader<? super K, V> blocking;

  private final Function<K, CompletableFuture<? extends V>> starter = this::start;

  private BoundLoader(AsyncCacheLoader<? super K, V> loader, Settings<K, V> settings) {
    this.loader = requireNonNull(loader, "loader");
    blocking = settings.isAsync() ? null : (CacheLoader<? super K, V>) loader;
    boolean canBlock = loader instanceof CacheLoader<?, ?>;
    sharing = canBlock ? Sharing.CACHES_FUTURE : Sharing.LOADERS_FUTURE;
    loadsInBulk =
        (canBlock && overrides(loader, "loadAll", Set.class))
            || (settings.isAsync() && overrides(loader, "asyncLoadAll", Set.class, Executor.class));
    engine = new Engine<>(settings, this::start);
  }

  /** Makes an empty cache. Unless that is of futures, the loader must be a {@link CacheLoader}. */
  static <K, V> BoundLoader<K, V> of(
      AsyncCacheLoader<? super K, V> loader, Settings<K, V> settings) {
    return new BoundLoader<>(loader, settings);
  }

  private static boolean overrides(Object loader, String method, Class<?>... parameters) {
    try {
      Class<?> declarer = loader.getClass().getMethod(method, parameters).getDeclaringClass();
      return declarer != CacheLoader.class && declarer != AsyncCacheLoader.class;
    } catch (NoSuchMethodException e) {
      // A native image may lack the method's metadata. Loading key by key is right, if slower.
      return false;
    }
  }

  @Nullable V get(K key) {
    long hash = engine.entries.hash(key);
    V value = engine.reads.valueBeforeLoad(key, hash);
    if (value == null) {
      return load(key, hash);
    }
    engine.entries.stats.recordHit();
    return value;
  }

  private @Nullable V load(K key, long hash) {
    CacheLoader<? super K, V> direct = blocking;
    return direct == null
        ? Load.join(engine.asyncLoads.load(key, hash, starter, sharing, true))
        : engine.blockingLoads.load(key, hash, same -> call(() -> direct.load(key)));
  }

  Map<K, V> getAll(Set<K> keys) {
    CacheLoader<? super K, V> direct = blocking;
    if (direct == null) {
      return Load.join(getAllAsync(keys));
    }
    return Collections.unmodifiableMap(
        loadsInBulk
            ? engine.blockingLoads.getAll(
                keys, missing -> narrow(call(() -> direct.loadAll(missing))))
            : getEach(keys));
  }

  private Map<K, V> getEach(Set<K> keys) {
    Map<K, V> values = new LinkedHashMap<>();
    for (K key : keys) {
      V value = get(key);
      if (value != null) {
        values.put(key, value);
      }
    }
    return values;
  }

  CompletableFuture<V> getAsync(K key) {
    return engine.asyncLoads.get(key, starter, sharing);
  }

  CompletableFuture<Map<K, V>> getAllAsync(Set<K> keys) {
    return loadsInBulk
        ? engine.asyncBulkLoads.getAll(keys, this::startAll)
        : AsyncBulkLoads.gather(keys, this::getAsync);
  }

  private CompletableFuture<? extends V> start(K key) {
    return start(key, null);
  }

  private CompletableFuture<? extends V> start(K key, @Nullable V oldValue) {
    return oldValue == null
        ? call(() -> loader.asyncLoad(key, executor()))
        : call(() -> loader.asyncReload(key, oldValue, executor()));
  }

  /** Not a field, or tools that weigh a cache would count the common pool and its threads. */
  private Executor executor() {
    return engine.entries.settings.executorOrDefault();
  }

  @SuppressWarnings("unchecked") // As in narrow().
  private CompletableFuture<? extends Map<K, V>> startAll(Set<K> keys) {
    return (CompletableFuture<? extends Map<K, V>>)
        BoundLoader.<CompletableFuture<?>>call(() -> loader.asyncLoadAll(keys, executor()));
  }

  @SuppressWarnings("unchecked") // A loader of a wider type must return keys of the cache's type.
  private Map<K, V> narrow(Map<?, ? extends V> loaded) {
    return (Map<K, V>) loaded;
  }

  /** Calls a loader's method, and wraps a checked exception. */
  private static <T extends @Nullable Object> T call(Callable<T> method) {
    try {
      return method.call();
    } catch (RuntimeException e) {
      throw e;
    } catch (Exception e) {
      if (e instanceof InterruptedException) {
        Thread.currentThread().interrupt();
      }
      throw new CompletionException(e);
    }
  }
}
