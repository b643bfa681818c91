package io.cuckoomap.cache.internal.table;

import static io.cuckoomap.cache.internal.flat.table.Buckets.NO_SLOT;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * The weight in each slot of a table, with a tree of sums over it. It finds the slot at any point
 * of the total, so a sample can reach a few heavy entries among many light ones, a large group in
 * its one slot, or the few entries that weigh anything at all.
 *
 * <p>A slot's weight is set under its stripe's lock. Readers take none: what they find is a hint.
 */
final class WeightIndex {
  /** Each sum is of 16 slots, or of 16 sums of the level below. */
  private static final int FAN_OUT_BITS = 4;

  private static final int FAN_OUT = 1 << FAN_OUT_BITS;

  private final int[] weights;

  /** From the lowest level up to one of at most 16 sums. */
  private final AtomicLongArray[] levels;

  WeightIndex(int slots) {
    weights = new int[slots];
    List<AtomicLongArray> sums = new ArrayList<>();
    int length = slots;
    do {
      length = Math.max(1, length >> FAN_OUT_BITS);
      sums.add(new AtomicLongArray(length));
    } while (length > FAN_OUT);
    levels = sums.toArray(AtomicLongArray[]::new);
  }

  int get(int slot) {
    return weights[slot];
  }

  void set(int slot, int weight) {
    long change = (long) weight - weights[slot];
    weights[slot] = weight;
    for (int level = 0; change != 0 && level < levels.length; level++) {
      levels[level].getAndAdd(slot >> (FAN_OUT_BITS * (level + 1)), change);
    }
  }

  long total() {
    AtomicLongArray top = levels[levels.length - 1];
    long total = 0;
    for (int i = 0; i < top.length(); i++) {
      total += top.get(i);
    }
    return total;
  }

  /**
   * Returns the slot that has a point of the total, or {@code NO_SLOT} if writers have moved it.
   */
  int slotAt(long point) {
    long left = point;
    int index = 0;
    for (int level = levels.length - 1; level >= 0; level--) {
      AtomicLongArray sums = levels[level];
      for (int last = Math.min(index + FAN_OUT, sums.length()) - 1; index < last; index++) {
        long sum = sums.get(index);
        if (left < sum) {
          break;
        }
        left -= sum;
      }
      index <<= FAN_OUT_BITS;
    }
    for (int end = Math.min(index + FAN_OUT, weights.length); index < end; index++) {
      left -= weights[index];
      if (left < 0) {
        return index;
      }
    }
    return NO_SLOT;
  }
}
