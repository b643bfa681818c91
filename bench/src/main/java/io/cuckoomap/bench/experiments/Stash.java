package io.cuckoomap.bench.experiments;

import io.cuckoomap.bench.experiments.plot.Axis;
import io.cuckoomap.bench.experiments.plot.Estimate;
import io.cuckoomap.bench.experiments.plot.Output;
import io.cuckoomap.bench.experiments.plot.Panel;
import io.cuckoomap.bench.schemes.BucketCuckoo;
import io.cuckoomap.bench.schemes.BucketCuckoo.Search;
import io.cuckoomap.bench.schemes.BucketCuckoo.Shape;
import java.io.IOException;
import java.util.List;
import java.util.stream.DoubleStream;

/** How a stash lowers the failure rate of two tables with one slot a bucket. */
final class Stash {
  private static final double LOAD = 0.375;
  private static final int LARGEST_STASH = 2;

  private Stash() {}

  static void run(Lab lab, Output output) throws IOException {
    Axis failures = Axis.decades("share of tables that fail");
    var byStash =
        new Panel(
            "Failures by stash size, load " + LOAD,
            Axis.categories("stash slots s", List.of(0, 1, 2)),
            failures,
            "c(s) / m^(s+1)");
    var bySize =
        new Panel(
            "Failures by table size, load " + LOAD,
            Axis.powersOfTwo("m, the slots a table"),
            failures,
            "c(s) / m^(s+1)");
    for (int size = 128; size <= 2048; size *= 2) {
      int m = size;
      double[] needed = lab.sample(300_000, () -> stashNeeded(m, lab));
      for (int slots = 0; slots <= LARGEST_STASH; slots++) {
        int s = slots;
        var rate =
            Estimate.share(DoubleStream.of(needed).filter(k -> k > s).count(), needed.length);
        double predicted = Theory.failureRate((int) (2 * m * LOAD), m, s);
        if (Integer.numberOfTrailingZeros(m) % 2 == 1) {
          byStash.add("m = " + m, s, rate, predicted);
        }
        bySize.add("s = " + s, m, rate, predicted);
      }
    }
    output.figure("stash", byStash, bySize);
  }

  /** One filling with a stash that is too large answers for every smaller one. */
  private static int stashNeeded(int m, Lab lab) {
    var shape = new Shape(2, 1, LARGEST_STASH + 1);
    var table = new BucketCuckoo(shape, Search.BREADTH_FIRST, 2 * m, 2 * m, lab.hashes());
    table.fill(lab.keys((int) (2 * m * LOAD)));
    return table.stashed();
  }
}
