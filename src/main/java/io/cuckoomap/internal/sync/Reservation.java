package io.cuckoomap.internal.sync;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The lock of one key, which a thread owns while its function runs. Writers of that key wait for
 * it, and readers do not.
 *
 * <p>It stays listed in the key's segment for as long as anybody owns it or waits for it, and so
 * passes from one function to the next with its queue. An owner that leaves wakes only the first
 * waiter, whom a newcomer may overtake. Taking it and joining the queue need the segment's lock.
 * Leaving either is a store to a field, which needs no stack.
 */
public final class Reservation extends Awaitable implements Reservations {
  /** How long a waiter first sleeps before it looks whether an owner has failed to wake it. */
  private static final long FIRST_PATIENCE = 1_000_000_000;

  private static final VarHandle OWNER =
      Handles.field(MethodHandles.lookup(), "owner", Thread.class);

  /** The key, or null for one that is its code. */
  public final @Nullable Object key;

  public final long code;

  public volatile @Nullable Thread owner;

  /** Whether the map has been cleared since the owner's function got its input. Needs the lock. */
  public boolean cleared;

  private volatile @Nullable Waiter first;
  private @Nullable Waiter last;

  /** A thread's place in the queue. */
  public static final class Waiter {
    private final Thread thread = Thread.currentThread();
    private volatile @Nullable Waiter next;
    private volatile boolean parked;

    /** Whether the thread has taken the reservation, or given up. */
    public volatile boolean gone;
  }

  public Reservation(@Nullable Object key, long code, Thread owner) {
    this.key = key;
    this.code = code;
    // Plain: the segment's lock publishes it.
    OWNER.set(this, owner);
  }

  /** Does what storing a null {@link #owner} does, for an owner that holds the segment's lock. */
  public void leaveUnderLock() {
    // Release: the unlock is the fence that keeps this ahead of the loads in wakeFirst().
    OWNER.setRelease(this, (Thread) null);
  }

  @Override
  @Nullable Thread holder() {
    return owner;
  }

  /** Returns whether nobody owns it or waits for it. Once that is so, it stays so. */
  public boolean isIdle() {
    return owner == null && firstWaiter() == null;
  }

  public boolean hasHadWaiter() {
    return first != null;
  }

  /** Adds a waiter to the queue. The caller holds the segment's lock. */
  public void enqueue(Waiter waiter) {
    if (last == null) {
      first = waiter;
    } else {
      last.next = waiter;
    }
    last = waiter;
  }

  private @Nullable Waiter firstWaiter() {
    Waiter waiter = first;
    while (waiter != null && waiter.gone) {
      Waiter next = waiter.next;
      if (next == null) {
        return null;
      }
      // A harmless race: any thread's store skips only waiters that have gone.
      first = next;
      waiter = next;
    }
    return waiter;
  }

  /** Wakes the first waiter. Whoever leaves the reservation or its queue calls this. */
  public void wakeFirst() {
    Waiter waiter = firstWaiter();
    if (waiter != null && waiter.parked && owner == null) {
      LockSupport.unpark(waiter.thread);
    }
  }

  /**
   * Waits until there is no owner. An interrupt does not end the wait, and its status is kept.
   *
   * @throws IllegalStateException if the owner is waiting for this thread
   */
  public void awaitRelease(Waiter waiter) {
    if (awaitBriefly()) {
      return;
    }
    boolean interrupted = false;
    try {
      AWAITED.put(waiter.thread, this);
      waiter.parked = true;
      // Patience doubles, or the waking of a long queue would add up to its length squared.
      for (long patience = FIRST_PATIENCE; owner != null; ) {
        refuseCycle(waiter.thread);
        long start = System.nanoTime();
        LockSupport.parkNanos(patience);
        interrupted |= Thread.interrupted();
        patience += System.nanoTime() - start;
      }
    } finally {
      waiter.parked = false;
      AWAITED.remove(waiter.thread);
      Backoff.restorePermit();
      if (interrupted) {
        waiter.thread.interrupt();
      }
    }
  }

  // A single reservation is its own list.

  @Override
  public Reservations with(Reservation other) {
    return isIdle() ? other : new ReservationTable().with(this).with(other);
  }

  @Override
  public @Nullable Reservations withoutIdle(long unused) {
    return isIdle() ? null : this;
  }

  @Override
  public boolean includes(long otherCode) {
    return otherCode == code && !isIdle();
  }

  @Override
  public void addTo(List<Reservation> list, long otherCode) {
    if (includes(otherCode)) {
      list.add(this);
    }
  }

  @Override
  public void addTo(List<Reservation> list) {
    addTo(list, code);
  }
}
