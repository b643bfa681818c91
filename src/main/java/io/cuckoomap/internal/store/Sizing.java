package io.cuckoomap.internal.store;

import io.cuckoomap.internal.segment.Hashing;
import io.cuckoomap.internal.segment.Segment;
import io.cuckoomap.internal.segment.Tags;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the sizes of segments. Users' maps start from {@link #DEFAULT}. Tests choose tiny
 * segments, so that a few keys reach displacements, splits and merges.
 *
 * <p>A map that was {@linkplain #expecting presized} or has {@linkplain #spread spread} has a
 * sizing of its own, with a <em>floor</em>: a depth and a size that its segments grow to in one
 * step, and do not shrink below. This is no record, because tools that weigh objects refuse those.
 */
public final class Sizing {
  /** Segments of 64 to 8,192 slots, and 64 of them in a map for which writers contend. */
  public static final Sizing DEFAULT = new Sizing(64, 4096, 6);

  /** The most slots that a hash's bucket bits can reach. */
  static final int MAX_SLOTS = Tags.LANES << Hashing.BUCKET_BITS;

  /**
   * From this depth on, segments double once more before they split. A lookup loads the segment and
   * its arrays' lengths, and those of fewer segments are likelier to be in the processor's cache.
   */
  private static final int DEEP = 8;

  /** The size of a map's first segment. */
  private static final int FIRST_SLOTS = 4;

  /** Segments below this size grow fourfold. */
  private static final int TINY_SLOTS = 32;

  private final int minSlots;
  private final int splitSlots;
  private final int spreadDepth;

  /** The slots, in all, that the map was presized to, or 0. */
  private final long plannedSlots;

  private final int plannedDepth;
  private final boolean isSpread;

  /** The shared sizing that this one was made from, if any. */
  private final @Nullable Sizing origin;

  /**
   * Makes a sizing. Numbers of slots are powers of two, from 8 up.
   *
   * @param minSlots the size below which a segment does not shrink by itself
   * @param splitSlots the size at which a full segment splits instead of doubling
   * @param spreadDepth the depth to which contention splits segments
   */
  public Sizing(int minSlots, int splitSlots, int spreadDepth) {
    this.minSlots = minSlots;
    this.splitSlots = splitSlots;
    this.spreadDepth = spreadDepth;
    plannedSlots = 0;
    plannedDepth = 0;
    isSpread = false;
    origin = null;
  }

  private Sizing(Sizing origin, long plannedSlots, int plannedDepth, boolean isSpread) {
    minSlots = origin.minSlots;
    splitSlots = origin.splitSlots;
    spreadDepth = origin.spreadDepth;
    this.plannedSlots = plannedSlots;
    this.plannedDepth = plannedDepth;
    this.isSpread = isSpread;
    this.origin = origin;
  }

  /** Returns a sizing whose floor has room for so many entries. */
  Sizing expecting(long size) {
    if (size == 0) {
      return this;
    }
    int depth = 0;
    double share = size;
    while (share > Segment.limitOf(splitSlots(depth), depth) && depth < Hashing.ROUTE_BITS) {
      // Keys fall into segments at random. Six standard deviations are as good as never passed.
      double mean = (double) size / (1 << ++depth);
      share = mean + 6 * Math.sqrt(mean) + 4;
    }
    int slots = slotsFor((int) share, depth);
    // Four buckets make only four pairs, and one of those can overflow well below the limit.
    if (slots == 4 * Tags.LANES && share > 2 * Tags.LANES) {
      slots *= 2;
    }
    return new Sizing(compact(), (long) slots << depth, depth, isSpread);
  }

  /** Returns a sizing whose floor has a segment for every few keys of a small map. */
  Sizing spread() {
    return isSpread ? this : new Sizing(compact(), plannedSlots, plannedDepth, true);
  }

  /** Returns the sizing that is neither presized nor spread. */
  Sizing compact() {
    return origin == null ? this : origin;
  }

  int spreadDepth() {
    return spreadDepth;
  }

  int plannedDepth() {
    return plannedDepth;
  }

  int floorDepth() {
    return Math.max(plannedDepth, isSpread ? spreadDepth : 0);
  }

  /** Returns the size below which a segment of the depth does not shrink by itself. */
  int floorSlots(int depth) {
    return (int) Math.max(Math.min(plannedSlots(depth), MAX_SLOTS), minSlots);
  }

  /** Returns the share of a segment of the depth in the slots that the map was presized to. */
  long plannedSlots(int depth) {
    return plannedSlots >> depth;
  }

  /**
   * Returns the size of a map's first segment. Most maps stay tiny even if they were presized, so
   * the planned size waits until a bucket is full.
   */
  int firstSlots() {
    return (int) Math.min(Math.max(plannedSlots, FIRST_SLOTS), Tags.LANES);
  }

  /** Returns the size at which a full segment of the depth splits. */
  int splitSlots(int depth) {
    return depth < DEEP ? splitSlots : 2 * splitSlots;
  }

  /** Returns the size that a full segment grows to. A short-lived map should copy itself seldom. */
  int nextSlots(int slots, int depth) {
    return Math.max(2 * slots, slots < TINY_SLOTS ? Math.min(4 * slots, splitSlots(depth)) : 0);
  }

  /** Returns the least size of which so many slots may be used. */
  static int slotsFor(int used, int depth) {
    int slots = FIRST_SLOTS;
    while (Segment.limitOf(slots, depth) < used && slots < MAX_SLOTS) {
      slots *= 2;
    }
    return slots;
  }

  @Override
  public String toString() {
    return "segments of " + splitSlots + " slots";
  }
}
