package io.cuckoomap.cache.internal.flat.table;

import io.cuckoomap.internal.segment.Tags;

/**
 * Turns a key's code into a 64-bit hash, and names the hash's fields.
 *
 * <pre>
 *  63    56 55           39 38       30 29         0
 * |  tag   |     <- stripe | offset -> |   unused   |
 * </pre>
 *
 * A table takes as many stripe and offset bits as it needs, outwards from the line between them. So
 * a resize splits or merges whole stripes, whichever field it changes.
 */
public final class Hashing {
  /** The lowest stripe bit. */
  public static final int STRIPE_SHIFT = 39;

  /** The room for stripe bits below the tag. */
  public static final int MAX_STRIPE_BITS = 17;

  private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;
  private static final long SCRAMBLER = 0xD6E8FEB86659FD93L;

  /** Their inverses modulo 2^64. */
  private static final long GOLDEN_RATIO_INVERSE = 0xF1DE83E19937733DL;

  private static final long SCRAMBLER_INVERSE = 0xCFEE444D8B59A89BL;

  private Hashing() {}

  /**
   * Mixes a {@code hashCode} with a seed. Every step is one-to-one, so equal hashes mean equal
   * codes. Only the upper 34 bits are well mixed.
   */
  public static long mixCode(int code, long seed) {
    return scramble(code ^ seed);
  }

  /**
   * Returns the 32 bits that a table keeps of a hash that {@link #mixCode} made: the hash code,
   * XORed with the seed.
   */
  public static int keptCode(long hash) {
    long folded = hash * SCRAMBLER_INVERSE;
    return (int) ((folded ^ (folded >>> 32)) * GOLDEN_RATIO_INVERSE);
  }

  /** Returns the hash that {@link #keptCode} was given. */
  public static long mixKeptCode(int kept, long seed) {
    return mixCode(kept ^ (int) seed, seed);
  }

  private static long scramble(long bits) {
    long product = bits * GOLDEN_RATIO;
    return (product ^ (product >>> 32)) * SCRAMBLER;
  }

  /** Returns the hash's tag, from 2 to 255. {@link Tags#matches} says why not 0 or 1. */
  public static int tag(long hash) {
    return Math.max((int) (hash >>> 56), 2);
  }

  /**
   * Returns the XOR distance between the two buckets of a tag, before it is cut to the stripe. It
   * is odd, so the two differ.
   */
  public static int distance(int tag) {
    return ((tag * 0x9E3779B1) >>> 16) | 1;
  }
}
