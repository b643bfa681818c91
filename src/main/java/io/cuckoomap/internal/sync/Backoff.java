package io.cuckoomap.internal.sync;

import java.util.concurrent.locks.LockSupport;

/**
 * Waits for a thread that will be done soon, and that wakes nobody: it spins, yields, then naps.
 */
public final class Backoff {
  /** A few microseconds: many times the usual hold of a lock, and less than a nap. */
  public static final int SPINS = 128;

  private static final int YIELDS = 8;
  private static final long FIRST_NAP_NANOS = 16_000;

  /** The longest nap is about a millisecond. */
  private static final int DOUBLINGS = 6;

  private Backoff() {}

  /**
   * Pauses, the longer the later the round, and returns the next round. The first is 0. The
   * thread's interrupt status is kept.
   */
  @SuppressWarnings("ThreadPriorityCheck") // The awaited thread may need this core.
  public static int pause(int round) {
    if (round < SPINS) {
      Thread.onSpinWait();
    } else if (round < SPINS + YIELDS) {
      Thread.yield();
    } else {
      nap(FIRST_NAP_NANOS << (round - SPINS - YIELDS));
    }
    return Math.min(round + 1, SPINS + YIELDS + DOUBLINGS);
  }

  /**
   * Does the same for a thread that holds a lock. A virtual one only spins: if it left its carrier,
   * waiters that cannot leave theirs, as within a monitor before JDK 24, might take them all.
   */
  public static int pauseHoldingLock(int round) {
    boolean virtual = Thread.currentThread().getClass().getName().equals("java.lang.VirtualThread");
    return pause(virtual ? 0 : round);
  }

  /**
   * Gives the thread a permit for its next {@code park()}, after a wait that may have used up one
   * that was meant for the application. Code that parks must allow for a spurious return.
   */
  static void restorePermit() {
    LockSupport.unpark(Thread.currentThread());
  }

  private static void nap(long nanos) {
    boolean interrupted = Thread.interrupted();
    // Uses up the permit that the last nap restored.
    LockSupport.parkNanos(1);
    LockSupport.parkNanos(nanos);
    restorePermit();
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
