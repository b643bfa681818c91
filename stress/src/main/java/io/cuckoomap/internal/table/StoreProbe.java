package io.cuckoomap.internal.table;

import io.cuckoomap.internal.store.Store;
import org.jspecify.annotations.NullMarked;

/** What the stress tests must know, beyond the statistics, to show that they reached a path. */
@NullMarked
public final class StoreProbe {
  private StoreProbe() {}

  public static boolean isResizing(Store<?, ?> store) {
    return store.partition().resize() != null;
  }

  public static boolean hasStash(Store<?, ?> store) {
    boolean[] found = {false};
    store.partition().visitAll((table, stripe) -> found[0] |= table.stripe(stripe).stash != null);
    return found[0];
  }

  public static <K> int stripeOf(Store<K, ?> store, K key) {
    return store.partition().newest().stripeIndex(store.hashOf(key));
  }
}
