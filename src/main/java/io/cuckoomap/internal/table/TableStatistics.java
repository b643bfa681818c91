package io.cuckoomap.internal.table;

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
  public TableStatistics(Shape shape, long size, long resizes) {
    this.size = size;
    this.resizes = resizes;
    capacity = shape.slots();
    stripes = shape.stripes();
  }

  /** Counts a stripe. The caller holds its lock. */
  public <K, V> void add(Table<K, V> table, int index) {
    Stripe<K, V> stripe = table.stripe(index);
    displacements += stripe.displacements;
    longestPath = Math.max(longestPath, stripe.longestPath);
    if (stripe.entries > stripe.demand()) {
      table.forEach(index, slot -> {}, group -> keysInGroups += group.size > 1 ? group.size : 0);
    }
  }
}
