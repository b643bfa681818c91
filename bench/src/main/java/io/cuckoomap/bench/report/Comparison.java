package io.cuckoomap.bench.report;

import java.util.List;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/**
 * One quantity, measured in turn for a subject and a peer.
 *
 * @param environment the JVM, machine and settings, in words
 */
public record Comparison(
    Row row, Metric metric, Match match, List<Round> rounds, String environment) {

  /** A line of a table. */
  public record Row(String name, int threads) {}

  /** Who is compared. Ratios are the subject's value over the peer's. */
  public record Match(String subject, String peer) {
    String label() {
      return subject + " / " + peer;
    }
  }

  /** The values of two forks that ran close together. */
  public record Round(double subject, double peer) {}

  DescriptiveStatistics ratios() {
    return new DescriptiveStatistics(
        rounds.stream().mapToDouble(round -> round.subject() / round.peer()).toArray());
  }

  /** Returns the median over the rounds. */
  public double medianRatio() {
    return ratios().getPercentile(50);
  }

  boolean measuresSameAs(Comparison other) {
    return row.equals(other.row) && metric.equals(other.metric) && match.equals(other.match);
  }
}
