package io.cuckoomap.bench.maps;

import io.cuckoomap.bench.maps.fixture.Values;
import java.util.List;

/** A thread's place in the schedule of workloads, in its keys and in the {@link Values}. */
abstract class Cursor {
  /** How many operations one call of a benchmark makes. Choosing their loop then costs little. */
  static final int OPERATIONS = 256;

  /** How many keys one {@code getAll} is given. */
  static final int BATCH = 64;

  Workload workload = Workload.HIT;

  /** A mixed workload writes the values below this, and reads in place of the others. */
  int writeBelow;

  private int iteration;
  private int key;
  private int value;

  final void beginIteration(List<Workload> schedule) {
    workload = schedule.get(iteration++);
    writeBelow = Values.percentile(workload.writePercent);
  }

  final int nextKeyIndex(int length) {
    int next = key + 1;
    key = next < length ? next : 0;
    return key;
  }

  final int nextValueIndex() {
    int next = value + 1;
    value = next < Values.COUNT ? next : 0;
    return value;
  }

  /**
   * Makes the next key wait for a value. No value is negative, so the cursor stays where it is, but
   * neither the compiler nor the processor can know that.
   */
  final void dependOn(long result) {
    key += (int) (result >>> 63);
  }
}
