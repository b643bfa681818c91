package io.cuckoomap.internal.store;

import org.jspecify.annotations.Nullable;

/** A walk over a map's entries, by one thread at a time. It starts before the first. */
public interface Cursor<K, V> {
  /** Moves to the next entry, and returns whether there is one. */
  boolean advance();

  K key();

  V value();

  /**
   * An opaque note of the current key's hash code, as the table kept it. With it the same map can
   * find the key again without calling its {@code hashCode}.
   */
  int code();

  /** May pass over entries that had another value at some time since the walk began. */
  default void skipOtherValues(Object sought) {}

  /** Hands about half of the remaining entries to a new cursor, or returns null. */
  @Nullable Cursor<K, V> trySplit();
}
