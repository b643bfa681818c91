package io.cuckoomap.internal.segment;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import org.junit.jupiter.api.Test;

class HashingTest {
  @Test
  void twoBucketsOfAnyTagDifferAndLeadToEachOther() {
    for (int slots = 2 * Tags.LANES; slots <= 1 << 14; slots *= 2) {
      Segment segment = new LongLongSegment(slots, 0);
      for (int tag = 2; tag < 256; tag++) {
        int bucket = tag % segment.tags.length;
        assertNotEquals(bucket, segment.otherBucket(bucket, tag));
        assertEquals(bucket, segment.otherBucket(segment.otherBucket(bucket, tag), tag));
      }
    }
  }
}
