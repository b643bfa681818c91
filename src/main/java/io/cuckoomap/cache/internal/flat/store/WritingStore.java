package io.cuckoomap.cache.internal.flat.store;

import static io.cuckoomap.cache.internal.flat.table.Buckets.NO_SLOT;

import io.cuckoomap.cache.internal.flat.sync.KeyHold;
import io.cuckoomap.cache.internal.flat.table.Occupant;
import io.cuckoomap.cache.internal.flat.table.Repair;
import io.cuckoomap.cache.internal.flat.table.Stripe;
import io.cuckoomap.cache.internal.flat.table.Table;
import io.cuckoomap.internal.collision.Group;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The write that handles every case. Every write is a conditional update of one key.
 *
 * <p>No user code runs under a lock. A writer reads what the table holds for its hash, which is one
 * key or one immutable group, and calls {@code equals} and {@code compareTo} on that. Then it
 * locks, and goes ahead if the table still holds that very object. So only a writer of the same
 * hash code can make it start again.
 */
public abstract class WritingStore<K, V> extends TableHolder<K, V> {
  /** An expectation that any state of the key meets. */
  public static final Object ANY = new Object();

  /** The result of a write that would have had to wait for a function. It has changed nothing. */
  public static final Object BUSY = new Object();

  /** An attempt must be repeated. */
  static final Object AGAIN = new Object();

  /** An attempt must be repeated in a larger table. */
  private static final Object FULL = new Object();

  /** The holds that a writer has compared with its key, at first. */
  static final Set<KeyHold> NONE_COMPARED = Set.of();

  WritingStore(int expectedSize, long seed, Sizing sizing) {
    super(expectedSize, seed, sizing);
  }

  /**
   * Hears of a change to one key, under its stripe's lock and so in the order of that key's
   * changes. It must not block, run user code or use the store. {@link Table#clear} does not call
   * it.
   *
   * @param slot the slot that the key has or had to itself, or else {@code NO_SLOT}
   * @param key for a member of a group, the very key that is or was stored
   */
  protected abstract void committed(
      Table<K, V> table, int slot, K key, long hash, @Nullable V before, @Nullable V after);

  /** Returns whether a key's value, null for none, meets an expectation. */
  final boolean meets(@Nullable V current, @Nullable Object expected) {
    return expected == ANY || current == expected;
  }

  /**
   * Gives the key the value, or removes it if that is null, provided that its current value meets
   * the expectation: {@link #ANY}, null, or a value that {@link Store#get} returned.
   *
   * @return the value before the call, whether or not it was as expected, or else {@link #BUSY}
   */
  public @Nullable Object tryUpdate(
      K key, long hash, @Nullable Object expected, @Nullable V value) {
    return write(key, hash, expected, value, null);
  }

  /**
   * Waits for the function that is computing the key, if any.
   *
   * @throws IllegalStateException if that function is this thread's, or is waiting for it
   */
  public final void awaitComputation(K key, long hash) {
    awaitRival(key, hash);
  }

  /** Does the same, and returns the holds that it found to be for other keys of the hash. */
  final Set<KeyHold> awaitRival(K key, long hash) {
    Set<KeyHold> unrelated = new HashSet<>();
    KeyHold rival = findRival(key, hash, unrelated);
    if (rival != null) {
      rival.await();
    }
    return unrelated;
  }

  /**
   * Returns the key's earlier value, or {@link #BUSY}.
   *
   * @param own the caller's hold of the key, if it has one, which this ends
   */
  final @Nullable Object write(
      K key, long hash, @Nullable Object expected, @Nullable V value, @Nullable KeyHold own) {
    return OutOfLine.write(this, key, hash, expected, value, own);
  }

  final @Nullable Object attemptUntilDone(
      K key, long hash, @Nullable Object expected, @Nullable V value, @Nullable KeyHold own) {
    if (root == null && (value == null || !meets(null, expected))) {
      return null;
    }
    Set<KeyHold> unrelated = NONE_COMPARED;
    while (true) {
      Table<K, V> table = tableToWrite(hash);
      Object result = attempt(table, key, hash, expected, value, own, unrelated);
      if (result == FULL) {
        grow(table);
      } else if (result == BUSY) {
        unrelated = new HashSet<>();
        if (findRival(key, hash, unrelated) != null) {
          return BUSY;
        }
      } else if (result != AGAIN) {
        if (result != null && value == null) {
          afterRemoval(table, table.stripeFor(hash));
        }
        return result;
      }
    }
  }

  /** Returns the key's earlier value, {@link #AGAIN}, {@link #BUSY} or {@link #FULL}. */
  @SuppressWarnings("unchecked") // A table holds only its own groups.
  private @Nullable Object attempt(
      Table<K, V> table,
      K key,
      long hash,
      @Nullable Object expected,
      @Nullable V value,
      @Nullable KeyHold own,
      Set<KeyHold> unrelated) {
    Object occupant = Occupant.readKey(table, hash, seed);
    Group<K, V> group = occupant instanceof Group<?, ?> ? (Group<K, V>) occupant : null;
    Group<K, V> edited = null;
    V current = null;
    K member = key;
    if (group != null) {
      int index = group.search(key);
      member = index < 0 ? key : group.keyAt(index);
      current = index < 0 ? null : group.valueAt(index);
      edited = meets(current, expected) ? edit(group, index, key, value) : group;
    }
    boolean hasSlot = group == null && Occupant.isKey(key, occupant);

    Stripe<K, V> stripe = lock(table, hash);
    try {
      if (!isLive(table, hash)) {
        return AGAIN;
      }
      int slot = table.slotOf(hash, seed);
      if (own == null && mayBeHeld(stripe, hash, unrelated)) {
        return BUSY;
      }
      if (table.occupantAt(slot, hash) != occupant) {
        return AGAIN;
      }
      current = hasSlot ? table.valueAt(slot) : current;
      boolean changes = current != null || value != null;
      if (changes && meets(current, expected)) {
        if (group != null) {
          regroup(table, slot, member, hash, edited, current, value);
        } else if (value != null && !hasSlot) {
          if (!add(table, stripe, slot, key, hash, value)) {
            return FULL;
          }
        } else {
          writeSlot(table, stripe, slot, key, hash, current, value);
        }
      }
      if (own != null) {
        stripe.removeHold(own);
        own.finishUnderLock();
      }
      return current;
    } finally {
      stripe.locked = false;
    }
  }

  private @Nullable Group<K, V> edit(Group<K, V> group, int index, K key, @Nullable V value) {
    if (index >= 0) {
      return group.edit(index, value);
    }
    return value == null ? group : group.add(index, key, value);
  }

  // The steps that all writes are made of. Those that take a table need its stripe's lock.

  /**
   * Adds a key whose hash has no group, or returns false if the table must grow first.
   *
   * @param slot that of another key with the same hash, or else {@code NO_SLOT}
   */
  private boolean add(Table<K, V> table, Stripe<K, V> stripe, int slot, K key, long hash, V value) {
    if (slot != NO_SLOT) {
      var pair = Group.of(hash, table.plainKeyAt(slot), table.plainValueAt(slot), key, value);
      regroup(table, slot, key, hash, pair, null, value);
    } else if (!writeSlot(table, stripe, NO_SLOT, key, hash, null, value)) {
      if (shouldGrow(table, stripe)) {
        return false;
      }
      regroup(table, NO_SLOT, key, hash, Group.of(hash, key, value), null, value);
    }
    return true;
  }

  private void regroup(
      Table<K, V> table,
      int slot,
      K key,
      long hash,
      @Nullable Group<K, V> group,
      @Nullable V before,
      @Nullable V after) {
    table.regroup(slot, hash, group, (after == null ? 0 : 1) - (before == null ? 0 : 1));
    committed(table, NO_SLOT, key, hash, before, after);
  }

  /**
   * Replaces or removes the plain entry in a slot, or for {@code NO_SLOT} inserts one. Returns
   * false, with no entry changed, if there is no room.
   */
  final boolean writeSlot(
      Table<K, V> table,
      Stripe<K, V> stripe,
      int slot,
      K key,
      long hash,
      @Nullable V before,
      @Nullable V after) {
    if (after == null) {
      table.remove(stripe, slot);
    } else if (slot != NO_SLOT) {
      table.setValue(slot, after);
    } else {
      slot = table.insert(stripe, key, after, hash);
      if (slot == NO_SLOT) {
        return false;
      }
    }
    committed(table, slot, key, hash, before, after);
    return true;
  }

  /** Locks the hash's stripe, and spreads a small map if its locks are often found taken. */
  final Stripe<K, V> lock(Table<K, V> table, long hash) {
    Stripe<K, V> stripe = table.stripeFor(hash);
    if (!stripe.tryLock()) {
      OutOfLine.lockContended(this, stripe);
    }
    return stripe;
  }

  final void lockContended(Stripe<?, ?> stripe) {
    if (stripe.heatUp()) {
      spread();
    }
    stripe.lock();
  }

  /** Returns the holds of a hash, wherever resizes have taken them. */
  private List<KeyHold> holdsOf(long hash) {
    while (true) {
      Table<K, V> table = tableToRead(hash);
      Stripe<K, V> stripe = lock(table, hash);
      try {
        if (isLive(table, hash)) {
          return stripe.holds(hash);
        }
      } finally {
        stripe.locked = false;
      }
    }
  }

  /** Readies a stripe that has just been locked, and returns whether it has not moved. */
  protected final boolean isLive(Table<K, V> table, long hash) {
    int index = table.stripeIndex(hash);
    Repair.ifTorn(table, index, seed);
    table.stripe(index).coolDown();
    // isMoved() alone would tell, but it loads the version, which other cores' removals write.
    return isSettled(table) || !table.isMoved(index);
  }

  /**
   * Returns whether a stripe that has just been locked allows a short cut: there is no resize to
   * help, no repair to make and no stash to search.
   */
  final boolean isOrdinary(Table<K, V> table, Stripe<K, V> stripe) {
    stripe.coolDown();
    return stripe.isOrdinary() && isSettled(table);
  }

  /** Returns whether the hash has a hold that the caller has not found to be another key's. */
  static boolean mayBeHeld(Stripe<?, ?> stripe, long hash, Set<KeyHold> unrelated) {
    return stripe.isHeld(hash) && !unrelated.containsAll(stripe.holds(hash));
  }

  /**
   * Returns the key's hold, if it has one. Adds those of other keys with its hash to the set. It
   * takes the lock, but compares keys after it has let go.
   */
  private @Nullable KeyHold findRival(K key, long hash, Set<KeyHold> unrelated) {
    for (KeyHold candidate : holdsOf(hash)) {
      if (Occupant.isKey(key, candidate.key)) {
        return candidate;
      }
      unrelated.add(candidate);
    }
    return null;
  }
}
