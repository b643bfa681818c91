package io.cuckoomap.bench.maps;

import io.cuckoomap.bench.harness.Cell;
import io.cuckoomap.bench.harness.JmhTrial;
import io.cuckoomap.bench.harness.Release;
import io.cuckoomap.bench.harness.Suite;
import io.cuckoomap.bench.maps.fixture.KeyClassWarmUp;
import io.cuckoomap.bench.maps.fixture.LongMap;
import io.cuckoomap.bench.report.Metric;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** LongLongCuckooMap and LongCuckooMap at a steady size. */
public final class LongSuites {
  private static final int SIZE = 3_000_000;

  private LongSuites() {}

  public static List<Suite> all() {
    List<Cell> basic =
        Stream.of(
                Workload.HIT,
                Workload.DEPENDENT,
                Workload.MISS,
                Workload.MIXED,
                Workload.PUT,
                Workload.TOGGLE)
            .map(workload -> cell(workload.label(), workload))
            .toList();
    List<Cell> special =
        List.of(
            cell("hit", Workload.HIT),
            cell("get-all", Workload.GET_ALL),
            cell("add-and-get", Workload.MERGE));
    return List.of(
        new Suite(
            "long",
            "Maps with 3M long keys",
            List.of("long-long", "long-object"),
            List.of("chm", "nbhml", "fastutil"),
            1,
            basic),
        new Suite(
            "long-ops",
            "Lookups, batches and counters with 3M long keys",
            List.of("long-long"),
            List.of("chm-adjacent", "chm"),
            MapSuites.ROUNDS,
            special));
  }

  /** Returns these maps, and the last release's long maps. */
  static List<String> withReleases(List<String> maps) {
    return Stream.concat(maps.stream(), Stream.of("long-long", "long-object").map(Release::of))
        .toList();
  }

  private static Cell cell(String name, Workload workload) {
    JmhTrial fixture =
        new JmhTrial(
            LongMapBenchmark.class,
            "run",
            Map.of("size", Integer.toString(SIZE)),
            Heap.jvmArgs(SIZE),
            Metric.THROUGHPUT,
            KeyClassWarmUp.SECONDS + SIZE * 1e-6);
    return new Cell(
        "long3m/" + name,
        Cell.CORES,
        withReleases(workload.isReadOnly() ? LongMap.ALL : LongMap.CONCURRENT),
        workload.on(fixture));
  }
}
