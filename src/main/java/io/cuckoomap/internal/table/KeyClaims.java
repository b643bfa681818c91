package io.cuckoomap.internal.table;

import static io.cuckoomap.internal.sync.Handles.OBJECTS;

import io.cuckoomap.internal.sync.Backoff;
import io.cuckoomap.internal.sync.Reservation;
import org.jspecify.annotations.Nullable;

/**
 * Reserves a present key without the stripe's lock, so that a {@code merge} writes no cache line
 * but its entry's. A <em>claim</em> is a {@link Reservation} that sits in the key's cell. Readers
 * see through it.
 *
 * <p>Its owner puts it in the cell and then looks at the lock. A writer takes the lock and then
 * looks at the cell. Both use volatile accesses, so one sees the other: either the owner withdraws
 * before it has run its function, or the writer {@linkplain #list lists} the claim, which makes it
 * an ordinary reservation. Once a claim holds, nothing changes or moves its slot before that.
 */
public final class KeyClaims {
  private KeyClaims() {}

  /**
   * Puts a claim in the place of its key, and returns the key's value. Returns null if the claim
   * does not hold. Either way, the caller must {@link #withdraw} it in the end, and the claim holds
   * only if the table is still settled after this call.
   */
  public static <V> @Nullable V stake(ObjectTable<?, V> table, int slot, Reservation claim) {
    if (!table.hasSeenClaim) {
      table.hasSeenClaim = true;
    }
    if (!OBJECTS.compareAndSet(table.cells, 2 * slot, claim.key, (Object) claim)) {
      return null;
    }
    Stripe<?, V> stripe = table.stripeFor(claim.hash);
    if (stripe.locked || stripe.torn || stripe.hasReservations()) {
      return null;
    }
    V value = table.valueAt(slot);
    // A writer that held the lock when the claim arrived may have emptied the slot.
    return table.keyCellAt(slot) == claim ? value : null;
  }

  /** Stores a value and ends a claim that holds. Returns false if the claim has been listed. */
  public static <V> boolean commit(ObjectTable<?, V> table, int slot, Reservation claim, V value) {
    if (!claim.tryLeaveCell()) {
      return false;
    }
    if (table.valueAt(slot) != value) {
      table.setValue(slot, value);
    }
    // Release: whoever finds the key back in its cell also finds the new value.
    OBJECTS.setRelease(table.cells, 2 * slot, claim.key);
    return true;
  }

  /** Ends a claim, unless it has been committed or listed. */
  public static void withdraw(ObjectTable<?, ?> table, int slot, Reservation claim) {
    if (claim.isInCell() && claim.tryLeaveCell()) {
      restoreKey(table, slot, claim);
    }
  }

  /**
   * Moves a slot's claim, if it has one, to its stripe's reservations, or else waits while its
   * owner commits or withdraws it. The caller holds the lock.
   */
  static void list(ObjectTable<?, ?> table, int slot) {
    if (!(table.keyCellAt(slot) instanceof Reservation claim)) {
      return;
    }
    if (claim.isInCell() && !claim.finished) {
      Stripe<?, ?> stripe = table.stripeFor(claim.hash);
      // In this order, so that an error in between leaves the key reserved in one way or both.
      stripe.reserve(claim);
      if (!claim.tryList()) {
        stripe.unreserve(claim);
      }
    }
    int round = 0;
    // A finished claim is still in its cell only if its owner ran out of stack.
    while (!claim.isListed() && !claim.finished && table.keyCellAt(slot) == claim) {
      round = Backoff.pauseHoldingLock(round);
    }
    restoreKey(table, slot, claim);
  }

  private static void restoreKey(ObjectTable<?, ?> table, int slot, Reservation claim) {
    // Conditional: a claim that never held may have been overwritten.
    boolean unused = OBJECTS.compareAndSet(table.cells, 2 * slot, (Object) claim, claim.key);
  }
}
