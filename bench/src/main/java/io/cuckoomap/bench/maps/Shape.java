package io.cuckoomap.bench.maps;

import io.cuckoomap.bench.harness.Cell;
import io.cuckoomap.bench.harness.JmhTrial;
import io.cuckoomap.bench.harness.Release;
import io.cuckoomap.bench.maps.fixture.KeyClassWarmUp;
import io.cuckoomap.bench.maps.fixture.KeyType;
import io.cuckoomap.bench.maps.fixture.MapKind;
import io.cuckoomap.bench.report.Metric;
import java.util.List;
import java.util.Map;

/**
 * The contents of a map with object keys. The cells of one shape share their forks.
 *
 * @param interleaved see {@link MapBenchmark#interleaved}
 */
record Shape(String name, KeyType keyType, int size, boolean interleaved) {
  static final Shape LONG_100 = new Shape("long100", KeyType.LONG, 100, false);
  static final Shape LONG_10K = new Shape("long10k", KeyType.LONG, 10_000, false);
  static final Shape LONG_3M = new Shape("long3m", KeyType.LONG, 3_000_000, false);
  static final Shape STRING_1M = new Shape("string1m", KeyType.STRING, 1_000_000, false);

  static final Shape RECORD_10K = new Shape("record10k", KeyType.RECORD, 10_000, false);
  static final Shape RECORD_1M = new Shape("record1m", KeyType.RECORD, 1_000_000, false);
  static final Shape LONG_200 = new Shape("long200", KeyType.LONG, 200, false);
  static final Shape LONG_200K = new Shape("long200k", KeyType.LONG, 200_000, false);
  static final Shape LONG_1M = new Shape("long1m", KeyType.LONG, 1_000_000, false);
  static final Shape INTERLEAVED_3M = new Shape("interleaved3m", KeyType.LONG, 3_000_000, true);
  static final Shape INTEGER_1M = new Shape("integer1m", KeyType.INTEGER, 1_000_000, false);
  static final Shape POINT_250K = new Shape("point250k", KeyType.POINT, 250_000, false);
  static final Shape COLLIDING_64K = new Shape("colliding64k", KeyType.COLLIDING, 65_536, false);

  static final List<Shape> HEADLINE = List.of(LONG_100, LONG_10K, LONG_3M, STRING_1M);

  /** Returns a throughput cell on all cores, for every map that can run it. */
  Cell cell(Workload workload) {
    return cell(workload, Cell.CORES, maps(workload), Metric.THROUGHPUT);
  }

  Cell cell(Workload workload, int threads, List<String> maps) {
    return cell(workload, threads, maps, Metric.THROUGHPUT);
  }

  private Cell cell(Workload workload, int threads, List<String> maps, Metric speed) {
    Map<String, String> params =
        Map.of(
            "keyType", keyType.name(),
            "size", Integer.toString(size),
            "interleaved", Boolean.toString(interleaved));
    int weight = keyType == KeyType.STRING ? 2 * size : size;
    double setupSeconds = KeyClassWarmUp.SECONDS + weight * 1.8e-6;
    JmhTrial fixture =
        new JmhTrial(MapBenchmark.class, "run", params, Heap.jvmArgs(weight), speed, setupSeconds);
    return new Cell(name + "/" + workload.label(), threads, maps, workload.on(fixture));
  }

  /** Returns a cell for the time that an operation takes on one thread. */
  Cell costCell(Workload workload) {
    return cell(workload, 1, maps(workload), Metric.COST);
  }

  private List<String> maps(Workload workload) {
    // The other peers take minutes to fill a map with keys of one hash code.
    if (keyType == KeyType.COLLIDING || keyType == KeyType.POINT) {
      return List.of("cuckoo", Release.NAME, "chm");
    }
    return workload.isReadOnly() ? MapKind.ALL : MapKind.CONCURRENT;
  }
}
