package io.cuckoomap.bench.maps;

import io.cuckoomap.bench.harness.Cell;
import io.cuckoomap.bench.harness.ProgramTrial;
import io.cuckoomap.bench.harness.Suite;
import io.cuckoomap.bench.maps.fixture.LongMap;
import io.cuckoomap.bench.maps.fixture.MapKind;
import io.cuckoomap.bench.report.Metric;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The memory that the maps take. It hardly varies between runs, so one round is enough. */
public final class MemorySuites {
  private static final int DOUBLING_STEPS = 32;

  private static final Metric MAP_BYTES =
      new Metric("size", "bytes a map", false, Metric.Display.LINES);

  private MemorySuites() {}

  public static List<Suite> all() {
    List<Cell> sizes =
        List.of(
            cell("small", "LONG", 1, 10, 100, 1000, 10_000, 100_000, 1_000_000),
            cell("large", "LONG", 3_000_000, 10_000_000, 30_000_000));
    int[] doubling =
        IntStream.range(0, DOUBLING_STEPS)
            .map(step -> 200_000 + step * 200_000 / DOUBLING_STEPS)
            .toArray();
    return List.of(
        MapSuites.besideChm("memory", "Memory by number of entries", 1, sizes),
        MapSuites.besideChm(
            "doubling",
            "Memory over one doubling of size",
            1,
            List.of(cell("entries", "LONG", doubling))),
        MapSuites.besideChm(
            "doubling-records",
            "Memory over one doubling of size, with record keys",
            1,
            List.of(cell("entries", "RECORD", doubling))),
        MapSuites.besideChm(
            "tiny",
            "Memory of maps with few entries",
            1,
            List.of(
                tiny("long", "LONG"),
                tiny("record", "RECORD"),
                presized("long", "LONG"),
                presized("record", "RECORD"))),
        new Suite(
            "long-memory",
            "Memory of maps from long to long, boxes included",
            List.of("long-long", "long-object"),
            List.of("chm", "nbhml", "fastutil"),
            1,
            List.of(cell("entries", "unboxed", 100_000, 1_000_000, 3_000_000))));
  }

  static List<Cell> quickCells() {
    return List.of(cell("entries", "LONG", 10_000, 100_000, 1_000_000));
  }

  /** Measures every size to 16, then those on both sides of ConcurrentHashMap's resizes. */
  private static Cell tiny(String name, String keys) {
    int[] sizes =
        IntStream.concat(IntStream.rangeClosed(0, 16), IntStream.of(23, 24, 32, 47, 48, 64, 95, 96))
            .toArray();
    return cell(name, keys, MAP_BYTES, 0, sizes);
  }

  /** Measures a map that was made for far more entries than it got. */
  private static Cell presized(String name, String keys) {
    return cell(name + "-presized256", keys, MAP_BYTES, 256, new int[] {8});
  }

  private static Cell cell(String name, String keys, int... sizes) {
    return cell(name, keys, Metric.MEMORY, 0, sizes);
  }

  private static Cell cell(String name, String keys, Metric metric, int capacity, int[] sizes) {
    int largest = sizes[sizes.length - 1];
    List<String> args = new ArrayList<>(List.of(keys, metric.equals(MAP_BYTES) ? "map" : "entry"));
    args.add(Integer.toString(capacity));
    IntStream.of(sizes).mapToObj(Integer::toString).forEach(args::add);
    List<String> jvmArgs = new ArrayList<>(Heap.fixed(512 + largest / 5000));
    jvmArgs.addAll(Footprint.JVM_ARGS);
    double seconds = 0.5 + IntStream.of(sizes).asDoubleStream().sum() * 0.4e-6;
    return new Cell(
        name,
        1,
        keys.equals("unboxed")
            ? LongSuites.withReleases(
                LongMap.ALL.stream().filter(map -> !map.equals("chm-adjacent")).toList())
            : MapKind.ALL,
        new ProgramTrial(Footprint.class, args, jvmArgs, metric, false, seconds));
  }
}
