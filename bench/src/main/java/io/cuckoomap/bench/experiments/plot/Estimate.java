package io.cuckoomap.bench.experiments.plot;

import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.apache.commons.math3.stat.interval.ConfidenceInterval;
import org.apache.commons.math3.stat.interval.IntervalUtils;

/** A measured value with its 95% confidence interval. */
public record Estimate(double value, double low, double high) {
  /** Returns a value that has no interval. */
  public static Estimate of(double value) {
    return new Estimate(value, value, value);
  }

  /** Returns the mean of independent samples, with Student's interval. */
  public static Estimate mean(double... samples) {
    var statistics = new DescriptiveStatistics(samples);
    double mean = statistics.getMean();
    double margin =
        new TDistribution(samples.length - 1).inverseCumulativeProbability(0.975)
            * statistics.getStandardDeviation()
            / Math.sqrt(samples.length);
    return new Estimate(mean, mean - margin, mean + margin);
  }

  /** Returns the chance of an event, with Wilson's interval, which holds for rare events too. */
  public static Estimate share(long events, int trials) {
    ConfidenceInterval interval =
        IntervalUtils.getWilsonScoreInterval(trials, Math.toIntExact(events), 0.95);
    return new Estimate(
        (double) events / trials,
        events == 0 ? 0 : interval.getLowerBound(),
        events == trials ? 1 : interval.getUpperBound());
  }
}
