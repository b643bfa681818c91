package io.cuckoomap.cache.internal.table;

import io.cuckoomap.cache.internal.entry.Kinds;
import io.cuckoomap.cache.internal.entry.Settings;
import io.cuckoomap.cache.internal.policy.EvictionPolicy;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * A cache's totals. They change under the lock of the stripe whose entry changes, so each key's
 * changes count in their order, and the weight never shows an excess that the table did not have.
 */
public final class Accounts {
  private static final int WEIGHT = 8;
  private static final int UNTIL_TICK = 9;
  private static final int WEIGHING = 10;

  /** Whether an error may have come between a change and its accounts. Set without a call. */
  public volatile boolean isSuspect;

  /** Writers change three of these. The rest keep them off the cache lines that hits read. */
  private final AtomicLongArray counters = new AtomicLongArray(19);

  /** The number of values, unless that is the weight. The table's own size includes loads. */
  private final @Nullable LongAdder values;

  private final boolean isBounded;
  private final boolean isWeighted;

  Accounts(Settings<?, ?> settings) {
    isBounded = settings.isBounded();
    isWeighted = settings.isWeighted();
    values = isBounded && !isWeighted ? null : new LongAdder();
  }

  /** Returns the total that counts towards the bound, if there is one. */
  public long weight() {
    return counters.get(WEIGHT);
  }

  public long values() {
    return Math.max(0, values == null ? weight() : values.sum());
  }

  /** Returns the number of values in a bounded cache that have a weight, and so can be evicted. */
  public long weighingValues() {
    return Math.max(0, counters.get(isWeighted ? WEIGHING : WEIGHT));
  }

  /** Accounts for a change of what the table stores for a key. */
  void replace(@Nullable Object before, @Nullable Object after) {
    int weightBefore = Kinds.accountedWeight(before);
    int weightAfter = Kinds.accountedWeight(after);
    if (isBounded && weightBefore != weightAfter) {
      counters.getAndAdd(WEIGHT, (long) weightAfter - weightBefore);
      if (weightBefore == 0) {
        // Plain: a race only makes one tick of the policy's clock a little longer or shorter.
        counters.setPlain(UNTIL_TICK, counters.getPlain(UNTIL_TICK) - weightAfter);
      }
    }
    count(before, after);
  }

  /**
   * Accounts for an eviction and returns true, provided that the total exceeds the maximum, or that
   * the eviction leaves it within the slack below.
   */
  boolean tryEvict(Object victim, long maximum, long slack) {
    int weight = Kinds.accountedWeight(victim);
    long total;
    do {
      total = weight();
      if (total <= maximum && total - weight < maximum - slack) {
        return false;
      }
    } while (!counters.compareAndSet(WEIGHT, total, total - weight));
    count(victim, null);
    return true;
  }

  /**
   * Accounts for up to so many evictions from a cache without a weigher, as far as they leave the
   * total at or above a floor. Returns how many that is.
   */
  int tryEvictSome(int victims, long floor) {
    while (true) {
      long total = weight();
      int count = (int) Math.max(0, Math.min(victims, total - floor));
      if (count == 0 || counters.compareAndSet(WEIGHT, total, total - count)) {
        return count;
      }
    }
  }

  private void count(@Nullable Object before, @Nullable Object after) {
    if (values == null) {
      return;
    }
    int added = (Kinds.held(after) == null ? 0 : 1) - (Kinds.held(before) == null ? 0 : 1);
    if (added != 0) {
      values.add(added);
    }
    int weighing =
        Integer.signum(Kinds.accountedWeight(after))
            - Integer.signum(Kinds.accountedWeight(before));
    if (isWeighted && weighing != 0) {
      counters.getAndAdd(WEIGHING, weighing);
    }
  }

  /** Returns true to one caller each time that enough has been inserted for the policy to tick. */
  boolean takeTick() {
    long left = counters.get(UNTIL_TICK);
    return left <= 0
        && counters.compareAndSet(UNTIL_TICK, left, EvictionPolicy.tickLength(weight()));
  }

  /** Replaces the totals with those of a recount. The caller holds every lock. */
  void correct(long weight, long valueCount, long weighingCount) {
    counters.set(WEIGHT, weight);
    counters.set(WEIGHING, weighingCount);
    if (values != null) {
      values.add(valueCount - values.sum());
    }
  }
}
