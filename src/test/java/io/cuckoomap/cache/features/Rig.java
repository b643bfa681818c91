package io.cuckoomap.cache.features;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.cache.CuckooCache;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** A clock and an executor that move only when the test says so, and a listener that remembers. */
final class Rig implements Executor {
  static final Duration MINUTE = Duration.ofMinutes(1);

  /** Only a hang waits so long. */
  static final long PATIENCE_SECONDS = 60;

  /** Wraps around in the first minute. */
  private final AtomicLong nanos = new AtomicLong(Long.MIN_VALUE - SECONDS.toNanos(30));

  private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
  private final Queue<String> removals = new ConcurrentLinkedQueue<>();

  /** Whether the executor rejects its tasks. */
  volatile boolean rejecting;

  /** Returns a builder whose tasks wait for {@link #runTasks}. */
  CuckooCache.Builder<Object, Object> builder() {
    return builder(this);
  }

  CuckooCache.Builder<Object, Object> builder(Executor executor) {
    return withoutExecutor().executor(executor);
  }

  CuckooCache.Builder<Object, Object> withoutExecutor() {
    return CuckooCache.builder()
        .ticker(nanos::get)
        .recordStats()
        .removalListener((key, value, cause) -> removals.add(key + "=" + value + " " + cause));
  }

  long now() {
    return nanos.get();
  }

  void advance(Duration duration) {
    nanos.addAndGet(duration.toNanos());
  }

  void advanceMinutes(int minutes) {
    advance(Duration.ofMinutes(minutes));
  }

  @Override
  public void execute(Runnable task) {
    if (rejecting) {
      throw new RejectedExecutionException("The test's executor is full");
    }
    tasks.add(task);
  }

  void runTasks() {
    for (Runnable task = tasks.poll(); task != null; task = tasks.poll()) {
      task.run();
    }
  }

  /** Runs the tasks, and returns the removals since the last call, as in "1=one REPLACED". */
  List<String> heard() {
    runTasks();
    return heardSoFar();
  }

  /** Returns the removals since the last call, and runs no task. */
  List<String> heardSoFar() {
    List<String> heard = new ArrayList<>();
    for (String removal = removals.poll(); removal != null; removal = removals.poll()) {
      heard.add(removal);
    }
    return heard;
  }

  /** Starts a call on a thread of its own, and returns once that has ended or waits. */
  static <T> CompletableFuture<T> untilItWaits(Supplier<T> call) {
    List<Thread> threads = new ArrayList<>();
    CompletableFuture<T> result =
        CompletableFuture.supplyAsync(call, task -> threads.add(new Thread(task)));
    Thread thread = threads.get(0);
    thread.setDaemon(true);
    thread.start();
    await(() -> thread.getState() != Thread.State.RUNNABLE);
    return result.orTimeout(PATIENCE_SECONDS, SECONDS);
  }

  static void await(BooleanSupplier condition) {
    long start = System.nanoTime();
    while (!condition.getAsBoolean()) {
      assertTrue(System.nanoTime() - start < SECONDS.toNanos(PATIENCE_SECONDS), "It never came");
      LockSupport.parkNanos(200_000);
    }
  }
}
