package io.cuckoomap.bench.experiments;

import io.cuckoomap.bench.experiments.plot.Axis;
import io.cuckoomap.bench.experiments.plot.Estimate;
import io.cuckoomap.bench.experiments.plot.Output;
import io.cuckoomap.bench.experiments.plot.Panel;
import java.io.IOException;
import java.util.stream.DoubleStream;

/** The chance that classic cuckoo hashing fits all keys. */
final class Threshold {
  private Threshold() {}

  static void run(Lab lab, Output output) throws IOException {
    output.figure("threshold", successByLoad(lab), failureBySize(lab));
  }

  private static Panel successByLoad(Lab lab) {
    var panel =
        new Panel(
            "All inserts succeed",
            Axis.linear("load"),
            Axis.linear("share of tables"),
            "limit for large m");
    for (int m : new int[] {1 << 7, 1 << 10, 1 << 13, 1 << 16}) {
      // One filling to the first failure answers for every load.
      double[] reached = lab.sample(1000, () -> lab.twoTables(m).fill(lab.keys(2 * m)) / (2.0 * m));
      for (int step = 38; step <= 68; step++) {
        double load = step / 100.0;
        long successes = DoubleStream.of(reached).filter(highest -> highest >= load).count();
        double limit = load < 0.5 ? 1 : load > 0.5 ? 0 : Math.sqrt(2.0 / 3);
        panel.add("m = " + m, load, Estimate.share(successes, reached.length), limit);
      }
    }
    return panel;
  }

  private static Panel failureBySize(Lab lab) {
    var panel =
        new Panel(
            "Failures below the threshold",
            Axis.powersOfTwo("m, the slots a table"),
            Axis.decades("share of tables"),
            "h(load) / m");
    addFailures(lab, panel, 0.25, 1 << 9);
    addFailures(lab, panel, 0.375, 1 << 11);
    addFailures(lab, panel, 0.4375, 1 << 13);
    return panel;
  }

  private static void addFailures(Lab lab, Panel panel, double load, int largest) {
    for (int size = 32; size <= largest; size *= 2) {
      int m = size;
      int n = (int) (2 * m * load);
      double predicted = Theory.failureRate(n, m);
      double trials = Math.max(10_000, 100 / predicted);
      Estimate failures = lab.chance(trials, () -> lab.twoTables(m).fill(lab.keys(n)) < n);
      panel.add("load " + load, m, failures, Math.min(1, predicted));
    }
  }
}
