package io.cuckoomap;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.Threads.FailsOnHang;
import io.cuckoomap.Threads.Task;
import io.cuckoomap.Variant.EveryMap;
import io.cuckoomap.Variant.EveryVariant;
import io.cuckoomap.internal.segment.Segment;
import io.cuckoomap.internal.segment.SegmentLock;
import io.cuckoomap.internal.store.Shape;
import io.cuckoomap.internal.store.Sizing;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Growing and shrinking are automatic and incremental. {@link MemoryTest} counts their bytes. */
@FailsOnHang
class ResizeTest {
  @EveryVariant
  void tableGrowsAndShrinksByItself(Variant variant) {
    Subject subject = variant.create().fill(0, 50_000);
    subject.assertHolds(0, 50_000);
    assertTrue(subject.stats().capacity() >= 50_000);
    subject.drain(10, 50_000);
    subject.assertHolds(0, 10);
    assertTrue(subject.stats().capacity() <= 2048, subject.stats().toString());
  }

  @Test
  void noOperationMovesMoreThanAFewSegments() {
    CuckooHashMap<Integer, Boolean> map = Variant.objectMap(Sizing.DEFAULT);
    int size = 500_000;
    List<Segment> segments = List.of();
    long most = 0;
    for (int i = 0; i < 2 * size; i++) {
      Integer key = i % size;
      Segment before = Shape.segmentOf(map.store(), key);
      assertEquals(i < size, (i < size ? map.put(key, true) : map.remove(key)) == null);
      if (Shape.segmentOf(map.store(), key) != before) {
        most = Math.max(most, movedOutOf(segments));
        segments = Shape.segments(map.store());
      }
    }
    assertTrue(most > 1000 && most <= 2 * 4096, most + " entries were moved in one call");
  }

  /** A segment that has been replaced keeps the counts that it had then. */
  private static long movedOutOf(List<Segment> segments) {
    return segments.stream()
        .filter(segment -> segment.lock.state == SegmentLock.REPLACED)
        .mapToLong(segment -> segment.lock.usedSlots)
        .sum();
  }

  @EveryMap
  void largeMapGrowsBySplittingOneSegmentAtATime(Variant variant) {
    Subject subject = variant.create().fill(0, 20_000);
    CuckooStats first = subject.stats();
    CuckooStats before = first;
    long size = first.size();
    while (before.capacity() < 2 * first.capacity()) {
      subject.put(size, size);
      size++;
      CuckooStats after = subject.stats();
      assertTrue(after.stripes() - before.stripes() <= 1, before + ", then " + after);
      assertEquals(after.stripes() - before.stripes(), after.resizes() - before.resizes());
      before = after;
    }
    assertEquals(2 * first.stripes(), before.stripes());
    subject.assertHolds(0, size);
  }

  @EveryVariant
  void sizeThatHoversAtAnyPointDoesNotMakeTheTableFlap(Variant variant) {
    Subject subject = variant.create();
    for (long size = 0; size < 4000; size += 20) {
      subject.fill(size, size + 20);
      long resizes = subject.stats().resizes();
      for (int i = 0; i < 10; i++) {
        subject.fill(size + 20, size + 23).drain(size + 20, size + 23);
      }
      assertTrue(subject.stats().resizes() <= resizes + 2, "at size " + size);
    }
  }

  @EveryVariant
  void trimBesideWritersLosesNothing(Variant variant) {
    Subject subject = variant.create();
    Task<?> writer =
        Threads.run(
            () -> {
              for (long key = 0; key < 3000; key += 100) {
                subject.fill(key, key + 2000).drain(key + 100, key + 2000);
              }
            });
    while (!writer.isDone()) {
      subject.trim();
    }
    writer.join();
    subject.assertHolds(0, 3000);
  }

  @EveryVariant
  void clearBesideWritersKeepsTheSizeExact(Variant variant) {
    Subject subject = variant.create();
    Task<?> writer = Threads.run(() -> subject.fill(0, 50_000));
    for (long key = -1; !writer.isDone(); key--) {
      subject.put(key, key);
      subject.map.clear();
      assertEquals(Subject.ABSENT, subject.get(key));
    }
    writer.join();
    assertEquals(subject.map.keySet().stream().count(), subject.map.size());
  }
}
