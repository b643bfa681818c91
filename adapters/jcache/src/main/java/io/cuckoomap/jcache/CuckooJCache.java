package io.cuckoomap.jcache;

import static java.util.Objects.requireNonNull;

import io.cuckoomap.cache.Ticker;
import io.cuckoomap.jcache.internal.Copier;
import io.cuckoomap.jcache.internal.Resources;
import io.cuckoomap.jcache.internal.Unwrapping;
import io.cuckoomap.jcache.internal.event.Listeners;
import io.cuckoomap.jcache.internal.management.Statistics;
import io.cuckoomap.jcache.internal.store.Change;
import io.cuckoomap.jcache.internal.store.EntryIterator;
import io.cuckoomap.jcache.internal.store.Invocation;
import io.cuckoomap.jcache.internal.store.Item;
import io.cuckoomap.jcache.internal.store.Loading;
import io.cuckoomap.jcache.internal.store.Preloading;
import io.cuckoomap.jcache.internal.store.Storage;
import io.cuckoomap.jcache.internal.store.Writing;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Predicate;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.CacheEntryListenerConfiguration;
import javax.cache.configuration.Configuration;
import javax.cache.integration.CompletionListener;
import javax.cache.processor.EntryProcessor;
import javax.cache.processor.EntryProcessorException;
import javax.cache.processor.EntryProcessorResult;
import org.jspecify.annotations.Nullable;

/**
 * A cache of this provider. {@code cache.unwrap(CuckooJCache.class)} gives its size.
 *
 * <p>A hit takes no lock. Each write of one key is atomic together with its call of the writer, as
 * is an entry processor. Threads that miss the same key share one load, and a write of the key
 * meanwhile wins over it. Each listener gets a key's events in the order of the changes. An
 * eviction is reported as a removal.
 *
 * @param <K> the type of keys
 * @param <V> the type of values
 */
public final class CuckooJCache<K, V> implements Cache<K, V> {
  final Administration<K, V> administration;

  private final Manager manager;
  private final String name;
  private final Resources resources;
  private final Copier<K> keys;
  private final Storage<K, V> storage;
  private final Writing<K, V> writing;

  /** Null without a loader. */
  private final @Nullable Preloading<K, V> preloading;

  /** Null unless misses are loaded. A loader alone serves only {@link #loadAll}. */
  private final @Nullable Loading<K, V> readThrough;

  private volatile boolean closed;

  private CuckooJCache(
      Manager manager, String name, CuckooConfiguration<K, V> config, Resources resources) {
    this.manager = manager;
    this.name = name;
    this.resources = resources;
    var executors = config.executorFactory();
    var tickers = config.tickerFactory();
    var weighers = config.weigherFactory();
    var loaders = config.getCacheLoaderFactory();
    var writers = config.isWriteThrough() ? config.getCacheWriterFactory() : null;

    Executor executor =
        executors == null
            ? ForkJoinPool.commonPool()
            : requireNonNull(executors.create(), "The executor factory returned null");
    keys = new Copier<>("key", config.getKeyType(), config.isStoreByValue());
    Copier<V> values = new Copier<>("value", config.getValueType(), config.isStoreByValue());
    Listeners<K, V> listeners = new Listeners<>(this, keys, values, executor);
    Statistics statistics = new Statistics();
    Storage.Settings<K, V> settings =
        new Storage.Settings<>(
            config.maximum(),
            weighers == null ? null : resources.create(weighers, "weigher"),
            resources.create(config.getExpiryPolicyFactory(), "expiry policy"),
            tickers == null ? Ticker.systemTicker() : resources.create(tickers, "ticker"),
            loaders != null,
            writers != null);
    storage = new Storage<>(settings, keys, values, listeners, statistics);
    writing = new Writing<>(storage, writers == null ? null : resources.create(writers, "writer"));
    Loading<K, V> loading =
        loaders == null ? null : new Loading<>(storage, resources.create(loaders, "loader"));
    preloading = loading == null ? null : new Preloading<>(storage, loading, executor);
    readThrough = config.isReadThrough() ? loading : null;
    administration = new Administration<>(manager.getURI(), name, config, listeners, statistics);
  }

  static <K, V> CuckooJCache<K, V> open(
      Manager manager, String name, CuckooConfiguration<K, V> configuration) {
    Resources resources = new Resources();
    try {
      CuckooJCache<K, V> cache = new CuckooJCache<>(manager, name, configuration, resources);
      cache.administration.start();
      return cache;
    } catch (RuntimeException e) {
      resources.close();
      throw e;
    }
  }

  /** {@return the number of entries, including those that have expired but are not yet removed} */
  public long estimatedSize() {
    requireOpen();
    return storage.estimatedSize();
  }

  /** Removes the expired entries now, as a test that has moved the clock would want. */
  public void cleanUp() {
    requireOpen();
    storage.cleanUp();
  }

  @Override
  public @Nullable V get(K key) {
    check(key);
    V value = storage.get(key);
    return value == null && readThrough != null ? readThrough.load(key) : value;
  }

  @Override
  public Map<K, V> getAll(Set<? extends K> keys) {
    Map<K, V> found = new LinkedHashMap<>();
    List<K> missing = new ArrayList<>();
    for (K key : checkAll(keys)) {
      V value = storage.get(key);
      if (value == null) {
        missing.add(key);
      } else {
        found.put(key, value);
      }
    }
    if (readThrough != null && !missing.isEmpty()) {
      found.putAll(readThrough.loadAll(missing, false));
    }
    return found;
  }

  @Override
  public boolean containsKey(K key) {
    check(key);
    return storage.contains(key);
  }

  @Override
  public void loadAll(
      Set<? extends K> keys, boolean replaceExistingValues, @Nullable CompletionListener listener) {
    List<K> wanted = checkAll(keys);
    if (preloading != null) {
      preloading.start(wanted, replaceExistingValues, listener);
    } else if (listener != null) {
      listener.onCompletion();
    }
  }

  @Override
  public void put(K key, V value) {
    check(key);
    writing.put(key, requireNonNull(value, "value"));
  }

  @Override
  public @Nullable V getAndPut(K key, V value) {
    return putIf(key, value, change -> true).oldValue();
  }

  @Override
  public void putAll(Map<? extends K, ? extends V> map) {
    requireOpen();
    writing.putAll(requireNonNull(map, "map"));
  }

  @Override
  public boolean putIfAbsent(K key, V value) {
    return putIf(key, value, change -> !change.existed()).isWrite();
  }

  @Override
  public boolean replace(K key, V oldValue, V newValue) {
    return putIf(key, newValue, holds(oldValue)).isWrite();
  }

  @Override
  public boolean replace(K key, V value) {
    return putIf(key, value, Change::existed).isWrite();
  }

  @Override
  public @Nullable V getAndReplace(K key, V value) {
    return putIf(key, value, Change::existed).oldValue();
  }

  @Override
  public boolean remove(K key) {
    check(key);
    return storage.update(key, change -> writing.remove(change, key)).existed();
  }

  @Override
  public boolean remove(K key, V oldValue) {
    return removeIf(key, holds(oldValue)).isWrite();
  }

  @Override
  public @Nullable V getAndRemove(K key) {
    return removeIf(key, change -> true).oldValue();
  }

  @Override
  public void removeAll(Set<? extends K> keys) {
    writing.removeAll(checkAll(keys));
  }

  @Override
  public void removeAll() {
    requireOpen();
    writing.removeAll();
  }

  @Override
  public void clear() {
    requireOpen();
    storage.clear();
  }

  /** A put whose result tells of the old value, and that therefore counts as a hit or a miss. */
  private Change<V> putIf(K key, V value, Predicate<Change<V>> condition) {
    check(key);
    Item item = storage.pack(key, requireNonNull(value, "value"));
    return storage.update(
        keys.copy(key),
        change -> {
          change.lookUp();
          if (condition.test(change)) {
            writing.put(change, key, value, item);
          }
        });
  }

  private Change<V> removeIf(K key, Predicate<Change<V>> condition) {
    check(key);
    return storage.update(
        key,
        change -> {
          change.lookUp();
          if (condition.test(change)) {
            writing.remove(change, key);
          }
        });
  }

  /** Returns the test for a value. A comparison that fails is an access, as JCache says. */
  private Predicate<Change<V>> holds(V expected) {
    requireOpen();
    requireNonNull(expected, "oldValue");
    return change -> {
      change.access();
      return expected.equals(change.oldValue());
    };
  }

  @Override
  public <T> @Nullable T invoke(K key, EntryProcessor<K, V, T> processor, Object... arguments) {
    check(key);
    requireNonNull(processor, "entryProcessor");
    return new Invocation<K, V, T>(storage, writing, readThrough, key).run(processor, arguments);
  }

  @Override
  public <T> Map<K, EntryProcessorResult<T>> invokeAll(
      Set<? extends K> keys, EntryProcessor<K, V, T> processor, Object... arguments) {
    List<K> all = checkAll(keys);
    requireNonNull(processor, "entryProcessor");
    Map<K, EntryProcessorResult<T>> results = new LinkedHashMap<>();
    for (K key : all) {
      try {
        T result = invoke(key, processor, arguments);
        if (result != null) {
          results.put(key, () -> result);
        }
      } catch (RuntimeException e) {
        EntryProcessorException failure = Invocation.asProcessorException(e);
        results.put(
            key,
            () -> {
              throw failure;
            });
      }
    }
    return results;
  }

  @Override
  public Iterator<Entry<K, V>> iterator() {
    requireOpen();
    return new EntryIterator<>(storage, this::remove);
  }

  @Override
  public void registerCacheEntryListener(CacheEntryListenerConfiguration<K, V> listener) {
    requireOpen();
    if (administration.register(listener)) {
      storage.onFirstListener();
    }
  }

  @Override
  public void deregisterCacheEntryListener(CacheEntryListenerConfiguration<K, V> listener) {
    requireOpen();
    administration.deregister(listener);
  }

  /** Returns a copy of the configuration, with what the manager's settings have added to it. */
  @Override
  public <C extends Configuration<K, V>> C getConfiguration(Class<C> type) {
    return Unwrapping.unwrap(administration.configuration(), type);
  }

  @Override
  public String getName() {
    return name;
  }

  @Override
  public CacheManager getCacheManager() {
    return manager;
  }

  /**
   * Closes the cache and drops its entries, and the events that are not yet delivered. It gives a
   * running {@link #loadAll} ten seconds to end before it closes the loader.
   */
  @Override
  public void close() {
    closed = true;
    try {
      administration.close();
    } finally {
      // Only now that the MBeans' names are free may a successor be created.
      manager.forget(this);
      if (preloading != null) {
        preloading.close();
      }
      storage.close();
      resources.close();
    }
  }

  @Override
  public boolean isClosed() {
    return closed;
  }

  @Override
  public <T> T unwrap(Class<T> type) {
    return Unwrapping.unwrap(this, type);
  }

  private void check(K key) {
    requireOpen();
    requireNonNull(key, "key");
  }

  /** Returns the keys as they are now, so that none is null by the time some have been used. */
  private List<K> checkAll(Set<? extends K> keys) {
    requireOpen();
    List<K> all = new ArrayList<>(requireNonNull(keys, "keys"));
    all.forEach(key -> requireNonNull(key, "key"));
    return all;
  }

  private void requireOpen() {
    if (closed) {
      throw new IllegalStateException("The cache '" + name + "' is closed");
    }
  }
}
