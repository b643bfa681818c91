package io.cuckoomap.jcache.internal.management;

import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import javax.cache.management.CacheStatisticsMXBean;

/**
 * A cache's counters. An operation calls {@link #start}, and passes the result to the methods that
 * count it. They do nothing if the statistics were off when it began.
 */
public final class Statistics implements CacheStatisticsMXBean {
  private static final long OFF = Long.MIN_VALUE;

  private final LongAdder hits = new LongAdder();
  private final LongAdder misses = new LongAdder();
  private final LongAdder puts = new LongAdder();
  private final LongAdder removals = new LongAdder();
  private final LongAdder evictions = new LongAdder();
  private final LongAdder getNanos = new LongAdder();
  private final LongAdder putNanos = new LongAdder();
  private final LongAdder removeNanos = new LongAdder();

  private volatile boolean enabled;

  public void setEnabled(boolean enabled) {
    this.enabled = enabled;
  }

  public long start() {
    return enabled ? System.nanoTime() : OFF;
  }

  public void recordGet(long start, boolean hit) {
    record(start, hit ? hits : misses, getNanos);
  }

  public void recordPut(long start) {
    record(start, puts, putNanos);
  }

  public void recordRemoval(long start) {
    record(start, removals, removeNanos);
  }

  public void recordEviction() {
    if (enabled) {
      evictions.increment();
    }
  }

  private static void record(long start, LongAdder count, LongAdder nanos) {
    if (start != OFF) {
      nanos.add(System.nanoTime() - start);
      count.increment();
    }
  }

  @Override
  public void clear() {
    List.of(hits, misses, puts, removals, evictions, getNanos, putNanos, removeNanos)
        .forEach(LongAdder::reset);
  }

  @Override
  public long getCacheHits() {
    return hits.sum();
  }

  @Override
  public float getCacheHitPercentage() {
    long hitCount = hits.sum();
    return ratio(100.0 * hitCount, hitCount + misses.sum());
  }

  @Override
  public long getCacheMisses() {
    return misses.sum();
  }

  @Override
  public float getCacheMissPercentage() {
    long missCount = misses.sum();
    return ratio(100.0 * missCount, missCount + hits.sum());
  }

  @Override
  public long getCacheGets() {
    return hits.sum() + misses.sum();
  }

  @Override
  public long getCachePuts() {
    return puts.sum();
  }

  @Override
  public long getCacheRemovals() {
    return removals.sum();
  }

  @Override
  public long getCacheEvictions() {
    return evictions.sum();
  }

  @Override
  public float getAverageGetTime() {
    return averageMicros(getNanos, getCacheGets());
  }

  @Override
  public float getAveragePutTime() {
    return averageMicros(putNanos, getCachePuts());
  }

  @Override
  public float getAverageRemoveTime() {
    return averageMicros(removeNanos, getCacheRemovals());
  }

  private static float averageMicros(LongAdder nanos, long count) {
    return ratio(nanos.sum() / 1000.0, count);
  }

  private static float ratio(double total, long count) {
    return count == 0 ? 0 : (float) (total / count);
  }
}
