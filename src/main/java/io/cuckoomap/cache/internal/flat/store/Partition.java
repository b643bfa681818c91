package io.cuckoomap.cache.internal.flat.store;

import io.cuckoomap.cache.internal.flat.table.Repair;
import io.cuckoomap.cache.internal.flat.table.Resize;
import io.cuckoomap.cache.internal.flat.table.Stripe;
import io.cuckoomap.cache.internal.flat.table.Table;
import org.jspecify.annotations.Nullable;

/**
 * A division of all keys into parts, each made of whole stripes, that stays valid whatever resizes
 * follow. No entry is displaced out of its stripe, and a stripe that moves after the partition was
 * made keeps the contents it had at that moment.
 *
 * @param root the root table when the partition was made
 * @param resize the resize that was then under way, whose units are the parts
 */
public record Partition<K, V>(Table<K, V> root, @Nullable Resize<K, V> resize, long seed) {
  /** Something to do with a stripe, under its lock. It must run no user code. */
  public interface Visitor<K, V> {
    void visit(Table<K, V> table, int stripe);
  }

  public int parts() {
    return resize == null ? root.stripeCount() : resize.units;
  }

  /** Returns the table that holds, or is about to hold, all entries. */
  public Table<K, V> newest() {
    return resize == null ? root : resize.target;
  }

  /** Returns the table whose stripes {@code part}, {@code part + parts()} and so on make a part. */
  public Table<K, V> tableOf(int part) {
    // The part's first stripe is the first to be marked, and by then its targets are complete.
    return root.isMoved(part) ? newest() : root;
  }

  /** Visits a stripe. Returns false if it had moved, so that writing it would be lost. */
  public boolean visit(Table<K, V> table, int index, Visitor<K, V> visitor) {
    Stripe<K, V> stripe = table.stripe(index);
    stripe.lock();
    try {
      Repair.ifTorn(table, index, seed);
      visitor.visit(table, index);
      return !table.isMoved(index);
    } finally {
      stripe.locked = false;
    }
  }

  /** Visits a part's stripes, and returns false if one had moved. */
  public boolean visit(int part, Visitor<K, V> visitor) {
    Table<K, V> table = tableOf(part);
    boolean live = true;
    for (int index = part; index < table.stripeCount(); index += parts()) {
      live &= visit(table, index, visitor);
    }
    return live;
  }
}
