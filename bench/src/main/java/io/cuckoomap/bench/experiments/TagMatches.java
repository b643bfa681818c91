package io.cuckoomap.bench.experiments;

import io.cuckoomap.bench.experiments.plot.Axis;
import io.cuckoomap.bench.experiments.plot.Estimate;
import io.cuckoomap.bench.experiments.plot.Panel;
import io.cuckoomap.internal.segment.Hashing;
import io.cuckoomap.internal.segment.Segment;
import io.cuckoomap.internal.segment.Tags;
import io.cuckoomap.internal.store.ObjectStore;
import io.cuckoomap.internal.store.Sizing;
import java.util.Objects;

/**
 * CuckooHashMap's tags as a filter: how often a search for an absent key meets a matching tag. It
 * drives the map's store directly, since only that takes a seed and shows its tags.
 */
final class TagMatches {
  private static final int SLOTS = 1 << 18;
  private static final int TRIALS = 10;
  private static final int QUERIES = 100_000;
  private static final double[] LOADS = {0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9};

  /** One segment for all keys, so that its load is the map's. */
  private static final Sizing UNSPLIT = new Sizing(Tags.LANES, SLOTS, 0);

  private TagMatches() {}

  static Panel panel(Lab lab) {
    var panel =
        new Panel(
            "False tag matches in a CuckooHashMap of " + SLOTS + " slots",
            Axis.linear("load"),
            Axis.linear("for each search for an absent key"),
            "theory");
    Estimate[] means = lab.means(TRIALS, () -> fillAndSearch(lab));
    for (int i = 0; i < LOADS.length; i++) {
      panel.add("matching tags", LOADS[i], means[i], Theory.falseTagMatches(LOADS[i]));
    }
    return panel;
  }

  /** Returns the mean number of false matches at each load. The keys are consecutive Integers. */
  private static double[] fillAndSearch(Lab lab) {
    int mostKeys = (int) (LOADS[LOADS.length - 1] * SLOTS);
    var store = new ObjectStore<Integer, Boolean>(mostKeys, lab.random().nextLong(), UNSPLIT);
    var means = new double[LOADS.length];
    int queries = lab.upTo(QUERIES);
    int size = 0;
    int absent = -1;
    for (int i = 0; i < LOADS.length; i++) {
      while (size < (int) (LOADS[i] * SLOTS)) {
        store.update(size++, null, true);
      }
      Segment segment = Objects.requireNonNull(store.segmentAt(0));
      if (segment.slots() != SLOTS) {
        throw new IllegalStateException("The map has " + segment.slots() + " slots");
      }
      int matches = 0;
      for (int query = 0; query < queries; query++) {
        matches += countMatches(segment, store.hash(absent--));
      }
      means[i] = (double) matches / queries;
    }
    return means;
  }

  private static int countMatches(Segment segment, long hash) {
    int tag = Hashing.tag(hash);
    int first = segment.firstBucket(hash);
    int matches = 0;
    for (int lane = 0; lane < Tags.LANES; lane++) {
      matches += segment.tagAt(first * Tags.LANES + lane) == tag ? 1 : 0;
      matches += segment.tagAt(segment.otherBucket(first, tag) * Tags.LANES + lane) == tag ? 1 : 0;
    }
    return matches;
  }
}
