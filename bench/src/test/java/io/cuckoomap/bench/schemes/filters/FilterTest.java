package io.cuckoomap.bench.schemes.filters;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.bench.schemes.HashFamily;
import io.cuckoomap.bench.schemes.HashSource;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class FilterTest {
  private static HashSource hashes(long seed) {
    return new HashSource(HashFamily.tabulation(), new SplittableRandom(seed));
  }

  private static List<DeletingFilter> deleting(int slots, int bits, long seed) {
    return List.of(
        new QuotientFilter(slots, bits, hashes(seed)), new CuckooFilter(slots, bits, hashes(seed)));
  }

  /** Small tables and few keys, so that runs wrap around, keys repeat and additions fail. */
  @Property(tries = 100, seed = "1")
  void noFalseNegativeThroughRemovalsAndFailedAdditions(
      @ForAll long seed,
      @ForAll @IntRange(min = 3, max = 6) int order,
      @ForAll @IntRange(min = 1, max = 28) int bits) {
    int slots = 1 << order;
    for (DeletingFilter filter : deleting(slots, bits, seed)) {
      var random = new SplittableRandom(seed);
      List<Long> present = new ArrayList<>();
      int failures = 0;
      for (int round = 0; round < 4; round++) {
        while (failures < 3 * (round + 1)) {
          long key = random.nextInt(2 * slots);
          if (filter.add(key)) {
            present.add(key);
          } else {
            failures++;
          }
          assertTrue(present.size() <= slots);
          assertTrue(present.stream().allMatch(filter::mightContain));
        }
        int kept = round == 3 ? 0 : random.nextInt(present.size());
        while (present.size() > kept) {
          assertTrue(filter.remove(present.remove(random.nextInt(present.size()))));
          assertTrue(present.stream().allMatch(filter::mightContain));
        }
      }
      assertTrue(LongStream.range(0, 2L * slots).noneMatch(filter::mightContain), "emptied");
      assertFalse(filter.remove(0));
    }
  }

  @Property(tries = 50, seed = "1")
  void aBloomFilterHasNoFalseNegativeHoweverFull(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 2000) int bits,
      @ForAll @IntRange(min = 1, max = 12) int functions) {
    var filter = new BloomFilter(bits, functions, hashes(seed));
    long[] keys = new SplittableRandom(seed).longs(200).toArray();
    assertTrue(LongStream.of(keys).noneMatch(filter::mightContain));
    for (int i = 0; i < keys.length; i++) {
      assertTrue(filter.add(keys[i]));
      assertTrue(LongStream.of(keys).limit(i + 1).allMatch(filter::mightContain));
    }
  }

  @Example
  void theFirstFailureComesLateAndChangesNoAnswer() {
    for (DeletingFilter filter : deleting(1024, 8, 1)) {
      var keys = new SplittableRandom(2);
      int added = 0;
      long[] before = positives(filter);
      while (filter.add(keys.nextLong())) {
        added++;
        before = added > 950 ? positives(filter) : before;
      }
      assertTrue(added > 0.95 * 1024, "full after " + added);
      assertArrayEquals(before, positives(filter));
    }
  }

  private static long[] positives(Filter filter) {
    return LongStream.range(0, 2000).filter(filter::mightContain).toArray();
  }

  @Property(tries = 31, seed = "1")
  void packedSlotsKeepTheirNeighbours(@ForAll @IntRange(min = 1, max = 31) int width) {
    var random = new SplittableRandom(width);
    var slots = new PackedSlots(67, width);
    var expected = new int[67];
    for (int i = 0; i < 500; i++) {
      int index = random.nextInt(expected.length);
      expected[index] = random.nextInt() >>> (Integer.SIZE - width);
      slots.set(index, expected[index]);
    }
    assertArrayEquals(expected, IntStream.range(0, expected.length).map(slots::get).toArray());
  }

  @Example
  void refusesImpossibleShapes() {
    assertThrows(IllegalArgumentException.class, () -> new BloomFilter(0, 1, hashes(1)));
    assertThrows(IllegalArgumentException.class, () -> new BloomFilter(8, 0, hashes(1)));
    assertThrows(IllegalArgumentException.class, () -> new CuckooFilter(12, 8, hashes(1)));
    assertThrows(IllegalArgumentException.class, () -> new CuckooFilter(16, 31, hashes(1)));
    assertThrows(IllegalArgumentException.class, () -> new QuotientFilter(16, 29, hashes(1)));
  }
}
