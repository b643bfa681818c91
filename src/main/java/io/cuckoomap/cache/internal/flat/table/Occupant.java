package io.cuckoomap.cache.internal.flat.table;

import static io.cuckoomap.cache.internal.flat.table.Buckets.NO_SLOT;

import io.cuckoomap.internal.collision.Group;
import org.jspecify.annotations.Nullable;

/**
 * What a table held for a hash at one moment. Reading it is the last resort of a lookup that
 * writers have disturbed, and what makes that wait-free.
 *
 * @param key a key, a {@link Group}, or null for nothing
 * @param value the value, if there is a key
 */
public record Occupant<V>(@Nullable Object key, @Nullable V value) {
  /**
   * Reads it with the stripe pinned. Then no writer starts anything that bumps the version. One
   * that has already started bumps at most twice, so the third attempt here cannot fail.
   */
  @SuppressWarnings("NonAtomicVolatileUpdate") // The monitor makes it atomic.
  public static <V> Occupant<V> readPinned(Table<?, V> table, long hash, long seed) {
    Stripe<?, V> stripe = table.stripeFor(hash);
    stripe.pin();
    try {
      Occupant<V> occupant;
      do {
        occupant = tryRead(table, hash, seed);
      } while (occupant == null);
      return occupant;
    } finally {
      try {
        stripe.unpin();
      } catch (StackOverflowError e) {
        // A monitor and a field need no stack. The next writer takes the pin out.
        synchronized (stripe) {
          stripe.abandonedPins++;
        }
      }
    }
  }

  /** Makes one attempt, and returns null if a writer has disturbed it. */
  public static <V> @Nullable Occupant<V> tryRead(Table<?, V> table, long hash, long seed) {
    int stripe = table.stripeIndex(hash);
    long version = table.version(stripe);
    int slot = table.slotOf(hash, seed);
    V value = slot == NO_SLOT ? null : table.valueAt(slot);
    Object key = table.occupantAt(slot, hash);
    return table.validate(stripe, version) ? new Occupant<>(key, value) : null;
  }

  /** Returns just the key or group. Unless it is disturbed, it allocates nothing. */
  public static @Nullable Object readKey(Table<?, ?> table, long hash, long seed) {
    int stripe = table.stripeIndex(hash);
    long version = table.version(stripe);
    Object key = table.occupantAt(table.slotOf(hash, seed), hash);
    return table.validate(stripe, version) ? key : readPinned(table, hash, seed).key;
  }

  /** Returns the value that a key of the hash had. Runs user code. */
  public @Nullable V valueOf(Object sought) {
    return valueOf(sought, key, value);
  }

  /** Does the same without an instance, for a lookup that must not allocate. */
  @SuppressWarnings("unchecked") // A table holds only its own groups.
  public static <V> @Nullable V valueOf(Object sought, @Nullable Object key, @Nullable V value) {
    if (key instanceof Group<?, ?> group) {
      return (V) group.get(sought);
    }
    return isKey(sought, key) ? value : null;
  }

  /** Returns whether a key equals a stored one that has the same hash. Runs user code. */
  public static boolean isKey(Object sought, @Nullable Object key) {
    return key != null && (sought == key || sought.equals(key));
  }
}
