package io.cuckoomap.cache.internal.entry;

import static io.cuckoomap.cache.internal.entry.Settings.UNSET;

import io.cuckoomap.cache.internal.entry.Settings.LifetimeRule;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Says when an entry expires and when it is due for a refresh. With fixed lifetimes an entry keeps
 * the times of its write and last use, not a deadline, so that a new setting applies to it too.
 */
public final class Lifetimes<K, V> {
  /** 292 years. The months that remain below 2^63 keep differences of times from overflowing. */
  private static final long LONGEST = TimeUnit.DAYS.toNanos(292 * 1461 / 4);

  public final Clock clock;

  private final @Nullable LifetimeRule<? super K, ? super V> rule;
  private final boolean expires;
  private final boolean countsAccess;
  private final boolean keepsTwoTimes;

  private volatile long afterWrite;
  private volatile long afterAccess;
  private volatile long toRefresh;

  Lifetimes(Settings<K, V> settings) {
    clock = new Clock(settings);
    rule = settings.rule();
    expires = settings.expires();
    countsAccess = settings.nanosAfterAccess() != UNSET;
    keepsTwoTimes =
        (countsAccess || rule != null)
            && (settings.nanosAfterWrite() != UNSET || settings.refreshes());
    afterWrite = Math.min(settings.nanosAfterWrite(), LONGEST);
    afterAccess = Math.min(settings.nanosAfterAccess(), LONGEST);
    toRefresh = settings.nanosToRefresh();
  }

  public boolean isVariable() {
    return rule != null;
  }

  /** Returns whether what a table holds is a value whose time is up. */
  public boolean hasExpired(@Nullable Object stored, long now) {
    return expires && Kinds.held(stored) instanceof Box.Timed box && deadline(box) - now <= 0;
  }

  /** Returns when an entry expires unless it is read again. Runs no user code. */
  public long deadline(Box.Timed box) {
    long time = box.time();
    if (rule != null) {
      return time;
    }
    long life = afterWrite;
    if (!countsAccess) {
      return time + life;
    }
    long idle = afterAccess;
    long written = writeTime(box);
    return life == UNSET || time - written < life - idle ? time + idle : written + life;
  }

  public boolean isDueForRefresh(Box.Timed box, long now) {
    long limit = toRefresh;
    return limit != UNSET && now - writeTime(box) > limit;
  }

  public long writeTime(Box.Timed box) {
    return keepsTwoTimes ? ((Box.TwiceTimed) box).writeTime : box.time();
  }

  public long accessTime(Box.Timed box) {
    return box.time();
  }

  /** Counts a read under fixed lifetimes. The time only advances, whatever a slow reader saw. */
  public void access(Box.Timed box, long now) {
    if (countsAccess) {
      long seen = box.time();
      if (now - seen > 0) {
        box.moveTime(seen, now);
      }
    }
  }

  /** Asks the rule about a read. Returns whether that has brought the deadline forward. */
  public boolean applyRead(K key, V value, Box.Timed box, long now) {
    if (rule == null) {
      return false;
    }
    long seen = box.time();
    long deadline = after(now, rule.afterRead(key, value, now, Math.max(0, seen - now)));
    return deadline != seen && box.moveTime(seen, deadline) && deadline - now < seen - now;
  }

  /** Gives an entry that has a lifetime of its own a new one. */
  public void setLifetime(Box.Timed box, long now, long nanos) {
    while (!box.moveTime(box.time(), after(now, nanos))) {
      Thread.onSpinWait();
    }
  }

  boolean keepsTwoTimes() {
    return keepsTwoTimes;
  }

  /**
   * Returns the {@linkplain Box.Timed first time} of a value that is written now.
   *
   * @param lifetime the lifetime that the caller has chosen, or {@link Settings#UNSET}
   */
  long timeOfWrite(K key, V value, @Nullable Object replaced, long now, long lifetime) {
    if (rule == null) {
      return now;
    }
    if (lifetime != UNSET) {
      return after(now, lifetime);
    }
    long left = Kinds.held(replaced) instanceof Box.Timed old ? old.time() - now : 0;
    return after(
        now,
        left > 0 ? rule.afterUpdate(key, value, now, left) : rule.afterCreate(key, value, now));
  }

  private static long after(long now, long nanos) {
    return now + Math.max(0, Math.min(nanos, LONGEST));
  }

  public long afterWrite() {
    return afterWrite;
  }

  public void setAfterWrite(long nanos) {
    afterWrite = Math.min(nanos, LONGEST);
  }

  public long afterAccess() {
    return afterAccess;
  }

  public void setAfterAccess(long nanos) {
    afterAccess = Math.min(nanos, LONGEST);
  }

  public long toRefresh() {
    return toRefresh;
  }

  public void setToRefresh(long nanos) {
    toRefresh = nanos;
  }
}
