package io.cuckoomap.cache.internal.flat.store;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.cache.internal.flat.table.Hashing;
import io.cuckoomap.cache.internal.flat.table.Shape;
import org.junit.jupiter.api.Test;

class SizingTest {
  @Test
  void largestTableHoldsTheDocumentedMaximumInArraysThatTheJvmAllows() {
    Shape largest = Sizing.DEFAULT.shape(Sizing.DEFAULT.maxOrder());
    assertTrue(largest.ratedSize() >= 483_000_000);
    assertTrue(2L * largest.slots() < Integer.MAX_VALUE - 8);
    assertTrue(largest.stripeBits() <= Hashing.MAX_STRIPE_BITS);
    assertEquals(largest.order(), Sizing.DEFAULT.orderFor(Integer.MAX_VALUE));
  }

  @Test
  void expectedSizeGetsTheSmallestTableRatedForIt() {
    for (int order = 0; order < Sizing.DEFAULT.maxOrder(); order++) {
      int rated = Sizing.DEFAULT.shape(order).ratedSize();
      assertEquals(order, Sizing.DEFAULT.orderFor(rated));
      assertEquals(order + 1, Sizing.DEFAULT.orderFor(rated + 1));
    }
  }
}
