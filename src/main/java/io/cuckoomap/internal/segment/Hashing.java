package io.cuckoomap.internal.segment;

/**
 * Turns a key's <em>code</em>, which is its {@code hashCode} or the {@code long} key itself, into a
 * seeded 64-bit <em>hash</em>, and names the hash's fields.
 *
 * <pre>
 *  63    56 55          36 35          20 19       0
 * |  tag   |     route    |    bucket    |  unused  |
 * </pre>
 *
 * A directory takes as many low bits of the route as it needs, and a segment of the bucket.
 */
public final class Hashing {
  /** The bits of a route, and so the greatest depth of a segment. */
  public static final int ROUTE_BITS = 20;

  /** The bits of a bucket. */
  public static final int BUCKET_BITS = 16;

  private static final int BUCKET_SHIFT = 20;
  private static final int ROUTE_SHIFT = BUCKET_SHIFT + BUCKET_BITS;

  private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;
  private static final long SCRAMBLER = 0xD6E8FEB86659FD93L;

  private Hashing() {}

  /** Mixes a {@code hashCode} with a seed. */
  public static long mixCode(int code, long seed) {
    return scramble(code ^ seed);
  }

  /**
   * Mixes a {@code long} key with a seed. A multiplication carries only upwards, so keys that
   * differ in their top bits alone need those folded down first.
   */
  public static long mixKey(long key, long seed) {
    long seeded = key ^ seed;
    return scramble(seeded ^ (seeded >>> 29));
  }

  /** One multiplication would be faster, but it crowds keys of some strides into a few buckets. */
  private static long scramble(long bits) {
    long product = bits * GOLDEN_RATIO;
    return (product ^ (product >>> 32)) * SCRAMBLER;
  }

  /** Returns the hash's tag, from 2 to 255. {@link Tags#matches} says why not 0 or 1. */
  public static int tag(long hash) {
    return Math.max((int) (hash >>> 56), 2);
  }

  /** Returns the bits that choose a segment, before they are cut to the directory. */
  public static int route(long hash) {
    return (int) (hash >>> ROUTE_SHIFT);
  }

  /** Returns the bits that choose the first bucket, before they are cut to the segment. */
  public static int bucket(long hash) {
    return (int) (hash >>> BUCKET_SHIFT);
  }

  /**
   * Returns the XOR distance between the two buckets of a tag, before it is cut to the segment. It
   * is odd, so the two differ.
   */
  public static int distance(int tag) {
    return ((tag * 0x9E3779B1) >>> 16) | 1;
  }
}
