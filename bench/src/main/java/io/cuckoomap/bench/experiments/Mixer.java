package io.cuckoomap.bench.experiments;

import io.cuckoomap.bench.experiments.plot.Axis;
import io.cuckoomap.bench.experiments.plot.Estimate;
import io.cuckoomap.bench.experiments.plot.Output;
import io.cuckoomap.bench.experiments.plot.Panel;
import io.cuckoomap.internal.segment.Hashing;
import io.cuckoomap.internal.segment.Tags;
import java.io.IOException;
import java.util.List;
import java.util.function.LongBinaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * The library's mixer as the map uses it: one seed, and segment, bucket and tag all cut from one
 * hash. A map keeps its seed for life, so the worst seed matters as much as the mean.
 */
final class Mixer {
  private static final int SEGMENTS = 16;
  private static final int SEGMENT_SLOTS = 4096;
  private static final int SEGMENT_BUCKETS = SEGMENT_SLOTS / Tags.LANES;
  private static final int BUCKETS = SEGMENTS * SEGMENT_BUCKETS;
  private static final int KEYS = SEGMENTS * SEGMENT_SLOTS * 9 / 10;
  private static final int SEEDS = 200;
  private static final int TAGS = 1 << Byte.SIZE;

  private final Panel segments;
  private final Panel pairs;

  private final LongBinaryOperator mix;

  private Mixer(String by, Axis x, LongBinaryOperator mix) {
    this.mix = mix;
    segments =
        new Panel(
            "Fullest of " + SEGMENTS + " segments at load 0.9, by " + by,
            x,
            Axis.linear("load of the segment"),
            "truly random");
    pairs =
        new Panel(
            "Pairs with the same bucket and tag, by " + by,
            x,
            Axis.linear("pairs / expected pairs"),
            "truly random");
  }

  static void run(Lab lab, Output output) throws IOException {
    List<KeyPattern> patterns = KeyPattern.UNSTRIDED;
    var byPattern =
        new Mixer(
            "pattern",
            Axis.categories("keys", patterns.stream().map(KeyPattern::name).toList()),
            Hashing::mixKey);
    for (int i = 0; i < patterns.size(); i++) {
      byPattern.add(i, patterns.get(i).keys(KEYS), lab);
    }
    var byStride = new Mixer("stride", Axis.linear("k, for long keys i << k"), Hashing::mixKey);
    for (int shift = 0; shift <= Long.numberOfLeadingZeros(KEYS); shift++) {
      byStride.add(shift, KeyPattern.strided(shift).keys(KEYS), lab);
    }
    var byCode =
        new Mixer(
            "stride of hash codes",
            Axis.linear("k, for hash codes i << k"),
            (code, seed) -> Hashing.mixCode((int) code, seed));
    for (int shift = 0; shift <= Integer.numberOfLeadingZeros(KEYS); shift++) {
      byCode.add(shift, KeyPattern.strided(shift).keys(KEYS), lab);
    }
    output.figure(
        "mixer",
        byPattern.segments,
        byPattern.pairs,
        byStride.segments,
        byStride.pairs,
        byCode.segments,
        byCode.pairs);
  }

  private void add(int x, long[] keys, Lab lab) {
    double[] loads = lab.sample(SEEDS, () -> fullestSegment(keys, lab.random().nextLong()));
    segments.add("mean", x, Estimate.mean(loads), expectedFullest(SEGMENTS));
    String worst = "worst of " + loads.length + " seeds";
    segments.add(
        worst, x, Estimate.of(StatUtils.max(loads)), expectedFullest(SEGMENTS * loads.length));
    double[] ratios = lab.sample(SEEDS, () -> collidingPairs(keys, lab.random().nextLong()));
    pairs.add("mean", x, Estimate.mean(ratios), 1);
    pairs.add(
        worst,
        x,
        Estimate.of(StatUtils.max(ratios)),
        1 + Theory.normalMaximum(ratios.length) / Math.sqrt(expectedPairs()));
  }

  private double fullestSegment(long[] keys, long seed) {
    var counts = new int[SEGMENTS];
    for (long key : keys) {
      counts[segmentOf(mix.applyAsLong(key, seed))]++;
    }
    return (double) IntStream.of(counts).max().orElseThrow() / SEGMENT_SLOTS;
  }

  private double collidingPairs(long[] keys, long seed) {
    var counts = new char[BUCKETS * TAGS];
    long colliding = 0;
    for (long key : keys) {
      long hash = mix.applyAsLong(key, seed);
      int bucket =
          segmentOf(hash) * SEGMENT_BUCKETS + (Hashing.bucket(hash) & (SEGMENT_BUCKETS - 1));
      colliding += counts[bucket * TAGS + Hashing.tag(hash)]++;
    }
    return colliding / expectedPairs();
  }

  private static int segmentOf(long hash) {
    return Hashing.route(hash) & (SEGMENTS - 1);
  }

  private static double expectedPairs() {
    return KEYS * (KEYS - 1.0) / 2 / BUCKETS * Theory.CHANCE_OF_EQUAL_TAGS;
  }

  private static double expectedFullest(int segmentsSeen) {
    double mean = (double) KEYS / SEGMENTS;
    return (mean + Theory.normalMaximum(segmentsSeen) * Math.sqrt(mean)) / SEGMENT_SLOTS;
  }
}
