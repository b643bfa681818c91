package io.cuckoomap.internal.store;

import static io.cuckoomap.internal.segment.Segment.NO_SLOT;
import static io.cuckoomap.internal.segment.SegmentLock.FREE;
import static java.util.Objects.requireNonNull;

import io.cuckoomap.internal.segment.Claim;
import io.cuckoomap.internal.segment.Hashing;
import io.cuckoomap.internal.segment.ObjectSegment;
import io.cuckoomap.internal.segment.Occupant;
import io.cuckoomap.internal.segment.Segment;
import io.cuckoomap.internal.sync.Backoff;
import io.cuckoomap.internal.sync.OutOfLine;
import io.cuckoomap.internal.sync.Reservation;
import io.cuckoomap.internal.sync.Reservation.Waiter;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The operations that hold a key's {@link Reservation}, and how they take and leave it. */
@SuppressWarnings("serial")
final class KeyLocking extends OutOfLine {
  private KeyLocking() {}

  /** Does what {@link Store#compute} says. */
  static @Nullable Object compute(
      Store<?, ?> store,
      Object key,
      long code,
      Remapping remapping,
      Object function,
      @Nullable Object given) {
    Thread thread = Thread.currentThread();
    Reservation own = new Reservation(key, code, thread);
    try {
      Object current = store.write(key, code, Store.ANY, 0, Store.RESERVE, 0, own);
      if (current == Store.BUSY) {
        own = acquire(store, key, code);
        current = store.write(key, code, Store.ANY, 0, Store.HOLD, 0, own);
      }
      Object value = remapping.apply(function, key, current, given);
      store.commit(key, own, value);
      return value;
    } finally {
      if (own.owner == thread) {
        // A store first, since a call could overflow the stack.
        own.owner = null;
        tidy(store, own);
      }
    }
  }

  /** Makes a write that has found a key of its code reserved. */
  static @Nullable Object writeInTurn(
      Store<?, ?> store,
      @Nullable Object key,
      long code,
      @Nullable Object expected,
      long expectedBits,
      @Nullable Object value,
      long bits) {
    Thread thread = Thread.currentThread();
    Reservation own = acquire(store, key, code);
    try {
      return store.write(key, code, expected, expectedBits, value, bits, own);
    } finally {
      if (own.owner == thread) {
        own.owner = null;
        tidy(store, own);
      }
    }
  }

  /**
   * Returns the key's reservation, owned by this thread: a new one, or else the present one once
   * its owner has left. Keys are compared outside the lock.
   *
   * @throws IllegalStateException if that owner is this thread, or is waiting for it
   */
  private static Reservation acquire(Segments map, @Nullable Object key, long code) {
    Thread thread = Thread.currentThread();
    Set<Reservation> ofOtherKeys = new HashSet<>();
    while (true) {
      List<Reservation> candidates;
      Reservation fresh = null;
      Segment segment = lockKey(map, code);
      try {
        candidates = segment.lock.reservations(code);
        if (ofOtherKeys.containsAll(candidates)) {
          fresh = new Reservation(key, code, thread);
          segment.lock.list(fresh);
          return fresh;
        }
      } catch (Throwable e) {
        if (fresh != null) {
          // It may have been listed, and the caller will not hear of it.
          fresh.owner = null;
        }
        throw e;
      } finally {
        segment.lock.state = FREE;
      }
      for (Reservation candidate : candidates) {
        if (!Occupant.isKey(key, candidate.key)) {
          ofOtherKeys.add(candidate);
        } else if (takeOver(map, candidate, thread)) {
          return candidate;
        }
      }
    }
  }

  /** Becomes a reservation's owner in its turn. Returns false if it has ended instead. */
  private static boolean takeOver(Segments map, Reservation reservation, Thread thread) {
    reservation.refuseRecursion(thread);
    Waiter waiter = null;
    boolean taken = false;
    try {
      while (true) {
        Segment segment = lockKey(map, reservation.code);
        try {
          if (reservation.isIdle()) {
            return false;
          }
          if (reservation.owner == null) {
            reservation.owner = thread;
            taken = true;
            return true;
          }
          if (waiter == null) {
            waiter = new Waiter();
            reservation.enqueue(waiter);
          }
        } finally {
          segment.lock.state = FREE;
        }
        reservation.awaitRelease(waiter);
      }
    } finally {
      if (waiter != null) {
        waiter.gone = true;
        if (!taken) {
          tidy(map, reservation);
        }
      }
    }
  }

  static void wakeFirst(Reservation left) {
    left.wakeFirst();
  }

  /** Passes on or unlists a reservation that this thread has left without a write. */
  static void tidy(Segments map, Reservation reservation) {
    reservation.wakeFirst();
    Segment segment = lockKey(map, reservation.code);
    try {
      segment.lock.dropIdle(reservation.code);
    } finally {
      segment.lock.state = FREE;
    }
  }

  /** Stores the result of a function whose claim has been listed, or that removes its key. */
  static void commit(
      Store<?, ?> store, Object key, long code, Claim claim, @Nullable Object value) {
    lockKey(store, code).lock.state = FREE;
    store.commit(key, requireNonNull(claim.reservation), value);
  }

  /**
   * Gives another thread's claim a moment to end, as listing it would slow both down. Returns the
   * plain value that is then in its cell, or else null.
   */
  static @Nullable Object outwaitClaim(ObjectSegment segment, int slot) {
    Object cell = segment.valueCellAt(slot);
    for (int round = 0; round < Backoff.SPINS && cell instanceof Claim claim; ) {
      if (claim.owner == Thread.currentThread() || claim.abandoned) {
        return null;
      }
      round = Backoff.pause(round);
      cell = segment.valueCellAt(slot);
    }
    return segment.isMarker(cell) ? null : cell;
  }

  /** Locks and returns a code's segment, with any claim on a key of that code listed. */
  private static Segment lockKey(Segments map, long code) {
    long hash = map.hash(code);
    int route = Hashing.route(hash);
    Segment segment;
    do {
      segment = map.segmentToWrite(route, null);
    } while (!map.lock(segment, route));
    try {
      int slot = segment.find(code, hash);
      if (slot != NO_SLOT) {
        segment.listClaim(slot);
      }
    } catch (Throwable e) {
      segment.lock.state = FREE;
      throw e;
    }
    return segment;
  }
}
