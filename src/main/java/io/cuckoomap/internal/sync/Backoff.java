package io.cuckoomap.internal.sync;

import java.util.concurrent.locks.LockSupport;

/**
 * Waits for a thread that will be done soon, and that wakes nobody: it spins, yields, then naps.
 */
public final class Backoff {
  /** A few microseconds: many times the usual hold of a lock, and less than a nap. */
  static final int SPINS = 128;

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

  private static void nap(long nanos) {
    boolean interrupted = Thread.interrupted();
    LockSupport.parkNanos(nanos);
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
