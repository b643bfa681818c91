package io.cuckoomap.bench.experiments;

import io.cuckoomap.bench.experiments.plot.Axis;
import io.cuckoomap.bench.experiments.plot.Estimate;
import io.cuckoomap.bench.experiments.plot.Output;
import io.cuckoomap.bench.experiments.plot.Panel;
import io.cuckoomap.bench.schemes.BucketCuckoo;
import io.cuckoomap.bench.schemes.BucketCuckoo.Search;
import io.cuckoomap.bench.schemes.BucketCuckoo.Shape;
import io.cuckoomap.bench.schemes.Table;
import java.io.IOException;
import java.util.List;
import java.util.stream.DoubleStream;

/** How full more tables and wider buckets get, and how long the paths are on the way. */
final class HighestLoad {
  private record Known(Shape shape, double threshold) {
    Known(int tables, int bucketSlots, double threshold) {
      this(new Shape(tables, bucketSlots, 0), threshold);
    }

    String name() {
      return "d = " + shape.tables() + ", b = " + shape.bucketSlots();
    }
  }

  private static final Known THREE_TABLES = new Known(3, 1, 0.918);
  private static final Known FOUR_SLOTS = new Known(2, 4, 0.980);
  private static final Known EIGHT_SLOTS = new Known(2, 8, 0.998);
  private static final List<Known> SHAPES =
      List.of(
          THREE_TABLES, FOUR_SLOTS, EIGHT_SLOTS, new Known(4, 1, 0.977), new Known(2, 2, 0.897));

  private HighestLoad() {}

  static void run(Lab lab, Output output) throws IOException {
    output.figure("load", loads(lab), paths(lab));
  }

  private static Panel loads(Lab lab) {
    var panel =
        new Panel("Highest load", Axis.powersOfTwo("slots"), Axis.linear("load"), "predicted");
    for (Known known : SHAPES) {
      for (int size = 1 << 8; size <= lab.upTo(1 << 18); size *= 4) {
        int slots = size;
        double[] loads =
            lab.sample(
                Math.max(4, 4e5 / slots),
                () -> {
                  Table table = unlimited(known, Search.BREADTH_FIRST, slots, lab);
                  return (double) table.fill(lab.keys(table.slots())) / table.slots();
                });
        panel.add(known.name(), slots, Estimate.mean(loads), known.threshold);
      }
    }
    MapGrowth.addTo(panel, lab);
    return panel;
  }

  private static Panel paths(Lab lab) {
    int slots = lab.upTo(1 << 16);
    var panel =
        new Panel(
            "Path lengths in " + slots + " slots",
            Axis.linear("load"),
            Axis.decades("keys moved by an insert"),
            "");
    for (Known known : List.of(THREE_TABLES, FOUR_SLOTS, EIGHT_SLOTS)) {
      double[] loads =
          DoubleStream.of(0.7, 0.75, 0.8, 0.85, 0.88, 0.91, 0.93, 0.95, 0.97, 0.99)
              .filter(load -> load < known.threshold)
              .toArray();
      for (Search search : Search.values()) {
        Estimate[] means =
            lab.means(
                30, () -> Displacements.movesAt(loads, unlimited(known, search, slots, lab), lab));
        String name = known.name() + (search == Search.RANDOM_WALK ? ", walk" : ", BFS");
        for (int i = 0; i < loads.length; i++) {
          panel.add(name, loads[i], means[i], Panel.NO_PREDICTION);
        }
      }
    }
    return panel;
  }

  private static Table unlimited(Known known, Search search, int slots, Lab lab) {
    return new BucketCuckoo(known.shape, search, slots, 2 * slots, lab.hashes());
  }
}
