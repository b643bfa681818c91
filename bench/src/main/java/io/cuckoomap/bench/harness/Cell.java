package io.cuckoomap.bench.harness;

import java.util.List;

/**
 * One workload on one set of data.
 *
 * @param name what {@code --filter} matches, by custom {@code data/workload}
 * @param threads how many threads run it, unless {@code --threads} is given
 * @param implementations the subjects and peers that are able to run it
 * @param mostRounds the most rounds that it gets, unless {@code --rounds} is given
 */
public record Cell(
    String name, int threads, List<String> implementations, Trial trial, int mostRounds) {
  public static final int CORES = Runtime.getRuntime().availableProcessors();

  public Cell(String name, int threads, List<String> implementations, Trial trial) {
    this(name, threads, implementations, trial, Integer.MAX_VALUE);
  }

  /** Returns this cell for a suite that has no time to repeat it. */
  public Cell inOneRound() {
    return new Cell(name, threads, implementations, trial, 1);
  }
}
