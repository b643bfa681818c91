package io.cuckoomap.jcache.internal.store;

import static io.cuckoomap.jcache.internal.Resources.LOG;

import io.cuckoomap.cache.Expiry;
import io.cuckoomap.cache.Ticker;
import java.lang.System.Logger.Level;
import java.util.function.Function;
import javax.cache.expiry.Duration;
import javax.cache.expiry.ExpiryPolicy;

/**
 * Sets the deadlines of items as a JCache expiry policy says, and passes them on to the table.
 *
 * <p>The table takes an operation that changes nothing for an update. So one that holds its key
 * sets the deadline itself, and the table's calls only read it. For a plain put they ask the
 * policy.
 */
final class Lifetimes implements Expiry<Object, Object> {
  /** 146 years: the longest span for which deadlines can be compared by subtraction. */
  private static final long ETERNAL = Long.MAX_VALUE / 2;

  private static final long UNCHANGED = -1;

  private final Ticker ticker;
  private final ExpiryPolicy policy;

  Lifetimes(ExpiryPolicy policy, Ticker ticker) {
    this.policy = policy;
    this.ticker = ticker;
  }

  /** Returns false if the item is expired from the start, and so is not to be stored. */
  boolean onCreation(Item item) {
    return create(item, ticker.read());
  }

  void onUpdate(Item item, Item replaced) {
    long nanos = askOfUpdate();
    item.deadline = nanos == UNCHANGED ? replaced.deadline : ticker.read() + nanos;
  }

  /** Takes an access that is made while the key is held, and so is no read of the table. */
  void onAccess(Item item) {
    access(item, ticker.read(), UNCHANGED);
  }

  @Override
  public long expireAfterCreate(Object key, Object stored, long now) {
    Item item = (Item) stored;
    if (item.undated) {
      item.accountedFor = !create(item, now);
    }
    return item.deadline - now;
  }

  @Override
  public long expireAfterUpdate(Object key, Object stored, long now, long remaining) {
    Item item = (Item) stored;
    if (item.undated) {
      long nanos = askOfUpdate();
      item.deadline = now + (nanos == UNCHANGED ? remaining : nanos);
      // The table asks again after losing a race, and may have tried a creation before.
      item.accountedFor = false;
    }
    return item.deadline - now;
  }

  @Override
  public long expireAfterRead(Object key, Object stored, long now, long remaining) {
    return access((Item) stored, now, remaining);
  }

  private boolean create(Item item, long now) {
    // Not to cache is the one answer to a failing policy that can serve nothing stale.
    long nanos = ask(ExpiryPolicy::getExpiryForCreation, ETERNAL, 0);
    item.deadline = now + nanos;
    return nanos > 0;
  }

  private long askOfUpdate() {
    return ask(ExpiryPolicy::getExpiryForUpdate, UNCHANGED, UNCHANGED);
  }

  private long access(Item item, long now, long remaining) {
    long nanos = ask(ExpiryPolicy::getExpiryForAccess, UNCHANGED, UNCHANGED);
    if (nanos == UNCHANGED) {
      return remaining;
    }
    item.deadline = now + nanos;
    return nanos;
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
