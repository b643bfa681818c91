package io.cuckoomap.cache;

import io.cuckoomap.cache.Entries.Change;
import io.cuckoomap.internal.store.Cursor;
import io.cuckoomap.table.CacheStore;
import io.cuckoomap.table.Candidate;
import io.cuckoomap.table.Shortlist;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a cache's total weight within its maximum, without a lock of its own.
 *
 * <p>A writer adds its change to the total and then evicts until the total fits. It takes a
 * victim's weight off before it removes the victim, and only while there is an excess, so racing
 * writers never evict twice for the same excess. If the removal fails, it puts the weight back and
 * is again responsible for it.
 */
final class Bound<K> {
  private static final int TOTAL = 7;
  private static final int UNTIL_TICK = 8;
  private static final int COMPUTATIONS_ENDED = 9;

  /** Once it has to evict, a cache may go this part of its maximum below that, to evict in bulk. */
  private static final int SLACK = 1024;

  private static final int MAX_BATCH = 24;

  /** So many weightless entries in a row are more than the largest sample, so it had no other. */
  private static final int BARREN = 512;

  private final long maximum;
  private final CacheStore<K, Object> store;
  private final EvictionPolicy policy;
  private final Ledger<K, ?> ledger;

  /** Writers change three of these. The rest keep them off the cache lines that hits read. */
  private final AtomicLongArray counters = new AtomicLongArray(17);

  /** The entries that have a weight, while they are too few among the rest to be sampled. */
  private volatile @Nullable Shortlist<K, Object> shortlist;

  Bound(long maximum, CacheStore<K, Object> store, EvictionPolicy policy, Ledger<K, ?> ledger) {
    this.maximum = maximum;
    this.store = store;
    this.policy = policy;
    this.ledger = ledger;
  }

  long total() {
    return counters.get(TOTAL);
  }

  /** Returns false for an entry that its writer must evict at once. */
  boolean canHold(@Nullable Object stored) {
    return Box.weightOf(stored) <= maximum;
  }

  /** Accounts for a change of what the table holds for a key. */
  void replace(@Nullable Object before, @Nullable Object after) {
    add(weightOf(after) - weightOf(before));
    if (Boxes.isValue(after) && !Boxes.isValue(before)) {
      countInsertion();
    }
  }

  /** An entry that cannot be held counts as nothing, or other writers would evict all the rest. */
  private int weightOf(@Nullable Object stored) {
    return canHold(stored) ? Box.weightOf(stored) : 0;
  }

  private void add(int weight) {
    if (weight != 0) {
      counters.getAndAdd(TOTAL, weight);
    }
  }

  private void countInsertion() {
    if (counters.getAndDecrement(UNTIL_TICK) == 0) {
      int length = 1;
      try {
        length = policy.tick(store);
      } finally {
        counters.set(UNTIL_TICK, length - 1);
      }
    }
  }

  /** Hears that something has been stored under the hash. */
  void noteStored(long hash, @Nullable Object stored) {
    Shortlist<K, Object> list = shortlist;
    if (list != null && !list.add(hash, stored)) {
      shortlist = null;
    }
  }

  /** Hears that a computation has let go of its key. The caller must then enforce the bound. */
  void noteComputationEnded() {
    counters.getAndIncrement(COMPUTATIONS_ENDED);
  }

  /** Evicts any excess. The entry that a change has written, if any, goes last. */
  void enforce(@Nullable Change<K> change, long now) {
    if (total() > maximum) {
      new Eviction(change, now).run();
    }
  }

  /** One thread's work on an excess. As a predicate, it evicts the entry that it is offered. */
  private final class Eviction implements Predicate<Candidate<K, Object>> {
    private final @Nullable Change<K> change;
    private final long now;

    /**
     * The weight to evict at most. A listener that an eviction has called answers only for what it
     * adds, or it would nest once for each entry of the excess.
     */
    private long owed;

    private int weightlessInARow;
    private boolean hasListed;

    Eviction(@Nullable Change<K> change, long now) {
      this.change = change;
      this.now = now;
      if (!ledger.notifier.isInEviction()) {
        owed = Long.MAX_VALUE;
      } else if (change != null) {
        owed = (long) weightOf(change.after()) - weightOf(change.before());
      }
    }

    void run() {
      while (owed > 0 && total() > maximum) {
        policy.prepareToEvict(store);
        if (!evictListed() && !evictSampled() && !evictWritten() && !evictAny()) {
          // All that is left is being computed, or was written since. Those writers take over.
          return;
        }
      }
    }

    private boolean evictListed() {
      Shortlist<K, Object> list = shortlist;
      return list != null && list.offerVictim(this);
    }

    private boolean evictSampled() {
      int batch = (int) Math.min(1 + store.size() / SLACK, MAX_BATCH);
      return store.offerVictims(change == null ? 0 : change.hash(), batch, this);
    }

    private boolean evictWritten() {
      return change != null && change.after() != null && evict(change.key(), change.after());
    }

    /** The last resort, which unlike sampling misses no entry. */
    private boolean evictAny() {
      long ended = counters.get(COMPUTATIONS_ENDED);
      for (Cursor<K, Object> cursor = store.cursor(); cursor.advance(); ) {
        if (evict(cursor.key(), cursor.value())) {
          return true;
        }
      }
      // One that has ended may have seen no excess, while this thread had its entry's weight off.
      return counters.get(COMPUTATIONS_ENDED) != ended;
    }

    @Override
    public boolean test(Candidate<K, Object> entry) {
      if (weightOf(entry.value()) != 0) {
        weightlessInARow = 0;
      } else if (++weightlessInARow == BARREN && !hasListed) {
        fillShortlist();
        // Ends the search, so that the next one tries the list.
        return true;
      }
      return !isWritten(entry) && evict(entry.key(), entry.value(), () -> store.tryRemove(entry));
    }

    private void fillShortlist() {
      hasListed = true;
      Shortlist<K, Object> list = shortlist;
      if (list == null) {
        list = new Shortlist<>(store, stored -> weightOf(stored) != 0);
        // Before it is filled, so that it gets what is written meanwhile.
        shortlist = list;
      }
      list.fill();
    }

    @SuppressWarnings("ReferenceEquality") // No user code is needed to recognize the entry.
    private boolean isWritten(Candidate<K, Object> entry) {
      return change != null
          && entry.value() == change.after()
          && (entry.key() == change.key() || entry.value() instanceof Box);
    }

    private boolean evict(K key, Object stored) {
      return evict(key, stored, () -> store.tryRemove(key, stored));
    }

    /** Returns true if the entry was evicted, or if nothing needs to be any more. */
    private boolean evict(K key, Object stored, BooleanSupplier removal) {
      if (owed <= 0) {
        return true;
      }
      int weight = weightOf(stored);
      long seen;
      do {
        seen = total();
        if (weight == 0 || (seen <= maximum && seen - weight < maximum - maximum / SLACK)) {
          return seen <= maximum;
        }
      } while (!counters.compareAndSet(TOTAL, seen, seen - weight));
      boolean removed = false;
      try {
        removed = removal.getAsBoolean();
      } finally {
        add(removed ? 0 : weight);
      }
      if (removed) {
        owed -= weight;
        ledger.evicted(key, stored, now, true);
      }
      return removed;
    }
  }
}
