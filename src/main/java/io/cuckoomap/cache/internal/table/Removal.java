package io.cuckoomap.cache.internal.table;

/** How an attempt to evict or expire a {@link Candidate} has ended. */
public enum Removal {
  DONE,
  /** The table no longer stores it. */
  OUTDATED,
  /** A compute function holds its key. */
  KEY_BUSY,
  /** Its stripe is locked, and the caller may not wait. */
  LOCK_BUSY,
  /** The cache is within its bound. */
  NOT_NEEDED
}
