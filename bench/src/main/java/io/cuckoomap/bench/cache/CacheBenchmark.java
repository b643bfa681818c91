package io.cuckoomap.bench.cache;

import java.util.Arrays;
import java.util.function.Consumer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.ThreadParams;

/** Requests for {@code Long} keys that follow Zipf's law. */
@State(Scope.Benchmark)
public class CacheBenchmark {
  /** The requests repeat only after some twenty turnovers of the cache. */
  private static final int DRAWS_WITH_EVICTION = 8_000_000;

  private static final int DRAWS_WITHOUT_EVICTION = 1_000_000;

  /** Enough to fill the cache, and to get it compiled while a core is still free for that. */
  private static final int WARM_UP_REQUESTS = 2_000_000;

  @Param("cuckoo")
  public String implementation = "";

  @Param("100000")
  public int keys;

  @Param("100000")
  public int capacity;

  @Param("PLAIN")
  public Features features = Features.PLAIN;

  /** Whether each request boxes its key, so that the cache holds young objects. */
  @Param("false")
  public boolean fresh;

  @SuppressWarnings("NullAway.Init") // JMH calls setUp first.
  private BoundedCache cache;

  private int[] ranks = {};
  private Long[] boxed = {};

  /** One thread's part of the requests. */
  @State(Scope.Thread)
  public static class Position {
    private int first;
    private int end;
    private int index;

    @Setup
    public void setUp(CacheBenchmark benchmark, BenchmarkParams params, ThreadParams thread) {
      int length = benchmark.ranks.length / params.getThreads();
      first = thread.getThreadIndex() * length;
      end = first + length;
      index = first;
    }

    int next() {
      index = index + 1 < end ? index + 1 : first;
      return index;
    }
  }

  @Setup
  public void setUp(BenchmarkParams params) {
    ranks =
        Workloads.zipf(keys > capacity ? DRAWS_WITH_EVICTION : DRAWS_WITHOUT_EVICTION, keys, 0.99);
    boxed = new Long[fresh ? 0 : ranks.length];
    Arrays.setAll(boxed, i -> keyOf(ranks[i]));
    cache = BoundedCache.create(implementation, capacity, features);
    // A call that the benchmark never makes would spoil the compiler's profile of the cache.
    Consumer<Object> request =
        params.getBenchmark().endsWith("getOrLoad") ? cache::getOrLoad : cache::request;
    if (keys > capacity) {
      for (int i = ranks.length - WARM_UP_REQUESTS; i < ranks.length; i++) {
        request.accept(keyAt(i));
      }
    } else {
      // Not in the order of the ranks, or the hot keys would lie side by side in memory.
      for (int i = 0; i < keys; i++) {
        request.accept(keyOf((int) (i * 7919L % keys)));
      }
    }
    System.gc();
  }

  private static long keyOf(int rank) {
    return (rank + 1L) * 0x9E3779B97F4A7C15L;
  }

  private Long keyAt(int index) {
    return fresh ? Long.valueOf(keyOf(ranks[index])) : boxed[index];
  }

  @Benchmark
  public boolean getOrPut(Position position) {
    return cache.request(keyAt(position.next()));
  }

  @Benchmark
  public Object getOrLoad(Position position) {
    return cache.getOrLoad(keyAt(position.next()));
  }
}
