package io.cuckoomap;

import static java.util.Objects.requireNonNull;

import io.cuckoomap.internal.store.LongLongStore;
import java.util.function.LongBinaryOperator;

/**
 * A concurrent map from unboxed {@code long} keys to unboxed {@code long} values. Every {@code
 * long} is a valid key and a valid value, and none stands for "absent".
 *
 * <p>It has the guarantees of {@link CuckooHashMap}. Maps are equal only to themselves and are not
 * serializable; {@link #asMap} compares by contents.
 */
public final class LongLongCuckooMap extends AbstractLongMap<Long> {
  /** An action on an entry. */
  @FunctionalInterface
  public interface EntryConsumer {
    /**
     * Acts on an entry.
     *
     * @param key the key
     * @param value the value
     */
    void accept(long key, long value);
  }

  private final LongLongStore store;

  /** Creates an empty map. */
  public LongLongCuckooMap() {
    this(0);
  }

  /**
   * Creates an empty map that neither grows before it has the expected size, nor shrinks below that
   * unless it is {@linkplain #trim trimmed}.
   *
   * @param expectedSize the number of entries to make room for
   * @throws IllegalArgumentException if the size is negative
   */
  public LongLongCuckooMap(int expectedSize) {
    this(new LongLongStore(expectedSize));
  }

  LongLongCuckooMap(LongLongStore store) {
    super(store);
    this.store = store;
  }

  /**
   * {@return the key's value, or the default if it is absent} Wait-free.
   *
   * @param key the key
   * @param absent the result for an absent key
   */
  public long getOrDefault(long key, long absent) {
    return store.getOrDefault(key, absent);
  }

  /**
   * {@return whether the key is present} Wait-free.
   *
   * @param key the key
   */
  public boolean containsKey(long key) {
    return store.containsKey(key);
  }

  /**
   * Looks up many keys, overlapping their cache misses. Each lookup is atomic and wait-free, but
   * together they are no snapshot.
   *
   * @param keys the keys to look up
   * @param out receives the value of each key at the same index; any further elements are left
   *     alone; it may be {@code keys} itself
   * @param absent the result for an absent key
   * @throws IllegalArgumentException if {@code out} is shorter than {@code keys}
   */
  public void getAll(long[] keys, long[] out, long absent) {
    Arguments.checkRoom(keys.length, out.length);
    store.getAll(keys, out, absent);
  }

  /**
   * Gives the key a value.
   *
   * @param key the key
   * @param value its new value
   * @return true if the key was absent, and false if its value was replaced
   */
  public boolean put(long key, long value) {
    return store.put(key, value);
  }

  /**
   * Adds the entry if the key is absent. Takes no lock if it is present.
   *
   * @param key the key
   * @param value the value to add
   * @return whether the entry was added
   */
  public boolean putIfAbsent(long key, long value) {
    return store.putIfAbsent(key, value);
  }

  /**
   * Removes the key.
   *
   * @param key the key
   * @return whether it was present
   */
  public boolean remove(long key) {
    return store.remove(key);
  }

  /**
   * Replaces the key's value if it is the expected one. An absent key has no value, not even 0.
   *
   * @param key the key
   * @param expectedValue the value that it must have
   * @param newValue its new value
   * @return whether the value was replaced
   */
  public boolean compareAndSet(long key, long expectedValue, long newValue) {
    return store.compareAndSet(key, expectedValue, newValue);
  }

  /**
   * Atomically adds to the key's value, wrapping on overflow. An absent key counts as 0. The key is
   * present afterwards, even if the sum is 0.
   *
   * @param key the key
   * @param delta the amount to add
   * @return the new value
   */
  public long addAndGet(long key, long delta) {
    return store.addAndGet(key, delta);
  }

  /**
   * Adds the entry if the key is absent, and otherwise atomically combines the old value with the
   * given one. For sums, {@link #addAndGet} is faster and allocates nothing.
   *
   * @param key the key
   * @param value the value to add or combine
   * @param function takes the old value and the given one; called at most once, outside any lock
   * @return the new value
   * @throws IllegalStateException if the function writes its own key, or completes a cycle
   */
  public long merge(long key, long value, LongBinaryOperator function) {
    return requireNonNull(boxed.merge(key, value, BoxedFunctions.ofValues(function)));
  }

  /**
   * Passes on the entries: exactly once for each key that is present throughout.
   *
   * @param action what to do with each; it may use the map
   */
  public void forEach(EntryConsumer action) {
    boxed.forEach(requireNonNull(action, "action")::accept);
  }
}
