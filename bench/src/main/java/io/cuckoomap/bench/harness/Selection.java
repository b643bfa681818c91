package io.cuckoomap.bench.harness;

import static java.util.Objects.requireNonNullElse;

import io.cuckoomap.bench.report.Comparison.Row;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say which forks are run. */
public final class Selection {
  @Option(
      names = "--filter",
      paramLabel = "REGEX",
      description = "Only the cells whose name contains a match, as in 'long3m/(hit|miss)$'.")
  Pattern filter = Pattern.compile("");

  @Option(
      names = "--subjects",
      paramLabel = "NAME",
      split = ",",
      description = "Put these in the numerator of the ratios. Default: the suite's own.")
  List<String> subjects = new ArrayList<>();

  @Option(
      names = "--peers",
      paramLabel = "NAME",
      split = ",",
      description =
          "Compare with these peers. 'release' is the last release's map. Default: the suite's own.")
  List<String> peers = new ArrayList<>();

  @Option(
      names = "--threads",
      paramLabel = "N",
      split = ",",
      description =
          "Thread counts. 1,1x,4x is one, one a core and four a core. Default: the cell's.")
  List<String> threads = new ArrayList<>();

  @Option(
      names = "--rounds",
      paramLabel = "N",
      description = "Forks of each implementation for a cell. Default: the suite's own.")
  @Nullable Integer rounds;

  @Option(
      names = "--other-rounds",
      paramLabel = "N",
      description = "Rounds of every peer but the first. Default: --rounds if given, otherwise 1.")
  @Nullable Integer otherRounds;

  /** Returns the jobs that these options leave of the suites: at least one. */
  public List<Job> jobs(List<Suite> suites) {
    validate(suites);
    int others = requireNonNullElse(otherRounds, requireNonNullElse(rounds, 1));
    List<Job> jobs = new ArrayList<>();
    for (Suite suite : suites) {
      // Cells that differ only in their thread count become one under --threads.
      Set<Row> rows = new HashSet<>();
      for (Cell cell : suite.cells()) {
        List<String> ours = able(cell, subjects.isEmpty() ? suite.subjects() : subjects);
        List<String> rivals = new ArrayList<>(able(cell, peers.isEmpty() ? suite.peers() : peers));
        rivals.removeAll(ours);
        if (filter.matcher(cell.name()).find() && !ours.isEmpty() && !rivals.isEmpty()) {
          int count = requireNonNullElse(rounds, Math.min(suite.rounds(), cell.mostRounds()));
          for (int threadCount : threadCounts(cell)) {
            if (rows.add(new Row(cell.name(), threadCount))) {
              jobs.add(new Job(suite, cell, threadCount, ours, rivals, count, others));
            }
          }
        }
      }
    }
    if (jobs.isEmpty()) {
      throw new IllegalArgumentException(
          "No cell matches --filter, --subjects and --peers. See --list.");
    }
    return jobs;
  }

  private void validate(List<Suite> suites) {
    if ((rounds != null && rounds < 1) || (otherRounds != null && otherRounds < 1)) {
      throw new IllegalArgumentException("--rounds and --other-rounds must be at least 1");
    }
    List<String> known =
        suites.stream()
            .flatMap(suite -> suite.cells().stream())
            .flatMap(cell -> cell.implementations().stream())
            .distinct()
            .toList();
    for (String name : Stream.concat(subjects.stream(), peers.stream()).toList()) {
      if (!known.contains(name)) {
        throw new IllegalArgumentException(
            "Unknown implementation '" + name + "'. Choose from " + known);
      }
    }
  }

  private static List<String> able(Cell cell, List<String> implementations) {
    return implementations.stream().distinct().filter(cell.implementations()::contains).toList();
  }

  private List<Integer> threadCounts(Cell cell) {
    return threads.isEmpty() || !cell.trial().isThreaded()
        ? List.of(cell.threads())
        : threads.stream().map(Selection::parseThreads).distinct().toList();
  }

  private static int parseThreads(String text) {
    if (!text.matches("[1-9]\\d{0,3}x?")) {
      throw new IllegalArgumentException("--threads takes counts such as 1, 8 or 4x, not " + text);
    }
    return Integer.parseInt(text.replace("x", "")) * (text.endsWith("x") ? Cell.CORES : 1);
  }
}
