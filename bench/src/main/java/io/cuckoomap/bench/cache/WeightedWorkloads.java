package io.cuckoomap.bench.cache;

import io.cuckoomap.bench.harness.ProgramTrial;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Made-up requests for entries of uneven weight, and a program that replays them. */
public final class WeightedWorkloads {
  static final List<String> POLICIES = List.of("cuckoo", "caffeine");
  static final List<String> NAMES =
      List.of("weights-1-to-100", "weights-long-tail", "weights-hot-is-heavy", "weights-one-offs");

  private static final int REQUESTS = 1_000_000;
  private static final int KEYS = 200_000;
  private static final long SEED = 42;

  /** The requests, the weight of each key, and the maximum weights to replay them with. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or shared.
  private record Workload(int[] requests, IntUnaryOperator weightOf, int... maximums) {}

  private WeightedWorkloads() {}

  /** Takes a policy, a thread count that is ignored, and a workload. Reports its hit rates. */
  public static void main(String[] args) {
    Workload workload = named(args[2]);
    int[] weights = Arrays.stream(workload.requests()).map(workload.weightOf()).toArray();
    Replay replay = new Replay(workload.requests(), weights);
    for (int maximum : workload.maximums()) {
      double hitRate = replay.run(args[0], maximum, done -> {}).ofRequests();
      ProgramTrial.report(String.format(Locale.ROOT, "/%,d", maximum), hitRate);
    }
  }

  private static Workload named(String name) {
    SplittableRandom random = new SplittableRandom(SEED);
    return switch (name) {
      case "weights-1-to-100" -> skewed(rank -> random.nextInt(1, 101));
      // Log-normal, as the sizes of files are: the median is 20, and one in a hundred tops 600.
      case "weights-long-tail" ->
          skewed(rank -> 1 + (int) Math.exp(3 + 1.5 * random.nextGaussian()));
      // Punishes a policy that evicts by weight alone.
      case "weights-hot-is-heavy" -> skewed(rank -> 10 + 2000 / (1 + rank / 10));
      // 14,000 light keys would fit. Every 2,000th request is for a new key, a tenth of the
      // maximum.
      case "weights-one-offs" ->
          new Workload(
              IntStream.range(0, REQUESTS)
                  .map(time -> time % 2000 == 1999 ? -time : random.nextInt(14_000))
                  .toArray(),
              key -> key < 0 ? 2000 : 1,
              20_000);
      default -> throw new IllegalArgumentException("Unknown workload: " + name);
    };
  }

  private static Workload skewed(IntUnaryOperator weightOfRank) {
    int[] weights = IntStream.range(0, KEYS).map(weightOfRank).toArray();
    return new Workload(Workloads.zipf(REQUESTS, KEYS, 0.9), key -> weights[key], 50_000, 500_000);
  }
}
