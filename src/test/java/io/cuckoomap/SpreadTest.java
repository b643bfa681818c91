package io.cuckoomap;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.Threads.FailsOnHang;
import io.cuckoomap.Threads.Task;
import io.cuckoomap.Variant.EveryMap;
import io.cuckoomap.internal.store.SegmentLocks;
import io.cuckoomap.internal.store.Structure;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** A small map spreads over many locks when writers contend for it, and only then. */
@FailsOnHang
class SpreadTest {
  private static final int SIZE = 100;

  @EveryMap
  void writersThatKeepFindingTheLockTakenSpreadTheMap(Variant variant) {
    Subject subject = variant.create().fill(0, SIZE);
    collide(subject, 300);
    assertEquals(64, subject.stats().stripes());
    subject.assertHolds(0, SIZE);
  }

  @EveryMap
  void mapWhoseWritersSeldomMeetStaysSmall(Variant variant) {
    Subject subject = variant.create().fill(0, SIZE);
    long bytes = MemoryTest.bytes(subject.instance);
    // As many collisions as spread it above, but with thousands of writes between them.
    for (int round = 0; round < 30; round++) {
      collide(subject, 10);
      for (int i = 0; i < 10; i++) {
        subject.drain(0, SIZE);
        subject.fill(0, SIZE);
      }
    }
    assertEquals(1, subject.stats().stripes());
    assertTrue(MemoryTest.bytes(subject.instance) < 1.1 * bytes);
  }

  /** Has so many writers find the lock taken. */
  private static void collide(Subject subject, int count) {
    List<Task<?>> writers = new ArrayList<>();
    SegmentLocks.holdingAll(
        subject.store(),
        () -> {
          for (int i = 0; i < count; i++) {
            long key = i % SIZE;
            writers.add(Threads.run(() -> subject.put(key, key)));
          }
          writers.forEach(Task::awaitParked);
        });
    writers.forEach(Task::join);
  }

  @Test
  void spreadMapTakesAbout50Kilobytes() {
    Subject subject = Variant.defaults().get(0).create().fill(0, SIZE);
    long before = MemoryTest.bytes(subject.instance);
    long added = MemoryTest.bytes(spread(subject).instance) - before;
    assertTrue(added < 55_000, added + " bytes");
  }

  @EveryMap
  void spreadMapStaysSoUntilItIsTrimmed(Variant variant) {
    Subject subject = variant.create().fill(0, SIZE);
    long bytes = MemoryTest.bytes(subject.instance);
    spread(subject).drain(0, SIZE);
    subject.fill(0, SIZE).map.clear();
    assertEquals(64, subject.fill(0, SIZE).stats().stripes());
    subject.trim();
    assertEquals(bytes, MemoryTest.bytes(subject.instance));
    assertEquals(64, spread(subject).stats().stripes());
    subject.assertHolds(0, SIZE);
  }

  @EveryMap
  void spreadMapGrowsToTheSizeOfAnyOtherAndShrinksBack(Variant variant) {
    Subject subject = spread(variant.create().fill(0, SIZE));
    long spreadCapacity = subject.stats().capacity();
    for (long size = 1000; size <= 50_000; size += 1000) {
      CuckooStats stats = subject.fill(subject.map.size(), size).stats();
      assertTrue(stats.stripes() >= 64, stats.toString());
      assertTrue(stats.capacity() <= Math.max(spreadCapacity, 4 * size), stats.toString());
    }
    assertEquals(variant.create().fill(0, 50_000).stats().capacity(), subject.stats().capacity());
    subject.assertHolds(0, 50_000);
    subject.drain(SIZE, 50_000);
    assertEquals(spreadCapacity, subject.stats().capacity());
    assertEquals(SIZE, new Structure<>(subject.store()).validate().size());
  }

  @EveryMap
  void functionsAndIteratorsOutlastSpreadingAndTrimming(Variant variant) {
    Subject subject = variant.create().fill(1, SIZE);
    List<Long> seen = new ArrayList<>();
    for (Map.Entry<Long, Long> entry : subject.map.entrySet()) {
      seen.add(entry.getKey());
      subject.map.compute(
          entry.getKey(),
          (key, value) -> {
            if (seen.size() % 2 == 0) {
              subject.trim();
            } else {
              spread(subject);
            }
            return -value;
          });
    }
    assertEquals(SIZE - 1, seen.size());
    subject.map.replaceAll((key, value) -> -value);
    subject.assertHolds(1, SIZE);
  }

  @EveryMap
  void mapOfSeveralSegmentsSpreadsWithoutGrowing(Variant variant) {
    Subject subject = variant.create().fill(0, 20_000);
    long capacity = subject.stats().capacity();
    assertEquals(capacity, spread(subject).stats().capacity());
    assertEquals(64, subject.stats().stripes());
  }

  @EveryMap
  void largeMapHasNothingToSpread(Variant variant) {
    Subject subject = variant.create();
    while (subject.stats().stripes() < 64) {
      subject.fill(subject.map.size(), subject.map.size() + 10_000L);
    }
    CuckooStats before = subject.stats();
    assertEquals(before.toString(), spread(subject).stats().toString());
  }

  /** Spreads a map as contention for each of its locks would. */
  private static Subject spread(Subject subject) {
    for (int route = 0; route < 64; route++) {
      subject.store().spread(route);
    }
    return subject;
  }
}
