package io.cuckoomap.internal.store;

import static io.cuckoomap.internal.segment.Segment.NO_SLOT;
import static io.cuckoomap.internal.segment.SegmentLock.FREE;

import io.cuckoomap.internal.segment.Hashing;
import io.cuckoomap.internal.segment.Occupant;
import io.cuckoomap.internal.segment.Segment;
import io.cuckoomap.internal.sync.Reservation;
import io.cuckoomap.internal.sync.Reservation.Waiter;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Takes and leaves {@link Reservation}s where another thread may have the key. */
final class KeyLocking {
  private KeyLocking() {}

  /**
   * Returns the key's reservation, owned by this thread: a new one, or else the present one once
   * its owner has left. Keys are compared outside the lock.
   *
   * @throws IllegalStateException if that owner is this thread, or is waiting for it
   */
  static Reservation acquire(Segments map, @Nullable Object key, long code) {
    Thread thread = Thread.currentThread();
    Set<Reservation> ofOtherKeys = new HashSet<>();
    while (true) {
      List<Reservation> candidates;
      Segment segment = lockKey(map, code);
      try {
        candidates = segment.lock.reservations(code);
        if (ofOtherKeys.containsAll(candidates)) {
          Reservation fresh = new Reservation(key, code, thread);
          segment.lock.list(fresh);
          return fresh;
        }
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

  /** Sees to it that any claim on a key of the code is listed. */
  static void listClaim(Segments map, long code) {
    lockKey(map, code).lock.state = FREE;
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
