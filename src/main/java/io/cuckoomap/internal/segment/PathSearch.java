package io.cuckoomap.internal.segment;

import static io.cuckoomap.internal.segment.Segment.NO_SLOT;

import io.cuckoomap.internal.sync.OutOfLine;

/**
 * Frees a slot for a new entry whose buckets are full, by displacing others along a shortest path.
 *
 * <p>The search is breadth-first: it tries all paths of one length before any that is longer. It
 * walks down to each level afresh rather than keep a queue, which adds a seventh to the work and
 * allocates nothing. It reads only tags, and nothing moves until a whole path is known.
 */
@SuppressWarnings("serial")
final class PathSearch extends OutOfLine {
  /** Four moves reach every bucket of a segment of the usual size several times over. */
  static final int MAX_MOVES = 4;

  private PathSearch() {}

  /**
   * Returns a slot that it has freed in one of the buckets, or {@link Segment#NO_SLOT} with nothing
   * changed. The caller holds the lock.
   */
  static int vacate(Segment segment, int first, int second) {
    int maxMoves = Math.min(MAX_MOVES, segment.tags.length - 1);
    for (int moves = 1; moves <= maxMoves; moves++) {
      int slot = vacateIn(segment, first, moves);
      if (slot == NO_SLOT) {
        slot = vacateIn(segment, second, moves);
      }
      if (slot != NO_SLOT) {
        segment.lock.displacements += moves;
        segment.lock.longestPath = (byte) Math.max(segment.lock.longestPath, moves);
        return slot;
      }
    }
    return NO_SLOT;
  }

  /**
   * Frees a slot of the bucket with exactly so many moves, made from the far end as the recursion
   * unwinds. No shorter path exists, so every bucket on the way is full and none occurs twice.
   */
  private static int vacateIn(Segment segment, int bucket, int moves) {
    long word = segment.tags[bucket];
    for (int slot = bucket * Tags.LANES; slot < (bucket + 1) * Tags.LANES; slot++) {
      int other = segment.otherBucket(bucket, Tags.get(word, slot));
      int free = moves == 1 ? segment.freeSlot(other) : vacateIn(segment, other, moves - 1);
      if (free != NO_SLOT) {
        segment.displace(slot, free);
        return slot;
      }
    }
    return NO_SLOT;
  }
}
