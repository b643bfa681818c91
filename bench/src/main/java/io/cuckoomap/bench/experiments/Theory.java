package io.cuckoomap.bench.experiments;

import static org.apache.commons.math3.util.CombinatoricsUtils.factorialDouble;

import org.apache.commons.math3.distribution.NormalDistribution;

/** Predictions that take more than a line, for truly random hash functions. */
final class Theory {
  private static final int FLUID_STEPS = 4000;
  private static final int FLUID_LEVELS = 16;

  /** The map's tag is a byte of the hash, but 0 and 1 become 2, which is thus thrice as common. */
  static final double CHANCE_OF_EQUAL_TAGS = (253 + 3 * 3) / (256.0 * 256);

  private Theory() {}

  /**
   * Returns Drmota and Kutzelnigg's leading term of the chance that n keys do not fit two tables of
   * m slots. It holds when m(1 - n/m)³ is large.
   */
  static double failureRate(int n, int m) {
    double slack = 1 - (double) n / m;
    double numerator = (2 * slack * slack - 5 * slack + 5) * Math.pow(1 - slack, 3);
    return numerator / (12 * Math.pow(2 - slack, 2) * Math.pow(slack, 3)) / m;
  }

  /**
   * Estimates the chance that more than s keys do not fit, which falls as m^-(s+1). Near the
   * threshold a random graph has r surplus edges with chance e(r) x^r, where e(r) is (6r)! / (288^r
   * (3r)! (2r)!). The rate without a stash gives x.
   */
  static double failureRate(int n, int m, int s) {
    return surplusWeight(s + 1) * Math.pow(failureRate(n, m) / surplusWeight(1), s + 1);
  }

  private static double surplusWeight(int r) {
    return factorialDouble(6 * r)
        / (Math.pow(288, r) * factorialDouble(3 * r) * factorialDouble(2 * r));
  }

  /**
   * Returns the mean distance from a slot to a random slot of its tree. It is l or more with chance
   * degree^l / (l + 1), where the mean degree is n/m.
   */
  static double distanceInTree(double degree) {
    return -Math.log1p(-degree) / degree - 1;
  }

  /**
   * Returns the expected size of the fullest of n bins after n keys with d choices. The share s(k)
   * of bins with k keys or more grows at the rate s(k-1)^d - s(k)^d. For d = 1 that is Poisson's
   * law.
   */
  static double fullestBin(int n, int d) {
    var atLeast = new double[FLUID_LEVELS];
    atLeast[0] = 1;
    for (int step = 0; step < FLUID_STEPS; step++) {
      for (int k = FLUID_LEVELS - 1; k > 0; k--) {
        atLeast[k] += (Math.pow(atLeast[k - 1], d) - Math.pow(atLeast[k], d)) / FLUID_STEPS;
      }
    }
    double expected = 0;
    for (int k = 1; k < FLUID_LEVELS; k++) {
      expected += 1 - Math.pow(1 - atLeast[k], n);
    }
    return expected;
  }

  /** Returns the chance that all the bits of an absent key are set. */
  static double bloomFilterRate(double bitsPerKey, int functions) {
    return Math.pow(-Math.expm1(-functions / bitsPerKey), functions);
  }

  /** Returns the chance that some key has both the home and the remainder of an absent one. */
  static double quotientFilterRate(double load, int remainderBits) {
    return -Math.expm1(-load / (1 << remainderBits));
  }

  /**
   * Returns the chance that some key has both the fingerprint and the two buckets of an absent one.
   * One fingerprint is lost to marking free slots.
   */
  static double cuckooFilterRate(double load, int fingerprintBits, int bucketSlots) {
    return -Math.expm1(-2 * bucketSlots * load / ((1 << fingerprintBits) - 1));
  }

  /**
   * Returns how many tags in the 16 slots of an absent key's two buckets match its own, in the
   * library's map.
   */
  static double falseTagMatches(double load) {
    return 16 * load * CHANCE_OF_EQUAL_TAGS;
  }

  /** Returns Blom's approximation of the largest of that many standard normal values. */
  static double normalMaximum(int samples) {
    return new NormalDistribution()
        .inverseCumulativeProbability((samples - 0.375) / (samples + 0.25));
  }
}
