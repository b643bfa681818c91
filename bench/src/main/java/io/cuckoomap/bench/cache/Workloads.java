package io.cuckoomap.bench.cache;

import io.cuckoomap.bench.harness.ProgramTrial;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.ZipfDistribution;
import org.apache.commons.math3.random.Well512a;

/** Made-up sequences of requests, the same in every run, and a program that replays them. */
public final class Workloads {
  static final List<String> NAMES =
      List.of("zipf-0.7", "zipf-0.99", "scans", "loop", "shifting", "drifting", "alternating");

  private static final List<Integer> CAPACITIES = List.of(500, 5_000, 20_000);
  private static final int REQUESTS = 1_000_000;
  private static final int KEYS = 200_000;
  private static final int PHASE = 100_000;
  private static final int LOOP = 25_000;
  private static final long SEED = 42;

  private Workloads() {}

  /** Takes a policy, a thread count that is ignored, and a workload. Reports its hit rates. */
  public static void main(String[] args) {
    int[] requests = named(args[2]);
    for (int capacity : CAPACITIES) {
      ProgramTrial.report(
          String.format(Locale.ROOT, "/%,d", capacity),
          Replay.hitRate(args[0], requests, capacity));
    }
  }

  static int[] named(String name) {
    int[] skewed = zipf(REQUESTS, KEYS, name.equals("zipf-0.7") ? 0.7 : 0.99);
    SplittableRandom random = new SplittableRandom(SEED);
    IntUnaryOperator keyAt =
        switch (name) {
          case "zipf-0.7", "zipf-0.99" -> time -> skewed[time];
          // The last third of each phase reads keys that are never asked for again.
          case "scans" -> time -> time % PHASE < PHASE * 2 / 3 ? skewed[time] : KEYS + time;
          case "loop" -> time -> time % LOOP;
          // Each phase has keys of its own.
          case "shifting" -> time -> time / PHASE * KEYS + skewed[time];
          // The newest keys are the most popular.
          case "drifting" -> time -> time / 10 - skewed[time];
          // Phases that suit LRU take turns with phases that defeat it.
          case "alternating" ->
              time -> time / PHASE % 2 == 0 ? LOOP + time / 2 + random.nextInt(400) : time % LOOP;
          default -> throw new IllegalArgumentException("Unknown workload: " + name);
        };
    return IntStream.range(0, REQUESTS).map(keyAt).toArray();
  }

  /** Returns ranks from 0, the most popular. */
  public static int[] zipf(int length, int keys, double exponent) {
    ZipfDistribution ranks = new ZipfDistribution(new Well512a(SEED), keys, exponent);
    return IntStream.generate(() -> ranks.sample() - 1).limit(length).toArray();
  }
}
