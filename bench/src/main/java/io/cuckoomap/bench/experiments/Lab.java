package io.cuckoomap.bench.experiments;

import io.cuckoomap.bench.experiments.plot.Estimate;
import io.cuckoomap.bench.schemes.ClassicCuckoo;
import io.cuckoomap.bench.schemes.ClassicCuckoo.Layout;
import io.cuckoomap.bench.schemes.HashFamily;
import io.cuckoomap.bench.schemes.HashSource;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * An experiment's source of randomness and trials.
 *
 * @param effort what every number of trials is multiplied by
 * @param progress told of each finished batch of trials
 */
record Lab(SplittableRandom random, double effort, Runnable progress) {

  /** Returns distinct random keys. */
  long[] keys(int count) {
    var keys = new long[count];
    for (int i = 0; i < count; i++) {
      keys[i] = random.nextLong();
    }
    return keys;
  }

  /**
   * Returns functions for fresh {@link #keys}. The keys bring the randomness that the theory
   * assumes, so the cheapest family serves; {@link Families} checks that.
   */
  HashSource hashes() {
    return new HashSource(HashFamily.multiplyShift(), random);
  }

  /** Returns two tables of m slots each, in which an insert fails only if it must. */
  ClassicCuckoo twoTables(int m) {
    return ClassicCuckoo.exhaustive(Layout.TWO_TABLES, 2 * m, hashes());
  }

  /** Returns how often an event happens. */
  Estimate chance(double trials, BooleanSupplier event) {
    double[] outcomes = sample(trials, () -> event.getAsBoolean() ? 1 : 0);
    return Estimate.share((long) DoubleStream.of(outcomes).sum(), outcomes.length);
  }

  /** Returns the outcome of each trial. */
  double[] sample(double trials, DoubleSupplier trial) {
    double[] outcomes = DoubleStream.generate(trial).limit(scaled(trials)).toArray();
    progress.run();
    return outcomes;
  }

  /** Returns the mean of each of the quantities that a trial measures. */
  Estimate[] means(double trials, Supplier<double[]> trial) {
    double[][] outcomes = Stream.generate(trial).limit(scaled(trials)).toArray(double[][]::new);
    progress.run();
    var means = new Estimate[outcomes[0].length];
    for (int i = 0; i < means.length; i++) {
      int column = i;
      means[i] = Estimate.mean(Stream.of(outcomes).mapToDouble(row -> row[column]).toArray());
    }
    return means;
  }

  /** Returns the largest size to try. A quick run leaves out the largest tables. */
  int upTo(int size) {
    return (int) Math.max(1 << 12, size * Math.min(1, effort));
  }

  /** An interval needs two trials. */
  private long scaled(double trials) {
    return Math.max(2, Math.round(trials * effort));
  }
}
