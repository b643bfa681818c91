package io.cuckoomap.internal.segment;

import io.cuckoomap.internal.sync.Backoff;
import io.cuckoomap.internal.sync.Handles;
import io.cuckoomap.internal.sync.OutOfLine;
import io.cuckoomap.internal.sync.Reservation;
import io.cuckoomap.internal.sync.Reservations;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A segment's lock, and all else that its writers share. It is an object apart, so that taking it
 * disturbs no reader. The lock is unfair, not reentrant and deaf to interrupts, and no user code
 * runs under it.
 *
 * <p>There is no {@code unlock()}: any call can overflow the stack, and the lock would then be held
 * for ever. The holder stores the next {@link #state} in a {@code finally} block. So nobody wakes
 * the waiters, which {@linkplain Backoff back off} and look again.
 *
 * <p>The counts are written under the lock. Sizing and statistics read them without it, a harmless
 * race.
 */
public class SegmentLock {
  public static final int FREE = 0;
  public static final int HELD = 1;

  /** Free, but an error has cut the last write short. The next holder must repair the segment. */
  public static final int TORN = 2;

  /** The entries have moved to other segments, and this one never changes again. */
  public static final int REPLACED = 3;

  private static final VarHandle STATE = Handles.field(MethodHandles.lookup(), "state", int.class);
  private static final VarHandle PINS = Handles.field(MethodHandles.lookup(), "pins", int.class);
  private static final VarHandle RESERVED =
      Handles.field(MethodHandles.lookup(), "reserved", Reservations.class);

  /** Each write cools a lock by 1, so it heats up if more than one write in so many collides. */
  private static final int HEAT_PER_COLLISION = 64;

  /** Enough collisions that a brief meeting of two threads does not cost a small map its size. */
  private static final int HOT = 256 * HEAT_PER_COLLISION;

  /** The volatile store that unlocks also keeps a write ahead of its thread's next lookup. */
  public volatile int state;

  /** The keys that the map's size includes for this segment. */
  public int entries;

  public int usedSlots;

  // Statistics, which include those of the segments that this one descends from.
  public int resizes;
  public long displacements;
  public byte longestPath;

  private @Nullable Reservations reserved;

  private volatile int pins;

  /** Pins whose readers had no stack left to unpin. Written under this object's monitor. */
  volatile byte abandonedPins;

  /** A racy measure of contention. A lost update only delays spreading. */
  private short heat;

  /** Takes the lock if it is in the state, which is {@link #FREE} or {@link #TORN}. */
  public final boolean tryLock(int expectedState) {
    return STATE.compareAndSet(this, expectedState, HELD);
  }

  /** Notes that a writer found the lock taken. Returns true each time that has proved common. */
  public final boolean heatUp() {
    int hotter = heat + HEAT_PER_COLLISION;
    heat = (short) (hotter < HOT ? hotter : 0);
    return hotter >= HOT;
  }

  /** Notes a write. */
  public final void coolDown() {
    heat = (short) Math.max(heat - 1, 0);
  }

  // Reservations. All but the first method need the lock.

  /** Returns whether any key may be reserved. */
  public final boolean hasReservations() {
    // Acquire: whoever sees a reservation gone also sees the write that ended it.
    return RESERVED.getAcquire(this) != null;
  }

  public final boolean isReserved(long code) {
    return reserved != null && Crowd.includes(reserved, code);
  }

  public final List<Reservation> reservations(long code) {
    List<Reservation> list = new ArrayList<>(1);
    if (reserved != null) {
      reserved.addTo(list, code);
    }
    return list;
  }

  public final List<Reservation> reservations() {
    List<Reservation> list = new ArrayList<>();
    if (reserved != null) {
      reserved.addTo(list);
    }
    return list;
  }

  public final void list(Reservation reservation) {
    setReserved(reserved == null ? reservation : Crowd.with(reserved, reservation));
  }

  /** Gives up a listed reservation. Its owner then unlocks, and wakes any waiter. */
  public final void release(Reservation own) {
    own.leaveUnderLock();
    setReserved(
        reserved == own && !own.hasHadWaiter() ? null : Crowd.withoutIdle(reserved, own.code));
  }

  /** Drops the reservations of a code that nobody owns or waits for. */
  public final void dropIdle(long code) {
    setReserved(Crowd.withoutIdle(reserved, code));
  }

  private void setReserved(@Nullable Reservations reservations) {
    // Release: pairs with hasReservations().
    RESERVED.setRelease(this, reservations);
  }

  /** What a write does with the reservations of others, which is rare. */
  @SuppressWarnings("serial")
  private static final class Crowd extends OutOfLine {
    static boolean includes(Reservations listed, long code) {
      return listed.includes(code);
    }

    static Reservations with(Reservations listed, Reservation reservation) {
      return listed.with(reservation);
    }

    static @Nullable Reservations withoutIdle(@Nullable Reservations listed, long code) {
      return listed == null ? null : listed.withoutIdle(code);
    }
  }

  // Pins.

  /** Keeps writers from starting anything that bumps the version. */
  final void pin() {
    PINS.getAndAdd(this, 1);
  }

  final void unpin() {
    PINS.getAndAdd(this, -1);
  }

  final boolean isPinned() {
    return pins != 0;
  }

  /**
   * Waits until no reader has the segment pinned. The caller holds the lock. The wait is short: a
   * pinned reader runs no user code, and no new reader pins while the version stands still.
   */
  final void awaitUnpinned() {
    if (isPinned()) {
      outwaitPins();
    }
  }

  private void outwaitPins() {
    for (int round = 0; isPinned(); round = Backoff.pauseHoldingLock(round)) {
      if (abandonedPins != 0) {
        synchronized (this) {
          PINS.getAndAdd(this, -abandonedPins);
          abandonedPins = 0;
        }
      }
    }
  }

  /** The lock of a segment that has neighbours. It keeps them off its cache line. */
  @SuppressWarnings("unused")
  static final class Padded extends SegmentLock {
    private long pad0;
    private long pad1;
    private long pad2;
    private long pad3;
    private long pad4;
    private long pad5;
    private long pad6;

    /** Makes one. Its caller's class can then be verified without loading this one. */
    static SegmentLock create() {
      return new Padded();
    }
  }
}
