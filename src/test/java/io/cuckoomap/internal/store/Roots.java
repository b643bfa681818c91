package io.cuckoomap.internal.store;

import io.cuckoomap.internal.table.Table;

/** Shows tests a store's table without making it allocate one. */
public final class Roots {
  private Roots() {}

  /** Returns null before the first write. */
  public static <K, V> Table<K, V> of(Store<K, V> store) {
    return store.root;
  }
}
