package io.cuckoomap.bench.schemes.filters;

/**
 * A filter that stores a short hash of each key, its fingerprint, and so can remove it again. It
 * cannot tell a repeated key from another with the same fingerprint, so each addition takes a slot
 * and needs a removal of its own.
 */
public interface DeletingFilter extends Filter {
  /**
   * Undoes one successful {@link #add} of the key, and returns whether it found the fingerprint.
   * The key must be in the filter: removing a false positive would take another key's fingerprint.
   */
  boolean remove(long key);
}
