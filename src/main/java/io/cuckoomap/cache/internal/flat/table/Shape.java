package io.cuckoomap.cache.internal.flat.table;

import io.cuckoomap.internal.segment.Tags;

/**
 * The dimensions of a table.
 *
 * @param stripeBits log2 of the number of stripes
 * @param order log2 of the number of buckets, or {@link #TINY}
 */
public record Shape(int stripeBits, int order) {
  /** The order of a map's first table, which has one bucket of only two slots. */
  public static final int TINY = -2;

  /** The stripe size from which stripes fill evenly enough for the whole table to pass 90%. */
  private static final int EVEN_STRIPE_SLOTS = 4096;

  /** Returns log2 of the number of buckets in a stripe. */
  public int offsetBits() {
    return Math.max(order, 0) - stripeBits;
  }

  public int stripes() {
    return 1 << stripeBits;
  }

  public int buckets() {
    return 1 << Math.max(order, 0);
  }

  public int slots() {
    return slotsOf(order);
  }

  public int stripeSlots() {
    return slots() >> stripeBits;
  }

  static int slotsOf(int order) {
    return 1 << (order + Tags.LANE_BITS);
  }

  /** Returns the number of used slots at which a stripe counts as full: paths get long beyond. */
  public static int limitOf(int stripeSlots) {
    return stripeSlots - stripeSlots / 64;
  }

  /** Returns the number of entries that the table is meant to take before it grows. */
  public int ratedSize() {
    if (order == TINY) {
      return slots();
    }
    return (int) (slots() * (stripeSlots() >= EVEN_STRIPE_SLOTS ? 0.9 : 0.84));
  }
}
