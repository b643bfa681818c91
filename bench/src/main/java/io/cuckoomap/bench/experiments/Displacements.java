package io.cuckoomap.bench.experiments;

import io.cuckoomap.bench.experiments.plot.Axis;
import io.cuckoomap.bench.experiments.plot.Estimate;
import io.cuckoomap.bench.experiments.plot.Output;
import io.cuckoomap.bench.experiments.plot.Panel;
import io.cuckoomap.bench.schemes.Table;
import java.io.IOException;

/** How many keys an insert moves in classic cuckoo hashing. */
final class Displacements {
  private static final double[] LOADS = {0.05, 0.1, 0.2, 0.3, 0.35, 0.4, 0.45, 0.47, 0.48, 0.49};

  private Displacements() {}

  static void run(Lab lab, Output output) throws IOException {
    String moved = "keys moved by an insert";
    var byLoad =
        new Panel("Displacements by load", Axis.linear("load"), Axis.linear(moved), "estimate");
    var bySize =
        new Panel(
            "Displacements by size",
            Axis.powersOfTwo("m, the slots a table"),
            Axis.decades(moved),
            "bound n / (m − n)");
    for (int m = 1 << 8; m <= lab.upTo(1 << 20); m *= 4) {
      int slots = m;
      Estimate[] means =
          lab.means(Math.max(16, 1e7 / m), () -> movesAt(LOADS, lab.twoTables(slots), lab));
      for (int i = 0; i < LOADS.length; i++) {
        double load = LOADS[i];
        double otherReachableSlots = 1 / (1 - 2 * load) - 1;
        if (Integer.numberOfTrailingZeros(m) % 4 == 0) {
          byLoad.add("m = " + m, load, means[i], Theory.distanceInTree(2 * load));
        }
        if (i % 2 == 1) {
          bySize.add("load " + load, m, means[i], otherReachableSlots);
        }
      }
    }
    output.figure("displacements", byLoad, bySize);
  }

  /** Fills a table, and returns the mean moves of the inserts within 0.002 of each load. */
  static double[] movesAt(double[] loads, Table table, Lab lab) {
    var means = new double[loads.length];
    int window = Math.max(1, table.slots() / 250);
    int offered = 0;
    for (int i = 0; i < loads.length; i++) {
      for (; offered < Math.round(loads[i] * table.slots()) - window / 2; offered++) {
        table.add(lab.random().nextLong());
      }
      long before = table.moves();
      for (int j = 0; j < window; j++, offered++) {
        table.add(lab.random().nextLong());
      }
      means[i] = (double) (table.moves() - before) / window;
    }
    return means;
  }
}
