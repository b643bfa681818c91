package io.cuckoomap.internal.store;

import static io.cuckoomap.internal.table.Buckets.NO_SLOT;

import io.cuckoomap.internal.sync.Reservation;
import io.cuckoomap.internal.table.Occupant;
import io.cuckoomap.internal.table.Stripe;
import io.cuckoomap.internal.table.Table;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A map's operations, for any kind of key. Each takes the key's {@linkplain #hashOf hash}, so that
 * an operation of several steps asks for the hash code once. Subclasses add a lookup, and a short
 * cut for writes that meet nothing unusual.
 */
public abstract class Store<K, V> extends WritingStore<K, V> {
  Store(int expectedSize, long seed, Sizing sizing) {
    super(expectedSize, seed, sizing);
  }

  public abstract long hashOf(K key);

  /** Returns the hash of a key that a cursor gave, from its {@link Cursor#code}. */
  public abstract long hashOfStored(K key, int code);

  /** Returns the value of any object that equals a key, wait-free. */
  public abstract @Nullable V get(Object key);

  public abstract @Nullable V get(K key, long hash);

  /**
   * Gives the key the value, or removes it if that is null, provided that its current value meets
   * the expectation: {@link #ANY}, {@link #PRESENT}, null, or a value that {@link #get} returned.
   *
   * @return the value before the call, whether or not it was as expected
   */
  public abstract @Nullable V update(
      K key, long hash, @Nullable Object expected, @Nullable V value);

  /** Starts the cache misses that reading a key of the hash will take. */
  abstract void prefetch(Table<K, V> table, long hash);

  public final @Nullable V update(K key, @Nullable Object expected, @Nullable V value) {
    return update(key, hashOf(key), expected, value);
  }

  /** Returns true only if the map has no entry. It allocates nothing, and may miss an empty map. */
  public final boolean isSurelyEmpty() {
    return root == null;
  }

  /** Returns a cursor that yields every key that stays in the map exactly once. */
  public final Cursor<K, V> cursor() {
    return new Traversal<>(this, root == null ? null : partition());
  }

  /** Removes all entries, a stripe at a time, and gives back the memory. */
  public final void clear() {
    boolean done = root == null;
    while (!done) {
      done = partition().visitAll(new Clearing<>());
    }
    shrinkAfterClearing();
  }

  private static final class Clearing<K, V> implements Partition.Visitor<K, V> {
    @Override
    public void visit(Table<K, V> table, int stripe) {
      if (!table.isMoved(stripe)) {
        table.listClaims(stripe);
        for (Reservation overtaken : table.stripe(stripe).reservations()) {
          overtaken.cleared = true;
        }
        table.clear(stripe);
      }
    }
  }

  /**
   * Replaces the key's value, null for none, with the function's result, and returns that. The
   * function runs once, outside any lock, while other writers of the key wait.
   *
   * @param given the value to merge, or else null
   */
  public @Nullable V compute(
      K key, long hash, Remapping remapping, Object function, @Nullable V given) {
    return reserveAndCompute(key, hash, remapping, function, given);
  }

  /** Does the same with a listed reservation, so that the result is stored under the lock. */
  protected final @Nullable V reserveAndCompute(
      K key, long hash, Remapping remapping, Object function, @Nullable V given) {
    Reservation reservation = new Reservation(key, hash);
    try {
      Table<K, V> table = table();
      prefetch(table, hash);
      Set<Reservation> unrelated = NONE_COMPARED;
      int slot;
      Object occupant;
      V stored;
      while (true) {
        Stripe<K, V> stripe = lock(table, hash);
        boolean held = true;
        try {
          if (isLive(table, hash)) {
            slot = slotToWrite(table, hash);
            if (!mayBeReserved(stripe, hash, unrelated)) {
              // Read under the same lock, so that any clear() that voids the reservation is later.
              occupant = table.occupantAt(slot, hash);
              stored = slot == NO_SLOT ? null : table.valueAt(slot);
              stripe.reserve(reservation);
              stripe.unlockUnfenced();
              held = false;
              break;
            }
          }
        } finally {
          if (held) {
            stripe.locked = false;
          }
        }
        unrelated = awaitRival(key, hash);
        table = tableToRead(hash);
      }
      V current = Occupant.valueOf(key, occupant, stored);
      V value = remapping.apply(function, key, current, given);
      // Where the value came from a group, or another key has the slot, current is not stored.
      if (value != current
          && (current != stored
              || !tryCommit(table, slot, occupant, key, reservation, current, value))) {
        // A clear() meanwhile counts as having come just after, so the write is then dropped.
        write(key, hash, current, value, reservation);
      }
      return value;
    } finally {
      if (reservation.finished) {
        reservation.wakeWaiters();
      } else {
        // Set without a call, which could overflow the stack. Writers ignore it from here on.
        reservation.finished = true;
        reservation.wakeWaiters();
        unlist(reservation);
      }
    }
  }

  /**
   * The short cut that stores a function's result and ends its reservation. Returns false, with
   * nothing changed, if the slot is not as it was. No claim on it can hold while the key is listed.
   */
  private boolean tryCommit(
      Table<K, V> table,
      int slot,
      @Nullable Object occupant,
      K key,
      Reservation reservation,
      @Nullable V current,
      @Nullable V value) {
    long hash = reservation.hash;
    Stripe<K, V> stripe = lock(table, hash);
    try {
      if (!isOrdinary(table, stripe) || reservation.cleared) {
        return false;
      }
      boolean unchanged =
          current == null
              ? table.slotOf(hash, seed) == NO_SLOT
              : table.tagAt(slot) != 0 && table.isSameKey(table.keyAt(slot), occupant);
      if (!unchanged
          || !writeSlot(
              table, stripe, current == null ? NO_SLOT : slot, key, hash, current, value)) {
        return false;
      }
      stripe.unreserve(reservation);
      reservation.finishUnderLock();
    } finally {
      stripe.locked = false;
    }
    if (value == null) {
      afterRemoval(table, stripe);
    }
    return true;
  }

  /** Takes a finished reservation off its list. */
  final void unlist(Reservation reservation) {
    boolean done = false;
    while (!done) {
      Table<K, V> table = tableToRead(reservation.hash);
      Stripe<K, V> stripe = lock(table, reservation.hash);
      try {
        done = isLive(table, reservation.hash);
        if (done) {
          stripe.unreserve(reservation);
        }
      } finally {
        stripe.locked = false;
      }
    }
  }
}
