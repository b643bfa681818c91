package io.cuckoomap.bench.jcache;

import io.cuckoomap.bench.harness.Cell;
import io.cuckoomap.bench.harness.JmhTrial;
import io.cuckoomap.bench.harness.Suite;
import io.cuckoomap.bench.harness.Trial;
import io.cuckoomap.bench.report.Metric;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The cells of {@link JCacheBenchmark}. */
public final class JCacheSuites {
  private static final List<String> JVM_ARGS =
      List.of("-Xms512m", "-Xmx512m", "-XX:+AlwaysPreTouch");

  private JCacheSuites() {}

  public static List<Suite> all() {
    List<Cell> cells = new ArrayList<>();
    for (String setup : JCacheBenchmark.SETUPS) {
      for (String method : List.of("get", "put")) {
        Trial trial =
            new JmhTrial(
                JCacheBenchmark.class,
                method,
                Map.of("setup", setup),
                JVM_ARGS,
                Metric.THROUGHPUT,
                1);
        cells.add(new Cell(setup + "/" + method, Cell.CORES, List.of("cuckoo", "caffeine"), trial));
      }
    }
    return List.of(
        new Suite(
            "jcache",
            "JCache's get and put on skewed keys, in a full cache of 10,000 entries",
            List.of("cuckoo"),
            List.of("caffeine"),
            1,
            cells));
  }
}
