package io.cuckoomap.cache.internal.flat.store;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.cuckoomap.internal.segment.Tags;
import java.util.Random;
import org.junit.jupiter.api.Test;

class KeyBatchTest {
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
        assertEquals(expected, KeyBatch.between(word, first, end));
      }
    }
  }
}
