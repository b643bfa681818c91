package io.cuckoomap.bench.maps;

import io.cuckoomap.bench.harness.ProgramTrial;
import io.cuckoomap.bench.maps.fixture.Access;
import io.cuckoomap.bench.maps.fixture.Filling;
import io.cuckoomap.bench.maps.fixture.KeyType;
import io.cuckoomap.bench.maps.fixture.MapKind;
import io.cuckoomap.bench.maps.fixture.Values;
import java.util.Arrays;
import java.util.Map;

/**
 * Times the operations of one thread at rising sizes of one map, which is filled only once. Under a
 * collector, filling it with 30M entries would take minutes.
 */
public final class OperationCost {
  private static final int WARMUP_OPERATIONS = 500_000;
  private static final int OPERATIONS = 2_000_000;

  /** Short calls get the loop compiled as a method, not replaced on the stack. */
  private static final int CHUNK = 1000;

  private OperationCost() {}

  /** Takes the map's name, a thread count that is ignored, and rising sizes in millions. */
  public static void main(String[] args) {
    int[] millions = Arrays.stream(args).skip(2).mapToInt(Integer::parseInt).toArray();
    MapKind kind = MapKind.named(args[0]);
    kind.warmUp();
    Object[] keys = Filling.keys(KeyType.LONG, millions[millions.length - 1] * 1_000_000);
    Map<Object, Integer> map = kind.create();
    for (int million : millions) {
      int size = million * 1_000_000;
      Filling.insert(map, keys, map.size(), size);
      Filling.settle(map, keys, 0, size);
      for (Workload workload : new Workload[] {Workload.HIT, Workload.MISS, Workload.PUT}) {
        ProgramTrial.report(million + "m/" + workload.label(), nanosEach(map, workload));
      }
    }
  }

  private static double nanosEach(Map<Object, Integer> map, Workload workload) {
    int[] ids = workload.access.draw(map.size(), 1)[0];
    Object[] keys = new Object[WARMUP_OPERATIONS + OPERATIONS];
    Arrays.setAll(keys, i -> KeyType.LONG.create(ids[i % ids.length]));

    long start = 0;
    int found = 0;
    for (int from = 0; from < keys.length; from += CHUNK) {
      if (from == WARMUP_OPERATIONS) {
        start = System.nanoTime();
      }
      found += workload.isReadOnly() ? get(map, keys, from) : put(map, keys, from);
    }
    long nanos = System.nanoTime() - start;
    if (found != (workload.access == Access.ABSENT ? 0 : keys.length)) {
      throw new IllegalStateException(workload.label() + " found " + found + " keys");
    }
    return (double) nanos / OPERATIONS;
  }

  private static int get(Map<Object, Integer> map, Object[] keys, int from) {
    int found = 0;
    for (int i = from; i < from + CHUNK; i++) {
      found += map.get(KeyType.LONG.cast(keys[i])) == null ? 0 : 1;
    }
    return found;
  }

  private static int put(Map<Object, Integer> map, Object[] keys, int from) {
    int found = 0;
    for (int i = from; i < from + CHUNK; i++) {
      Integer value = Values.INTEGERS[i % Values.COUNT];
      found += map.put(KeyType.LONG.cast(keys[i]), value) == null ? 0 : 1;
    }
    return found;
  }
}
