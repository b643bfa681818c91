package io.cuckoomap.internal.sync;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** User code that the creating thread runs once. When it ends, all who wait for it go on. */
public class Computation extends Awaitable {
  private static final VarHandle FINISHED =
      Handles.field(MethodHandles.lookup(), "finished", boolean.class);

  /** What threads park on. Few computations ever need one. */
  private static final Map<Computation, CountDownLatch> LATCHES = new ConcurrentHashMap<>();

  private final Thread owner = Thread.currentThread();

  /** A field, so that an owner whose stack has overflowed can set it without a call. */
  public volatile boolean finished;

  private volatile boolean hasLatch;

  public final boolean isFinished() {
    return finished;
  }

  /** Releases the waiters. What the owner did before is visible to them. */
  public final void finish() {
    finished = true;
    wakeWaiters();
  }

  /** Does the first half of {@link #finish}. The caller unlocks a lock, then wakes the waiters. */
  public final void finishUnderLock() {
    // Release: the unlock is the fence that keeps this ahead of the load in wakeWaiters().
    FINISHED.setRelease(this, true);
  }

  /** Wakes the threads that have parked, once this has finished. */
  public final void wakeWaiters() {
    CountDownLatch latch = hasLatch ? LATCHES.remove(this) : null;
    if (latch != null) {
      latch.countDown();
    }
  }

  @Override
  final @Nullable Thread holder() {
    return finished ? null : owner;
  }

  /**
   * Waits for {@link #finish}. An interrupt does not end the wait, and its status is kept.
   *
   * @throws IllegalStateException if the owner is this thread, or is waiting for it
   */
  public final void await() {
    Thread waiter = Thread.currentThread();
    refuseRecursion(waiter);
    if (awaitBriefly()) {
      return;
    }
    AWAITED.put(waiter, this);
    try {
      park(waiter);
    } finally {
      AWAITED.remove(waiter);
    }
    // The owner may have finished before this thread added the latch, which must still be removed.
    wakeWaiters();
  }

  private void park(Thread waiter) {
    CountDownLatch fresh = new CountDownLatch(1);
    CountDownLatch latch = Objects.requireNonNullElse(LATCHES.putIfAbsent(this, fresh), fresh);
    hasLatch = true;
    boolean interrupted = false;
    try {
      while (!finished) {
        refuseCycle(waiter);
        try {
          // Timed, in case the walk was cut short or the owner had no stack left to count down.
          boolean unused = latch.await(1, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    } finally {
      Backoff.restorePermit();
      if (interrupted) {
        waiter.interrupt();
      }
    }
  }
}
