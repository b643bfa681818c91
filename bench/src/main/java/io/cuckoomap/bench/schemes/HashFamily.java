package io.cuckoomap.bench.schemes;

import io.cuckoomap.internal.segment.Hashing;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/** A set of hash functions to draw from. Every family works with every scheme. */
@FunctionalInterface
public interface HashFamily {
  /** Returns a random member. */
  HashFunction draw(RandomGenerator random);

  /** The top bits of the key times an odd number. Universal within a factor of two, and no more. */
  static HashFamily multiplyShift() {
    return random -> {
      long multiplier = random.nextLong() | 1;
      return (key, range) -> scale((int) ((key * multiplier) >>> 32), range);
    };
  }

  /** A polynomial with {@code k} random coefficients, which is k-independent. */
  static HashFamily polynomial(int k) {
    if (k < 2) {
      throw new IllegalArgumentException("independence must be at least 2, but got " + k);
    }
    return random -> {
      var polynomial = new Polynomial(k, random);
      return (key, range) -> scale((int) (polynomial.at(key) >>> (Polynomial.BITS - 32)), range);
    };
  }

  /** Simple tabulation: the XOR of one random word for each of the key's bytes. 3-independent. */
  static HashFamily tabulation() {
    return random -> {
      int[] words = random.ints(Long.BYTES * 256).toArray();
      return (key, range) -> {
        int hash = 0;
        for (int i = 0; i < Long.BYTES; i++) {
          hash ^= words[i * 256 + ((int) (key >>> (8 * i)) & 0xFF)];
        }
        return scale(hash, range);
      };
    };
  }

  /** What the theory assumes: a fresh random value for each key, remembered for good. */
  static HashFamily trulyRandom() {
    return random -> {
      var source = new SplittableRandom(random.nextLong());
      var values = new Long2IntOpenHashMap();
      return (key, range) -> scale(values.computeIfAbsent(key, unused -> source.nextInt()), range);
    };
  }

  /**
   * The library's mixer under a random seed. A power-of-two range takes the bits that choose the
   * map's bucket. They are the least mixed of those it uses.
   */
  static HashFamily library() {
    return random -> {
      long seed = random.nextLong();
      return (key, range) ->
          Integer.remainderUnsigned(Hashing.bucket(Hashing.mixKey(key, seed)), range);
    };
  }

  /** Maps 32 bits to a range by their top bits. */
  private static int scale(int hash, int range) {
    return (int) ((Integer.toUnsignedLong(hash) * range) >>> 32);
  }
}
