package io.cuckoomap.bench.experiments.timing;

import io.cuckoomap.bench.harness.Cell;
import io.cuckoomap.bench.harness.JmhTrial;
import io.cuckoomap.bench.harness.Suite;
import io.cuckoomap.bench.report.Metric;
import io.cuckoomap.bench.schemes.Scheme;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Times classic cuckoo hashing beside the other dictionaries. */
public final class DictionarySuites {
  private static final List<String> SCHEMES =
      Scheme.STANDARD.stream().map(Scheme::toString).toList();

  private DictionarySuites() {}

  public static List<Suite> all() {
    String subject = Scheme.CUCKOO.toString();
    List<String> peers =
        Stream.concat(Stream.of(Scheme.LINEAR_PROBING.toString()), SCHEMES.stream())
            .filter(name -> !name.equals(subject))
            .distinct()
            .toList();
    var cells = new ArrayList<Cell>();
    for (String workload : List.of("hit", "miss", "mixed")) {
      cells.add(cell("slots16k", 1 << 14, workload));
      cells.add(cell("slots8m", 1 << 23, workload));
    }
    return List.of(
        new Suite("schemes", "Dictionaries at load 1/3", List.of(subject), peers, 3, cells));
  }

  private static Cell cell(String data, int slots, String workload) {
    var trial =
        new JmhTrial(
            DictionaryBenchmark.class,
            workload,
            Map.of("slots", Integer.toString(slots)),
            List.of("-Xms1g", "-Xmx1g", "-XX:+UseParallelGC"),
            Metric.COST,
            slots / 2e7);
    return new Cell(data + "/" + workload, 1, SCHEMES, trial);
  }
}
