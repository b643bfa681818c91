package io.cuckoomap.jcache.internal.store;

import static java.util.Objects.requireNonNull;

import io.cuckoomap.jcache.internal.Failures;
import io.cuckoomap.jcache.internal.event.Outbox;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import javax.cache.integration.CacheLoader;
import javax.cache.integration.CacheLoaderException;
import org.jspecify.annotations.Nullable;

/**
 * Calls a cache's loader, with no key held and once for a key however many threads ask for it.
 *
 * <p>The table's own loading is not used, because it stores a result without running any code of
 * ours while it holds the key, and so the event of a load could not be put in order.
 */
public final class Loading<K, V> {
  private final Storage<K, V> storage;
  private final CacheLoader<K, V> loader;

  public Loading(Storage<K, V> storage, CacheLoader<K, V> loader) {
    this.storage = storage;
    this.loader = loader;
  }

  /** Calls the loader, and neither shares nor stores its result. */
  public @Nullable V callLoader(K key) {
    return translateFailure(() -> loader.load(key));
  }

  /** Loads a key that was missing. */
  public @Nullable V load(K key) {
    return load(List.of(key), false, one -> Collections.singletonMap(key, callLoader(key)))
        .get(key);
  }

  /** Loads keys with at most one call, and returns the values of those that have one. */
  public Map<K, V> loadAll(Collection<K> keys, boolean replace) {
    return load(keys, replace, own -> translateFailure(() -> loader.loadAll(own)));
  }

  private Map<K, V> load(
      Collection<K> keys, boolean replace, Function<Set<K>, @Nullable Map<K, V>> source) {
    Map<K, V> found = new LinkedHashMap<>();
    // A loader may cause events, in this cache or in others.
    Outbox.deliverAfter(() -> loadInto(found, keys, replace, source));
    return found;
  }

  private void loadInto(
      Map<K, V> found,
      Collection<K> keys,
      boolean replace,
      Function<Set<K>, @Nullable Map<K, V>> source) {
    // All are copied before any is claimed, because copying may fail.
    Map<K, K> copies = new LinkedHashMap<>();
    keys.forEach(key -> copies.put(key, storage.keys.copy(key)));

    Map<K, Load> all = new LinkedHashMap<>();
    Map<K, Load> own = new LinkedHashMap<>();
    try {
      copies.forEach((key, copy) -> all.put(key, claim(key, copy, replace, own)));
      run(own, source);
    } catch (RuntimeException | Error e) {
      own.forEach(
          (key, load) -> {
            storage.loads.remove(key, load);
            load.fail(e);
          });
      throw e;
    }

    // A thread waits for the loads of others only now that nobody can be waiting for its own.
    Failures failures = new Failures();
    copies.forEach(
        (key, copy) ->
            failures.attempt(
                () -> {
                  Item item = awaitAndStore(copy, requireNonNull(all.get(key)));
                  if (item != null) {
                    found.put(key, storage.values.fromContent(item.content));
                  }
                }));
    failures.throwFirst();
  }

  /** Returns the key's load. If this thread is to run it, it is also added to {@code own}. */
  private Load claim(K key, K copy, boolean replace, Map<K, Load> own) {
    Load load = new Load(replace);
    if (replace) {
      // A load under way may have read its source before the change that this one is meant to see.
      storage.loads.put(copy, load);
    } else {
      Load other = storage.loads.putIfAbsent(copy, load);
      if (other != null) {
        return other;
      }
    }
    own.put(key, load);
    return load;
  }

  private void run(Map<K, Load> own, Function<Set<K>, @Nullable Map<K, V>> source) {
    Map<K, Load> missing = new LinkedHashMap<>();
    own.forEach(
        (key, load) -> {
          // Another load may have ended between this thread's miss and its claim.
          Object stored = load.replaces ? null : storage.peek(key);
          if (stored == null) {
            missing.put(key, load);
          } else {
            storage.loads.remove(key, load);
            load.complete(new Item(Item.contentOf(stored), 0));
          }
        });
    if (missing.isEmpty()) {
      return;
    }
    Map<K, V> loaded = source.apply(new LinkedHashSet<>(missing.keySet()));
    missing.forEach(
        (key, load) -> {
          V value = loaded == null ? null : loaded.get(key);
          Item item = value == null ? null : storage.pack(key, value);
          if (item == null) {
            storage.loads.remove(key, load);
          }
          load.complete(item);
        });
  }

  /** Whichever of the threads that share a load comes first stores it, unless a write has won. */
  private @Nullable Item awaitAndStore(K key, Load load) {
    Item item = load.await();
    if (item != null && load.equals(storage.loads.get(key))) {
      try {
        storage.update(
            key,
            change -> {
              boolean current = !load.offered && load.equals(storage.loads.get(key));
              load.offered = true;
              if (current && (load.replaces || !change.existed())) {
                change.load(item);
              }
            });
      } finally {
        storage.loads.remove(key, load);
      }
    }
    return item;
  }

  private static <T> @Nullable T translateFailure(Supplier<T> call) {
    try {
      return call.get();
    } catch (CacheLoaderException e) {
      throw e;
    } catch (Exception e) {
      throw new CacheLoaderException(e);
    }
  }
}
