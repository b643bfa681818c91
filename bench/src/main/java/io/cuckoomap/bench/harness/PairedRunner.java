package io.cuckoomap.bench.harness;

import io.cuckoomap.bench.harness.Batch.Fork;
import io.cuckoomap.bench.harness.Trial.Reading;
import io.cuckoomap.bench.report.Comparison;
import io.cuckoomap.bench.report.Comparison.Match;
import io.cuckoomap.bench.report.Comparison.Round;
import io.cuckoomap.bench.report.Comparison.Row;
import io.cuckoomap.bench.report.Markdown;
import io.cuckoomap.bench.report.ResultFolder;
import io.cuckoomap.bench.report.Results;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Runs jobs, pairs the forks of each round, and saves every job as soon as its forks end. */
public record PairedRunner(Settings settings, ResultFolder folder, PrintWriter progress) {

  /** Returns what this run measured, suite by suite. */
  public List<Results> run(List<Job> jobs) throws IOException, InterruptedException {
    if (jobs.stream().flatMap(job -> job.entrants(0).stream()).anyMatch(Release::provides)) {
      // A missing commit stops the run before any time is spent.
      progress.printf("The last release's classes are in %s%n", Release.last().classes());
    }
    String environment = settings.describeEnvironment();
    double expected = expectedSeconds(jobs, settings);
    progress.printf("This takes about %s (minutes:seconds).%n", clock(expected));

    Map<String, Results> bySuite = new LinkedHashMap<>();
    long start = System.nanoTime();
    double expectedSoFar = 0;
    List<Batch> batches = Batch.of(jobs);
    for (int i = 0; i < batches.size(); i++) {
      Batch batch = batches.get(i);
      Suite suite = batch.jobs().get(0).suite();
      progress.printf("[%d/%d] %s ", i + 1, batches.size(), suite.name());
      Map<Job, Map<String, List<List<Reading>>>> readings = measure(batch);

      expectedSoFar += batch.expectedSeconds(settings);
      double elapsed = (System.nanoTime() - start) / 1e9;
      progress.printf(
          " %s gone, %s left%n",
          clock(elapsed), clock(elapsed / expectedSoFar * (expected - expectedSoFar)));
      for (Job job : batch.jobs()) {
        List<Comparison> comparisons = pair(job, readings.getOrDefault(job, Map.of()), environment);
        Results results = new Results(suite.name(), suite.title(), comparisons);
        folder.merge(results);
        bySuite.merge(suite.name(), results, (older, newer) -> older.with(newer.comparisons()));
        Comparison first = comparisons.get(0);
        progress.printf(
            "  %s x%d %s%n", first.row().name(), job.threads(), Markdown.ratioWithSpread(first));
      }
    }
    return List.copyOf(bySuite.values());
  }

  /** Returns roughly how long the jobs take. */
  public static double expectedSeconds(List<Job> jobs, Settings settings) {
    return Batch.of(jobs).stream().mapToDouble(batch -> batch.expectedSeconds(settings)).sum();
  }

  /** Returns the readings of each job, by implementation and then round by round. */
  private Map<Job, Map<String, List<List<Reading>>>> measure(Batch batch)
      throws IOException, InterruptedException {
    Map<Job, Map<String, List<List<Reading>>>> readings = new HashMap<>();
    for (Fork fork : batch.forks()) {
      List<List<Reading>> measured = fork.measure(settings);
      for (int i = 0; i < fork.jobs().size(); i++) {
        readings
            .computeIfAbsent(fork.jobs().get(i), unused -> new HashMap<>())
            .computeIfAbsent(fork.implementation(), unused -> new ArrayList<>())
            .add(measured.get(i));
      }
      progress.printf(".");
    }
    return readings;
  }

  private static List<Comparison> pair(
      Job job, Map<String, List<List<Reading>>> readings, String environment) {
    List<Comparison> comparisons = new ArrayList<>();
    for (String subject : job.subjects()) {
      List<List<Reading>> ours = readings.getOrDefault(subject, List.of());
      for (String peer : job.peers()) {
        List<List<Reading>> theirs = readings.getOrDefault(peer, List.of());
        for (int i = 0; i < ours.get(0).size(); i++) {
          List<Round> rounds = new ArrayList<>();
          for (int round = 0; round < theirs.size(); round++) {
            rounds.add(new Round(ours.get(round).get(i).value(), theirs.get(round).get(i).value()));
          }
          Reading reading = ours.get(0).get(i);
          Row row = new Row(job.cell().name() + reading.detail(), job.threads());
          comparisons.add(
              new Comparison(row, reading.metric(), new Match(subject, peer), rounds, environment));
        }
      }
    }
    return comparisons;
  }

  /** Formats a duration as minutes and seconds. */
  public static String clock(double seconds) {
    long whole = Math.round(seconds);
    return String.format(Locale.ROOT, "%d:%02d", whole / 60, whole % 60);
  }
}
