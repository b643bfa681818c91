package io.cuckoomap.bench.jobs;

/** Random numbers that depend on an item's number alone, and not on the thread that draws them. */
final class Draws {
  private Draws() {}

  /** Returns 64 random bits by SplitMix64. Different items get different bits. */
  static long bits(long item) {
    long z = (item + 1) * 0x9E3779B97F4A7C15L;
    z = (z ^ (z >>> 30)) * 0xBF58476D1CE4E5B9L;
    z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
    return z ^ (z >>> 31);
  }

  /** Returns a number from 0 to {@code bound - 1}, using the high half of the bits. */
  static int below(long bits, int bound) {
    return (int) (((bits >>> 32) * bound) >>> 32);
  }

  /**
   * Returns a rank from 1 to {@code 2^octaves - 1}. Each octave is as likely as any other, which is
   * Zipf's law to within a factor of two, at the price of no logarithm and no table.
   */
  static int zipf(long bits, int octaves) {
    int first = 1 << below(bits, octaves);
    return first | ((int) bits & (first - 1));
  }
}
