package io.cuckoomap.jcache.internal.store;

import io.cuckoomap.CuckooHashMap;
import io.cuckoomap.cache.CuckooCache;
import io.cuckoomap.cache.RemovalCause;
import io.cuckoomap.cache.Scheduler;
import io.cuckoomap.cache.Ticker;
import io.cuckoomap.cache.Weigher;
import io.cuckoomap.jcache.internal.Copier;
import io.cuckoomap.jcache.internal.ImmutableEntry;
import io.cuckoomap.jcache.internal.event.Listeners;
import io.cuckoomap.jcache.internal.event.Outbox;
import io.cuckoomap.jcache.internal.management.Statistics;
import io.cuckoomap.jcache.internal.store.Change.Decision;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentMap;
import java.util.function.Consumer;
import javax.cache.Cache;
import javax.cache.expiry.EternalExpiryPolicy;
import javax.cache.expiry.ExpiryPolicy;
import org.jspecify.annotations.Nullable;

/**
 * A cache's entries, kept in a {@link CuckooCache} that is here called the table.
 *
 * <p>Reads take no lock. All writes but a plain put go through {@link #update}, which holds the key
 * with the table's {@code compute} while the operation decides, its writer is called and its event
 * is published.
 */
public final class Storage<K, V> {
  /**
   * What a cache's configuration says of its entries.
   *
   * @param maximum the bound, or {@link Long#MAX_VALUE} for none
   * @param weigher null if the bound is on the number of entries
   */
  public record Settings<K, V>(
      long maximum,
      @Nullable Weigher<? super K, ? super V> weigher,
      ExpiryPolicy expiryPolicy,
      Ticker ticker,
      boolean hasLoader,
      boolean hasWriter) {}

  final Copier<K> keys;
  final Copier<V> values;

  /** The loads under way. A write takes its key's load out, whose result is then not stored. */
  final ConcurrentMap<K, Load> loads = new CuckooHashMap<>();

  private final CuckooCache<K, Object> table;
  private final Listeners<K, V> listeners;
  private final Statistics statistics;
  private final boolean hasLoader;
  private final boolean hasWriter;
  private final @Nullable Weigher<? super K, ? super V> weigher;

  /** Null if entries never expire. */
  private final @Nullable Lifetimes lifetimes;

  /** Null if entries neither expire nor are evicted. */
  private final @Nullable Departures<K> departures;

  public Storage(
      Settings<K, V> settings,
      Copier<K> keys,
      Copier<V> values,
      Listeners<K, V> listeners,
      Statistics statistics) {
    this.keys = keys;
    this.values = values;
    this.listeners = listeners;
    this.statistics = statistics;
    hasLoader = settings.hasLoader();
    hasWriter = settings.hasWriter();
    weigher = settings.weigher();
    lifetimes =
        settings.expiryPolicy() instanceof EternalExpiryPolicy
            ? null
            : new Lifetimes(settings.expiryPolicy(), settings.ticker());
    boolean bounded = settings.maximum() != Long.MAX_VALUE;
    departures = bounded || lifetimes != null ? new Departures<>(listeners, lifetimes) : null;

    CuckooCache.Builder<Object, Object> builder = CuckooCache.builder();
    if (weigher != null) {
      builder.maximumWeight(settings.maximum()).weigher((key, stored) -> ((Item) stored).weight);
    } else if (bounded) {
      builder.maximumSize(settings.maximum());
    }
    if (lifetimes != null) {
      builder
          .expireAfter(lifetimes)
          .ticker(settings.ticker())
          .scheduler(Scheduler.systemScheduler());
    }
    table =
        departures == null
            ? builder.build()
            : builder.<K, Object>removalListener(this::onRemoval).build();
  }

  /** Returns the key's value, as an access that counts as a hit or a miss. */
  public @Nullable V get(K key) {
    long start = statistics.start();
    Object stored = table.getIfPresent(key);
    V value = stored == null ? null : values.fromContent(Item.contentOf(stored));
    statistics.recordGet(start, stored != null);
    return value;
  }

  /** Returns what the table holds for the key, which is no access. */
  @Nullable Object peek(K key) {
    return table.policy().getIfPresentQuietly(key);
  }

  public boolean contains(K key) {
    return peek(key) != null;
  }

  /** Returns a live view of the table's own key objects, which must not reach the user. */
  Set<K> keySet() {
    return table.asMap().keySet();
  }

  /** Returns the entries that a weakly consistent pass finds. The caller {@link #visit}s them. */
  Iterator<Map.Entry<K, Object>> scan() {
    return table.asMap().entrySet().iterator();
  }

  /** Hands out an entry that {@link #scan} found, as an access and a hit. */
  Cache.Entry<K, V> visit(Map.Entry<K, Object> entry) {
    long start = statistics.start();
    if (lifetimes != null) {
      // Otherwise left out, because it would make every entry look popular to the eviction policy.
      table.getIfPresent(entry.getKey());
    }
    V value = values.fromContent(Item.contentOf(entry.getValue()));
    statistics.recordGet(start, true);
    return new ImmutableEntry<>(keys.copy(entry.getKey()), value);
  }

  /** Copies and weighs a value. Either may fail, so it comes before a writer is called. */
  public Item pack(K key, V value) {
    Object content = values.toContent(value);
    int weight = weigher == null ? 1 : weigher.weigh(key, value);
    if (weight < 0) {
      throw new IllegalArgumentException("The weigher returned a negative weight: " + weight);
    }
    return new Item(content, weight);
  }

  /** Puts a value for a caller that has no writer. Only a load or an event needs the key held. */
  void put(K key, V value) {
    if (hasLoader || listeners.areActive()) {
      Item item = pack(key, value);
      update(keys.copy(key), change -> change.put(item));
      return;
    }
    long start = statistics.start();
    if (lifetimes == null && weigher == null) {
      table.put(keys.copy(key), values.toContent(value));
    } else {
      Item item = pack(key, value);
      item.undated = true;
      table.put(keys.copy(key), item);
      if (item.accountedFor) {
        // It was expired from the start, which JCache does not count as a put.
        return;
      }
    }
    statistics.recordPut(start);
  }

  /**
   * Runs an operation while other writers of the key wait, and carries out its decision. If it
   * throws, nothing changes.
   *
   * @param key a copy that the table may keep, if the operation might create the entry
   */
  public Change<V> update(K key, Consumer<Change<V>> operation) {
    Change<V> change = new Change<>(values);
    long start = statistics.start();
    boolean publish = listeners.areActive();
    // A writer may cause events in other caches.
    if (publish || hasWriter) {
      Outbox.deliverAfter(() -> apply(key, operation, change, start, publish));
    } else {
      apply(key, operation, change, start, false);
    }
    return change;
  }

  private void apply(
      K key, Consumer<Change<V>> operation, Change<V> change, long start, boolean publish) {
    table
        .asMap()
        .compute(
            key,
            (sameKey, stored) -> {
              change.before = stored;
              operation.accept(change);
              return commit(key, change, publish);
            });
    if (change.countsAsGet) {
      statistics.recordGet(start, change.existed());
    }
    if (change.decision == Decision.PUT && change.item != null) {
      statistics.recordPut(start);
    } else if (change.decision == Decision.REMOVE && change.existed()) {
      statistics.recordRemoval(start);
    }
  }

  /** Returns what the table is to hold. The key is held. */
  private @Nullable Object commit(K key, Change<V> change, boolean publish) {
    Object before = change.before;
    Item after = change.item;
    if (change.decision == Decision.NONE || change.decision == Decision.ACCESS) {
      if (before instanceof Item unchanged) {
        unchanged.undated = false;
      }
      if (change.decision == Decision.ACCESS && lifetimes != null && before != null) {
        lifetimes.onAccess((Item) before);
      }
      return publish && before != null ? watch(key, before) : before;
    }
    // A load stays listed until its value is visible, or a reader could miss both and load again.
    if (hasLoader && change.isWrite()) {
      loads.remove(key);
    }
    if (lifetimes != null && after != null) {
      if (before != null) {
        lifetimes.onUpdate(after, (Item) before);
      } else if (!lifetimes.onCreation(after)) {
        after = null;
        change.item = null;
      }
    }
    if (publish && departures != null) {
      departures.onWrite(key, before, after);
    }
    if (publish && change.decision != Decision.DISCARD) {
      listeners.publishWrite(
          key,
          before == null ? null : Item.contentOf(before),
          after == null ? null : after.content);
    }
    boolean needsItem = lifetimes != null || weigher != null || (publish && departures != null);
    return after == null || needsItem ? after : after.content;
  }

  /** Has the departure of an unchanged entry watched for, in case it is older than any listener. */
  private Object watch(K key, Object stored) {
    if (departures == null) {
      return stored;
    }
    Item item = stored instanceof Item same ? same : new Item(stored, 1);
    departures.onWrite(keys.copy(key), stored, item);
    return item;
  }

  /** Brings the entries that were stored before the first listener came under its watch. */
  public void onFirstListener() {
    if (departures != null) {
      keySet().forEach(key -> update(key, change -> {}));
    }
  }

  private void onRemoval(K key, Object stored, RemovalCause cause) {
    if (cause == RemovalCause.SIZE) {
      statistics.recordEviction();
    }
    boolean departed = cause == RemovalCause.SIZE || cause == RemovalCause.EXPIRED;
    if (departed && departures != null && listeners.areActive()) {
      departures.onDeparture(key, stored, cause == RemovalCause.EXPIRED);
    }
  }

  /** Keeps the results of all loads under way from being stored. */
  void supersedeLoads() {
    loads.clear();
  }

  /** Removes every entry, and tells nobody. */
  public void clear() {
    supersedeLoads();
    if (departures != null && listeners.areActive()) {
      keySet().forEach(key -> update(key, Change::discard));
    } else {
      table.invalidateAll();
    }
  }

  /** Lets go of the entries. The listeners are closed by now. */
  public void close() {
    supersedeLoads();
    table.invalidateAll();
    if (departures != null) {
      departures.clear();
    }
  }

  public long estimatedSize() {
    return table.estimatedSize();
  }

  public void cleanUp() {
    table.cleanUp();
  }
}
