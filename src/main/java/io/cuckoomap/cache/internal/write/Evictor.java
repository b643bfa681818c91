package io.cuckoomap.cache.internal.write;

import io.cuckoomap.cache.internal.entry.Box;
import io.cuckoomap.cache.internal.entry.Cause;
import io.cuckoomap.cache.internal.entry.Kinds;
import io.cuckoomap.cache.internal.entry.Lifetimes;
import io.cuckoomap.cache.internal.table.Accounts;
import io.cuckoomap.cache.internal.table.CacheStore;
import io.cuckoomap.cache.internal.table.Candidate;
import io.cuckoomap.cache.internal.table.Removal;
import io.cuckoomap.cache.internal.table.VictimSearch;
import io.cuckoomap.internal.store.Cursor;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a cache's total weight within its maximum, without a lock of its own.
 *
 * <p>Each writer evicts until the total fits. The store removes a victim only if there is an excess
 * at that very moment, so racing writers never evict twice for the same one.
 */
public final class Evictor<K> {
  /** Once it has to evict, a cache may go this part of its maximum below that, to evict in bulk. */
  private static final int SLACK = 1024;

  private static final int MAX_BATCH = 24;

  /** Samples without a victim, after which an eviction turns to its last resorts. */
  private static final int PATIENCE = 3;

  /** A new entry that would take the room of so many better ones is evicted in their place. */
  private static final int OUTWEIGHED = 4;

  private final CacheStore<K> store;
  private final Accounts accounts;
  private final Lifetimes<K, ?> lifetimes;
  private final @Nullable Sweeper<K> sweeper;
  private final Notifier<K, ?> notifier;

  private volatile long maximum;

  /** Set when a scan of the table found every victim held by a compute function, until one ends. */
  private volatile boolean isStuck;

  Evictor(
      long maximum,
      CacheStore<K> store,
      Lifetimes<K, ?> lifetimes,
      @Nullable Sweeper<K> sweeper,
      Notifier<K, ?> notifier) {
    this.maximum = maximum;
    this.store = store;
    this.accounts = store.accounts;
    this.lifetimes = lifetimes;
    this.sweeper = sweeper;
    this.notifier = notifier;
  }

  public long maximum() {
    return maximum;
  }

  /** Changes the bound, and evicts any excess. */
  public void setMaximum(long newMaximum) {
    long now = lifetimes.clock.now();
    boolean isLower = newMaximum < maximum;
    maximum = newMaximum;
    evictExcess(now);
    if (isLower) {
      store.maximumLowered();
    }
  }

  void afterWrite(Write<K, ?> write) {
    store.tickIfDue(maximum);
    if (write.value != null && (write.weight < 0 || write.weight > maximum)) {
      evictOverweight(write);
    }
    if (accounts.weight() > maximum) {
      new Eviction(write, write.now).run();
    }
  }

  /** Hears that a compute function has let go of a key, which evictions may have passed over. */
  void afterComputation(long now) {
    evictExcess(now);
  }

  void evictExcess(long now) {
    if (isStuck) {
      isStuck = false;
    }
    if (accounts.weight() > maximum) {
      new Eviction(null, now).run();
    }
  }

  /** No other thread would evict this entry, so this one waits for the key if it must. */
  private void evictOverweight(Write<K, ?> write) {
    Object stored = write.after;
    // A reload of the value may begin or fail meanwhile.
    while (stored != null && Kinds.held(stored) == write.after) {
      Object found = store.write(write.key, write.hash, stored, null);
      if (found == stored) {
        report(write.key, stored, write.now, false);
        return;
      }
      stored = found;
    }
  }

  private void report(K key, Object stored, long now, boolean goesOn) {
    Cause cause = lifetimes.hasExpired(stored, now) ? Cause.EXPIRED : Cause.SIZE;
    notifier.removed(key, stored, cause, goesOn);
  }

  /** One thread's work on an excess. */
  private final class Eviction {
    private final @Nullable Write<K, ?> write;
    private final long now;

    /**
     * The weight to evict at most. A listener that an eviction has called answers only for what it
     * adds, or it would nest once for each entry of the excess.
     */
    private long owed;

    Eviction(@Nullable Write<K, ?> write, long now) {
      this.write = write;
      this.now = now;
      if (!notifier.isInEviction()) {
        owed = Long.MAX_VALUE;
      } else if (write != null) {
        owed = (long) Kinds.accountedWeight(write.after) - Kinds.accountedWeight(write.before);
      }
    }

    void run() {
      while (isNeeded()) {
        boolean hasSwept = sweeper != null && sweeper.sweep(now);
        if (!hasSwept && !evictSampled() && !evictWritten() && !evictAny()) {
          // All that is left is being computed, or was written since. Those writers take over.
          return;
        }
      }
    }

    private boolean isNeeded() {
      return owed > 0 && accounts.weight() > maximum;
    }

    /** Returns true once it has evicted something, or that is no longer needed. */
    private boolean evictSampled() {
      int batch = (int) Math.min(1 + accounts.weighingValues() / SLACK, MAX_BATCH);
      long near = write == null ? ThreadLocalRandom.current().nextLong() : write.hash;
      for (int tries = 0; tries < PATIENCE; tries++) {
        VictimSearch<K> search = store.searchVictims(near, batch, /* tryHarder= */ tries > 0);
        for (List<Candidate<K>> victims = search.next();
            !victims.isEmpty();
            victims = search.next()) {
          if ((search.isUniform() && evictTogether(victims))
              || evictBatch(victims, search.wanted())
              || !isNeeded()) {
            return true;
          }
        }
        near = ThreadLocalRandom.current().nextLong();
      }
      return !isNeeded();
    }

    /** Returns whether the short cut has evicted any. */
    private boolean evictTogether(List<Candidate<K>> victims) {
      victims.removeIf(this::isWritten);
      if (victims.isEmpty() || owed < victims.size()) {
        return false;
      }
      List<Candidate<K>> evicted = store.evictTogether(victims, maximum - maximum / SLACK);
      owed -= evicted.size();
      for (int i = 0; i < evicted.size(); i++) {
        report(evicted.get(i).key(), evicted.get(i).stored(), now, true);
      }
      return !evicted.isEmpty();
    }

    /** Returns whether it has evicted any. A heavy victim leaves no slack to use. */
    private boolean evictBatch(List<Candidate<K>> victims, int wanted) {
      int evicted = 0;
      long slack = maximum / SLACK;
      long freed = 0;
      for (int i = 0; i < victims.size() && evicted < wanted && owed > 0; i++) {
        Candidate<K> victim = victims.get(i);
        if (isWritten(victim)) {
          continue;
        }
        if (isWorthLessThan(victim) && evictWritten()) {
          return true;
        }
        Removal removal = evict(victim, freed > slack ? 0 : slack);
        if (removal == Removal.NOT_NEEDED) {
          break;
        }
        if (removal == Removal.DONE) {
          evicted++;
          freed += Kinds.accountedWeight(victim.stored());
        }
      }
      return evicted > 0;
    }

    @SuppressWarnings("ReferenceEquality") // No user code is needed to recognize the entry.
    private boolean isWritten(Candidate<K> entry) {
      // Keys may share a bare value, but never a box.
      return write != null
          && entry.stored() == write.after
          && (entry.key() == write.key || write.after instanceof Box);
    }

    /** Returns whether the written entry is too heavy for what it promises, beside the victim. */
    private boolean isWorthLessThan(Candidate<K> victim) {
      if (write == null || write.weight < OUTWEIGHED) {
        return false;
      }
      long room = Math.min(write.weight, accounts.weight() - maximum);
      return room >= (long) OUTWEIGHED * Kinds.accountedWeight(victim.stored())
          && store.promiseOf(write.hash, write.weight) < victim.worth();
    }

    private boolean evictWritten() {
      return write != null
          && write.after != null
          && evict(write.key, write.hash, write.after) == Removal.DONE;
    }

    /** The last resort, which unlike a sample misses no entry. */
    private boolean evictAny() {
      if (isStuck && write != null) {
        return false;
      }
      // Before the scan, so that a compute function that ends during it has the last word.
      isStuck = true;
      for (Cursor<K, Object> cursor = store.cursor(); cursor.advance(); ) {
        if (Kinds.accountedWeight(cursor.value()) > 0) {
          long hash = store.hashOfStored(cursor.key(), cursor.code());
          Removal removal = evict(cursor.key(), hash, cursor.value());
          if (removal == Removal.DONE || removal == Removal.NOT_NEEDED) {
            isStuck = false;
            return true;
          }
        }
      }
      return false;
    }

    private Removal evict(K key, long hash, Object stored) {
      return Kinds.accountedWeight(stored) == 0
          ? Removal.OUTDATED
          : evict(Candidate.of(key, hash, stored), 0);
    }

    private Removal evict(Candidate<K> victim, long slack) {
      Removal removal = store.evict(victim, maximum, slack);
      if (removal == Removal.DONE) {
        owed -= Kinds.accountedWeight(victim.stored());
        report(victim.key(), victim.stored(), now, true);
      }
      return removal;
    }
  }
}
