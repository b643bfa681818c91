package io.cuckoomap.bench.cache;

import io.cuckoomap.bench.harness.Cell;
import io.cuckoomap.bench.harness.JmhTrial;
import io.cuckoomap.bench.harness.ProgramTrial;
import io.cuckoomap.bench.harness.Suite;
import io.cuckoomap.bench.harness.Trial;
import io.cuckoomap.bench.maps.Footprint;
import io.cuckoomap.bench.report.Metric;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The cache beside Caffeine. */
public final class CacheSuites {
  private static final List<String> SUBJECT = List.of("cuckoo");
  private static final List<String> HEAP = List.of("-Xms1g", "-Xmx1g");
  private static final Metric HIT_RATE =
      new Metric("hit rate", "percent", true, Metric.Display.VALUES_ONLY);

  private CacheSuites() {}

  /** How many keys are asked for, how many fit, and which method of the benchmark asks. */
  private record Traffic(String name, int keys, int capacity, String method) {
    static final Traffic HITS = new Traffic("hits", 100_000, 100_000, "getOrPut");
    // Until it is half full, Caffeine keeps no record of reads.
    static final Traffic ROOMY = new Traffic("hits-under-half-full", 100_000, 250_000, "getOrPut");
    static final Traffic EVICTING = new Traffic("evicting", 5_000_000, 100_000, "getOrPut");
    static final Traffic LOADING = new Traffic("evicting-loader", 5_000_000, 100_000, "getOrLoad");
    static final Traffic LOADED = new Traffic("hits-loader", 100_000, 100_000, "getOrLoad");
  }

  public static List<Suite> all() {
    List<Cell> speed = new ArrayList<>();
    for (Traffic traffic :
        List.of(Traffic.HITS, Traffic.ROOMY, Traffic.EVICTING, Traffic.LOADING)) {
      speed.add(speed(traffic, "", Features.PLAIN, false));
      speed.add(speed(traffic, "/expiry-stats", Features.EXPIRY_AND_STATS, false));
    }
    speed.add(speed(Traffic.LOADED, "/refresh-expiry", Features.REFRESH, false));
    speed.add(speed(Traffic.LOADED, "/futures", Features.FUTURES, false));
    speed.add(speed(Traffic.EVICTING, "-fresh-keys", Features.PLAIN, true));
    int[] maximums = {100, 1000, 10_000, 100_000, 1_000_000};
    List<Cell> memory =
        List.of(
            memory("maximum", Features.PLAIN, IntStream.of(maximums)),
            memory("expiry", Features.EXPIRY, IntStream.of(maximums)),
            memory("doubling", Features.PLAIN, IntStream.range(0, 16).map(i -> 64_000 + i * 4000)));
    List<Cell> hitRates = new ArrayList<>();
    for (String name : Workloads.NAMES) {
      hitRates.add(hitRate(Workloads.class, name, Replay.POLICIES));
    }
    for (String name : WeightedWorkloads.NAMES) {
      hitRates.add(hitRate(WeightedWorkloads.class, name, WeightedWorkloads.POLICIES));
    }
    return List.of(
        new Suite(
            "cache",
            "Requests for skewed keys, in a cache of 100,000 entries",
            SUBJECT,
            // Which executor suits Caffeine better depends on the cell and on the spare cores.
            List.of("caffeine", "caffeine-same-thread"),
            3,
            speed),
        new Suite(
            "cache-memory",
            "Memory of a full, evicting cache",
            SUBJECT,
            List.of("caffeine-same-thread"),
            1,
            memory),
        new Suite(
            "cache-hit-rate",
            "Hit rate by workload and capacity",
            SUBJECT,
            List.of("caffeine"),
            1,
            hitRates));
  }

  private static Cell speed(Traffic traffic, String suffix, Features features, boolean fresh) {
    List<String> jvmArgs = new ArrayList<>(HEAP);
    jvmArgs.add("-XX:+AlwaysPreTouch");
    Map<String, String> params =
        Map.of(
            "keys", Integer.toString(traffic.keys()),
            "capacity", Integer.toString(traffic.capacity()),
            "features", features.name(),
            "fresh", Boolean.toString(fresh));
    double setupSeconds = traffic.keys() > traffic.capacity() ? 3 : 1;
    Trial trial =
        new JmhTrial(
            CacheBenchmark.class,
            traffic.method(),
            params,
            jvmArgs,
            Metric.THROUGHPUT,
            setupSeconds);
    return new Cell(traffic.name() + suffix, Cell.CORES, BoundedCache.namesWith(features), trial);
  }

  private static Cell memory(String name, Features features, IntStream capacities) {
    List<String> jvmArgs = new ArrayList<>(HEAP);
    jvmArgs.addAll(Footprint.JVM_ARGS);
    List<String> args = new ArrayList<>(List.of(features.name()));
    capacities.mapToObj(Integer::toString).forEach(args::add);
    Trial trial = new ProgramTrial(CacheFootprint.class, args, jvmArgs, Metric.MEMORY, false, 6);
    return new Cell(name, 1, BoundedCache.namesWith(features), trial);
  }

  private static Cell hitRate(Class<?> program, String workload, List<String> policies) {
    Trial trial = new ProgramTrial(program, List.of(workload), HEAP, HIT_RATE, false, 2);
    return new Cell(workload, 1, policies, trial);
  }
}
