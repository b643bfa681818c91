package io.cuckoomap.cache.internal.flat.table;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.cuckoomap.internal.segment.Tags;
import java.util.Random;
import org.junit.jupiter.api.Test;

class HashingTest {
  @Test
  void keptCodeGivesBackTheWholeHash() {
    Random random = new Random(1);
    for (int round = 0; round < 2000; round++) {
      long seed = round < 3 ? round - 1 : random.nextLong();
      int[] codes = {0, -1, Integer.MIN_VALUE, Integer.MAX_VALUE, (int) seed, random.nextInt()};
      for (int code : codes) {
        long hash = Hashing.mixCode(code, seed);
        assertEquals(code ^ (int) seed, Hashing.keptCode(hash));
        assertEquals(hash, Hashing.mixKeptCode(Hashing.keptCode(hash), seed));
      }
    }
  }

  @Test
  void tagIsTheOneThatLookupsMatch() {
    for (long top = 0; top < 256; top++) {
      assertEquals(Hashing.tag(top << 56), Tags.get(Tags.patternOf(top << 56), 0));
    }
  }
}
