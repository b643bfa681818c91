package io.cuckoomap.cache.internal.flat.table;

import static io.cuckoomap.cache.internal.flat.table.Buckets.NO_SLOT;

import io.cuckoomap.internal.segment.Tags;

/**
 * Finds a slot for a new entry, displacing others along a shortest path if it has to.
 *
 * <p>The search is breadth-first: it tries all paths of one length before any that is longer. It
 * walks down to each level afresh rather than keep a queue, which adds a seventh to the work and
 * allocates nothing. It reads only tags, and nothing moves until a whole path is known.
 */
final class PathSearch {
  /** Four moves reach every bucket of the largest stripe many times over. */
  static final int MAX_MOVES = 4;

  private PathSearch() {}

  /**
   * Returns a free slot in one of the hash's buckets, or {@link Buckets#NO_SLOT} with nothing
   * changed. The caller holds the lock.
   */
  static <K, V> int makeRoom(Table<K, V> table, Stripe<K, V> stripe, long hash) {
    int first = table.firstBucket(hash);
    int slot = freeSlot(table, first);
    if (slot != NO_SLOT) {
      return slot;
    }
    int second = table.otherBucket(first, Hashing.tag(hash));
    slot = freeSlot(table, second);
    return slot != NO_SLOT ? slot : search(table, stripe, first, second);
  }

  private static <K, V> int search(Table<K, V> table, Stripe<K, V> stripe, int first, int second) {
    if (stripe.usedSlots >= Shape.limitOf(table.stripeSlots())) {
      return NO_SLOT;
    }
    int maxMoves = Math.min(MAX_MOVES, table.stripeSlots() / Tags.LANES - 1);
    for (int moves = 1; moves <= maxMoves; moves++) {
      int slot = vacate(table, stripe, first, moves);
      if (slot == NO_SLOT) {
        slot = vacate(table, stripe, second, moves);
      }
      if (slot != NO_SLOT) {
        return slot;
      }
    }
    return NO_SLOT;
  }

  /**
   * Frees a slot of the bucket with exactly so many moves, made from the far end as the recursion
   * unwinds. No shorter path exists, so every bucket on the way is full and none occurs twice.
   */
  private static <K, V> int vacate(Table<K, V> table, Stripe<K, V> stripe, int bucket, int moves) {
    long word = table.tagWord(bucket);
    for (int slot = bucket * Tags.LANES; slot < (bucket + 1) * Tags.LANES; slot++) {
      int other = table.otherBucket(bucket, Tags.get(word, slot));
      int free = moves == 1 ? freeSlot(table, other) : vacate(table, stripe, other, moves - 1);
      if (free != NO_SLOT) {
        table.displace(stripe, slot, free);
        return slot;
      }
    }
    return NO_SLOT;
  }

  private static int freeSlot(Table<?, ?> table, int bucket) {
    long lanes = Tags.free(table.tagWord(bucket));
    int slot = Tags.firstSlot(bucket, lanes);
    // A tiny table has no slots behind its last lanes.
    return lanes == 0 || slot >= table.slotCount() ? NO_SLOT : slot;
  }
}
