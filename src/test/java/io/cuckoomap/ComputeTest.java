package io.cuckoomap;

import static io.cuckoomap.Subject.ABSENT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.Threads.FailsOnHang;
import io.cuckoomap.Threads.Pause;
import io.cuckoomap.Threads.Task;
import io.cuckoomap.Variant.EveryMap;
import io.cuckoomap.Variant.EverySizing;
import io.cuckoomap.Variant.EveryVariant;
import io.cuckoomap.internal.store.SegmentLocks;
import io.cuckoomap.internal.store.Sizing;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;

/** Functions are atomic, run at most once, and hold up only the writers of their own key. */
@FailsOnHang
class ComputeTest {
  /** Writes of key 1, by the unboxed and the boxed route. */
  private static final List<Consumer<Subject>> WRITES =
      List.of(
          subject -> subject.put(1, 7),
          subject -> subject.remove(1),
          subject -> subject.increment(1),
          subject -> subject.map.put(1L, 7L),
          subject -> subject.map.replace(1L, 7L),
          subject -> subject.map.compute(1L, (key, value) -> 7L),
          subject -> subject.map.computeIfPresent(1L, (key, value) -> value + 1));

  @EveryVariant
  void functionsAreAtomicAndCalledOnce(Variant variant) {
    Subject subject = variant.create().fill(-1, 0);
    Map<Long, Long> map = subject.map;
    AtomicInteger calls = new AtomicInteger();
    Threads.together(
        Threads.PLATFORM,
        4,
        thread -> {
          for (long key = 0; key < 4000; key++) {
            map.compute(-1L, (k, value) -> counted(calls, value + 1));
            map.computeIfPresent(-1L, (k, value) -> counted(calls, value + 1));
            map.merge(-1L, 1L, (value, one) -> counted(calls, value + one));
            subject.increment(-1);
            assertEquals(key, map.computeIfAbsent(key, k -> counted(calls, k)));
          }
        });
    assertEquals(4 * 4 * 4000 - 1, map.remove(-1L));
    assertEquals(4 * 3 * 4000 + 4000, calls.get());
    subject.assertHolds(0, 4000);
  }

  private static long counted(AtomicInteger calls, long result) {
    calls.incrementAndGet();
    return result;
  }

  @EveryMap
  void functionRunsOutsideTheSegmentsLock(Variant variant) {
    Subject subject = variant.create();
    subject.map.compute(
        1L,
        (key, value) -> {
          SegmentLocks.holdingAll(subject.store(), () -> assertEquals(ABSENT, subject.get(key)));
          return key;
        });
    subject.assertHolds(1, 2);
  }

  @EveryVariant
  void twoHundredThousandPutsFinishWhileAFunctionIsParked(Variant variant) {
    Subject subject = variant.create();
    Pause pause = new Pause();
    Task<Long> parked = Threads.start(() -> subject.map.computeIfAbsent(0L, pause::thenReturn));
    pause.awaitReached();
    subject.fill(1, 200_001);
    assertTrue(subject.stats().resizes() > 10);
    assertEquals(ABSENT, subject.get(0));
    Task<Long> second = Threads.start(() -> subject.map.computeIfAbsent(0L, key -> -1L));
    second.awaitParked();
    pause.resume();
    assertEquals(0, parked.join());
    assertEquals(0, second.join());
    subject.assertHolds(0, 200_001);
  }

  @EveryVariant
  void writersOfTheKeyWaitAcrossResizesWhileReadersDoNot(Variant variant) {
    for (Consumer<Subject> write : WRITES) {
      Subject subject = variant.create().fill(1, 2);
      Pause pause = new Pause();
      Task<Long> parked =
          Threads.start(() -> subject.map.compute(1L, (key, value) -> pause.thenReturn(100L)));
      pause.awaitReached();
      subject.fill(2, 1000).drain(2, 1000);
      Task<?> writer = Threads.run(() -> write.accept(subject));
      writer.awaitParked();
      subject.fill(2, 1000).drain(2, 1000);
      subject.assertHolds(1, 2);
      pause.resume();
      assertEquals(100, parked.join());
      writer.join();

      Subject sequential = variant.create();
      sequential.put(1, 100);
      write.accept(sequential);
      assertEquals(sequential.map, subject.map);
    }
  }

  @EverySizing
  void functionHoldsUpNoOtherKeyOfItsHashCode(Sizing sizing) {
    CuckooHashMap<String, String> map = Variant.objectMap(sizing);
    assertEquals("BB", map.computeIfAbsent("Aa", key -> map.computeIfAbsent("BB", same -> same)));
    assertEquals(Map.of("Aa", "BB", "BB", "BB"), map);
    assertEquals("BB!", map.merge("Aa", "!", (old, mark) -> map.remove("BB") + mark));
    assertEquals(Map.of("Aa", "BB!"), map);
  }

  @EveryMap
  void interruptedWaiterGoesOnWaitingAndKeepsItsStatus(Variant variant) {
    Subject subject = variant.create();
    Pause pause = new Pause();
    Task<Long> parked = Threads.start(() -> subject.map.computeIfAbsent(1L, pause::thenReturn));
    pause.awaitReached();
    Task<Boolean> waiter =
        Threads.start(
            () -> {
              Thread.currentThread().interrupt();
              return subject.increment(1) == 2 && Thread.interrupted();
            });
    waiter.awaitParked();
    pause.resume();
    assertEquals(1, parked.join());
    assertTrue(waiter.join());
  }

  @EveryVariant
  void memoizedFibonacciWorks(Variant variant) {
    Map<Long, Long> memo = variant.create().map;
    assertEquals(2_880_067_194_370_816_120L, fibonacci(memo, 90));
    assertEquals(91, memo.size());
  }

  private static long fibonacci(Map<Long, Long> memo, long n) {
    return memo.computeIfAbsent(
        n, k -> k < 2 ? k : fibonacci(memo, k - 1) + fibonacci(memo, k - 2));
  }

  @EveryVariant
  void functionMayIterateResizeAndTrimItsMap(Variant variant) {
    Subject subject = variant.create().fill(0, 1);
    subject.map.compute(
        0L,
        (key, value) -> {
          subject.fill(1, 3000).drain(100, 3000);
          subject.trim();
          return subject.map.values().stream().count();
        });
    assertEquals(100, subject.map.remove(0L));
    subject.assertHolds(1, 100);
  }

  @EveryMap
  void clearDoesNotWaitForAFunctionNorRevivesItsEntry(Variant variant) {
    Subject subject = variant.create().fill(0, 1000);
    Pause pause = new Pause();
    Task<Long> parked =
        Threads.start(() -> subject.map.compute(1L, (key, old) -> pause.thenReturn(old + 1)));
    pause.awaitReached();
    subject.map.clear();
    pause.resume();
    assertEquals(2, parked.join());
    subject.assertHolds(0, 0);
  }

  @EveryMap
  void clearDropsAValueThatWasBeingComputedForAnAbsentKey(Variant variant) {
    Subject subject = variant.create();
    Pause pause = new Pause();
    Task<Long> parked =
        Threads.start(() -> subject.map.computeIfAbsent(1L, key -> pause.thenReturn(7L)));
    pause.awaitReached();
    subject.map.clear();
    pause.resume();
    assertEquals(7, parked.join());
    subject.assertHolds(0, 0);
  }

  @EveryVariant
  void functionThatWritesItsOwnKeyThrows(Variant variant) {
    for (Consumer<Subject> write : WRITES) {
      for (int size : new int[] {1, 2}) {
        Subject subject = variant.create().fill(0, size);
        assertThrows(
            IllegalStateException.class,
            () ->
                subject.map.compute(
                    1L,
                    (key, value) -> {
                      write.accept(subject);
                      return 5L;
                    }));
        subject.assertHolds(0, size);
        subject.fill(0, 3).assertHolds(0, 3);
      }
    }
  }

  @EveryMap
  void recursionThatReturnsToItsKeyThrows(Variant variant) {
    Map<Long, Long> map = variant.create().map;
    assertThrows(
        IllegalStateException.class,
        () ->
            map.computeIfAbsent(
                1L, a -> map.computeIfAbsent(2L, b -> map.computeIfAbsent(1L, c -> c))));
    assertTrue(map.isEmpty());
  }

  @EveryVariant
  void cycleBetweenThreadsThrowsInsteadOfHanging(Variant variant) {
    for (int threads = 2; threads <= 5; threads++) {
      Map<Long, Long> map = variant.create().map;
      assertCycleIsBroken(threads, thread -> map);
    }
  }

  @EveryMap
  void cycleThroughSeveralMapsThrowsInsteadOfHanging(Variant variant) {
    List<Subject> subjects = List.of(variant.create(), variant.create(), variant.create());
    assertCycleIsBroken(3, thread -> subjects.get(thread).map);
  }

  /** Each thread computes its own key, and from there the next thread's. */
  private static void assertCycleIsBroken(int threads, IntFunction<Map<Long, Long>> mapOf) {
    CountDownLatch allInside = new CountDownLatch(threads);
    AtomicInteger refused = new AtomicInteger();
    Threads.together(
        Threads.PLATFORM,
        threads,
        thread -> {
          int next = (thread + 1) % threads;
          try {
            mapOf
                .apply(thread)
                .computeIfAbsent(
                    (long) thread,
                    key -> {
                      allInside.countDown();
                      Threads.await(allInside);
                      return mapOf.apply(next).computeIfAbsent((long) next, other -> other);
                    });
          } catch (IllegalStateException e) {
            refused.incrementAndGet();
          }
        });
    assertTrue(refused.get() > 0);
    IntStream.range(0, threads).forEach(thread -> mapOf.apply(thread).put((long) thread, 0L));
  }

  @EveryVariant
  void threadsThatWaitForEachOtherWithoutACycleNeverThrow(Variant variant) {
    List<Subject> memos = IntStream.range(0, 100).mapToObj(i -> variant.create()).toList();
    Threads.together(
        Threads.PLATFORM,
        6,
        thread -> {
          for (Subject memo : memos) {
            fibonacci(memo.map, 90 - 7L * thread);
            assertEquals(12_586_269_025L, memo.get(50));
          }
        });
  }

  @EveryMap
  @EnabledForJreRange(min = JRE.JAVA_21)
  void parkedFunctionsAndTheirWaitersHoldNoCarrierThread(Variant variant)
      throws ReflectiveOperationException {
    Map<Long, Long> map = variant.create().map;
    CountDownLatch allInside = new CountDownLatch(500);
    Threads.together(
        Threads.virtual(),
        1000,
        thread ->
            map.computeIfAbsent(
                thread / 2L,
                key -> {
                  allInside.countDown();
                  Threads.await(allInside);
                  return key;
                }));
    assertEquals(500, map.size());
    assertFalse(map.containsKey(500L));
  }
}
