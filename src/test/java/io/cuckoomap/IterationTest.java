package io.cuckoomap;

import static io.cuckoomap.Subject.ABSENT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.Threads.FailsOnHang;
import io.cuckoomap.Threads.Task;
import io.cuckoomap.Variant.EveryMap;
import io.cuckoomap.Variant.EverySizing;
import io.cuckoomap.Variant.EveryVariant;
import io.cuckoomap.internal.segment.Segment;
import io.cuckoomap.internal.store.Sizing;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.Spliterator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Views, iterators and spliterators, while the map changes. */
@FailsOnHang
class IterationTest {
  /** Keys below this stay in the map throughout a test. */
  private static final int STABLE = 200;

  @EveryVariant
  void viewsAreLiveAndRemoveFromTheMap(Variant variant) {
    Subject subject = variant.create();
    Set<Long> keys = subject.map.keySet();
    Collection<Long> values = subject.map.values();
    Set<Map.Entry<Long, Long>> entries = subject.map.entrySet();
    subject.fill(0, 3000);
    assertTrue(keys.remove(0L) && values.remove(1L) && entries.remove(Map.entry(2L, 2L)));
    assertFalse(entries.remove(Map.entry(3L, 4L)));
    for (Iterator<Long> iterator = values.iterator(); iterator.hasNext(); ) {
      if (iterator.next() >= 10) {
        iterator.remove();
      }
    }
    subject.assertHolds(3, 10);
    assertEquals(List.of(7, 7, 7), List.of(keys.size(), values.size(), entries.size()));
  }

  @EveryVariant
  void setValueWritesThroughEvenAfterAResize(Variant variant) {
    Subject subject = variant.create().fill(5, 6);
    Map.Entry<Long, Long> entry = subject.map.entrySet().iterator().next();
    subject.fill(10, 3000);
    assertEquals(5, entry.setValue(-5L));
    assertEquals(-5, entry.getValue());
    assertEquals(-5, subject.get(5));
  }

  @EveryMap
  void loopSeesItsOwnRemovals(Variant variant) {
    Subject subject = variant.create().fill(0, 100);
    for (long key : subject.map.keySet()) {
      assertEquals(key ^ 1, subject.map.remove(key ^ 1));
      assertEquals(key, subject.get(key));
    }
    assertEquals(50, subject.map.size());
  }

  @EveryMap
  void loopSeesItsOwnReplacements(Variant variant) {
    Subject subject = variant.create().fill(0, 100);
    subject.map.forEach(
        (key, value) -> {
          assertEquals(subject.map.get(key), value);
          subject.map.put(key ^ 1, -1L);
        });
  }

  @EveryVariant
  void pausedIteratorBlocksNoWriter(Variant variant) {
    Subject subject = variant.create().fill(0, STABLE);
    List<Long> seen = new ArrayList<>();
    subject.map.forEach(
        (key, value) -> {
          if (seen.isEmpty()) {
            Threads.run(() -> subject.fill(0, 5000).drain(STABLE, 5000)).join();
          }
          seen.add(key);
        });
    assertExactlyOnce(seen);
  }

  /** Iterators begin at any size, and are overtaken by splits and merges. */
  @EveryVariant
  void iteratorReturnsEveryStableKeyOnceAcrossDisplacementsAndResizes(Variant variant) {
    Subject subject = variant.create().fill(0, STABLE);
    Random random = new Random(1);
    List<Iterator<Long>> iterators = new ArrayList<>();
    List<List<Long>> seen = new ArrayList<>();
    for (int step = 0; step < 8000; step++) {
      long key = STABLE + step % 4000L;
      if (step < 4000) {
        subject.put(key, key);
      } else {
        subject.remove(key);
      }
      if (step % 23 == 0) {
        iterators.add(subject.map.keySet().iterator());
        seen.add(new ArrayList<>());
      }
      int chosen = random.nextInt(iterators.size());
      for (int i = random.nextInt(20); i > 0 && iterators.get(chosen).hasNext(); i--) {
        seen.get(chosen).add(iterators.get(chosen).next());
      }
    }
    for (int i = 0; i < iterators.size(); i++) {
      iterators.get(i).forEachRemaining(seen.get(i)::add);
      assertExactlyOnce(seen.get(i));
    }
  }

  /** Keys change slots after the iterator has copied their segment. */
  @EveryMap
  void iteratorReturnsEveryStableKeyOnceWhileItsSegmentIsStirred(Variant variant) {
    int moving = Segment.limitOf(512, 0) - STABLE;
    Subject subject = variant.create().fill(0, STABLE + moving);
    assertEquals(1, subject.stats().stripes());
    long resizes = subject.stats().resizes();
    long displacements = subject.stats().displacements();
    List<Long> seen = new ArrayList<>();
    long oldest = STABLE;
    for (long key : subject.map.keySet()) {
      seen.add(key);
      assertEquals(key, subject.get(key));
      for (int i = 0; i < 20; i++, oldest++) {
        subject.remove(oldest);
        subject.put(oldest + moving, oldest + moving);
      }
    }
    assertExactlyOnce(seen);
    assertEquals(resizes, subject.stats().resizes());
    assertTrue(subject.stats().displacements() > displacements + 10, subject.stats().toString());
  }

  @EveryVariant
  void iterationBesideAWriterReturnsEveryStableKeyOnceAndNeverThrows(Variant variant) {
    Subject subject = variant.create().fill(0, STABLE);
    Task<?> writer =
        Threads.run(
            () -> {
              for (long start = 1000; start < 60_000; start += 1500) {
                subject.fill(start, start + 1500).drain(start, start + 1500);
              }
            });
    do {
      assertExactlyOnce(new ArrayList<>(subject.map.keySet()));
      assertExactlyOnce(subject.map.values().parallelStream().toList());
    } while (!writer.isDone());
    writer.join();
  }

  @EverySizing
  void iteratorReturnsKeysOnceWhileGroupsFormAndDissolve(Sizing sizing) {
    CuckooHashMap<Key, Long> map = Variant.objectMap(sizing);
    IntStream.range(0, STABLE)
        .forEach(id -> map.put(new Key(id, id, Key.Listener.NONE), (long) id));
    List<Long> seen = new ArrayList<>();
    for (long value : map.values()) {
      seen.add(value);
      for (int code = 0; code < STABLE; code++) {
        map.compute(
            new Key(STABLE + code, code, Key.Listener.NONE),
            (key, old) -> old == null ? (Long) (long) key.id : null);
      }
    }
    assertExactlyOnce(seen);
  }

  @EveryVariant
  void removeIfKeepsAValueThatReplacedTheOneTested(Variant variant) {
    Subject subject = variant.create().fill(1, 500);
    assertFalse(subject.map.values().removeIf(value -> subject.map.replace(value, -value) != null));
    assertFalse(
        subject.map.entrySet().removeIf(e -> subject.map.put(e.getKey(), e.getKey()) != null));
    subject.assertHolds(1, 500);
    assertTrue(subject.map.keySet().removeIf(key -> subject.increment(key) != ABSENT));
    subject.assertHolds(0, 0);
  }

  @EveryMap
  void spliteratorsAreConcurrentAndNotSized(Variant variant) {
    Map<Long, Long> map = variant.create().map;
    int common = Spliterator.CONCURRENT | Spliterator.NONNULL;
    assertEquals(common, map.values().spliterator().characteristics());
    for (Set<?> set : List.of(map.keySet(), map.entrySet(), CuckooHashMap.newKeySet())) {
      assertEquals(common | Spliterator.DISTINCT, set.spliterator().characteristics());
    }
  }

  @EveryVariant
  void spliteratorsSplitIntoEvenPartsThatCoverTheMap(Variant variant) {
    for (int size : new int[] {STABLE, 20_000}) {
      Subject subject = variant.create().fill(0, size);
      List<Spliterator<Long>> parts = new ArrayList<>(List.of(subject.map.keySet().spliterator()));
      assertEquals(size, parts.get(0).estimateSize());
      while (parts.size() < 4) {
        for (Spliterator<Long> part : List.copyOf(parts)) {
          parts.add(part.trySplit());
          assertNotNull(parts.get(parts.size() - 1));
        }
      }
      List<Long> seen = new ArrayList<>();
      for (Spliterator<Long> part : parts) {
        int before = seen.size();
        part.forEachRemaining(seen::add);
        assertEquals(size / 4.0, seen.size() - before, size / 8.0);
      }
      assertEquals(size, seen.size());
      assertExactlyOnce(seen);
    }
  }

  @EveryVariant
  void spliteratorMayBeSplitAtAnyPointAndDownToNothing(Variant variant) {
    Subject subject = variant.create().fill(0, STABLE);
    Random random = new Random(1);
    List<Spliterator<Long>> parts = new ArrayList<>(List.of(subject.map.keySet().spliterator()));
    List<Long> seen = new ArrayList<>();
    for (long key = STABLE; !parts.isEmpty(); key++) {
      int chosen = random.nextInt(parts.size());
      Spliterator<Long> half = random.nextBoolean() ? parts.get(chosen).trySplit() : null;
      if (half != null) {
        parts.add(half);
      } else if (!parts.get(chosen).tryAdvance(seen::add)) {
        parts.remove(chosen);
      }
      subject.put(key, key);
    }
    assertExactlyOnce(seen);
  }

  @Test
  void streamsOfLongKeysBindLateAndRunInParallel() {
    LongCuckooMap<Long> objects = new LongCuckooMap<>();
    LongLongCuckooMap longs = new LongLongCuckooMap();
    List<LongStream> streams = List.of(objects.keys(), longs.keys());
    Subject.of(objects).fill(0, 10_000);
    Subject.of(longs).fill(0, 10_000);
    streams.forEach(keys -> assertEquals(9999 * 10_000 / 2, keys.parallel().sum()));
  }

  private static void assertExactlyOnce(List<Long> seen) {
    assertEquals(seen.size(), Set.copyOf(seen).size(), "distinct keys");
    assertEquals(STABLE, seen.stream().filter(key -> key < STABLE).count(), "stable keys");
  }
}
