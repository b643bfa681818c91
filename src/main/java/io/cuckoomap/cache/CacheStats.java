package io.cuckoomap.cache;

import io.cuckoomap.cache.internal.write.Counter;
import java.util.Arrays;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * An immutable snapshot of a cache's counters. They are read one after another, so under concurrent
 * use they need not describe a single moment.
 *
 * <p>Each key asked of {@code getIfPresent}, {@code getAllPresent}, {@code get}, {@code getAll} or
 * the map view's {@code computeIfAbsent} is a hit or a miss. The view's other methods are neither.
 */
public final class CacheStats {
  private final long[] counts;

  CacheStats(long[] counts) {
    this.counts = counts;
  }

  /** {@return the number of hits and misses} */
  public long requestCount() {
    return hitCount() + missCount();
  }

  /** {@return the number of lookups that found a value} */
  public long hitCount() {
    return count(Counter.HITS);
  }

  /** {@return the share of requests that were hits, or 1 if there were none} */
  public double hitRate() {
    return requestCount() == 0 ? 1 : (double) hitCount() / requestCount();
  }

  /** {@return the number of lookups that found no value, including those that joined a load} */
  public long missCount() {
    return count(Counter.MISSES);
  }

  /** {@return the share of requests that were misses, or 0 if there were none} */
  public double missRate() {
    return share(missCount(), requestCount());
  }

  /** {@return the number of finished calls of a loader, of which a bulk load is one} */
  public long loadCount() {
    return loadSuccessCount() + loadFailureCount();
  }

  /** {@return the number of loads that returned a result} */
  public long loadSuccessCount() {
    return count(Counter.LOAD_SUCCESSES);
  }

  /** {@return the number of loads that threw or returned null} */
  public long loadFailureCount() {
    return count(Counter.LOAD_FAILURES);
  }

  /** {@return the share of loads that failed, or 0 if there were none} */
  public double loadFailureRate() {
    return share(loadFailureCount(), loadCount());
  }

  /** {@return the nanoseconds spent in loaders, by the cache's ticker} */
  public long totalLoadTime() {
    return count(Counter.LOAD_TIME);
  }

  /** {@return the mean nanoseconds of a load, or 0 if there were none} */
  public double averageLoadPenalty() {
    return share(totalLoadTime(), loadCount());
  }

  /** {@return the number of entries removed for size or because they expired} */
  public long evictionCount() {
    return count(Counter.EVICTIONS);
  }

  /** {@return the total weight of those entries, each of which weighs 1 if there is no weigher} */
  public long evictionWeight() {
    return count(Counter.EVICTED_WEIGHT);
  }

  /**
   * Returns what has happened since an earlier snapshot.
   *
   * @param other the earlier snapshot
   * @return the differences, with zero for any that would be negative
   */
  public CacheStats minus(CacheStats other) {
    long[] differences = new long[counts.length];
    Arrays.setAll(differences, i -> Math.max(0, counts[i] - other.counts[i]));
    return new CacheStats(differences);
  }

  /**
   * Adds the counters of another cache to these.
   *
   * @param other the other cache's snapshot
   * @return the sums, with {@link Long#MAX_VALUE} for any that would overflow
   */
  public CacheStats plus(CacheStats other) {
    long[] sums = new long[counts.length];
    Arrays.setAll(sums, i -> counts[i] + Math.min(other.counts[i], Long.MAX_VALUE - counts[i]));
    return new CacheStats(sums);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof CacheStats stats && Arrays.equals(counts, stats.counts);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(counts);
  }

  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(", ", "CacheStats{", "}");
    for (Counter counter : Counter.values()) {
      text.add(counter.label + "=" + count(counter));
    }
    return text.toString();
  }

  @SuppressWarnings("EnumOrdinal") // The array never leaves this library or this JVM.
  private long count(Counter counter) {
    return counts[counter.ordinal()];
  }

  private static double share(long part, long whole) {
    return whole == 0 ? 0 : (double) part / whole;
  }
}
