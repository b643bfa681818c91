package io.cuckoomap.bench.maps;

import io.cuckoomap.bench.harness.ProgramTrial;
import io.cuckoomap.bench.maps.fixture.Filling;
import io.cuckoomap.bench.maps.fixture.KeyType;
import io.cuckoomap.bench.maps.fixture.MapKind;
import io.cuckoomap.bench.maps.fixture.Values;
import java.util.List;
import java.util.Map;
import org.HdrHistogram.Histogram;

/** Times every put of one thread while a map grows from empty. */
public final class GrowthLatency {
  private static final long LONGEST_NANOS = 600_000_000_000L;

  private GrowthLatency() {}

  /** Takes the map's name, a thread count that is ignored, and the size. */
  public static void main(String[] args) {
    MapKind kind = MapKind.named(args[0]);
    Object[] keys = Filling.keys(KeyType.LONG, Integer.parseInt(args[2]));
    Histogram nanos = new Histogram(LONGEST_NANOS, 3);
    for (int round = 0; round < 10; round++) {
      timePuts(kind.create(), keys, Math.min(keys.length, 100_000), nanos);
    }
    nanos.reset();
    System.gc();

    timePuts(kind.create(), keys, keys.length, nanos);
    for (String percentile : List.of("50", "99", "99.9", "99.99")) {
      long value = nanos.getValueAtPercentile(Double.parseDouble(percentile));
      ProgramTrial.report("/p" + percentile, value / 1e3);
    }
    ProgramTrial.report("/max", nanos.getMaxValue() / 1e3);
  }

  private static void timePuts(
      Map<Object, Integer> map, Object[] keys, int count, Histogram nanos) {
    for (int id = 0; id < count; id++) {
      long start = System.nanoTime();
      map.put(keys[id], Values.INTEGERS[id % Values.COUNT]);
      nanos.recordValue(System.nanoTime() - start);
    }
  }
}
