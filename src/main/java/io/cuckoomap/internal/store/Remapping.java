package io.cuckoomap.internal.store;

import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** How each of the compute methods calls its user's function, with no adapter to allocate. */
public enum Remapping {
  /** A {@link BiFunction} of the key and its value or null. */
  ALWAYS,
  /** A {@link Function} of the key, if that has no value. */
  IF_ABSENT,
  /** A {@link BiFunction} of the key and its value, if it has one. */
  IF_PRESENT,
  /** A {@link BiFunction} of the key's value, if it has one, and the value that was given. */
  MERGE;

  /** Returns the key's new value, or null for none. */
  @SuppressWarnings("unchecked") // The caller passes the function that its constant describes.
  <V> @Nullable V apply(Object function, Object key, @Nullable V current, @Nullable V given) {
    if (this == IF_ABSENT) {
      return current != null ? current : ((Function<Object, @Nullable V>) function).apply(key);
    }
    if (current == null && this != ALWAYS) {
      return given;
    }
    var ofTwo = (BiFunction<@Nullable Object, @Nullable V, @Nullable V>) function;
    return this == MERGE ? ofTwo.apply(current, given) : ofTwo.apply(key, current);
  }
}
