package io.cuckoomap.bench.maps;

import static io.cuckoomap.bench.maps.Shape.LONG_100;
import static io.cuckoomap.bench.maps.Shape.LONG_10K;
import static io.cuckoomap.bench.maps.Shape.LONG_1M;
import static io.cuckoomap.bench.maps.Shape.LONG_3M;
import static io.cuckoomap.bench.maps.Workload.HIT;
import static io.cuckoomap.bench.maps.Workload.MERGE;
import static io.cuckoomap.bench.maps.Workload.MISS;
import static io.cuckoomap.bench.maps.Workload.MIXED;
import static io.cuckoomap.bench.maps.Workload.PUT;
import static io.cuckoomap.bench.maps.Workload.TOGGLE;

import io.cuckoomap.bench.harness.Cell;
import io.cuckoomap.bench.harness.Suite;
import io.cuckoomap.bench.maps.fixture.MapKind;
import java.util.ArrayList;
import java.util.List;

/** CuckooHashMap at a steady size. */
public final class MapSuites {
  /** One round each way round: the fewest that cancel a steady drift. */
  public static final int ROUNDS = 2;

  private MapSuites() {}

  public static List<Suite> all() {
    return List.of(headline(), records(), workloads(), iteration(), keys(), threads(), shared());
  }

  /** Returns the steady-size and memory cells of the comparison that runs by default. */
  public static List<Cell> quickCells() {
    List<Cell> cells =
        new ArrayList<>(product(List.of(LONG_100, LONG_10K), List.of(HIT, MISS, MIXED, MERGE)));
    // Filling the large maps a second time would take the run to three minutes.
    product(List.of(LONG_3M, Shape.STRING_1M), List.of(HIT, MISS, MIXED))
        .forEach(cell -> cells.add(cell.inOneRound()));
    MemorySuites.quickCells().forEach(cell -> cells.add(cell.inOneRound()));
    return cells;
  }

  /** Returns a suite whose default peer is ConcurrentHashMap alone. */
  public static Suite besideChm(String name, String title, int rounds, List<Cell> cells) {
    return new Suite(name, title, List.of("cuckoo"), List.of("chm"), rounds, cells);
  }

  private static Suite headline() {
    return new Suite(
        "headline",
        "Four shapes by nine workloads",
        List.of("cuckoo"),
        List.of("chm", "nbhm", "eclipse", "fastutil"),
        ROUNDS,
        product(Shape.HEADLINE, Workload.HEADLINE));
  }

  private static Suite records() {
    List<Cell> cells = product(List.of(Shape.RECORD_10K, Shape.RECORD_1M), Workload.HEADLINE);
    return besideChm("records", "Record keys in the headline workloads", ROUNDS, cells);
  }

  private static Suite iteration() {
    List<Cell> cells =
        List.of(
            Shape.LONG_200.costCell(Workload.ITERATE_ALL),
            Shape.LONG_200.costCell(Workload.ITERATE_VALUES),
            Shape.LONG_200.costCell(Workload.CONTAINS_VALUE),
            Shape.LONG_200K.costCell(Workload.FIRST_KEY));
    return besideChm("iteration", "Short traversals", ROUNDS, cells);
  }

  private static Suite workloads() {
    List<Cell> cells =
        List.of(
            LONG_1M.cell(Workload.ZIPF0),
            LONG_1M.cell(Workload.ZIPF10),
            LONG_1M.cell(Workload.ZIPF50),
            LONG_10K.cell(MERGE),
            LONG_1M.cell(Workload.MERGE_ZIPF),
            LONG_1M.cell(Workload.COMPUTE_HIT),
            LONG_10K.cell(Workload.COMPUTE_TOGGLE),
            LONG_3M.cell(Workload.GET_ALL),
            LONG_1M.cell(Workload.ITERATE));
    return besideChm("workloads", "Skew, functions, batches and iteration", ROUNDS, cells);
  }

  private static Suite keys() {
    List<Cell> cells =
        List.of(
            Shape.INTEGER_1M.cell(HIT),
            Shape.INTEGER_1M.cell(Workload.IN_ORDER),
            Shape.INTERLEAVED_3M.cell(HIT),
            Shape.POINT_250K.cell(HIT),
            Shape.POINT_250K.cell(PUT),
            Shape.COLLIDING_64K.cell(HIT),
            Shape.COLLIDING_64K.cell(TOGGLE));
    return besideChm("keys", "Sequential, interleaved and colliding keys", ROUNDS, cells);
  }

  private static Suite threads() {
    List<Cell> cells =
        List.of(1, Cell.CORES, 4 * Cell.CORES).stream()
            .distinct()
            .map(n -> LONG_1M.cell(Workload.ZIPF50, n, MapKind.CONCURRENT))
            .toList();
    return besideChm("threads", "Zipf keys and 50% writes, by thread count", ROUNDS, cells);
  }

  private static Suite shared() {
    // A small map, so that no cache miss hides a slower call.
    List<String> maps = List.of("cuckoo-shared", "cuckoo");
    List<Cell> cells = new ArrayList<>();
    for (Workload workload : List.of(HIT, PUT, TOGGLE)) {
      cells.add(LONG_10K.cell(workload, Cell.CORES, maps));
    }
    String title = "CuckooHashMap after both long maps ran in its JVM, beside itself alone";
    return new Suite("shared", title, List.of("cuckoo-shared"), List.of("cuckoo"), 3, cells);
  }

  private static List<Cell> product(List<Shape> shapes, List<Workload> workloads) {
    return shapes.stream().flatMap(shape -> workloads.stream().map(shape::cell)).toList();
  }
}
