package io.cuckoomap.internal.sync;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Reservation}s of one stripe, which is usually just one. No method runs user code, each
 * needs the stripe's lock, and each passes over reservations that have finished: an owner that ran
 * out of stack leaves its own behind.
 */
public sealed interface ReservedKeys permits Reservation, ReservationTable {
  /** Returns these and one more. It may change and return this object. */
  ReservedKeys with(Reservation reservation);

  /** Returns these but for one, or null if none is left. It may change and return this object. */
  @Nullable ReservedKeys without(Reservation reservation);

  /** Returns whether a key of the hash is reserved. */
  boolean includes(long hash);

  /** Adds the reservations for keys of the hash to a list. */
  void addTo(List<Reservation> list, long hash);

  void addTo(List<Reservation> list);
}
