package io.cuckoomap;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.Threads.FailsOnHang;
import io.cuckoomap.Variant.EveryVariant;
import io.cuckoomap.internal.segment.Hashing;
import io.cuckoomap.internal.store.Shape;
import io.cuckoomap.internal.store.Sizing;
import io.cuckoomap.internal.store.Store;
import io.cuckoomap.internal.store.Structure;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.Spliterator;
import java.util.SplittableRandom;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Segments split and merge under a directory that follows them, and users cannot tell. */
@FailsOnHang
class SegmentsTest {
  private static final int STABLE = 100;

  @EveryVariant
  void directoryIsAsLongAsItsDeepestSegmentNeedsAndThenGoes(Variant variant) {
    Subject subject = variant.create().fill(0, 40_000);
    assertTrue(Shape.places(subject.store()) > 2);
    for (long size = 40_000; size > 0; size -= 1000) {
      int deepest =
          Shape.segments(subject.store()).stream().mapToInt(s -> s.depth).max().orElseThrow();
      assertEquals(deepest == 0 ? 0 : 1 << deepest, Shape.places(subject.store()));
      subject.drain(size - 1000, size);
    }
    assertEquals(0, Shape.places(subject.store()));
    subject.fill(0, 40_000).map.clear();
    assertEquals(0, Shape.places(subject.store()));
  }

  @ParameterizedTest
  @EnumSource
  void keysThatShareALongRouteDoNotInflateTheDirectory(Variant.Kind kind) {
    Subject subject = new Variant(kind, Variant.TINY).create();
    Store<?, ?> store = subject.store();
    Map<Long, Long> model = new HashMap<>();
    for (long key = 0; model.size() < 600; key++) {
      if ((Hashing.route(store.hash(key)) & 0x3FFF) == 0) {
        subject.put(key, key);
        model.put(key, key);
        assertTrue(Shape.places(store) <= Math.max(256, model.size()), "at " + model.size());
      }
    }
    assertTrue(Shape.places(store) >= 64, "the keys share no route");
    assertTrue(Shape.slots(store) <= 4L * model.size(), subject.stats().toString());
    assertEquals(model, new Structure<>(store).validate());
    model.keySet().forEach(subject::remove);
    assertEquals(0, Shape.places(store));
  }

  static Stream<Arguments> mapsAndPatterns() {
    List<Named<LongUnaryOperator>> patterns =
        List.of(
            Named.of("sequential", i -> i),
            Named.of("stride 1,000", i -> 1000 * i),
            Named.of("stride 4,096", i -> i << 12),
            Named.of("stride 2^32", i -> i << 32),
            Named.of("random", i -> new SplittableRandom(i).nextLong()));
    return Variant.defaults().stream()
        .flatMap(variant -> patterns.stream().map(keys -> Arguments.of(variant, keys)));
  }

  /** Each size is the greatest that gets its capacity, and so has the least room to spare. */
  @ParameterizedTest
  @MethodSource("mapsAndPatterns")
  void presizedMapDoesNotGrowUpToItsSize(Variant variant, LongUnaryOperator keys) {
    List<String> grown = new ArrayList<>();
    for (int size = 1; size < 30_000; size++) {
      long capacity = variant.create(size, 0).stats().capacity();
      if (variant.create(size + 1, 0).stats().capacity() > capacity) {
        for (int seed = 0; seed < Math.max(2, 10_000 / Math.max(size, 50)); seed++) {
          Subject subject = variant.create(size, new SplittableRandom(seed).nextLong());
          LongStream.range(0, size).forEach(i -> subject.put(keys.applyAsLong(i), i));
          if (subject.stats().capacity() != capacity || subject.stats().resizes() != 0) {
            grown.add("size " + size + " with seed " + seed);
          }
        }
      }
    }
    assertEquals(List.of(), grown);
  }

  /** Each part is a few keys into a segment when that is split, or merged with other parts'. */
  @EveryVariant
  void spliteratorsYieldEachStableKeyOnceAcrossSplitsAndMerges(Variant variant) {
    int crowd = variant.sizing() == Sizing.DEFAULT ? 17_000 : 1000;
    for (int parts : new int[] {1, 16}) {
      for (boolean startsCrowded : new boolean[] {false, true}) {
        Subject subject = variant.create().fill(0, startsCrowded ? crowd : STABLE);
        Queue<Spliterator<Long>> open =
            new ArrayDeque<>(List.of(subject.map.keySet().spliterator()));
        while (open.size() < parts) {
          open.add(open.element().trySplit());
          open.add(open.remove());
        }
        List<Long> seen = new ArrayList<>();
        for (int round = 0; !open.isEmpty(); round++) {
          open.removeIf(part -> !advancePast(32 / parts, part, seen));
          int before = subject.stats().stripes();
          if (subject.map.size() == STABLE) {
            assertTrue(subject.fill(STABLE, crowd).stats().stripes() > before, "round " + round);
          } else {
            subject.drain(STABLE, crowd);
            assertTrue(subject.stats().stripes() < before, "round " + round);
          }
        }
        assertEquals(seen.size(), seen.stream().distinct().count());
        assertEquals(STABLE, seen.stream().filter(key -> key < STABLE).count());
      }
    }
  }

  /** Advances past so many stable keys, and returns false at the end. */
  private static boolean advancePast(int stableKeys, Spliterator<Long> part, List<Long> seen) {
    for (int passed = 0; passed < stableKeys; ) {
      if (!part.tryAdvance(seen::add)) {
        return false;
      }
      passed += seen.get(seen.size() - 1) < STABLE ? 1 : 0;
    }
    return true;
  }

  @EveryVariant
  void iteratorRemovesEveryKeyWhileItsRemovalsMergeTheSegments(Variant variant) {
    Subject subject = variant.create().fill(0, 20_000);
    int removed = 0;
    for (Iterator<Long> keys = subject.map.keySet().iterator(); keys.hasNext(); removed++) {
      keys.next();
      keys.remove();
    }
    assertEquals(20_000, removed);
    assertEquals(0, Shape.places(subject.store()));
    subject.assertHolds(0, 0);
  }

  @EveryVariant
  void allViewsKeepOneOrderWhileTheMapIsUnchanged(Variant variant) {
    for (int size : new int[] {5, 200, 1000, 10_000}) {
      Subject subject = variant.create().fill(0, size + 3);
      subject.drain(size, size + 3);
      Map<Long, Long> map = subject.map;
      List<Long> order = new ArrayList<>(map.keySet());
      // Reads, and writes that find nothing to do.
      subject.assertHolds(0, size);
      subject.remove(-1);
      subject.putIfAbsent(0, -1);
      map.computeIfAbsent(-1L, key -> null);
      assertEquals(size, subject.stats().size());

      List<Long> visited = new ArrayList<>();
      map.forEach((key, value) -> visited.add(key));
      assertEquals(order, visited);
      assertEquals(order, new ArrayList<>(map.keySet()));
      assertEquals(order, new ArrayList<>(map.values()));
      assertEquals(order, map.entrySet().stream().map(Map.Entry::getKey).toList());
      assertEquals(order.get(0), map.keySet().stream().findFirst().orElseThrow());
    }
  }

  /** Zero is also what a free slot holds, and what an absent key counts as. */
  @Test
  void unboxedWritesTellZeroFromAbsenceAcrossSplitsAndMerges() {
    Subject subject = new Variant(Variant.Kind.LONG_LONG, Variant.TINY).create();
    LongLongCuckooMap map = (LongLongCuckooMap) subject.instance;
    Map<Long, Long> model = new HashMap<>();
    long[] values = {0, 0, 1, -1, Long.MIN_VALUE, 1L << 32};
    Random random = new Random(1);
    for (int step = 0; step < 60_000; step++) {
      long key = random.nextInt(400) - 200L;
      long value = values[random.nextInt(values.length)];
      long other = values[random.nextInt(values.length)];
      boolean draining = step / 5000 % 2 == 1 && random.nextInt(20) > 0;
      switch (draining ? 0 : random.nextInt(6)) {
        case 0 -> assertEquals(model.remove(key) != null, map.remove(key));
        case 1 -> assertEquals(model.put(key, value) == null, map.put(key, value));
        case 2 -> assertEquals(model.putIfAbsent(key, value) == null, map.putIfAbsent(key, value));
        case 3 ->
            assertEquals(model.replace(key, other, value), map.compareAndSet(key, other, value));
        case 4 -> assertEquals(model.merge(key, value, Long::sum), map.addAndGet(key, value));
        default ->
            assertEquals(model.merge(key, value, Math::min), map.merge(key, value, Math::min));
      }
      assertEquals(model.get(key), subject.map.get(key));
    }
    assertEquals(model, new Structure<>(subject.store()).validate());
    assertTrue(map.stats().resizes() > 100, map.stats().toString());
  }

  @Test
  void countersThatPassThroughZeroLoseNoAdditionBesideSplitsAndMerges() {
    Subject subject = new Variant(Variant.Kind.LONG_LONG, Variant.TINY).create();
    LongLongCuckooMap map = (LongLongCuckooMap) subject.instance;
    Threads.together(
        Threads.PLATFORM,
        3,
        thread -> {
          long own = 1000L * (thread + 1);
          for (int round = 0; round < 200; round++) {
            for (long i = 0; i < 100; i++) {
              map.addAndGet(i % 4, 1);
              assertTrue(round % 2 == 0 ? map.put(own + i, i) : map.remove(own + i));
              assertTrue(map.addAndGet(i % 4, -1) >= 0);
            }
          }
        });
    assertEquals(
        Map.of(0L, 0L, 1L, 0L, 2L, 0L, 3L, 0L), new Structure<>(subject.store()).validate());
  }
}
