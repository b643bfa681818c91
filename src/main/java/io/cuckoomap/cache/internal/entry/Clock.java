package io.cuckoomap.cache.internal.entry;

import java.util.function.LongSupplier;

/** A cache's ticker, and an order on its readings that holds although they wrap around. */
public final class Clock {
  /** {@link #lately} is within 2^50 nanoseconds, or 13 days, of the last reading. */
  private static final int DRIFT_BITS = 50;

  private final LongSupplier ticker;
  private final boolean timesEntries;
  private final boolean timesLoads;

  /** Seldom written, so that threads do not take its cache line from each other. */
  private volatile long lately;

  Clock(Settings<?, ?> settings) {
    ticker = settings.ticker();
    timesEntries = settings.isTimed();
    timesLoads = settings.recordStats();
  }

  /** Reads the ticker, unless entries carry no time. */
  public long now() {
    return timesEntries ? read() : 0;
  }

  /** Reads the ticker for the statistics, unless those are off. */
  public long startOfLoad() {
    return timesLoads ? read() : 0;
  }

  /** Returns one reading that serves both the statistics and the loaded entry. */
  public long endOfLoad() {
    return timesLoads || timesEntries ? read() : 0;
  }

  /** Returns a time that is before every recent reading, without calling the ticker. */
  public long past() {
    return lately - (2L << DRIFT_BITS);
  }

  /** Orders two times, each within 292 years of the present, however far they are apart. */
  public boolean isBefore(long first, long second) {
    long origin = lately;
    return first - origin < second - origin;
  }

  private long read() {
    long now = ticker.getAsLong();
    if ((now - lately + (1L << DRIFT_BITS)) >>> (DRIFT_BITS + 1) != 0) {
      lately = now;
    }
    return now;
  }
}
