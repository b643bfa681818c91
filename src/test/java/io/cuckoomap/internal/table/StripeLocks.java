package io.cuckoomap.internal.table;

import io.cuckoomap.internal.store.Store;

/** Lets tests of the maps stand in for writers that are suspended while they hold their locks. */
public final class StripeLocks {
  private StripeLocks() {}

  /** Runs the action while this thread holds the lock of every stripe of the current table. */
  public static void holdingAll(Store<?, ?> store, Runnable action) {
    holdingAllBut(store.table(), -1, action);
  }

  /** Does the same for a table that may no longer be the current one. */
  public static void holdingAll(Table<?, ?> table, Runnable action) {
    holdingAllBut(table, -1, action);
  }

  /** Runs the action while this thread holds the lock of every stripe except the key's. */
  @SuppressWarnings("unchecked")
  public static void holdingAllBut(Store<?, ?> store, Object key, Runnable action) {
    long hash = ((Store<Object, ?>) store).hashOf(key);
    holdingAllBut(store.table(), store.table().stripeIndex(hash), action);
  }

  private static void holdingAllBut(Table<?, ?> table, int spared, Runnable action) {
    for (int i = 0; i < table.stripeCount(); i++) {
      if (i != spared) {
        table.stripe(i).lock();
      }
    }
    try {
      action.run();
    } finally {
      for (int i = 0; i < table.stripeCount(); i++) {
        if (i != spared) {
          table.stripe(i).locked = false;
        }
      }
    }
  }
}
