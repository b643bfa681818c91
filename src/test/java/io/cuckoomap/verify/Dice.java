package io.cuckoomap.verify;

import java.util.Random;
import java.util.random.RandomGenerator;

/** Stands in for {@code ThreadLocalRandom} in instrumented code, so that a run can be repeated. */
public final class Dice {
  private static final Random RANDOM = new Random();

  private Dice() {}

  /** Starts the numbers over, before a run. */
  static void reset() {
    RANDOM.setSeed(Long.getLong("verify.seed", 1));
  }

  public static RandomGenerator current() {
    return RANDOM;
  }
}
