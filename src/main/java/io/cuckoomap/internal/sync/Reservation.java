package io.cuckoomap.internal.sync;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A hold on a key while a function computes its value outside any lock. Writers of that key wait
 * for it, and readers do not. With compressed references it takes 32 bytes.
 *
 * <p>It is either <em>listed</em> among its stripe's {@link ReservedKeys}, or sits in its key's
 * cell. There its owner, who wants to leave, and a writer, who wants it listed, race for it once.
 */
public final class Reservation extends Computation implements ReservedKeys {
  private static final VarHandle PLACE = Handles.field(MethodHandles.lookup(), "place", byte.class);

  private static final byte LISTED = 0;
  private static final byte IN_CELL = 1;
  private static final byte LEAVING_CELL = 2;

  public final Object key;
  public final long hash;

  /** Whether the map has been cleared since the function's input was read. Set under the lock. */
  public volatile boolean cleared;

  private volatile byte place;

  /** Makes a reservation to be listed. */
  public Reservation(Object key, long hash) {
    this.key = key;
    this.hash = hash;
  }

  /** Makes a reservation for the cell of a stored key. */
  public static Reservation forCell(Object storedKey, long hash) {
    Reservation claim = new Reservation(storedKey, hash);
    // Plain: the compare-and-set that puts it in the cell publishes it.
    PLACE.set(claim, IN_CELL);
    return claim;
  }

  public boolean isInCell() {
    return place == IN_CELL;
  }

  public boolean isListed() {
    return place == LISTED;
  }

  public boolean tryLeaveCell() {
    return PLACE.compareAndSet(this, IN_CELL, LEAVING_CELL);
  }

  public boolean tryList() {
    return PLACE.compareAndSet(this, IN_CELL, LISTED);
  }

  @Override
  public ReservedKeys with(Reservation other) {
    return finished ? other : new ReservationTable().with(this).with(other);
  }

  @Override
  public @Nullable ReservedKeys without(Reservation other) {
    return other == this || finished ? null : this;
  }

  @Override
  public boolean includes(long otherHash) {
    return otherHash == hash && !finished;
  }

  @Override
  public void addTo(List<Reservation> list, long otherHash) {
    if (includes(otherHash)) {
      list.add(this);
    }
  }

  @Override
  public void addTo(List<Reservation> list) {
    addTo(list, hash);
  }
}
