package io.cuckoomap.cache;

import io.cuckoomap.internal.store.Cursor;
import io.cuckoomap.table.CacheStore;
import org.jspecify.annotations.Nullable;

/**
 * Removes expired entries by going round the table, a few buckets for each write or miss. So no
 * entry needs a place in a queue. A lap also finds out when the next entry can expire, and the
 * sweeper rests until then.
 *
 * <p>A thread does not sweep from inside the listener, or it would nest once for each expired
 * entry.
 *
 * <p>Fields are plain. A race makes it look at a bucket twice, or rest for up to one lifetime too
 * long; whether an entry has expired is decided afresh by each read.
 */
final class Sweeper<K> {
  /** The most that one call looks at. A table no larger than this is swept whole. */
  private static final int MAX_BUCKETS = 32;

  /** A call ends after so many buckets in a row without an expired entry. */
  private static final int PATIENCE = 2;

  /** Keeps the differences between times from overflowing. */
  private static final long MAX_REST = Long.MAX_VALUE / 2;

  private final CacheStore<K, Object> store;
  private final Boxes<K, ?> boxes;
  private final @Nullable Bound<K> bound;
  private final Ledger<K, ?> ledger;

  private int hand;
  private int lapBuckets;
  private long restUntil;

  /** No entry that this lap has seen, or that was written since it began, expires before this. */
  private long horizon;

  Sweeper(
      CacheStore<K, Object> store,
      Boxes<K, ?> boxes,
      @Nullable Bound<K> bound,
      Ledger<K, ?> ledger) {
    this.store = store;
    this.boxes = boxes;
    this.bound = bound;
    this.ledger = ledger;
    restUntil = boxes.now();
  }

  /** Takes what a lookup found in place of a live value. */
  void afterMiss(K key, @Nullable Object stored) {
    if (stored instanceof Box && !ledger.notifier.isInListener() && store.tryRemove(key, stored)) {
      removed(key, stored);
    }
    sweep(boxes.now());
  }

  void sweep(long now) {
    if (now - restUntil < 0 || ledger.notifier.isInListener()) {
      return;
    }
    int patience = 0;
    for (int i = 0; i < MAX_BUCKETS && now - restUntil >= 0; i++) {
      int buckets = store.buckets();
      int bucket = hand;
      if (bucket == 0) {
        lapBuckets = buckets;
        horizon = now + Math.min(boxes.shortestLife(), MAX_REST);
      }
      hand = bucket + 1 < buckets ? bucket + 1 : 0;
      patience = sweepBucket(bucket, now) ? 0 : patience + 1;
      if (bucket + 1 >= buckets && buckets == lapBuckets) {
        restUntil = horizon;
      }
      if (buckets <= MAX_BUCKETS ? i + 1 >= buckets : patience == PATIENCE) {
        return;
      }
    }
  }

  /** Returns whether the bucket had an expired entry. */
  private boolean sweepBucket(int bucket, long now) {
    boolean[] found = {false};
    boolean whole =
        store.visitBucket(
            bucket,
            stored -> stored instanceof Box.Timed box && observe(box, now),
            entry -> {
              found[0] = true;
              if (store.tryRemove(entry)) {
                removed(entry.key(), entry.value());
              } else {
                horizon = now;
              }
            });
    if (!whole) {
      horizon = now;
    }
    return found[0];
  }

  /** Returns whether an entry has expired, and otherwise notes when it will. */
  private boolean observe(Box.Timed box, long now) {
    long left = boxes.nanosLeft(box, now);
    if (left > 0 && left < horizon - now) {
      horizon = now + left;
    }
    return left <= 0;
  }

  /** Removes every expired entry that is not being computed. */
  void sweepAll(long now) {
    if (ledger.notifier.isInListener()) {
      return;
    }
    long removed = 0;
    for (Cursor<K, Object> cursor = store.cursor(); cursor.advance(); ) {
      if (boxes.hasExpired(cursor.value(), now) && store.tryRemove(cursor.key(), cursor.value())) {
        removed++;
        removed(cursor.key(), cursor.value());
      }
    }
    if (removed > store.size()) {
      store.trim();
    }
  }

  private void removed(K key, Object stored) {
    if (bound != null) {
      bound.replace(stored, null);
    }
    ledger.expired(key, stored);
  }
}
