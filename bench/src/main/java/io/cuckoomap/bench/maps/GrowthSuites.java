package io.cuckoomap.bench.maps;

import static io.cuckoomap.bench.maps.Heap.PRE_TOUCH;

import io.cuckoomap.bench.harness.Cell;
import io.cuckoomap.bench.harness.ProgramTrial;
import io.cuckoomap.bench.harness.Release;
import io.cuckoomap.bench.harness.Suite;
import io.cuckoomap.bench.maps.fixture.MapKind;
import io.cuckoomap.bench.report.Metric;
import java.util.List;

/** CuckooHashMap as it grows from empty. */
public final class GrowthSuites {
  private static final List<String> SIZE = List.of("8000000");

  /** Room for the keys and for all that any map allocates, should nothing be collected. */
  private static final int HEAP_MEGABYTES = 1536;

  private static final String EXPERIMENTAL = "-XX:+UnlockExperimentalVMOptions";
  private static final String EPSILON = "-XX:+UseEpsilonGC";

  private GrowthSuites() {}

  public static List<Suite> all() {
    List<Cell> fill = List.of(fill());
    List<Cell> latency =
        List.of(
            latency("epsilon", 8, PRE_TOUCH, EXPERIMENTAL, EPSILON),
            latency("g1", 9, PRE_TOUCH, "-XX:+UseG1GC"));
    return List.of(
        MapSuites.besideChm(
            "fill", "Filling a map from empty to 8M entries", MapSuites.ROUNDS, fill),
        MapSuites.besideChm(
            "growth", "Latency of put while a map grows to 8M entries", MapSuites.ROUNDS, latency),
        MapSuites.besideChm(
            "scale", "Cost of an operation at 3M and 30M entries", 1, List.of(scale())),
        MapSuites.besideChm(
            "open-calls",
            "computeIfAbsent calls open at once on a new map, beside a presized peer",
            MapSuites.ROUNDS,
            List.of(openCalls())),
        MapSuites.besideChm(
            "first-use",
            "A JVM's first construction, put and get of a map",
            6,
            List.of(firstUse())));
  }

  private static Cell fill() {
    List<String> jvmArgs = Heap.fixed(HEAP_MEGABYTES, PRE_TOUCH);
    return new Cell(
        "long8m/fill",
        Cell.CORES,
        MapKind.CONCURRENT,
        new ProgramTrial(FillRate.class, SIZE, jvmArgs, Metric.THROUGHPUT, true, 8));
  }

  private static Cell scale() {
    List<String> jvmArgs = Heap.fixed(8192, EXPERIMENTAL, EPSILON);
    List<String> millions = List.of("3", "30");
    return new Cell(
        "long",
        1,
        MapKind.CONCURRENT,
        new ProgramTrial(OperationCost.class, millions, jvmArgs, Metric.COST, false, 25));
  }

  private static Cell openCalls() {
    List<String> jvmArgs = Heap.fixed(512, "-Xmn384m", PRE_TOUCH);
    return new Cell(
        "open",
        1,
        List.of("cuckoo", Release.NAME, "chm"),
        new ProgramTrial(OpenComputations.class, List.of(), jvmArgs, Metric.COST, false, 1.5));
  }

  private static Cell firstUse() {
    return new Cell("put-get", 1, List.of("cuckoo", Release.NAME, "chm"), new FirstUseTrial());
  }

  private static Cell latency(String name, double seconds, String... flags) {
    List<String> jvmArgs = Heap.fixed(HEAP_MEGABYTES, flags);
    return new Cell(
        name,
        1,
        MapKind.CONCURRENT,
        new ProgramTrial(GrowthLatency.class, SIZE, jvmArgs, Metric.LATENCY, false, seconds));
  }
}
