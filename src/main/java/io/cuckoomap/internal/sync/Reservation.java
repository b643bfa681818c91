package io.cuckoomap.internal.sync;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A claim on a key while a function computes its value outside any lock. Writers of that key wait
 * for it. Readers never look. With compressed references it takes 32 bytes.
 */
public final class Reservation extends Computation implements ReservedKeys {
  public final Object key;
  public final long hash;

  /** Whether the map has been cleared since the function's input was read. Set under the lock. */
  public volatile boolean cleared;

  public Reservation(Object key, long hash) {
    this.key = key;
    this.hash = hash;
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
  public void forEach(long otherHash, Consumer<Reservation> action) {
    if (includes(otherHash)) {
      action.accept(this);
    }
  }

  @Override
  public void forEach(Consumer<Reservation> action) {
    forEach(hash, action);
  }
}
