package io.cuckoomap.internal.store;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.internal.segment.Hashing;
import io.cuckoomap.internal.segment.Segment;
import org.junit.jupiter.api.Test;

class SizingTest {
  @Test
  void largestExpectedSizeIsPlannedInSegmentsThatAHashCanReach() {
    Sizing largest = Sizing.DEFAULT.expecting(Integer.MAX_VALUE);
    assertTrue(largest.plannedSlots(0) > Integer.MAX_VALUE);
    assertTrue(largest.plannedDepth() <= Hashing.ROUTE_BITS);
    assertTrue(largest.plannedSlots(largest.plannedDepth()) <= Sizing.MAX_SLOTS);
  }

  @Test
  void entriesGetTheSmallestSegmentThatMayHoldThem() {
    for (int slots = 4; slots < Sizing.MAX_SLOTS; slots *= 2) {
      assertEquals(slots, Sizing.slotsFor(Segment.limitOf(slots, 0), 0));
      assertEquals(2 * slots, Sizing.slotsFor(Segment.limitOf(slots, 0) + 1, 0));
    }
  }

  @Test
  void expectedSizeGetsRoomForItAndNotMuchOverTwiceThat() {
    for (long size = 4; size < Integer.MAX_VALUE; size += 1 + size / 50) {
      long slots = Sizing.DEFAULT.expecting(size).plannedSlots(0);
      // A small segment needs more room to spare, for want of buckets to displace to.
      long most = (long) Math.max(2.7 * size, 128);
      assertTrue(slots >= size && slots <= most, slots + " slots for " + size);
    }
  }
}
