package io.cuckoomap.cache.internal.engine;

import static java.util.Objects.requireNonNull;

import io.cuckoomap.cache.internal.entry.Settings;
import io.cuckoomap.cache.internal.load.AsyncBulkLoads;
import io.cuckoomap.cache.internal.load.AsyncLoads;
import io.cuckoomap.cache.internal.load.AsyncLoads.Sharing;
import io.cuckoomap.cache.internal.load.BlockingLoads;
import io.cuckoomap.cache.internal.load.Reads;
import io.cuckoomap.cache.internal.load.Reloads;
import io.cuckoomap.cache.internal.write.Entries;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The parts of one cache. Its blocking and its asynchronous facade share them. */
public final class Engine<K, V> {
  public final Entries<K, V> entries;
  public final Reads<K, V> reads;
  public final BlockingLoads<K, V> blockingLoads;
  public final AsyncLoads<K, V> asyncLoads;
  public final AsyncBulkLoads<K, V> asyncBulkLoads;

  private final @Nullable Reloads<K, V> reloads;

  /** Makes an empty cache, which can refresh keys if it has a loader for that. */
  public Engine(Settings<K, V> settings, Reloads.@Nullable Loader<K, V> loader) {
    entries = new Entries<>(settings);
    reloads = loader == null ? null : new Reloads<>(entries, loader);
    reads = new Reads<>(entries, reloads);
    blockingLoads = new BlockingLoads<>(entries, reads);
    asyncLoads = new AsyncLoads<>(entries, reads);
    asyncBulkLoads = new AsyncBulkLoads<>(entries, asyncLoads);
  }

  /** Returns the engine of a cache's {@code asMap()}. This is the adapters' way in. */
  public static <K, V> Engine<K, V> behind(ConcurrentMap<K, V> view) {
    return ((ValueMap<K, V>) view).engine;
  }

  /** Returns a future of the key's value, which completes only after the cache has the outcome. */
  public CompletableFuture<V> getAsync(
      K key, Function<? super K, ? extends CompletableFuture<? extends V>> loader) {
    return asyncLoads.get(key, loader, Sharing.ADAPTERS_FUTURE);
  }

  /** Returns the reloads of a cache that has a loader. */
  public Reloads<K, V> reloads() {
    return requireNonNull(reloads);
  }

  public ConcurrentMap<K, V> valueMap() {
    return new ValueMap<>(this);
  }

  public ConcurrentMap<K, CompletableFuture<V>> futureMap() {
    return new FutureMap<>(this);
  }

  /** Returns the keys without their duplicates, after checking that none is null. */
  public static <K> Set<K> distinct(Iterable<? extends K> keys) {
    Set<K> distinct = new LinkedHashSet<>();
    for (K key : keys) {
      distinct.add(requireNonNull(key, "key"));
    }
    return distinct;
  }
}
