package io.cuckoomap.bench;

import io.cuckoomap.bench.cache.CacheSuites;
import io.cuckoomap.bench.experiments.timing.DictionarySuites;
import io.cuckoomap.bench.harness.Cell;
import io.cuckoomap.bench.harness.Suite;
import io.cuckoomap.bench.jcache.JCacheSuites;
import io.cuckoomap.bench.jobs.WholeJobSuites;
import io.cuckoomap.bench.maps.GrowthSuites;
import io.cuckoomap.bench.maps.LongSuites;
import io.cuckoomap.bench.maps.MapSuites;
import io.cuckoomap.bench.maps.MemorySuites;
import java.util.ArrayList;
import java.util.List;

/** Every suite that {@code bench/run} knows. A new one needs only a line here. */
final class Suites {
  private Suites() {}

  static List<Suite> all() {
    List<Suite> suites = new ArrayList<>();
    suites.addAll(MapSuites.all());
    suites.addAll(WholeJobSuites.all());
    suites.addAll(GrowthSuites.all());
    suites.addAll(LongSuites.all());
    suites.addAll(MemorySuites.all());
    suites.addAll(CacheSuites.all());
    suites.addAll(JCacheSuites.all());
    suites.addAll(DictionarySuites.all());
    return suites;
  }

  /** Returns the comparison that runs by default. */
  private static Suite quick() {
    List<Cell> cells = new ArrayList<>(MapSuites.quickCells());
    cells.addAll(WholeJobSuites.quickCells());
    return MapSuites.besideChm(
        "quick", "CuckooHashMap (cuckoo) beside ConcurrentHashMap (chm)", MapSuites.ROUNDS, cells);
  }

  /** Returns the quick comparison too, which only samples the cells of the others. */
  static List<Suite> known() {
    List<Suite> suites = all();
    suites.add(0, quick());
    return suites;
  }

  /** Returns the suites of these names, or the quick comparison if there are none. */
  static List<Suite> named(List<String> names) {
    if (names.isEmpty()) {
      return List.of(quick());
    }
    return names.equals(List.of("all"))
        ? all()
        : names.stream().distinct().map(Suites::named).toList();
  }

  private static Suite named(String name) {
    List<Suite> suites = known();
    for (Suite suite : suites) {
      if (suite.name().equals(name)) {
        return suite;
      }
    }
    throw new IllegalArgumentException(
        "Unknown suite '%s'. Choose 'all' alone, or from %s"
            .formatted(name, suites.stream().map(Suite::name).toList()));
  }
}
