package io.cuckoomap.bench.jobs;

import io.cuckoomap.bench.harness.Cell;
import io.cuckoomap.bench.harness.Suite;
import io.cuckoomap.bench.maps.MapSuites;
import io.cuckoomap.bench.maps.fixture.MapKind;
import java.util.List;
import java.util.stream.Stream;

/** CuckooHashMap in whole jobs. */
public final class WholeJobSuites {
  /** Not one a core, so that machines of any size run the same jobs. */
  private static final int THREADS = 2;

  private WholeJobSuites() {}

  public static List<Suite> all() {
    List<Cell> cells =
        Stream.of(WholeJob.values()).map(job -> cell(job.label(), job, job.items)).toList();
    return List.of(
        MapSuites.besideChm("jobs", "Whole jobs, each in a fresh JVM", MapSuites.ROUNDS, cells));
  }

  /** Returns three jobs at half their size, which is what the default run has time for. */
  public static List<Cell> quickCells() {
    return Stream.of(WholeJob.WORD_COUNT, WholeJob.DEDUP, WholeJob.SHORT_LIVED)
        .map(job -> cell(job.label() + "/half", job, job.items / 2))
        .toList();
  }

  private static Cell cell(String name, WholeJob job, int items) {
    return new Cell(name, THREADS, MapKind.CONCURRENT, new WholeJobTrial(job, items));
  }
}
