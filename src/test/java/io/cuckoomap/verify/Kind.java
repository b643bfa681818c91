package io.cuckoomap.verify;

/** The three maps, and the first once more with other keys. */
public enum Kind {
  /** Keys whose hash codes the segments keep. */
  OBJECT,
  /** Boxed longs, for which they keep none. In some start states, c is of a user's class. */
  MIXED,
  LONG_OBJECT,
  LONG_LONG
}
