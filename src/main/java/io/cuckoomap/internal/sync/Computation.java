package io.cuckoomap.internal.sync;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * User code that the creating thread is running, and that other threads may wait for. A wait that
 * could never end throws instead.
 */
public class Computation {
  private static final VarHandle FINISHED =
      Handles.field(MethodHandles.lookup(), "finished", boolean.class);

  /** What each parked thread waits for. It is global, because a cycle can span several maps. */
  private static final Map<Thread, Computation> AWAITED = new ConcurrentHashMap<>();

  /**
   * What threads park on. Few computations ever need one, and every merge() makes a computation.
   */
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

  /** Spins for a few microseconds at most, unless this thread is the owner. Returns if finished. */
  public final boolean awaitBriefly() {
    for (int spin = 0; spin < Backoff.SPINS && !finished && owner != Thread.currentThread(); ) {
      spin = Backoff.pause(spin);
    }
    return finished;
  }

  /**
   * Waits for {@link #finish}. An interrupt does not end the wait, and its status is kept.
   *
   * @throws IllegalStateException if the owner is this thread, or is waiting for it
   */
  public final void await() {
    Thread waiter = Thread.currentThread();
    if (owner == waiter && !finished) {
      throw new IllegalStateException("Recursive update: this thread is computing the same key");
    }
    if (awaitBriefly()) {
      return;
    }
    // Each waiter registers before it looks, so the last to join a cycle sees all of it.
    AWAITED.put(waiter, this);
    try {
      park(waiter);
    } finally {
      AWAITED.remove(waiter);
    }
    // The owner may have finished before this thread added the latch, which must still be removed.
    wakeWaiters();
  }

  private boolean dependsOn(Thread waiter) {
    Computation link = this;
    // A longer walk has run into a cycle of other threads, one of which is about to throw.
    for (int length = 0; link != null && length <= AWAITED.size(); length++) {
      Computation next = AWAITED.get(link.owner);
      // Tested second: the owner may have finished this one before it began to wait.
      if (link.finished) {
        return false;
      }
      if (link.owner == waiter) {
        return true;
      }
      link = next;
    }
    return false;
  }

  private void park(Thread waiter) {
    CountDownLatch fresh = new CountDownLatch(1);
    CountDownLatch latch = Objects.requireNonNullElse(LATCHES.putIfAbsent(this, fresh), fresh);
    hasLatch = true;
    boolean interrupted = false;
    try {
      while (!finished) {
        if (dependsOn(waiter)) {
          throw new IllegalStateException(
              "Cycle of computations: " + owner + " is computing this key and waits for " + waiter);
        }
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
