package io.cuckoomap;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.util.concurrent.Uninterruptibles;
import io.cuckoomap.Threads.FailsOnHang;
import io.cuckoomap.Threads.Pause;
import io.cuckoomap.Threads.Task;
import io.cuckoomap.Variant.EveryMap;
import io.cuckoomap.internal.store.Shape;
import io.cuckoomap.internal.store.Structure;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A function that ends wakes one waiter, so a queue for one key takes linear work. */
@FailsOnHang
class WakingTest {
  private static final long KEY = 1;

  /** Waking every waiter would make it half the length of the queue. */
  private static final long MOST_WAKINGS_EACH = 10;

  /** A write of the key. Its function, if it has one, runs the given delay. */
  enum Write {
    COMPUTE,
    MERGE,
    COMPUTE_IF_ABSENT,
    COMPUTE_IF_ABSENT_OF_NOTHING,
    PUT,
    PUT_OR_COMPUTE;

    void run(Subject subject, int index, Runnable delay) {
      Map<Long, Long> map = subject.map;
      switch (this) {
        case COMPUTE -> map.compute(KEY, (key, value) -> after(delay, value + 1));
        case MERGE -> map.merge(KEY, 1L, (value, one) -> after(delay, value + one));
        case COMPUTE_IF_ABSENT -> map.computeIfAbsent(KEY, key -> after(delay, 7L));
        case COMPUTE_IF_ABSENT_OF_NOTHING -> map.computeIfAbsent(KEY, key -> after(delay, null));
        case PUT -> subject.put(KEY, 7);
        case PUT_OR_COMPUTE -> (index % 2 == 0 ? PUT : COMPUTE).run(subject, index, delay);
      }
    }

    /** Runs the function that all the writes queue for. */
    void hold(Subject subject, Runnable delay) {
      boolean absent = this == COMPUTE_IF_ABSENT || this == COMPUTE_IF_ABSENT_OF_NOTHING;
      if (!absent) {
        subject.put(KEY, 0);
      }
      subject.map.compute(KEY, (key, value) -> after(delay, value));
    }

    void assertOutcome(Subject subject, int writes) {
      switch (this) {
        case COMPUTE, MERGE -> assertEquals(writes, subject.get(KEY));
        case COMPUTE_IF_ABSENT, PUT -> assertEquals(7, subject.get(KEY));
        case COMPUTE_IF_ABSENT_OF_NOTHING -> assertEquals(Subject.ABSENT, subject.get(KEY));
        case PUT_OR_COMPUTE -> assertTrue(subject.get(KEY) >= 7);
      }
      assertFalse(Shape.segmentOf(subject.store(), KEY).lock.hasReservations());
    }
  }

  private static Long after(Runnable delay, Long result) {
    delay.run();
    return result;
  }

  static Stream<Arguments> mapsAndWrites() {
    return Variant.defaults().stream()
        .flatMap(variant -> Stream.of(Write.values()).map(write -> Arguments.of(variant, write)));
  }

  @ParameterizedTest
  @MethodSource("mapsAndWrites")
  void waitersParkAFewTimesEach(Variant variant, Write write) {
    int count = 64;
    Subject subject = variant.create();
    Pause pause = new Pause();
    Task<?> holder = Threads.run(() -> write.hold(subject, () -> pause.stopIf(true)));
    pause.awaitReached();
    List<Task<Long>> waiters = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int index = i;
      waiters.add(
          Threads.start(
              () -> {
                // Gives any that were woken in vain the time to park again.
                write.run(
                    subject,
                    index,
                    () -> Uninterruptibles.sleepUninterruptibly(1, TimeUnit.MILLISECONDS));
                return parksOfThisThread();
              }));
      waiters.get(i).awaitParked();
    }
    pause.resume();
    holder.join();
    long parks = waiters.stream().mapToLong(Task::join).sum();
    assertTrue(parks >= count && parks <= MOST_WAKINGS_EACH * count, parks + " parks");
    write.assertOutcome(subject, count);
  }

  @SuppressWarnings("deprecation") // Java 17 has no threadId().
  private static long parksOfThisThread() {
    return ManagementFactory.getThreadMXBean()
        .getThreadInfo(Thread.currentThread().getId())
        .getWaitedCount();
  }

  @EveryMap
  void waiterThatGivesUpOnACycleStrandsNobody(Variant variant) {
    giveUpOnACycle(variant, Threads.PLATFORM, Task::awaitParked, () -> {});
  }

  /**
   * One function waits for a second, which is refused the first one's key. Other writers queue for
   * both keys, behind and perhaps ahead of the place that it has left.
   */
  private static void giveUpOnACycle(
      Variant variant, ThreadFactory threads, Consumer<Task<?>> awaitParked, Runnable runToEnd) {
    for (int ahead = 0; ahead < 2; ahead++) {
      Subject subject = variant.create().fill(0, 2);
      Map<Long, Long> map = subject.map;
      Pause beforeCycle = new Pause();
      Pause afterCycle = new Pause();
      List<Task<?>> tasks = new ArrayList<>();
      Consumer<Runnable> start =
          body -> {
            tasks.add(Threads.run(threads, body));
            awaitParked.accept(tasks.get(tasks.size() - 1));
          };
      Runnable refused =
          () -> {
            beforeCycle.stopIf(true);
            try {
              assertThrows(IllegalStateException.class, () -> subject.increment(0));
            } finally {
              afterCycle.stopIf(true);
            }
          };
      start.accept(() -> map.compute(1L, (key, value) -> after(refused, value)));
      start.accept(() -> map.compute(0L, (key, value) -> after(() -> subject.increment(1), value)));
      for (int i = 0; i < ahead; i++) {
        start.accept(() -> subject.increment(0));
      }
      beforeCycle.resume();
      awaitParked.accept(tasks.get(0));
      afterCycle.awaitReached();
      for (int i = 0; i < 3; i++) {
        start.accept(() -> subject.increment(0));
        start.accept(() -> subject.increment(1));
      }
      afterCycle.resume();
      runToEnd.run();
      tasks.forEach(Task::join);
      assertEquals(Map.of(0L, 3L + ahead, 1L, 5L), new Structure<>(subject.store()).validate());
    }
  }

  @Test
  @EnabledForJreRange(min = JRE.JAVA_21)
  void virtualThreadsAreWokenAFewTimesEachAndNoneIsForgotten() throws Exception {
    List<String> lines =
        Fork.run(List.of("--add-opens=java.base/java.lang=ALL-UNNAMED"), OneCarrier.class);
    assertEquals(
        mapsAndWrites().count(), lines.stream().filter(line -> line.endsWith(" turns")).count());
  }

  /**
   * Runs virtual threads in turn on the main thread, and counts the turns. It does not wait for
   * timeouts, so it also notices a waiter that nobody wakes.
   */
  static final class OneCarrier {
    private static final int WAITERS = 2000;

    private final Queue<Runnable> ready = new ConcurrentLinkedQueue<>();
    private final List<Thread> started = new ArrayList<>();
    private final ThreadFactory threads;
    private long turns;

    private OneCarrier() throws ReflectiveOperationException {
      Constructor<?> builder =
          Class.forName("java.lang.ThreadBuilders$VirtualThreadBuilder")
              .getDeclaredConstructor(Executor.class);
      builder.setAccessible(true);
      Executor scheduler = ready::add;
      ThreadFactory virtual =
          (ThreadFactory)
              Class.forName("java.lang.Thread$Builder")
                  .getMethod("factory")
                  .invoke(builder.newInstance(scheduler));
      threads =
          body -> {
            started.add(virtual.newThread(body));
            return started.get(started.size() - 1);
          };
    }

    public static void main(String[] arguments) throws ReflectiveOperationException {
      for (Variant variant : Variant.defaults()) {
        for (Write write : Write.values()) {
          new OneCarrier().queue(variant, write);
        }
        OneCarrier carrier = new OneCarrier();
        giveUpOnACycle(variant, carrier.threads, task -> carrier.runReady(), carrier::runToEnd);
      }
    }

    @SuppressWarnings("ThreadPriorityCheck") // A yield gives every woken thread its turn.
    private void queue(Variant variant, Write write) {
      Subject subject = variant.create();
      Pause pause = new Pause();
      List<Task<?>> tasks = new ArrayList<>();
      tasks.add(Threads.run(threads, () -> write.hold(subject, () -> pause.stopIf(true))));
      for (int i = 0; i < WAITERS; i++) {
        int index = i;
        tasks.add(Threads.run(threads, () -> write.run(subject, index, Thread::yield)));
      }
      runReady();
      assertTrue(tasks.stream().noneMatch(Task::isDone));
      pause.resume();
      runToEnd();
      tasks.forEach(Task::join);
      write.assertOutcome(subject, WAITERS);
      System.out.println(variant + ", " + write + ": " + turns + " turns");
    }

    private void runReady() {
      for (Runnable turn = ready.poll(); turn != null; turn = ready.poll()) {
        assertTrue(++turns <= MOST_WAKINGS_EACH * WAITERS, "too many wakings");
        turn.run();
      }
    }

    private void runToEnd() {
      runReady();
      // A timeout may have just taken a thread's wakeup, and be about to queue it.
      while (started.stream().anyMatch(thread -> thread.getState() == Thread.State.RUNNABLE)
          || !ready.isEmpty()) {
        runReady();
      }
      assertEquals(0, started.stream().filter(Thread::isAlive).count(), "threads left waiting");
    }
  }
}
