package io.cuckoomap.bench.experiments;

import io.cuckoomap.bench.experiments.plot.Axis;
import io.cuckoomap.bench.experiments.plot.Estimate;
import io.cuckoomap.bench.experiments.plot.Output;
import io.cuckoomap.bench.experiments.plot.Panel;
import io.cuckoomap.internal.table.Hashing;
import java.io.IOException;
import java.util.List;
import java.util.function.LongBinaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * The library's mixer as the map uses it: one seed, and stripe, bucket and tag all cut from one
 * hash. A map keeps its seed for life, so the worst seed matters as much as the mean.
 */
final class Mixer {
  private static final int STRIPES = 16;
  private static final int STRIPE_SLOTS = 4096;
  private static final int BUCKETS = STRIPES * STRIPE_SLOTS / 8;
  private static final int KEYS = STRIPES * STRIPE_SLOTS * 9 / 10;
  private static final int SEEDS = 200;

  // The fields of a hash, as Hashing lays them out.
  private static final int OFFSET_SHIFT = 30;
  private static final int STRIPE_SHIFT = Hashing.STRIPE_SHIFT;
  private static final int TAG_SHIFT = 56;
  private static final int TAGS = 1 << (Long.SIZE - TAG_SHIFT);

  private final Panel stripes;
  private final Panel pairs;

  private final LongBinaryOperator mix;

  private Mixer(String by, Axis x, LongBinaryOperator mix) {
    this.mix = mix;
    stripes =
        new Panel(
            "Fullest of " + STRIPES + " stripes at load 0.9, by " + by,
            x,
            Axis.linear("load of the stripe"),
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
        byPattern.stripes,
        byPattern.pairs,
        byStride.stripes,
        byStride.pairs,
        byCode.stripes,
        byCode.pairs);
  }

  private void add(int x, long[] keys, Lab lab) {
    double[] loads = lab.sample(SEEDS, () -> fullestStripe(keys, lab.random().nextLong()));
    stripes.add("mean", x, Estimate.mean(loads), expectedFullest(STRIPES));
    String worst = "worst of " + loads.length + " seeds";
    stripes.add(
        worst, x, Estimate.of(StatUtils.max(loads)), expectedFullest(STRIPES * loads.length));
    double[] ratios = lab.sample(SEEDS, () -> collidingPairs(keys, lab.random().nextLong()));
    pairs.add("mean", x, Estimate.mean(ratios), 1);
    pairs.add(
        worst,
        x,
        Estimate.of(StatUtils.max(ratios)),
        1 + Theory.normalMaximum(ratios.length) / Math.sqrt(expectedPairs()));
  }

  private double fullestStripe(long[] keys, long seed) {
    var counts = new int[STRIPES];
    for (long key : keys) {
      counts[(int) (mix.applyAsLong(key, seed) >>> STRIPE_SHIFT) & (STRIPES - 1)]++;
    }
    return (double) IntStream.of(counts).max().orElseThrow() / STRIPE_SLOTS;
  }

  private double collidingPairs(long[] keys, long seed) {
    var counts = new char[BUCKETS * TAGS];
    long colliding = 0;
    for (long key : keys) {
      long hash = mix.applyAsLong(key, seed);
      int bucket = (int) (hash >>> OFFSET_SHIFT) & (BUCKETS - 1);
      colliding += counts[bucket * TAGS + (int) (hash >>> TAG_SHIFT)]++;
    }
    return colliding / expectedPairs();
  }

  private static double expectedPairs() {
    return KEYS * (KEYS - 1.0) / 2 / BUCKETS / TAGS;
  }

  private static double expectedFullest(int stripesSeen) {
    double mean = (double) KEYS / STRIPES;
    return (mean + Theory.normalMaximum(stripesSeen) * Math.sqrt(mean)) / STRIPE_SLOTS;
  }
}
