package io.cuckoomap.bench.maps;

import static io.cuckoomap.bench.maps.Cursor.BATCH;
import static io.cuckoomap.bench.maps.Cursor.OPERATIONS;
import static org.openjdk.jmh.annotations.CompilerControl.Mode.DONT_INLINE;

import io.cuckoomap.bench.maps.fixture.Access;
import io.cuckoomap.bench.maps.fixture.Filling;
import io.cuckoomap.bench.maps.fixture.KeyType;
import io.cuckoomap.bench.maps.fixture.LongMap;
import io.cuckoomap.bench.maps.fixture.Values;
import java.util.Arrays;
import java.util.EnumMap;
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
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.Blackhole;
import org.openjdk.jmh.infra.ThreadParams;

/** Operations on a map with random long keys, at a steady size. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH calls the set-up methods first.
public class LongMapBenchmark {
  @Param("long-long")
  public String implementation;

  @Param("10000")
  public int size;

  /** See {@link io.cuckoomap.bench.harness.Step}. */
  @Param("HIT")
  public String schedule = "";

  private LongMap map;
  private List<Workload> workloads;
  private final Map<Access, long[][]> keysByThread = new EnumMap<>(Access.class);

  /** One thread's keys. */
  @State(Scope.Thread)
  public static class Keys extends Cursor {
    private final long[] batch = new long[BATCH];
    private final long[] out = new long[BATCH];
    private final @Nullable Long[] boxes = new Long[BATCH];
    private long[] keys = {};

    @Setup(Level.Iteration)
    public void setUp(LongMapBenchmark benchmark, ThreadParams thread) {
      beginIteration(benchmark.workloads);
      keys =
          Objects.requireNonNull(benchmark.keysByThread.get(workload.access))[
              thread.getThreadIndex()];
    }

    long next() {
      return keys[nextKeyIndex(keys.length)];
    }

    long[] nextBatch() {
      System.arraycopy(keys, nextKeyIndex(keys.length / BATCH) * BATCH, batch, 0, BATCH);
      return batch;
    }

    Long nextValue() {
      return Values.LONGS[nextValueIndex()];
    }
  }

  @Setup
  public void setUp(BenchmarkParams params) {
    LongMap.relativeOf(implementation).warmUp();
    System.gc();
    map = LongMap.create(implementation, size);
    Filling.grow(map, 0, size);
    workloads = Workload.parse(schedule);
    for (Workload workload : workloads) {
      keysByThread.computeIfAbsent(workload.access, access -> draw(access, params.getThreads()));
    }
    System.gc();
  }

  private long[][] draw(Access access, int threads) {
    return Arrays.stream(access.draw(size, threads))
        .map(ids -> Arrays.stream(ids).mapToLong(KeyType::randomLong).toArray())
        .toArray(long[][]::new);
  }

  /** See {@link MapBenchmark#run}. */
  @Benchmark
  @OperationsPerInvocation(OPERATIONS)
  public void run(Keys keys, Blackhole sink) {
    switch (keys.workload.operation) {
      case GET -> get(keys, sink);
      case GET_DEPENDENT -> getDependent(keys);
      case GET_ALL -> getAll(keys, sink);
      case GET_OR_PUT -> getOrPut(keys, sink);
      case PUT -> put(keys);
      case MERGE -> addAndGet(keys, sink);
      case TOGGLE -> toggle(keys);
      default -> throw new IllegalArgumentException("The long maps do not run " + keys.workload);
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
      keys.dependOn(map.get(keys.next()));
    }
  }

  @CompilerControl(DONT_INLINE)
  private void getAll(Keys keys, Blackhole sink) {
    for (int i = 0; i < OPERATIONS; i += BATCH) {
      map.getAll(keys.nextBatch(), keys.out, keys.boxes);
      sink.consume(keys.out);
    }
  }

  @CompilerControl(DONT_INLINE)
  private void getOrPut(Keys keys, Blackhole sink) {
    for (int i = 0; i < OPERATIONS; i++) {
      long key = keys.next();
      Long value = keys.nextValue();
      if (value < keys.writeBelow) {
        map.put(key, value);
      } else {
        sink.consume(map.get(key));
      }
    }
  }

  @CompilerControl(DONT_INLINE)
  private void put(Keys keys) {
    for (int i = 0; i < OPERATIONS; i++) {
      map.put(keys.next(), keys.nextValue());
    }
  }

  @CompilerControl(DONT_INLINE)
  private void addAndGet(Keys keys, Blackhole sink) {
    for (int i = 0; i < OPERATIONS; i++) {
      sink.consume(map.addAndGet(keys.next(), 1));
    }
  }

  @CompilerControl(DONT_INLINE)
  private void toggle(Keys keys) {
    for (int i = 0; i < OPERATIONS; i++) {
      long key = keys.next();
      if (!map.remove(key)) {
        map.put(key, keys.nextValue());
      }
    }
  }
}
