package io.cuckoomap.bench.jobs;

import java.util.Arrays;
import java.util.Locale;

/**
 * The jobs and their sizes, which keep ConcurrentHashMap busy for about two seconds on two threads.
 * A job's checksum depends on its size alone: not on the map, the threads or their interleaving.
 */
enum WholeJob {
  WORD_COUNT(6_000_000),
  GROUP_BY(12_000_000),
  DEDUP(4_000_000),
  INTERN(4_000_000),
  HASH_JOIN(12_000_000),
  SEQUENTIAL_IDS(4_000_000),
  REGISTRY(150_000_000),
  SHORT_LIVED(1_500_000),
  SESSIONS(3_000_000),
  GRAPH_SEARCH(2_000_000),
  MEMOIZE(20_000_000);

  /** How many items it works through: words, rows, maps and so on. */
  final int items;

  WholeJob(int items) {
    this.items = items;
  }

  static WholeJob named(String label) {
    for (WholeJob job : values()) {
      if (job.label().equals(label)) {
        return job;
      }
    }
    throw new IllegalArgumentException(
        "Unknown job '%s'. Choose from %s"
            .formatted(label, Arrays.stream(values()).map(WholeJob::label).toList()));
  }

  String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Runs the job on so many items, and returns its checksum. */
  long run(MapFactory maps, int threads, int items) {
    try (Workers workers = new Workers(threads)) {
      return switch (this) {
        case WORD_COUNT -> WordCount.run(maps, workers, items);
        case GROUP_BY -> GroupBy.run(maps, workers, items);
        case DEDUP -> Dedup.run(maps, workers, items);
        case INTERN -> Intern.run(maps, workers, items);
        case HASH_JOIN -> HashJoin.run(maps, workers, items);
        case SEQUENTIAL_IDS -> SequentialIds.run(maps, workers, items);
        case REGISTRY -> Registry.run(maps, workers, items);
        case SHORT_LIVED -> ShortLived.run(maps, workers, items);
        case SESSIONS -> Sessions.run(maps, workers, items);
        case GRAPH_SEARCH -> GraphSearch.run(maps, workers, items);
        case MEMOIZE -> Memoize.run(maps, workers, items);
      };
    }
  }
}
