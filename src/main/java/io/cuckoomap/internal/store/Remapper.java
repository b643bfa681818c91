package io.cuckoomap.internal.store;

import org.jspecify.annotations.Nullable;

/**
 * How one of the compute methods calls its user's function. It gets all that it needs as arguments,
 * so that a constant serves and a call allocates no lambda.
 *
 * @param <F> the type of the user's function
 */
@FunctionalInterface
public interface Remapper<K, V, F> {
  /**
   * Returns the key's new value, or null for none.
   *
   * @param given the value that came with the call, if any
   */
  @Nullable V apply(F function, K key, @Nullable V current, @Nullable V given);
}
