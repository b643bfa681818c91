package io.cuckoomap.cache.internal.write;

import static io.cuckoomap.cache.internal.table.Deadlines.NONE;

import io.cuckoomap.cache.internal.entry.Cause;
import io.cuckoomap.cache.internal.entry.Lifetimes;
import io.cuckoomap.cache.internal.entry.Settings;
import io.cuckoomap.cache.internal.entry.Settings.Timer;
import io.cuckoomap.cache.internal.table.CacheStore;
import io.cuckoomap.cache.internal.table.Candidate;
import io.cuckoomap.cache.internal.table.Deadlines;
import io.cuckoomap.cache.internal.table.Deadlines.Effort;
import io.cuckoomap.cache.internal.table.Removal;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Removes the expired entries that the table's {@link Deadlines} find: those of a few buckets for
 * each call of the cache, and all of them for {@code cleanUp} and the scheduler.
 *
 * <p>A thread does not sweep from inside the listener, or it would nest once for each expired
 * entry.
 */
public final class Sweeper<K> {
  /** The buckets that one read or write visits at most. */
  private static final int SHARE = 8;

  private final CacheStore<K> store;
  private final Deadlines<K> deadlines;
  private final Lifetimes<K, ?> lifetimes;
  private final Notifier<K, ?> notifier;
  private final @Nullable Pacer pacer;

  /** Whether sweeps have left the table much too large. A hit may not resize it. */
  private volatile boolean hasThinnedOut;

  Sweeper(
      Settings<K, ?> settings,
      CacheStore<K> store,
      Lifetimes<K, ?> lifetimes,
      Notifier<K, ?> notifier) {
    this.store = store;
    this.deadlines = new Deadlines<>(store, lifetimes);
    this.lifetimes = lifetimes;
    this.notifier = notifier;
    Timer timer = settings.timer();
    pacer =
        timer == null
            ? null
            : new Pacer(timer, settings.executorOrDefault(), lifetimes.clock, this::wake);
  }

  /** Does a share of any overdue work, without waiting for a lock. */
  public void afterHit(long now) {
    if (deadlines.isDue(now)) {
      sweep(now, Effort.NO_WAIT, SHARE);
      // The scheduled task may have looked while this sweep had deadlines off the file.
      schedule(now);
    }
  }

  /** Does a share of any overdue work. */
  public void afterMiss() {
    if (hasThinnedOut || deadlines.earliest() != NONE) {
      sweep(lifetimes.clock.now());
    }
  }

  /** Removes an entry that a lookup has found expired, unless a compute function holds it. */
  public void expire(K key, long hash, Object stored) {
    if (!notifier.isInListener() && store.tryWrite(key, hash, stored, null) == stored) {
      notifier.removed(key, stored, Cause.EXPIRED, false);
    }
  }

  /** Does a share of any overdue work. Returns whether that got anywhere. */
  boolean sweep(long now) {
    boolean advanced = deadlines.isDue(now) && sweep(now, Effort.SOME, SHARE);
    if (!advanced) {
      releaseIfThinnedOut();
    }
    schedule(now);
    return advanced;
  }

  /** Removes every expired entry that no compute function holds. */
  void sweepAll(long now) {
    removeAllDue(now);
    schedule(now);
  }

  private void removeAllDue(long now) {
    if (deadlines.isDue(now)) {
      // Limited, as other threads could go on adding entries that have expired already.
      sweep(now, Effort.ALL, SHARE + store.slots() + store.size());
    }
    releaseIfThinnedOut();
  }

  private void releaseIfThinnedOut() {
    if (hasThinnedOut) {
      hasThinnedOut = false;
      store.release();
    }
  }

  private boolean sweep(long now, Effort effort, long visits) {
    if (notifier.isInListener()) {
      return false;
    }
    List<Candidate<K>> expired = new ArrayList<>();
    long done = 0;
    try {
      while (done < visits && deadlines.collectSome(now, effort, expired)) {
        remove(expired, effort);
        done++;
      }
    } catch (VirtualMachineError e) {
      // Entries may have been taken off the file and not removed.
      store.accounts.isSuspect = true;
      throw e;
    }
    if (!hasThinnedOut && store.isSparse()) {
      hasThinnedOut = true;
    }
    return done > 0;
  }

  private void remove(List<Candidate<K>> expired, Effort effort) {
    for (Candidate<K> entry : expired) {
      Removal removal = store.expire(entry, effort != Effort.NO_WAIT);
      if (removal == Removal.DONE) {
        notifier.removed(entry.key(), entry.stored(), Cause.EXPIRED, false);
      } else if (removal == Removal.LOCK_BUSY) {
        // Not for a busy key, whose compute function files the deadline again when it ends.
        deadlines.file(entry.hash(), entry.stored());
      }
    }
    expired.clear();
  }

  /** Hears that a stored value's deadline may be earlier than the table has on file. */
  public void refile(long hash, Object stored, long now) {
    deadlines.file(hash, stored);
    schedule(now);
  }

  /** Hears that every deadline may have come forward. */
  public void refileAll(long now) {
    deadlines.makeAllDue();
    schedule(now);
  }

  /** Lets go of what was to expire, and of the scheduled task if nothing has come since. */
  void afterClear(long now) {
    deadlines.dropBacklog();
    if (pacer != null && deadlines.earliest() == NONE) {
      pacer.cancel();
    }
    schedule(now);
  }

  private void schedule(long now) {
    if (pacer != null) {
      long earliest = deadlines.earliest();
      if (earliest != NONE) {
        pacer.wakeBy(earliest, now);
      }
    }
  }

  /** The scheduled task. */
  private void wake() {
    try {
      long now = lifetimes.clock.now();
      removeAllDue(now);
      // Or the deadlines of entries that were rewritten or removed would each wake the cache.
      deadlines.dropOutdated(now);
      schedule(now);
    } catch (RuntimeException e) {
      Log.warn("The scheduled removal of expired entries failed", e);
    }
  }
}
