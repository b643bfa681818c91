package io.cuckoomap.bench.maps;

import io.cuckoomap.bench.harness.JmhTrial;
import io.cuckoomap.bench.harness.Step;
import io.cuckoomap.bench.maps.fixture.Access;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * An operation and the keys that it is given. Workloads that share a map run in the order in which
 * they stand here, so that none meets what another left behind: first those that only read, then
 * those that change values, and last those that change which keys are present.
 */
enum Workload {
  HIT(Operation.GET, Access.EQUAL, 0),
  SAME(Operation.GET, Access.STORED, 0),
  DEPENDENT(Operation.GET_DEPENDENT, Access.EQUAL, 0),
  MISS(Operation.GET, Access.ABSENT, 0),
  IN_ORDER(Operation.GET, Access.IN_ORDER, 0),
  GET_ALL(Operation.GET_ALL, Access.EQUAL, 0),
  ITERATE(Operation.NEXT_ENTRY, Access.STORED, 0),
  ITERATE_ALL(Operation.ALL_ENTRIES, Access.STORED, 0),
  ITERATE_VALUES(Operation.ALL_VALUES, Access.STORED, 0),
  FIRST_KEY(Operation.FIRST_KEY, Access.STORED, 0),
  CONTAINS_VALUE(Operation.CONTAINS_VALUE, Access.STORED, 0),
  COMPUTE_HIT(Operation.COMPUTE_IF_ABSENT, Access.EQUAL, 0),
  ZIPF0(Operation.GET_OR_PUT, Access.ZIPF, 0),

  ZIPF10(Operation.GET_OR_PUT, Access.ZIPF, 10),
  ZIPF50(Operation.GET_OR_PUT, Access.ZIPF, 50),
  MIXED(Operation.GET_OR_PUT, Access.EQUAL, 10),
  PUT(Operation.PUT, Access.EQUAL, 100),
  MERGE(Operation.MERGE, Access.EQUAL, 100),
  MERGE_ZIPF(Operation.MERGE, Access.ZIPF, 100),

  TOGGLE(Operation.TOGGLE, Access.TOGGLED, 100),
  COMPUTE_TOGGLE(Operation.TOGGLE_BY_COMPUTING, Access.TOGGLED, 100);

  static final List<Workload> HEADLINE =
      List.of(HIT, SAME, DEPENDENT, MISS, MIXED, PUT, MERGE, TOGGLE, COMPUTE_TOGGLE);

  /** The timed loops of the benchmarks. */
  enum Operation {
    GET,
    GET_DEPENDENT,
    GET_ALL,
    NEXT_ENTRY,
    ALL_ENTRIES,
    ALL_VALUES,
    FIRST_KEY,
    CONTAINS_VALUE,
    COMPUTE_IF_ABSENT,
    GET_OR_PUT,
    PUT,
    MERGE,
    TOGGLE,
    TOGGLE_BY_COMPUTING
  }

  final Operation operation;
  final Access access;
  final int writePercent;

  Workload(Operation operation, Access access, int writePercent) {
    this.operation = operation;
    this.access = access;
    this.writePercent = writePercent;
  }

  /** Returns the workload of each iteration of a fork. */
  static List<Workload> parse(String schedule) {
    return Arrays.stream(schedule.split(",")).map(Workload::valueOf).toList();
  }

  /** Returns this workload as a step of a benchmark. */
  @SuppressWarnings("EnumOrdinal") // The constants stand in the order in which they must run.
  Step on(JmhTrial fixture) {
    return new Step(fixture, name(), ordinal());
  }

  /** Returns its part of a cell's name. */
  String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Returns whether a map that is not thread-safe can run it. */
  boolean isReadOnly() {
    return writePercent == 0 && this != COMPUTE_HIT;
  }
}
