package io.cuckoomap.cache.internal.flat.table;

import io.cuckoomap.internal.collision.Group;
import io.cuckoomap.internal.segment.Tags;
import java.lang.invoke.VarHandle;

/**
 * Restores a stripe whose writer was stopped half way by an error, such as an overflow of the
 * stack. What readers see stays as it is, so the write has happened if its decisive store has, and
 * otherwise not. A repair that is itself stopped is simply done again.
 */
public final class Repair {
  private Repair() {}

  /** Repairs the stripe if it is torn. Whoever has just taken its lock calls this first. */
  public static <K, V> void ifTorn(Table<K, V> table, int index, long seed) {
    Stripe<K, V> stripe = table.stripe(index);
    if (stripe.torn) {
      Resize<K, V> resize = table.resize;
      if (resize != null) {
        resize.finishMarking(index);
      }
      if (!table.isMoved(index)) {
        repair(table, index, seed);
      }
      stripe.torn = false;
    }
  }

  /** Repairs the torn stripes that no other thread holds, so that the size is right again. */
  public static <K, V> void counts(Table<K, V> table, long seed) {
    if (!table.hasTornStripe) {
      return;
    }
    table.hasTornStripe = false;
    boolean whole = false;
    try {
      whole = tryEachStripe(table, seed);
    } finally {
      if (!whole) {
        table.hasTornStripe = true;
      }
    }
  }

  private static <K, V> boolean tryEachStripe(Table<K, V> table, long seed) {
    boolean whole = true;
    for (int index = 0; index < table.stripeCount(); index++) {
      Stripe<K, V> stripe = table.stripe(index);
      // Read without the lock: a writer tears its stripe before it raises the table's flag.
      if (stripe.torn && stripe.tryLock()) {
        try {
          ifTorn(table, index, seed);
        } finally {
          stripe.locked = false;
        }
      }
      whole &= !stripe.torn;
    }
    return whole;
  }

  private static <K, V> void repair(Table<K, V> table, int index, long seed) {
    Stripe<K, V> stripe = table.stripe(index);
    int first = table.startOf(index) * Tags.LANES;
    int used = 0;
    int entries = 0;
    for (int slot = first; slot < first + table.stripeSlots(); slot++) {
      if (table.tagAt(slot) == 0) {
        continue;
      }
      table.mendGroup(slot);
      if (table.slotOf(table.hashAt(slot, seed), seed) != slot) {
        // A displacement has left the entry in both of its buckets.
        stripe.awaitUnpinned();
        table.dropCopy(slot);
      } else {
        Group<K, V> group = table.groupAt(slot);
        used++;
        entries += group == null ? 1 : group.size;
      }
    }
    Stash<K, V> stash = stripe.stash;
    for (int i = 0; stash != null && i < stash.size(); i++) {
      entries += stash.get(i).size;
    }
    stripe.awaitUnpinned();
    table.forgetFreeSlots(index);
    table.setStash(index, stash);
    // Keeps that bump ahead of the caller's awaitUnpinned(), as in Table.dropCopy().
    VarHandle.fullFence();

    stripe.usedSlots = (short) used;
    table.count(stripe, entries - stripe.entries);
  }
}
