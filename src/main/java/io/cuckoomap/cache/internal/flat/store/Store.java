package io.cuckoomap.cache.internal.flat.store;

import static io.cuckoomap.cache.internal.flat.table.Buckets.NO_SLOT;

import io.cuckoomap.cache.internal.flat.sync.KeyHold;
import io.cuckoomap.cache.internal.flat.table.Occupant;
import io.cuckoomap.cache.internal.flat.table.Stripe;
import io.cuckoomap.cache.internal.flat.table.Table;
import io.cuckoomap.internal.store.Cursor;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * A store's iteration and functions. An operation takes the key's {@linkplain #hashOf hash}, so
 * that one of several steps asks for the hash code once. Subclasses add a lookup, and a short cut
 * for writes that meet nothing unusual.
 */
public abstract class Store<K, V> extends WritingStore<K, V> {
  Store(int expectedSize, long seed, Sizing sizing) {
    super(expectedSize, seed, sizing);
  }

  public abstract long hashOf(K key);

  /** Returns the hash of a key that a cursor gave, from its {@link Cursor#code}. */
  public abstract long hashOfStored(K key, int code);

  /** Returns the key's value, wait-free. */
  public abstract @Nullable V get(K key, long hash);

  /** Starts the cache misses that reading a key of the hash will take. */
  abstract void prefetch(Table<K, V> table, long hash);

  /** Returns a cursor that yields every key that stays in the map exactly once. */
  public final Cursor<K, V> cursor() {
    return new Traversal<>(this, root == null ? null : partition());
  }

  /**
   * Replaces the key's value, null for none, with the function's result. The function runs once,
   * outside any lock, while other writers of the key wait.
   */
  protected final void compute(K key, long hash, BiFunction<K, @Nullable V, @Nullable V> function) {
    KeyHold hold = new KeyHold(key, hash);
    try {
      Table<K, V> table = table();
      prefetch(table, hash);
      Set<KeyHold> unrelated = NONE_COMPARED;
      int slot;
      Object occupant;
      V stored;
      while (true) {
        Stripe<K, V> stripe = lock(table, hash);
        boolean hasLock = true;
        try {
          if (isLive(table, hash)) {
            slot = table.slotOf(hash, seed);
            if (!mayBeHeld(stripe, hash, unrelated)) {
              occupant = table.occupantAt(slot, hash);
              stored = slot == NO_SLOT ? null : table.valueAt(slot);
              stripe.addHold(hold);
              stripe.unlockUnfenced();
              hasLock = false;
              break;
            }
          }
        } finally {
          if (hasLock) {
            stripe.locked = false;
          }
        }
        unrelated = awaitRival(key, hash);
        table = tableToRead(hash);
      }
      V current = Occupant.valueOf(key, occupant, stored);
      V value = function.apply(key, current);
      // Where the value came from a group, or another key has the slot, current is not stored.
      if (value != current
          && (current != stored || !tryCommit(table, slot, occupant, key, hold, current, value))) {
        write(key, hash, current, value, hold);
      }
    } finally {
      if (hold.finished) {
        hold.wakeWaiters();
      } else {
        // Set without a call, which could overflow the stack. Writers ignore it from here on.
        hold.finished = true;
        hold.wakeWaiters();
        unlist(hold);
      }
    }
  }

  /**
   * The short cut that stores a function's result and ends its hold. Returns false, with nothing
   * changed, if the slot is not as it was.
   */
  private boolean tryCommit(
      Table<K, V> table,
      int slot,
      @Nullable Object occupant,
      K key,
      KeyHold hold,
      @Nullable V current,
      @Nullable V value) {
    long hash = hold.hash;
    Stripe<K, V> stripe = lock(table, hash);
    try {
      if (!isOrdinary(table, stripe)) {
        return false;
      }
      boolean unchanged =
          current == null
              ? table.slotOf(hash, seed) == NO_SLOT
              : table.tagAt(slot) != 0 && table.keyAt(slot) == occupant;
      if (!unchanged
          || !writeSlot(
              table, stripe, current == null ? NO_SLOT : slot, key, hash, current, value)) {
        return false;
      }
      stripe.removeHold(hold);
      hold.finishUnderLock();
    } finally {
      stripe.locked = false;
    }
    if (value == null) {
      afterRemoval(table, stripe);
    }
    return true;
  }

  /** Takes a finished hold off its list. */
  private void unlist(KeyHold hold) {
    boolean done = false;
    while (!done) {
      Table<K, V> table = tableToRead(hold.hash);
      Stripe<K, V> stripe = lock(table, hold.hash);
      try {
        done = isLive(table, hold.hash);
        if (done) {
          stripe.removeHold(hold);
        }
      } finally {
        stripe.locked = false;
      }
    }
  }
}
