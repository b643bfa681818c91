package io.cuckoomap.bench.experiments;

import io.cuckoomap.bench.experiments.plot.Axis;
import io.cuckoomap.bench.experiments.plot.Estimate;
import io.cuckoomap.bench.experiments.plot.Output;
import io.cuckoomap.bench.experiments.plot.Panel;
import io.cuckoomap.bench.schemes.Chaining;
import java.io.IOException;

/** The longest chain when n keys go into n chains, each to the shortest of d. */
final class FullestBin {
  private FullestBin() {}

  static void run(Lab lab, Output output) throws IOException {
    Axis size = Axis.powersOfTwo("n, the keys and the bins");
    Axis fullest = Axis.linear("keys in the fullest bin");
    var leading =
        new Panel("Against ln n / ln ln n and ln ln n / ln d", size, fullest, "leading term");
    var finite = new Panel("Against the prediction for finite n", size, fullest, "fluid limit");
    for (int d = 1; d <= 3; d++) {
      for (int n = 1 << 6; n <= lab.upTo(1 << 20); n *= 4) {
        Estimate longest = longestChain(n, d, lab);
        double logLog = Math.log(Math.log(n));
        leading.add("d = " + d, n, longest, d == 1 ? Math.log(n) / logLog : logLog / Math.log(d));
        finite.add("d = " + d, n, longest, Theory.fullestBin(n, d));
      }
    }
    output.figure("bins", leading, finite);
  }

  private static Estimate longestChain(int n, int d, Lab lab) {
    return Estimate.mean(
        lab.sample(
            Math.max(16, 2e6 / n),
            () -> {
              var table = new Chaining(n, lab.hashes().next(d));
              table.fill(lab.keys(n));
              return table.longestChain();
            }));
  }
}
