package io.cuckoomap.jcache.internal.store;

import static io.cuckoomap.jcache.internal.Resources.LOG;

import io.cuckoomap.cache.Ticker;
import java.lang.System.Logger.Level;
import java.util.function.Function;
import javax.cache.expiry.Duration;
import javax.cache.expiry.ExpiryPolicy;

/** Sets the deadlines of items, as a JCache expiry policy says. */
final class Lifetimes {
  /** 146 years: the longest span for which deadlines can be compared by subtraction. */
  private static final long ETERNAL = Long.MAX_VALUE / 2;

  private static final long UNCHANGED = -1;

  final Ticker ticker;
  private final ExpiryPolicy policy;

  Lifetimes(ExpiryPolicy policy, Ticker ticker) {
    this.policy = policy;
    this.ticker = ticker;
  }

  /** Returns false if the item is expired from the start, and so is not to be stored. */
  boolean onCreation(Item item) {
    // Not to cache is the one answer to a failing policy that can serve nothing stale.
    long nanos = ask(ExpiryPolicy::getExpiryForCreation, ETERNAL, 0);
    item.deadline = ticker.read() + nanos;
    return nanos > 0;
  }

  void onUpdate(Item item, Item replaced) {
    long nanos = ask(ExpiryPolicy::getExpiryForUpdate, UNCHANGED, UNCHANGED);
    item.deadline = nanos == UNCHANGED ? replaced.deadline : ticker.read() + nanos;
  }

  void onAccess(Item item, long now) {
    long nanos = ask(ExpiryPolicy::getExpiryForAccess, UNCHANGED, UNCHANGED);
    if (nanos != UNCHANGED) {
      item.deadline = now + nanos;
    }
  }

  boolean hasExpired(Item item) {
    return item.deadline - ticker.read() <= 0;
  }

  private long ask(Function<ExpiryPolicy, Duration> question, long ifNull, long ifFailed) {
    Duration duration;
    try {
      duration = question.apply(policy);
    } catch (RuntimeException e) {
      LOG.log(Level.WARNING, "The expiry policy failed", e);
      return ifFailed;
    }
    if (duration == null) {
      return ifNull;
    }
    return duration.isEternal()
        ? ETERNAL
        : Math.min(ETERNAL, duration.getTimeUnit().toNanos(duration.getDurationAmount()));
  }
}
