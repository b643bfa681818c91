package io.cuckoomap.cache.internal.flat.table;

import io.cuckoomap.cache.internal.flat.store.Store;

/** Lets tests stand in for writers that are suspended while they hold their locks. */
public final class StripeLocks {
  private StripeLocks() {}

  /** Runs the action while this thread holds the lock of every stripe of the current table. */
  public static void holdingAll(Store<?, ?> store, Runnable action) {
    holdingAll(store.table(), action);
  }

  /** Does the same for a table that may no longer be the current one. */
  public static void holdingAll(Table<?, ?> table, Runnable action) {
    for (int i = 0; i < table.stripeCount(); i++) {
      table.stripe(i).lock();
    }
    try {
      action.run();
    } finally {
      for (int i = 0; i < table.stripeCount(); i++) {
        table.stripe(i).locked = false;
      }
    }
  }
}
