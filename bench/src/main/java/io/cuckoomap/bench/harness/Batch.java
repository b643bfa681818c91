package io.cuckoomap.bench.harness;

import io.cuckoomap.bench.harness.Trial.Reading;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Jobs that share their forks: the {@link Step steps} of one fixture, or any other job alone. */
record Batch(List<Job> jobs) {

  /** One JVM, which runs these jobs in turn for one implementation. */
  record Fork(String implementation, List<Job> jobs) {
    /** Returns the readings of each job. */
    List<List<Reading>> measure(Settings settings) throws IOException, InterruptedException {
      Job first = jobs.get(0);
      if (jobs.size() == 1) {
        return List.of(first.cell().trial().measure(implementation, first.threads(), settings));
      }
      List<Step> steps = jobs.stream().map(job -> (Step) job.cell().trial()).toList();
      return Step.measure(steps, implementation, first.threads(), settings);
    }

    double expectedSeconds(Settings settings) {
      double eachFurtherStep = settings.warmupSeconds + settings.measuredSeconds;
      return jobs.get(0).cell().trial().expectedSeconds(settings)
          + (jobs.size() - 1) * eachFurtherStep;
    }
  }

  static List<Batch> of(List<Job> jobs) {
    Map<Object, List<Job>> groups = new LinkedHashMap<>();
    for (Job job : jobs) {
      Object key =
          job.cell().trial() instanceof Step step
              ? List.of(job.suite().name(), step.fixture(), job.threads())
              : job;
      groups.computeIfAbsent(key, unused -> new ArrayList<>()).add(job);
    }
    Comparator<Job> byRank =
        Comparator.comparingInt(job -> job.cell().trial() instanceof Step step ? step.rank() : 0);
    return groups.values().stream()
        .map(group -> new Batch(group.stream().sorted(byRank).toList()))
        .toList();
  }

  /**
   * Returns the forks in order. Every second round runs backwards, so that a drift in the machine's
   * speed favours nobody.
   */
  List<Fork> forks() {
    List<Fork> forks = new ArrayList<>();
    for (int round = 0; round < jobs.get(0).rounds(); round++) {
      Map<String, List<Job>> entered = new LinkedHashMap<>();
      for (Job job : jobs) {
        for (String implementation : job.entrants(round)) {
          entered.computeIfAbsent(implementation, unused -> new ArrayList<>()).add(job);
        }
      }
      int first = forks.size();
      entered.forEach((implementation, own) -> forks.add(new Fork(implementation, own)));
      if (round % 2 == 1) {
        Collections.reverse(forks.subList(first, forks.size()));
      }
    }
    return forks;
  }

  double expectedSeconds(Settings settings) {
    return forks().stream().mapToDouble(fork -> fork.expectedSeconds(settings)).sum();
  }
}
