package io.cuckoomap.internal.table;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import org.junit.jupiter.api.Test;

class TagsTest {
  private static final int BUCKET = 5;
  private static final int FIRST = BUCKET * Tags.LANES;

  @Test
  void lanesAgreeWithAByteByByteScan() {
    Random random = new Random(1);
    for (int round = 0; round < 20_000; round++) {
      int tag = 2 + round % 254;
      // The neighbors of the tag are the ones that a borrow could confuse with it.
      int[] choices = {0, tag, tag ^ 1, 2 + random.nextInt(254)};
      int[] tags = random.ints(Tags.LANES, 0, choices.length).map(i -> choices[i]).toArray();
      long word = random.nextLong();
      for (int lane = 0; lane < Tags.LANES; lane++) {
        word = Tags.set(word, FIRST + lane, tags[lane]);
      }
      long matches = Tags.matches(word, Tags.pattern((long) tag << 56));
      for (int lane = 0; lane < Tags.LANES; lane++) {
        assertEquals(tags[lane], Tags.get(word, FIRST + lane));
        assertEquals(tags[lane] == 0, has(Tags.free(word), lane));
        assertEquals(tags[lane] != 0, has(Tags.used(word), lane));
        boolean borrowed = lane > 0 && has(matches, lane - 1) && tags[lane] == (tag ^ 1);
        assertEquals(tags[lane] == tag || borrowed, has(matches, lane));
      }
    }
  }

  @Test
  void betweenAgreesWithAComparisonOfEachLane() {
    Random random = new Random(1);
    for (int first = 2; first <= 256; first++) {
      for (int end = first; end <= 256; end++) {
        // The tags at the bounds, beside those that carry furthest.
        int[] choices = {0, 127, 128, 255, first - 1, first, end - 1, end, random.nextInt(256)};
        long word = 0;
        for (int lane = 0; lane < Tags.LANES; lane++) {
          word = Tags.set(word, lane, choices[random.nextInt(choices.length)] & 0xFF);
        }
        long expected = 0;
        for (int lane = 0; lane < Tags.LANES; lane++) {
          int tag = Tags.get(word, lane);
          expected |= tag >= first && tag < end ? 0x80L << (8 * lane) : 0;
        }
        assertEquals(expected, Tags.between(word, first, end));
      }
    }
  }

  @Test
  void afterAndFirstSlotWalkABucketInOrder() {
    long lanes = Tags.free(0);
    for (int slot = FIRST; slot < FIRST + Tags.LANES; slot++) {
      assertEquals(slot, Tags.firstSlot(BUCKET, lanes));
      assertEquals(BUCKET, Tags.bucketOf(slot));
      lanes = Tags.after(lanes, slot);
    }
    assertEquals(0, lanes);
  }

  @Test
  void noHashHasATagThatCouldBeTakenForAFreeLane() {
    for (long top = 0; top < 256; top++) {
      int tag = Hashing.tag(top << 56);
      assertTrue(tag >= 2 && tag <= 255);
    }
  }

  private static boolean has(long lanes, int lane) {
    return (lanes >>> (8 * lane + 7) & 1) != 0;
  }
}
