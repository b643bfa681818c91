package io.cuckoomap.cache.internal.write;

import io.cuckoomap.cache.internal.entry.Clock;
import java.util.Arrays;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Keeps each {@link Counter}, or does nothing if statistics are off. */
public final class StatsRecorder {
  private final LongAdder @Nullable [] counters;
  private final Clock clock;

  StatsRecorder(boolean enabled, Clock clock) {
    this.clock = clock;
    if (enabled) {
      counters = new LongAdder[Counter.values().length];
      Arrays.setAll(counters, i -> new LongAdder());
    } else {
      counters = null;
    }
  }

  public boolean isEnabled() {
    return counters != null;
  }

  public void recordHit() {
    add(Counter.HITS, 1);
  }

  public void recordMiss() {
    add(Counter.MISSES, 1);
  }

  public void recordRequest(boolean isHit) {
    if (isHit) {
      recordHit();
    } else {
      recordMiss();
    }
  }

  void recordEviction(int weight) {
    add(Counter.EVICTIONS, 1);
    add(Counter.EVICTED_WEIGHT, weight);
  }

  public void recordLoad(boolean isSuccess, long nanos) {
    add(isSuccess ? Counter.LOAD_SUCCESSES : Counter.LOAD_FAILURES, 1);
    add(Counter.LOAD_TIME, Math.max(0, nanos));
  }

  /** Records a load that began at a reading of {@link Clock#startOfLoad}, and has just ended. */
  public void recordLoadSince(long start, boolean isSuccess) {
    recordLoad(isSuccess, clock.startOfLoad() - start);
  }

  /** Calls a loader, and records its time and outcome. */
  public <T, R> @Nullable R timeLoad(
      Function<? super T, ? extends @Nullable R> loader, T argument) {
    long start = clock.startOfLoad();
    R result = null;
    try {
      result = loader.apply(argument);
      return result;
    } finally {
      recordLoadSince(start, result != null);
    }
  }

  /** Returns the counts, in the order of the counters. */
  public long[] snapshot() {
    return counters == null
        ? new long[Counter.values().length]
        : Arrays.stream(counters).mapToLong(LongAdder::sum).toArray();
  }

  @SuppressWarnings("EnumOrdinal") // The array never leaves this library or this JVM.
  private void add(Counter counter, long amount) {
    if (counters != null) {
      counters[counter.ordinal()].add(amount);
    }
  }
}
