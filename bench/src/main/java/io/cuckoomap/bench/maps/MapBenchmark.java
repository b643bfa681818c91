package io.cuckoomap.bench.maps;

import static io.cuckoomap.bench.maps.Cursor.BATCH;
import static io.cuckoomap.bench.maps.Cursor.OPERATIONS;
import static org.openjdk.jmh.annotations.CompilerControl.Mode.DONT_INLINE;

import io.cuckoomap.CuckooHashMap;
import io.cuckoomap.bench.maps.fixture.Access;
import io.cuckoomap.bench.maps.fixture.Filling;
import io.cuckoomap.bench.maps.fixture.KeyType;
import io.cuckoomap.bench.maps.fixture.MapKind;
import io.cuckoomap.bench.maps.fixture.Values;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.CompilerControl;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.Blackhole;
import org.openjdk.jmh.infra.ThreadParams;

/** Operations on a map with object keys, at a steady size. */
@State(Scope.Benchmark)
public class MapBenchmark {
  @Param("cuckoo")
  public String implementation = "";

  @Param("LONG")
  public KeyType keyType = KeyType.LONG;

  @Param("10000")
  public int size;

  /** See {@link io.cuckoomap.bench.harness.Step}. */
  @Param("HIT")
  public String schedule = "";

  /** Whether each key is made just before its put, so that it lies next to its node, if any. */
  @Param("false")
  public boolean interleaved;

  private Map<Object, Integer> map = Map.of();
  private List<Workload> workloads = List.of();
  private final Map<Access, Object[][]> keysByThread = new EnumMap<>(Access.class);

  /** One thread's keys. */
  @State(Scope.Thread)
  public static class Keys extends Cursor {
    private final @Nullable Integer[] out = new Integer[BATCH];
    private KeyType type = KeyType.LONG;
    private Object[] keys = {};
    private Object[][] batches = {};
    private Iterator<Map.Entry<Object, Integer>> entries = Collections.emptyIterator();

    @Setup(Level.Iteration)
    public void setUp(MapBenchmark benchmark, ThreadParams thread) {
      beginIteration(benchmark.workloads);
      type = benchmark.keyType;
      keys =
          Objects.requireNonNull(benchmark.keysByThread.get(workload.access))[
              thread.getThreadIndex()];
      if (workload == Workload.GET_ALL && batches.length == 0) {
        batches = new Object[keys.length / BATCH][];
        Arrays.setAll(batches, i -> Arrays.copyOfRange(keys, i * BATCH, (i + 1) * BATCH));
      }
    }

    /** Fails the fork if the workload was not what it claims to be. */
    @TearDown(Level.Iteration)
    public void check(MapBenchmark benchmark) {
      int size = benchmark.size;
      boolean toggled = workload.access == Access.TOGGLED;
      // Toggling moves the size of a small map by chance.
      double leeway = toggled ? size / 10.0 + 5 * Math.sqrt(size) : 0;
      if (Math.abs(benchmark.map.size() - size) > leeway) {
        throw new IllegalStateException(
            "The size went from " + size + " to " + benchmark.map.size());
      }
      if (!toggled && benchmark.map.containsKey(keys[0]) == (workload.access == Access.ABSENT)) {
        throw new IllegalStateException("Hits and misses are the wrong way round");
      }
    }

    Object next() {
      return type.cast(keys[nextKeyIndex(keys.length)]);
    }

    Object[] nextBatch() {
      return batches[nextKeyIndex(batches.length)];
    }

    Integer nextValue() {
      return Values.INTEGERS[nextValueIndex()];
    }
  }

  @Setup
  public void setUp(BenchmarkParams params) {
    MapKind kind = MapKind.named(implementation);
    kind.warmUp();
    map = kind.create();
    Object[] keys = interleaved ? new Object[size] : Filling.keys(keyType, size);
    System.gc(); // G1 tracks references to young keys, which would double the time to fill.
    for (int id = 0; id < size; id++) {
      if (interleaved) {
        keys[id] = keyType.create(id);
      }
      Filling.insert(map, keys, id, id + 1);
    }
    Filling.settle(map, keys, 0, size);
    workloads = Workload.parse(schedule);
    for (Workload workload : workloads) {
      keysByThread.computeIfAbsent(
          workload.access, access -> draw(access, params.getThreads(), keys));
    }
    System.gc();
  }

  private Object[][] draw(Access access, int threads, Object[] stored) {
    int[][] ids = access.draw(size, threads);
    Object[] ready =
        switch (access) {
          case STORED -> stored;
          case TOGGLED -> withAbsentKeys(stored);
          default -> new Object[0];
        };
    // The rest are made in the order of their use: cheap to reach, like a key that was just parsed.
    // They are found again by position, as G1 makes scattered stores of references slow.
    int length = ids[0].length;
    int[] firstUse = new int[2 * size];
    Arrays.fill(firstUse, -1);
    Object[][] keys = new Object[ids.length][length];
    for (int thread = 0; thread < ids.length; thread++) {
      for (int i = 0; i < length; i++) {
        int id = ids[thread][i];
        if (id < ready.length) {
          keys[thread][i] = ready[id];
        } else if (firstUse[id] >= 0) {
          keys[thread][i] = keys[firstUse[id] / length][firstUse[id] % length];
        } else {
          keys[thread][i] = keyType.create(id);
          firstUse[id] = thread * length + i;
        }
      }
    }
    return keys;
  }

  /** Keys that will be stored must not lie in memory in the order of their use. */
  private Object[] withAbsentKeys(Object[] stored) {
    Object[] keys = new Object[2 * size];
    Arrays.setAll(keys, id -> id < size ? stored[id] : keyType.create(id));
    return keys;
  }

  /** Each operation has a loop that is compiled on its own, as if it were the only benchmark. */
  @Benchmark
  @OperationsPerInvocation(OPERATIONS)
  public void run(Keys keys, Blackhole sink) {
    switch (keys.workload.operation) {
      case GET -> get(keys, sink);
      case GET_DEPENDENT -> getDependent(keys);
      case GET_ALL -> getAll(keys, sink);
      case NEXT_ENTRY -> nextEntry(keys, sink);
      case ALL_ENTRIES -> allEntries(sink);
      case ALL_VALUES -> allValues(sink);
      case FIRST_KEY -> firstKey(sink);
      case CONTAINS_VALUE -> containsAbsentValue(sink);
      case COMPUTE_IF_ABSENT -> computeIfAbsent(keys, sink);
      case GET_OR_PUT -> getOrPut(keys, sink);
      case PUT -> put(keys, sink);
      case MERGE -> merge(keys, sink);
      case TOGGLE -> toggle(keys);
      case TOGGLE_BY_COMPUTING -> toggleByComputing(keys);
    }
  }

  @CompilerControl(DONT_INLINE)
  private void get(Keys keys, Blackhole sink) {
    for (int i = 0; i < OPERATIONS; i++) {
      sink.consume(map.get(keys.next()));
    }
  }

  @CompilerControl(DONT_INLINE)
  private void getDependent(Keys keys) {
    for (int i = 0; i < OPERATIONS; i++) {
      keys.dependOn(Objects.requireNonNull(map.get(keys.next())));
    }
  }

  @CompilerControl(DONT_INLINE)
  private void getAll(Keys keys, Blackhole sink) {
    for (int i = 0; i < OPERATIONS; i += BATCH) {
      Object[] batch = keys.nextBatch();
      if (map instanceof CuckooHashMap<Object, Integer> cuckoo) {
        cuckoo.getAll(batch, keys.out);
      } else {
        for (int j = 0; j < batch.length; j++) {
          keys.out[j] = map.get(keyType.cast(batch[j]));
        }
      }
      sink.consume(keys.out);
    }
  }

  @CompilerControl(DONT_INLINE)
  private void nextEntry(Keys keys, Blackhole sink) {
    for (int i = 0; i < OPERATIONS; i++) {
      if (!keys.entries.hasNext()) {
        keys.entries = map.entrySet().iterator();
      }
      Map.Entry<Object, Integer> entry = keys.entries.next();
      sink.consume(entry.getKey());
      sink.consume(entry.getValue());
    }
  }

  @CompilerControl(DONT_INLINE)
  private void allEntries(Blackhole sink) {
    for (int i = 0; i < OPERATIONS; i++) {
      for (Map.Entry<Object, Integer> entry : map.entrySet()) {
        sink.consume(entry.getKey());
        sink.consume(entry.getValue());
      }
    }
  }

  @CompilerControl(DONT_INLINE)
  private void allValues(Blackhole sink) {
    for (int i = 0; i < OPERATIONS; i++) {
      for (Integer value : map.values()) {
        sink.consume(value);
      }
    }
  }

  @CompilerControl(DONT_INLINE)
  private void firstKey(Blackhole sink) {
    for (int i = 0; i < OPERATIONS; i++) {
      sink.consume(map.keySet().iterator().next());
    }
  }

  @CompilerControl(DONT_INLINE)
  private void containsAbsentValue(Blackhole sink) {
    for (int i = 0; i < OPERATIONS; i++) {
      sink.consume(map.containsValue(-1));
    }
  }

  @CompilerControl(DONT_INLINE)
  private void computeIfAbsent(Keys keys, Blackhole sink) {
    for (int i = 0; i < OPERATIONS; i++) {
      sink.consume(map.computeIfAbsent(keys.next(), key -> 0));
    }
  }

  @CompilerControl(DONT_INLINE)
  private void getOrPut(Keys keys, Blackhole sink) {
    for (int i = 0; i < OPERATIONS; i++) {
      Object key = keys.next();
      Integer value = keys.nextValue();
      sink.consume(value < keys.writeBelow ? map.put(key, value) : map.get(key));
    }
  }

  @CompilerControl(DONT_INLINE)
  private void put(Keys keys, Blackhole sink) {
    for (int i = 0; i < OPERATIONS; i++) {
      sink.consume(map.put(keys.next(), keys.nextValue()));
    }
  }

  @CompilerControl(DONT_INLINE)
  private void merge(Keys keys, Blackhole sink) {
    for (int i = 0; i < OPERATIONS; i++) {
      sink.consume(map.merge(keys.next(), 1, Integer::sum));
    }
  }

  @CompilerControl(DONT_INLINE)
  private void toggle(Keys keys) {
    for (int i = 0; i < OPERATIONS; i++) {
      Object key = keys.next();
      if (map.remove(key) == null) {
        map.put(key, keys.nextValue());
      }
    }
  }

  @CompilerControl(DONT_INLINE)
  private void toggleByComputing(Keys keys) {
    for (int i = 0; i < OPERATIONS; i++) {
      Object key = keys.next();
      if (map.remove(key) == null) {
        map.computeIfAbsent(key, absent -> 0);
      }
    }
  }
}
