package io.cuckoomap.verify;

/** The three maps, and the first once more with other keys. */
public enum Kind {
  /** Keys whose hash codes the table keeps. */
  OBJECT,
  /** Boxed longs, for which it keeps none, until the key that scenarios call c makes it begin. */
  MIXED,
  LONG_OBJECT,
  LONG_LONG
}
