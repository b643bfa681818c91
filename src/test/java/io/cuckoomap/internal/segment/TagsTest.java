package io.cuckoomap.internal.segment;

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
      long matches = Tags.matches(word, Tags.pattern(tag));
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
  void packedHasOneBitForEachLaneOfAnySet() {
    for (int set = 0; set < 1 << Tags.LANES; set++) {
      long word = 0;
      for (int lane = 0; lane < Tags.LANES; lane++) {
        word = Tags.set(word, lane, (set >> lane & 1) * 255);
      }
      assertEquals(set, Tags.packed(Tags.used(word)));
    }
  }

  @Test
  void firstSlotWalksABucketInOrder() {
    long lanes = Tags.free(0);
    for (int slot = FIRST; slot < FIRST + Tags.LANES; slot++) {
      assertEquals(slot, Tags.firstSlot(BUCKET, lanes));
      assertEquals(BUCKET, Tags.bucketOf(slot));
      lanes &= lanes - 1;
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
