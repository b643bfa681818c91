package io.cuckoomap.bench.jobs;

import java.util.Map;
import java.util.concurrent.ConcurrentMap;

/**
 * Memoizes a cheap function of 130,000 arguments, drawn by Zipf's law, with {@code
 * computeIfAbsent}. A report walks all the entries a hundred times along the way.
 */
final class Memoize {
  private static final int OCTAVES = 17;
  private static final int REPORTS = 100;

  private Memoize() {}

  static long run(MapFactory maps, Workers workers, int calls) {
    ConcurrentMap<Long, Long> results = maps.create();
    int callsAReport = Math.max(1, calls / REPORTS);
    long checksum = 0;
    for (int report = 0; report < REPORTS; report++) {
      int first = report * callsAReport;
      checksum += workers.sum(callsAReport, (from, to) -> call(results, first + from, first + to));
      // Between the calls, or a race would decide which entries it sees.
      checksum += report(results);
    }
    return checksum + results.size();
  }

  private static long call(ConcurrentMap<Long, Long> results, int from, int to) {
    long sum = 0;
    for (int i = from; i < to; i++) {
      long argument = Draws.bits(Draws.zipf(Draws.bits(i), OCTAVES));
      sum += results.computeIfAbsent(argument, Draws::bits);
    }
    return sum;
  }

  private static long report(ConcurrentMap<Long, Long> results) {
    long sum = 0;
    for (Map.Entry<Long, Long> entry : results.entrySet()) {
      sum += entry.getKey() ^ entry.getValue();
    }
    return sum;
  }
}
