package io.cuckoomap.internal.sync;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Reservation}s that are <em>listed</em> in one segment, which is usually just one. No
 * method runs user code, and each needs the segment's lock. Each passes over reservations that are
 * idle, since a thread that has run out of stack leaves its own behind.
 */
public sealed interface Reservations permits Reservation, ReservationTable {
  /** Returns these and one more. It may change and return this object. */
  Reservations with(Reservation reservation);

  /** Returns these but for the idle ones of a code, or null for none. It may change this object. */
  @Nullable Reservations withoutIdle(long code);

  /** Returns whether a key of the code is reserved. */
  boolean includes(long code);

  /** Adds the reservations for keys of the code to a list. */
  void addTo(List<Reservation> list, long code);

  void addTo(List<Reservation> list);
}
