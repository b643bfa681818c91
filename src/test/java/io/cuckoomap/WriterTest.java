package io.cuckoomap;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.Threads.FailsOnHang;
import io.cuckoomap.Threads.Task;
import io.cuckoomap.Variant.EveryMap;
import io.cuckoomap.Variant.EverySizing;
import io.cuckoomap.Variant.EveryVariant;
import io.cuckoomap.internal.segment.Segment;
import io.cuckoomap.internal.segment.SegmentLock;
import io.cuckoomap.internal.store.SegmentLocks;
import io.cuckoomap.internal.store.Shape;
import io.cuckoomap.internal.store.Sizing;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;

/** Writers take one lock, on any kind of thread, and displace little. */
@FailsOnHang
class WriterTest {
  private static final int COUNTERS = 8;

  @EveryVariant
  void writerTakesOnlyItsOwnSegmentsLock(Variant variant) {
    Subject subject = variant.create(10_000, Variant.SEED).fill(0, 1000);
    assertTrue(subject.stats().stripes() > 1);
    SegmentLocks.holdingAllBut(
        subject.store(),
        1000L,
        () -> {
          subject.put(1000, 1);
          assertEquals(2, subject.increment(1000));
          assertEquals(3, subject.map.compute(1000L, (key, value) -> value + 1));
          subject.remove(1000);
        });
    subject.assertHolds(0, 1000);
  }

  @EveryMap
  void blockedWriterParksAndKeepsItsInterrupt(Variant variant) {
    Subject subject = variant.create();
    List<Task<Boolean>> writers = new ArrayList<>();
    SegmentLocks.holdingAll(
        subject.store(),
        () -> {
          for (long i = 0; i < 4; i++) {
            long key = i;
            Task<Boolean> writer =
                Threads.start(
                    () -> {
                      subject.put(key, key);
                      return Thread.interrupted();
                    });
            writer.awaitParked();
            writer.thread.interrupt();
            writer.awaitParked();
            writers.add(writer);
          }
          assertEquals(0, subject.map.size());
        });
    writers.forEach(writer -> assertTrue(writer.join()));
    subject.assertHolds(0, 4);
  }

  @EveryVariant
  void moreThreadsThanCoresLoseNoWrite(Variant variant) {
    int threads = Math.min(8 * Runtime.getRuntime().availableProcessors(), 256);
    assertNoWriteIsLost(variant, Threads.PLATFORM, threads, false);
  }

  @EveryVariant
  void interruptedThreadsLoseNoWriteAndStayInterrupted(Variant variant) {
    assertNoWriteIsLost(variant, Threads.PLATFORM, 4, true);
  }

  @EveryVariant
  @EnabledForJreRange(min = JRE.JAVA_21)
  void virtualThreadsLoseNoWrite(Variant variant) throws ReflectiveOperationException {
    assertNoWriteIsLost(variant, Threads.virtual(), 1000, false);
  }

  /** Each thread adds keys of its own, removes as many, and counts in keys that all share. */
  private static void assertNoWriteIsLost(
      Variant variant, ThreadFactory factory, int threads, boolean interrupted) {
    Subject subject = variant.create();
    int each = 40_000 / threads / COUNTERS * COUNTERS;
    long total = (long) each * threads;
    Threads.together(
        factory,
        threads,
        thread -> {
          if (interrupted) {
            Thread.currentThread().interrupt();
          }
          long start = (long) thread * each;
          for (long key = start; key < start + each; key++) {
            subject.put(key, key);
            subject.put(total + key, key);
            subject.increment(-1 - key % COUNTERS);
          }
          subject.drain(total + start, total + start + each);
          assertEquals(interrupted, Thread.interrupted());
        });
    for (long counter = -COUNTERS; counter < 0; counter++) {
      assertEquals(total / COUNTERS, subject.map.remove(counter));
    }
    subject.assertHolds(0, total);
  }

  /** With more threads than cores, claims, reservations and their queue all meet on the key. */
  @EveryMap
  void functionsOfOneKeyNeverOverlap(Variant variant) {
    Map<Long, Long> map = variant.create().map;
    AtomicInteger running = new AtomicInteger();
    int threads = 8;
    int each = variant.kind() == Variant.Kind.OBJECT ? 200_000 : 10_000;
    Threads.together(
        Threads.PLATFORM,
        threads,
        thread -> {
          for (int i = 0; i < each; i++) {
            map.merge(
                0L,
                1L,
                (old, one) -> {
                  assertEquals(1, running.incrementAndGet(), "functions that are running");
                  running.decrementAndGet();
                  return old + one;
                });
          }
        });
    assertEquals((long) threads * each, map.get(0L));
  }

  @EverySizing
  void threadsThatShareGroupsLoseNoWrite(Sizing sizing) {
    CuckooHashMap<Key, Integer> map = Variant.objectMap(sizing);
    Threads.together(
        Threads.PLATFORM,
        3,
        thread -> {
          for (int round = 0; round < 20; round++) {
            for (int id = thread; id < 1500; id += 3) {
              assertEquals(round == 0 ? null : (Integer) id, map.remove(Key.mixed(id)));
              assertEquals(null, map.put(Key.mixed(id), id));
            }
          }
        });
    assertEquals(1500, map.size());
    IntStream.range(0, 1500).forEach(id -> assertEquals(id, map.get(Key.mixed(id))));
  }

  @EveryMap
  void segmentsOfALargeMapAreNinetyPercentFullBeforeTheySplitAndPathsAreShort(Variant variant) {
    Subject subject = variant.create(200_000, Variant.SEED);
    long capacity = subject.stats().capacity();
    long size = (long) (0.9 * capacity);
    subject.fill(0, size / 2);
    List<Segment> segments = Shape.segments(subject.store());
    CuckooStats stats = subject.fill(size / 2, size).stats();
    assertTrue(stats.longestPath() <= 4 && stats.displacements() < size / 4, stats.toString());
    // Keys fall into segments at random, so a few of those are ahead of the map.
    assertTrue(stats.capacity() <= 1.05 * capacity, stats.toString());
    assertEquals(2 * capacity, subject.fill(size, capacity).stats().capacity());
    for (Segment segment : segments) {
      if (segment.lock.state == SegmentLock.REPLACED) {
        assertTrue(segment.lock.usedSlots >= 0.9 * segment.slots(), "at " + segment.lock.usedSlots);
      }
    }
  }
}
