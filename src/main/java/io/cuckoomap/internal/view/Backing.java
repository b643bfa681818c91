package io.cuckoomap.internal.view;

import io.cuckoomap.internal.store.Cursor;
import java.util.concurrent.ConcurrentMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * All that the views need from a map.
 *
 * <p>A key that came from the caller goes through {@link #map}. A key that came from a cursor goes
 * through the other methods, along with its {@link Cursor#code}, so that a stored key is never
 * asked for its hash code again.
 */
public interface Backing<K, V> {
  ConcurrentMap<K, V> map();

  Cursor<K, V> cursor();

  /** Returns true only if a cursor would yield nothing. It may miss an empty map. */
  default boolean isSurelyEmpty() {
    return false;
  }

  /** Returns the size by which to split or plan a walk. No override of the map sees the call. */
  default long estimateSize() {
    return map().size();
  }

  /** Returns the size by which to allocate an array. An override of the map sees the call. */
  default long mappingCount() {
    return map().size();
  }

  default boolean containsValue(Object value) {
    return Views.containsValue(cursor(), value);
  }

  /** Returns the key's value, or null if the key has gone. */
  @Nullable V get(K key, int code);

  /** Sets the key's value, and adds the key again if it has gone. */
  void put(K key, int code, V value);

  /**
   * Sets the key's value, or removes the key if {@code value} is null, provided that its present
   * value is or equals {@code expected}. Returns whether it did.
   */
  boolean replace(K key, int code, V expected, @Nullable V value);

  /** Removes the key whatever its value, and returns whether it was present. */
  boolean remove(K key, int code);

  /**
   * Announces a walk that removes the entries that pass a test. A map with writes under way that no
   * cursor shows can cancel here those that the walk should win over.
   *
   * @param mayRemove whether an entry with that key could pass, whatever its value
   */
  default void beforeRemoveIf(Predicate<? super K> mayRemove) {}
}
