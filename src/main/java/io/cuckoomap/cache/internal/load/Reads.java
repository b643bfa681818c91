package io.cuckoomap.cache.internal.load;

import io.cuckoomap.cache.internal.entry.Box;
import io.cuckoomap.cache.internal.entry.Clock;
import io.cuckoomap.cache.internal.entry.Kinds;
import io.cuckoomap.cache.internal.entry.Lifetimes;
import io.cuckoomap.cache.internal.table.CacheStore;
import io.cuckoomap.cache.internal.write.Entries;
import io.cuckoomap.cache.internal.write.Sweeper;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A cache's lookups. One that counts as a use marks the entry, and may renew or refresh it. */
public final class Reads<K, V> {
  private final CacheStore<K> store;
  private final Kinds<K, V> kinds;
  private final Lifetimes<K, V> lifetimes;
  private final Clock clock;
  private final boolean isTimed;
  private final @Nullable Sweeper<K> sweeper;

  /** Null unless reads start reloads. */
  private final @Nullable Reloads<K, V> reloads;

  public Reads(Entries<K, V> entries, @Nullable Reloads<K, V> reloads) {
    store = entries.store;
    kinds = entries.kinds;
    lifetimes = entries.lifetimes;
    clock = entries.clock;
    isTimed = entries.settings.isTimed();
    sweeper = entries.sweeper;
    this.reloads = entries.settings.refreshes() ? reloads : null;
  }

  /** Returns the key's live value, as a use. A miss does a share of any overdue expiry. */
  public @Nullable V value(K key, long hash) {
    return kinds.value(useOrSweep(key, hash));
  }

  /** Does the same for a caller that has no further need of the key's hash. */
  public @Nullable V value(K key) {
    return isTimed ? value(key, store.hashOf(key)) : kinds.value(store.get(key, /* use= */ true));
  }

  /** Does the same for the future of a value that is there or to come. */
  public @Nullable CompletableFuture<V> future(K key, long hash) {
    return kinds.future(useOrSweep(key, hash));
  }

  /** Returns the key's live value, as a use, for a caller that writes the key if it has none. */
  public @Nullable V valueBeforeLoad(K key, long hash) {
    return kinds.value(use(key, hash));
  }

  private @Nullable Object useOrSweep(K key, long hash) {
    Object stored = use(key, hash);
    if (stored == null && sweeper != null) {
      sweeper.afterMiss();
    }
    return stored;
  }

  /** Returns what the table stores for the key, or null if that has expired. */
  @Nullable Object use(K key, long hash) {
    Object stored = store.use(key, hash);
    return isTimed && stored != null ? useTimed(key, hash, stored) : stored;
  }

  private @Nullable Object useTimed(K key, long hash, Object stored) {
    Box.Timed box = Kinds.timed(stored);
    if (box == null) {
      return stored;
    }
    long now = clock.now();
    if (lifetimes.hasExpired(box, now)) {
      return afterExpiry(key, hash, now);
    }
    if (lifetimes.isVariable()) {
      applyRule(key, hash, box, now);
    } else {
      lifetimes.access(box, now);
    }
    if (sweeper != null) {
      sweeper.afterHit(now);
    }
    return reloads != null && lifetimes.isDueForRefresh(box, now)
        ? reloads.startOnRead(key, hash, stored, box, now)
        : stored;
  }

  private void applyRule(K key, long hash, Box.Timed box, long now) {
    V value = kinds.value(box);
    if (value != null && lifetimes.applyRead(key, value, box, now) && sweeper != null) {
      sweeper.refile(hash, box, now);
    }
  }

  /** Looks again, since the key may have been rewritten in time, before the clock was read. */
  private @Nullable Object afterExpiry(K key, long hash, long now) {
    Object stored = store.get(key, hash);
    if (stored == null || !lifetimes.hasExpired(stored, now)) {
      return stored;
    }
    if (sweeper != null) {
      sweeper.expire(key, hash, stored);
    }
    return null;
  }

  /** Returns what the table stores for the key, or null if that has expired. Changes nothing. */
  public @Nullable Object peek(K key, long hash) {
    Object stored = store.get(key, hash);
    long now = stored == null ? 0 : clock.now();
    return lifetimes.hasExpired(stored, now) ? recheck(key, hash, now) : stored;
  }

  /** Does the same for a key that seemed expired, but may have been rewritten in time. */
  public @Nullable Object recheck(K key, long hash, long now) {
    Object stored = store.get(key, hash);
    return lifetimes.hasExpired(stored, now) ? null : stored;
  }
}
