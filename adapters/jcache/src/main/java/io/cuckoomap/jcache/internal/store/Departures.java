package io.cuckoomap.jcache.internal.store;

import io.cuckoomap.CuckooHashMap;
import io.cuckoomap.jcache.internal.event.Listeners;
import io.cuckoomap.jcache.internal.event.Outbox;
import java.util.concurrent.ConcurrentMap;
import org.jspecify.annotations.Nullable;

/**
 * Publishes evictions and expiries in their place among the other events of their key.
 *
 * <p>The table reports such a departure only after it has let go of the key, and by then another
 * thread may be creating the entry anew. So this class remembers the item that listeners believe
 * each key to have. A writer that finds that item gone publishes its departure first, and the
 * table's late report is then ignored.
 */
final class Departures<K> {
  private final ConcurrentMap<K, Item> believed = new CuckooHashMap<>();
  private final Listeners<K, ?> listeners;
  private final @Nullable Lifetimes lifetimes;

  Departures(Listeners<K, ?> listeners, @Nullable Lifetimes lifetimes) {
    this.listeners = listeners;
    this.lifetimes = lifetimes;
  }

  /** Notes a write, before its own event is published. The caller holds the key in the table. */
  void onWrite(K key, @Nullable Object before, @Nullable Item after) {
    believed.compute(
        key,
        (sameKey, item) -> {
          if (item != null && before == null) {
            publishOnce(key, item, lifetimes != null && lifetimes.hasExpired(item));
          }
          return after;
        });
  }

  /** Takes the table's report of an eviction or an expiry. */
  void onDeparture(K key, Object stored, boolean expired) {
    Item departed = stored instanceof Item item ? item : new Item(stored, 0);
    Outbox.deliverAfter(
        () ->
            believed.compute(
                key,
                (sameKey, item) -> {
                  publishOnce(key, departed, expired);
                  return departed.equals(item) ? null : item;
                }));
  }

  void clear() {
    believed.clear();
  }

  private void publishOnce(K key, Item item, boolean expired) {
    if (!item.accountedFor) {
      item.accountedFor = true;
      listeners.publishDeparture(key, item.content, expired);
    }
  }
}
