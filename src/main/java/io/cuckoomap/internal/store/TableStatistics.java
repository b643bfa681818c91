package io.cuckoomap.internal.store;

import static io.cuckoomap.internal.segment.Segment.NO_SLOT;

import io.cuckoomap.internal.segment.Segment;
import io.cuckoomap.internal.segment.SegmentLock;

/** A map's counters, summed over its segments. Room that it was presized to counts as there. */
public final class TableStatistics {
  public final long size;
  public long capacity;
  public int stripes;
  public long resizes;
  public long displacements;
  public int longestPath;
  public long keysInGroups;

  TableStatistics(Segments map) {
    size = map.size();
    Sizing sizing = map.sizing;
    if (map.root == null) {
      addRoom(sizing, sizing.firstSlots(), 0);
      return;
    }
    for (int position = 0; position < Routes.END; ) {
      Segment segment = map.segmentToWrite(Routes.reverse(position), null);
      addRoom(sizing, segment.slots(), segment.depth);
      addCounts(map, segment);
      position = Routes.after(position, segment.depth);
    }
  }

  private void addRoom(Sizing sizing, int slots, int depth) {
    capacity += Math.max(slots, sizing.plannedSlots(depth));
    stripes += 1 << Math.max(sizing.plannedDepth() - depth, 0);
  }

  private void addCounts(Segments map, Segment segment) {
    SegmentLock lock = segment.lock;
    // A segment that has been replaced stands still without the lock.
    boolean locked = map.awaitLock(segment, false);
    try {
      resizes += lock.resizes;
      displacements += lock.displacements;
      longestPath = Math.max(longestPath, lock.longestPath);
      int slot = lock.entries > lock.usedSlots ? segment.nextUsed(0) : NO_SLOT;
      for (; slot != NO_SLOT; slot = segment.nextUsed(slot + 1)) {
        keysInGroups += segment.keysIn(slot) > 1 ? segment.keysIn(slot) : 0;
      }
    } finally {
      if (locked) {
        lock.state = SegmentLock.FREE;
      }
    }
  }
}
