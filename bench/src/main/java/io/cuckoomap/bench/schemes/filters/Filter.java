package io.cuckoomap.bench.schemes.filters;

/** A set that may give a false positive, but never a false negative. */
public interface Filter {
  /** Adds the key and returns true, or returns false and changes nothing if there is no room. */
  boolean add(long key);

  /** Returns true for every key that is in the filter, and by chance for some others. */
  boolean mightContain(long key);
}
