package io.cuckoomap.bench.experiments;

import io.cuckoomap.bench.experiments.plot.Estimate;
import io.cuckoomap.bench.experiments.plot.Panel;
import io.cuckoomap.internal.store.ObjectStore;
import io.cuckoomap.internal.store.Sizing;
import io.cuckoomap.internal.store.TableStatistics;
import it.unimi.dsi.fastutil.HashCommon;

/**
 * The load at which CuckooHashMap doubles. It drives the map's store directly, since only that
 * takes a seed.
 */
final class MapGrowth {
  private static final int SMALLEST_ORDER = 8;

  /** The load at which the map counts a stripe as full. */
  private static final double STRIPE_LIMIT = 63.0 / 64;

  private MapGrowth() {}

  static void addTo(Panel panel, Lab lab) {
    int largestOrder = 31 - Integer.numberOfLeadingZeros(lab.upTo(1 << 20));
    var stripes = new int[largestOrder - SMALLEST_ORDER + 1];
    Estimate[] loads = lab.means(20, () -> grow(stripes, lab.random().nextLong()));
    for (int i = 0; i < loads.length; i++) {
      int slots = 1 << (SMALLEST_ORDER + i);
      panel.add("CuckooHashMap", slots, loads[i], predicted(slots, stripes[i]));
    }
  }

  /** Returns the last load of each capacity in turn, and notes its number of stripes. */
  private static double[] grow(int[] stripes, long seed) {
    var store = new ObjectStore<Integer, Boolean>(0, seed, Sizing.DEFAULT);
    var loads = new double[stripes.length];
    int count = 0;
    while (true) {
      TableStatistics statistics = store.statistics();
      int index = Integer.numberOfTrailingZeros(statistics.capacity) - SMALLEST_ORDER;
      if (index >= loads.length) {
        return loads;
      }
      if (index >= 0) {
        loads[index] = (double) statistics.size / statistics.capacity;
        stripes[index] = statistics.stripes;
      }
      // Statistics visit every stripe, so large tables are looked at in 2,048 steps of load.
      for (int i = 0; i < Math.max(1, statistics.capacity / 2048); i++) {
        store.update(HashCommon.murmurHash3(count++), null, true);
      }
    }
  }

  /** Returns the load at which the fullest stripe reaches its limit. */
  private static double predicted(int slots, int stripes) {
    int stripeSlots = slots / stripes;
    // Solves load + spread * sqrt(load) = limit.
    double spread = Theory.normalMaximum(stripes) / Math.sqrt(stripeSlots);
    return Math.pow((Math.sqrt(spread * spread + 4 * STRIPE_LIMIT) - spread) / 2, 2);
  }
}
