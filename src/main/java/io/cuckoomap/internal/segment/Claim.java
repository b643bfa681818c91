package io.cuckoomap.internal.segment;

import io.cuckoomap.internal.sync.Reservation;
import org.jspecify.annotations.Nullable;

/**
 * Holds a present key for a function without the segment's lock, so that a {@code merge} writes no
 * cache line but its entry's. It sits in the value's cell, where readers see through it, until its
 * owner swaps it for the result.
 *
 * <p>The owner puts it in the cell and then looks at the lock. A writer takes the lock and then
 * looks at the cell. Both use volatile accesses, so at least one sees the other. An owner that sees
 * the lock, or any reservation, withdraws before it has run its function. A writer that sees the
 * claim puts the value back, and {@linkplain Segment#listClaim lists} a {@link Reservation} in its
 * place. The owner's swap then fails, and it stores its result under the lock.
 *
 * <p>A claim beside a reservation of its code cannot hold, so that one is only taken out.
 */
public final class Claim {
  /** The value whose place it takes. */
  public final Object value;

  public final Thread owner = Thread.currentThread();

  /** What a writer has listed in its place, or is about to. */
  public volatile @Nullable Reservation reservation;

  /** Whether the owner has left it, perhaps in the cell for want of stack. */
  public volatile boolean abandoned;

  public Claim(Object value) {
    this.value = value;
  }
}
