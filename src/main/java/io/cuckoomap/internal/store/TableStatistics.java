package io.cuckoomap.internal.store;

import io.cuckoomap.internal.table.Shape;
import io.cuckoomap.internal.table.Stripe;
import io.cuckoomap.internal.table.Table;

/** A map's counters, summed over its stripes. */
public final class TableStatistics {
  public final long size;
  public final long resizes;
  public final int capacity;
  public final int stripes;
  public long displacements;
  public int longestPath;
  public long keysInGroups;

  /** Starts with no stripe counted. */
  TableStatistics(Shape shape, long size, long resizes) {
    this.size = size;
    this.resizes = resizes;
    capacity = shape.slots();
    stripes = shape.stripes();
  }

  /** Counts a stripe. The caller holds its lock. */
  <K, V> void add(Table<K, V> table, int index) {
    Stripe<K, V> stripe = table.stripe(index);
    displacements += stripe.displacements();
    longestPath = Math.max(longestPath, stripe.longestPath());
    if (stripe.hasCollisions()) {
      table.forEach(index, slot -> {}, group -> keysInGroups += group.size > 1 ? group.size : 0);
    }
  }
}
