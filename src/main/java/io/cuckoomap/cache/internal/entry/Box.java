package io.cuckoomap.cache.internal.entry;

import io.cuckoomap.internal.sync.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * A value together with what a weigher or expiry needs. There is a class for each combination, so
 * that a feature that is off takes no bytes. A cache with neither stores its values bare.
 */
public abstract class Box {
  /** The value, which in an asynchronous cache is {@link Resolved}. */
  final Object payload;

  private Box(Object payload) {
    this.payload = payload;
  }

  /** Returns the weight, or its complement if the entry is too heavy to be kept. */
  int weight() {
    return 1;
  }

  static final class Weighted extends Box {
    private final int weight;

    Weighted(Object payload, int weight) {
      super(payload);
      this.weight = weight;
    }

    @Override
    int weight() {
      return weight;
    }
  }

  /** Has one time: its own deadline, or else its last access if that counts, or else its write. */
  public static class Timed extends Box {
    private static final VarHandle TIME = Handles.field(MethodHandles.lookup(), "time", long.class);

    private volatile long time;

    Timed(Object payload, long time) {
      super(payload);
      // Plain: the table publishes the box.
      TIME.set(this, time);
    }

    final long time() {
      return time;
    }

    /**
     * Tries once, which keeps a hit wait-free. It can lose to a racing read that has an older
     * reading of the clock, and the entry then expires early by the difference.
     */
    final boolean moveTime(long from, long to) {
      return TIME.compareAndSet(this, from, to);
    }
  }

  static final class WeightedTimed extends Timed {
    private final int weight;

    WeightedTimed(Object payload, int weight, long time) {
      super(payload, time);
      this.weight = weight;
    }

    @Override
    int weight() {
      return weight;
    }
  }

  /** Also has the time of its write, where the first time is needed for something else. */
  static class TwiceTimed extends Timed {
    final long writeTime;

    TwiceTimed(Object payload, long time, long writeTime) {
      super(payload, time);
      this.writeTime = writeTime;
    }
  }

  static final class WeightedTwiceTimed extends TwiceTimed {
    private final int weight;

    WeightedTwiceTimed(Object payload, int weight, long time, long writeTime) {
      super(payload, time, writeTime);
      this.weight = weight;
    }

    @Override
    int weight() {
      return weight;
    }
  }
}
