package io.cuckoomap;

import static io.cuckoomap.internal.store.Store.ANY;
import static io.cuckoomap.internal.store.Store.PRESENT;
import static java.util.Objects.requireNonNull;

import io.cuckoomap.internal.store.LongObjectStore;
import java.util.function.BiFunction;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * A concurrent map from unboxed {@code long} keys to objects. Every {@code long} is a valid key.
 * Null values are refused with a {@link NullPointerException}, so null always means absent.
 *
 * <p>It has the guarantees of {@link CuckooHashMap}, and each method behaves as its namesake there.
 * Maps are equal only to themselves and are not serializable; {@link #asMap} compares by contents.
 *
 * @param <V> the type of values
 */
public final class LongCuckooMap<V> extends AbstractLongMap<V> {
  /**
   * An action on an entry.
   *
   * @param <V> the type of values
   */
  @FunctionalInterface
  public interface EntryConsumer<V> {
    /**
     * Acts on an entry.
     *
     * @param key the key
     * @param value the value
     */
    void accept(long key, V value);
  }

  /**
   * A function from an entry to its new value.
   *
   * @param <V> the type of values
   */
  @FunctionalInterface
  public interface EntryFunction<V> {
    /**
     * Computes a key's new value.
     *
     * @param key the key
     * @param value its value, or null if {@link LongCuckooMap#compute} found it absent
     * @return the new value, or null for none
     */
    @Nullable V apply(long key, @Nullable V value);
  }

  private final LongObjectStore<V> store;

  /** Creates an empty map. */
  public LongCuckooMap() {
    this(0);
  }

  /**
   * Creates an empty map that neither grows before it has the expected size, nor shrinks below that
   * unless it is {@linkplain #trim trimmed}.
   *
   * @param expectedSize the number of entries to make room for
   * @throws IllegalArgumentException if the size is negative
   */
  public LongCuckooMap(int expectedSize) {
    this(new LongObjectStore<>(expectedSize));
  }

  LongCuckooMap(LongObjectStore<V> store) {
    super(store);
    this.store = store;
  }

  /**
   * {@return the key's value, or null if it is absent} Wait-free.
   *
   * @param key the key
   */
  public @Nullable V get(long key) {
    return store.get(key);
  }

  /**
   * {@return the key's value, or the default if it is absent} Wait-free.
   *
   * @param key the key
   * @param defaultValue the result for an absent key
   */
  public @Nullable V getOrDefault(long key, @Nullable V defaultValue) {
    V value = get(key);
    return value == null ? defaultValue : value;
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
   * @param out receives the value of each key at the same index, or null if it is absent; any
   *     further elements are left alone
   * @throws IllegalArgumentException if {@code out} is shorter than {@code keys}
   */
  public void getAll(long[] keys, @Nullable V[] out) {
    Arguments.checkRoom(keys.length, out.length);
    store.getAll(keys, out);
  }

  /**
   * Gives the key a value.
   *
   * @param key the key
   * @param value its new value
   * @return the previous value, or null if there was none
   */
  public @Nullable V put(long key, V value) {
    return store.updateUnboxed(key, ANY, requireNonNull(value, "value"));
  }

  /**
   * Adds the entry if the key is absent. Takes no lock if it is present.
   *
   * @param key the key
   * @param value the value to add
   * @return the present value, or null if the entry was added
   */
  public @Nullable V putIfAbsent(long key, V value) {
    requireNonNull(value, "value");
    V current = get(key);
    return current != null ? current : store.updateUnboxed(key, null, value);
  }

  /**
   * Removes the key.
   *
   * @param key the key
   * @return its value, or null if it was absent
   */
  public @Nullable V remove(long key) {
    return store.updateUnboxed(key, ANY, null);
  }

  /**
   * Removes the key if its value equals the given one.
   *
   * @param key the key
   * @param value the value that it must have
   * @return whether it was removed
   */
  public boolean remove(long key, @Nullable Object value) {
    return boxed.remove(key, value);
  }

  /**
   * Replaces the key's value if it is present.
   *
   * @param key the key
   * @param value its new value
   * @return the previous value, or null if the key is absent
   */
  public @Nullable V replace(long key, V value) {
    return store.updateUnboxed(key, PRESENT, requireNonNull(value, "value"));
  }

  /**
   * Replaces the key's value if it equals the given one.
   *
   * @param key the key
   * @param oldValue the value that it must have
   * @param newValue its new value
   * @return whether the value was replaced
   */
  public boolean replace(long key, V oldValue, V newValue) {
    return boxed.replace(key, oldValue, newValue);
  }

  /**
   * Returns the key's value, first computing and adding one if it is absent. Takes no lock if it is
   * present.
   *
   * @param key the key
   * @param function computes the value, or null for none; called at most once, outside any lock
   * @return the present or new value, or null if there is none
   * @throws IllegalStateException if the function writes its own key, or completes a cycle
   */
  public @Nullable V computeIfAbsent(long key, LongFunction<? extends @Nullable V> function) {
    requireNonNull(function, "function");
    V current = get(key);
    return current != null ? current : boxed.computeIfAbsent(key, BoxedFunctions.of(function));
  }

  /**
   * Replaces a present key's value with the function's result.
   *
   * @param key the key
   * @param function computes the new value, or null to remove the key; called at most once, outside
   *     any lock
   * @return the new value, or null if there is none
   * @throws IllegalStateException if the function writes its own key, or completes a cycle
   */
  public @Nullable V computeIfPresent(long key, EntryFunction<V> function) {
    return boxed.computeIfPresent(key, BoxedFunctions.ofEntry(function));
  }

  /**
   * Replaces the key's value, null for none, with the function's result.
   *
   * @param key the key
   * @param function computes the new value, or null for none; called once, outside any lock
   * @return the new value, or null if there is none
   * @throws IllegalStateException if the function writes its own key, or completes a cycle
   */
  public @Nullable V compute(long key, EntryFunction<V> function) {
    return boxed.compute(key, BoxedFunctions.ofEntry(function));
  }

  /**
   * Adds the entry if the key is absent, and otherwise combines the old value with the given one.
   *
   * @param key the key
   * @param value the value to add or combine
   * @param function takes the old value and the given one, and returns null to remove the key;
   *     called at most once, outside any lock
   * @return the new value, or null if there is none
   * @throws IllegalStateException if the function writes its own key, or completes a cycle
   */
  public @Nullable V merge(
      long key, V value, BiFunction<? super V, ? super V, ? extends @Nullable V> function) {
    return boxed.merge(key, value, function);
  }

  /**
   * Passes on the entries: exactly once for each key that is present throughout.
   *
   * @param action what to do with each; it may use the map
   */
  public void forEach(EntryConsumer<? super V> action) {
    boxed.forEach(requireNonNull(action, "action")::accept);
  }
}
