package io.cuckoomap.stress.subject;

import io.cuckoomap.CuckooStats;
import io.cuckoomap.internal.store.Store;
import io.cuckoomap.internal.table.StoreProbe;

/** One of the three maps, with the means to tell which paths a test has reached. */
public abstract class MapSubject<K, V> extends Subject<K, V> {
  private final Store<K, V> store;

  MapSubject(Store<K, V> store) {
    this.store = store;
  }

  public abstract long[] getAll(long[] keys);

  public abstract void trim();

  public abstract CuckooStats stats();

  /** Starts the resize that contention would. */
  public final void spread() {
    store.spread();
  }

  public final boolean isResizing() {
    return StoreProbe.isResizing(store);
  }

  public final boolean hasStash() {
    return StoreProbe.hasStash(store);
  }

  public final int stripeOf(long key) {
    return StoreProbe.stripeOf(store, key(key));
  }
}
