package io.cuckoomap.cache.internal.policy;

/**
 * All that eviction knows about a key, in 16 bits: how often it was used, and when last.
 *
 * <pre>
 *  15              3 2     0
 * | tick of last use | level |
 * </pre>
 *
 * The level is roughly the logarithm of the number of ticks in which the key was used. A mark's
 * <em>kind</em> is its level together with its age, rounded down to half a power of two. Ages wrap
 * around after 128 turnovers of the cache, which at worst makes a forgotten key look fresh.
 */
final class Marks {
  static final int TICKS_PER_TURNOVER = 64;
  static final int LEVELS = 7;
  static final int AGE_BANDS = 24;
  static final int KINDS = LEVELS * AGE_BANDS;

  private static final int LEVEL_BITS = 3;
  private static final int LEVEL_MASK = (1 << LEVEL_BITS) - 1;
  private static final int TICK_MASK = (1 << (Character.SIZE - LEVEL_BITS)) - 1;

  /** A key loses one level for each such time that it goes unused. */
  private static final int TICKS_TO_FADE = 8 * TICKS_PER_TURNOVER;

  /**
   * Uses within one tick count as one, except that about so many lift a new key to level 1. Or the
   * last keys in could never prove popular while the clock stands still, for want of insertions.
   */
  private static final int BURST = 16;

  /** The kind of each mark at tick 0. One load replaces the arithmetic for every sampled slot. */
  private static final byte[] KIND_AT_ZERO = new byte[1 << Character.SIZE];

  static {
    int band = 0;
    for (int age = 0; age <= TICK_MASK; age++) {
      band += band + 1 < AGE_BANDS && age == firstAge(band + 1) ? 1 : 0;
      for (int level = 0; level <= LEVEL_MASK; level++) {
        KIND_AT_ZERO[first(-age) | level] = (byte) (level * AGE_BANDS + band);
      }
    }
  }

  private Marks() {}

  /** Returns the mark of a key that is used for the first time. */
  static char first(int now) {
    return (char) (now << LEVEL_BITS);
  }

  /** Returns the mark that follows a use in a later tick, given a few random bits. */
  static char next(char mark, int now, int random) {
    int level = Math.max(0, level(mark) - age(mark, now) / TICKS_TO_FADE);
    // Levels 0 to 2 rise with every use, 3 and 4 with every second, and 5 with every fourth.
    int odds = 1 << (Math.max(0, level - 1) >> 1);
    int rise = (random & (odds - 1)) == 0 ? 1 : 0;
    return (char) (first(now) | Math.min(level + rise, LEVELS - 1));
  }

  /** Returns the mark that follows a use in the tick of a key's first use. */
  static char burst(char mark, int random) {
    return (random & (BURST - 1)) == 0 ? (char) (mark + 1) : mark;
  }

  /** Returns whether a mark is of this tick and above level 0. Every hit asks, hence one test. */
  static boolean isFresh(char mark, int now) {
    return (char) (mark - first(now) - 1) < LEVEL_MASK;
  }

  static int level(char mark) {
    return mark & LEVEL_MASK;
  }

  /** Returns the ticks since the last use. */
  static int age(char mark, int now) {
    return (now - (mark >>> LEVEL_BITS)) & TICK_MASK;
  }

  static int kind(char mark, int now) {
    return Byte.toUnsignedInt(KIND_AT_ZERO[(char) (mark - first(now))]);
  }

  /** Returns the age at which a band begins: 0, 1, 2, 3, 4, 6, 8, 12, 16 and so on. */
  static int firstAge(int band) {
    return band < 2 ? band : (2 + band % 2) << (band / 2 - 1);
  }
}
