package io.cuckoomap.bench.experiments;

import io.cuckoomap.bench.experiments.plot.Estimate;
import io.cuckoomap.bench.experiments.plot.Panel;
import io.cuckoomap.internal.segment.Segment;
import io.cuckoomap.internal.store.ObjectStore;
import io.cuckoomap.internal.store.Sizing;
import io.cuckoomap.internal.store.TableStatistics;
import it.unimi.dsi.fastutil.HashCommon;

/**
 * The load at which CuckooHashMap outgrows each power of two slots. It drives the map's store
 * directly, since only that takes a seed.
 */
final class MapGrowth {
  private static final int SMALLEST_ORDER = 8;

  private MapGrowth() {}

  static void addTo(Panel panel, Lab lab) {
    int largestOrder = 31 - Integer.numberOfLeadingZeros(lab.upTo(1 << 20));
    var segments = new int[largestOrder - SMALLEST_ORDER + 1];
    Estimate[] loads = lab.means(20, () -> grow(segments, lab.random().nextLong()));
    for (int i = 0; i < loads.length; i++) {
      int slots = 1 << (SMALLEST_ORDER + i);
      // A small map may skip a size.
      if (segments[i] > 0) {
        panel.add("CuckooHashMap", slots, loads[i], predicted(slots, segments[i]));
      }
    }
  }

  /** Returns the last load of each capacity in turn, and notes its number of segments. */
  private static double[] grow(int[] segments, long seed) {
    var store = new ObjectStore<Integer, Boolean>(0, seed, Sizing.DEFAULT);
    var loads = new double[segments.length];
    int count = 0;
    while (true) {
      TableStatistics statistics = store.statistics();
      int index = 63 - Long.numberOfLeadingZeros(statistics.capacity) - SMALLEST_ORDER;
      if (index >= loads.length) {
        return loads;
      }
      if (index >= 0 && Long.bitCount(statistics.capacity) == 1) {
        loads[index] = (double) statistics.size / statistics.capacity;
        segments[index] = statistics.stripes;
      }
      // Statistics visit every segment, so large tables are looked at in 2,048 steps of load.
      for (int i = 0; i < Math.max(1, statistics.capacity / 2048); i++) {
        store.update(HashCommon.murmurHash3(count++), null, true);
      }
    }
  }

  /** Returns the load at which the fullest segment reaches its limit. */
  private static double predicted(int slots, int segments) {
    int segmentSlots = slots / segments;
    double limit = (double) Segment.limitOf(segmentSlots, 1) / segmentSlots;
    // Solves load + spread * sqrt(load) = limit.
    double spread = Theory.normalMaximum(segments) / Math.sqrt(segmentSlots);
    return Math.pow((Math.sqrt(spread * spread + 4 * limit) - spread) / 2, 2);
  }
}
