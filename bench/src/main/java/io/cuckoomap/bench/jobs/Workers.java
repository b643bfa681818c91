package io.cuckoomap.bench.jobs;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

/** The threads of a job. They take its items a chunk at a time, so that all end together. */
final class Workers implements AutoCloseable {
  private static final int CHUNK = 1024;

  private final int threads;
  private final ExecutorService pool;

  /** The work on a range of items. */
  interface Chunk {
    /** Returns the range's share of the checksum. */
    long run(int from, int to);
  }

  Workers(int threads) {
    this.threads = threads;
    this.pool = Executors.newFixedThreadPool(threads);
  }

  /** Works through the items below {@code count}, and returns the sum of the chunks' shares. */
  long sum(int count, Chunk chunk) {
    AtomicInteger next = new AtomicInteger();
    List<CompletableFuture<Long>> shares = new ArrayList<>();
    for (int i = 0; i < threads; i++) {
      shares.add(CompletableFuture.supplyAsync(() -> drain(next, count, chunk), pool));
    }
    long sum = 0;
    for (CompletableFuture<Long> share : shares) {
      sum += share.join();
    }
    return sum;
  }

  private static long drain(AtomicInteger next, int count, Chunk chunk) {
    long sum = 0;
    for (int from = next.getAndAdd(CHUNK); from < count; from = next.getAndAdd(CHUNK)) {
      sum += chunk.run(from, Math.min(count, from + CHUNK));
    }
    return sum;
  }

  @Override
  public void close() {
    pool.shutdown();
  }
}
