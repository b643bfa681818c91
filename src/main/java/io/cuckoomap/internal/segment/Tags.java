package io.cuckoomap.internal.segment;

/**
 * Arithmetic on a bucket's tag word: eight one-byte lanes, one for each slot, 0 where it is free.
 *
 * <p>A set of lanes is a word with the top bit of each member set. {@code lanes &= lanes - 1} drops
 * the first.
 */
public final class Tags {
  public static final int LANE_BITS = 3;
  public static final int LANES = 1 << LANE_BITS;

  private static final long LOW_BITS = 0x0101010101010101L;
  private static final long HIGH_BITS = 0x8080808080808080L;

  /** The pattern of each top byte of a hash. One load replaces a clamp and a multiplication. */
  private static final long[] PATTERNS = new long[256];

  static {
    for (int top = 0; top < PATTERNS.length; top++) {
      PATTERNS[top] = pattern(Hashing.tag((long) top << 56));
    }
  }

  private Tags() {}

  /** Returns the word that has the hash's tag in every lane. */
  public static long patternOf(long hash) {
    return PATTERNS[(int) (hash >>> 56)];
  }

  /** Returns the word that has the tag in every lane. */
  public static long pattern(int tag) {
    return tag * LOW_BITS;
  }

  /**
   * Returns the lanes that hold the pattern's tag. The borrow out of a match can also flag the next
   * lane, if that holds {@code tag ^ 1}. No tag is 1, so a free lane is never flagged.
   */
  public static long matches(long word, long pattern) {
    return free(word ^ pattern);
  }

  /** Returns the free lanes. No tag is 1, so the answer is exact. */
  public static long free(long word) {
    return (word - LOW_BITS) & ~word & HIGH_BITS;
  }

  public static long used(long word) {
    return free(word) ^ HIGH_BITS;
  }

  /** Returns a set of lanes as eight adjacent bits. */
  public static long packed(long lanes) {
    // Each term of the factor shifts one lane's bit to its place in the top byte.
    return (lanes * 0x0002040810204081L) >>> 56;
  }

  /** Returns the slot of the first of the bucket's lanes. */
  public static int firstSlot(int bucket, long lanes) {
    return (bucket << LANE_BITS) | (Long.numberOfTrailingZeros(lanes) >>> 3);
  }

  public static int bucketOf(int slot) {
    return slot >>> LANE_BITS;
  }

  /** Returns a slot's tag. A shift uses the low 6 bits of its distance, which drops the bucket. */
  public static int get(long word, int slot) {
    return (int) (word >>> (slot << 3)) & 0xFF;
  }

  /** Returns the word with a slot's tag replaced. */
  public static long set(long word, int slot, int tag) {
    return (word & ~(0xFFL << (slot << 3))) | ((long) tag << (slot << 3));
  }
}
