package io.cuckoomap.cache.internal.write;

import static io.cuckoomap.cache.internal.flat.store.WritingStore.ANY;
import static io.cuckoomap.cache.internal.flat.store.WritingStore.BUSY;
import static java.util.Objects.requireNonNull;

import io.cuckoomap.cache.internal.entry.Clock;
import io.cuckoomap.cache.internal.entry.Kinds;
import io.cuckoomap.cache.internal.entry.Lifetimes;
import io.cuckoomap.cache.internal.entry.Load;
import io.cuckoomap.cache.internal.entry.Settings;
import io.cuckoomap.cache.internal.table.CacheStore;
import io.cuckoomap.internal.store.Cursor;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A cache's one write path. A {@link Write} goes through three steps:
 *
 * <ol>
 *   <li><b>Prepare</b>: weigh the value.
 *   <li><b>Commit</b>: take the time, and update the table in one atomic step, in which the store
 *       also settles its accounts. A write that has had to wait takes the time again.
 *   <li><b>Settle</b>, with no lock held: tell the listener, remove expired entries, and evict.
 * </ol>
 *
 * <p>Only the thread that commits sees what was displaced, so each removal is heard once. The
 * weigher, the {@code Expiry} and the ticker all run before the update, so what they throw leaves
 * the cache as it was.
 */
public final class Entries<K, V> {
  /** How an attempt to commit has ended. */
  public enum Attempt {
    COMMITTED,
    /** The table does not store what was expected. */
    OUTDATED,
    /** A compute function holds the key. */
    KEY_BUSY
  }

  public final Settings<K, V> settings;
  public final Kinds<K, V> kinds;
  public final Lifetimes<K, V> lifetimes;
  public final Clock clock;
  public final CacheStore<K> store;
  public final StatsRecorder stats;
  public final Notifier<K, V> notifier;
  public final WriteWatch watch = new WriteWatch();
  public final @Nullable Sweeper<K> sweeper;
  public final @Nullable Evictor<K> evictor;

  public Entries(Settings<K, V> settings) {
    this.settings = settings;
    kinds = new Kinds<>(settings);
    lifetimes = kinds.lifetimes;
    clock = lifetimes.clock;
    store = new CacheStore<>(settings, lifetimes);
    stats = new StatsRecorder(settings.recordStats(), clock);
    notifier = new Notifier<>(settings, kinds, stats);
    sweeper = settings.expires() ? new Sweeper<>(settings, store, lifetimes, notifier) : null;
    evictor =
        settings.isBounded()
            ? new Evictor<>(settings.maximum(), store, lifetimes, sweeper, notifier)
            : null;
  }

  public long hash(Object key) {
    return store.hashOf(requireNonNull(key, "key"));
  }

  /** Returns the number of values, to which an asynchronous cache adds its pending futures. */
  public long size() {
    repair();
    return settings.isAsync() ? store.size() : store.accounts.values();
  }

  /** Prepares to store a value, or to remove the key if that is null. Runs the weigher. */
  public Write<K, V> storing(K key, long hash, @Nullable V value) {
    if (value == null) {
      return placing(key, hash, null);
    }
    long maximum = evictor == null ? Long.MAX_VALUE : evictor.maximum();
    return new Write<>(key, hash, value, kinds.weigh(key, value, maximum));
  }

  /** Prepares to store a load or a reload as it is, or to remove the key if that is null. */
  public Write<K, V> placing(K key, long hash, @Nullable Object stored) {
    Write<K, V> write = new Write<>(key, hash, null, 0);
    write.after = stored;
    return write;
  }

  /** Commits and settles a user's write, whatever the key has. */
  public void overwrite(Write<K, V> write) {
    announce(write.hash);
    commit(write, ANY, clock.now());
    settle(write);
  }

  /**
   * Commits and settles a user's write, provided that the key's live value passes a test.
   *
   * @param show turns what the table stores into what the test takes, or into null for no value
   * @param preparer is called at most once
   * @return what was tested last
   */
  public <T> @Nullable T writeIf(
      K key,
      long hash,
      Function<@Nullable Object, @Nullable T> show,
      Predicate<@Nullable T> test,
      Supplier<Write<K, V>> preparer) {
    Write<K, V> write = null;
    while (true) {
      long now = clock.now();
      Object stored = store.get(key, hash);
      T current = lifetimes.hasExpired(stored, now) ? null : show.apply(stored);
      if (!test.test(current)) {
        return current;
      }
      write = write == null ? preparer.get() : write;
      announce(hash);
      Attempt attempt = tryCommit(write.decidedOn(current != null), stored, clock.now());
      if (attempt == Attempt.COMMITTED) {
        settle(write);
        return current;
      } else if (attempt == Attempt.KEY_BUSY) {
        store.awaitComputation(key, hash);
      }
    }
  }

  /** Must precede each write that a user makes, as opposed to a load or an eviction. */
  public void announce(long hash) {
    notifier.checkStack();
    watch.report(hash);
  }

  /** Commits once no compute function holds the key. Returns false if the write is outdated. */
  public boolean commit(Write<K, V> write, @Nullable Object expected, long now) {
    Attempt attempt = tryCommit(write, expected, now);
    while (attempt == Attempt.KEY_BUSY) {
      store.awaitComputation(write.key, write.hash);
      attempt = tryCommit(write, expected, clock.now());
    }
    return attempt == Attempt.COMMITTED;
  }

  /** Commits if the table stores exactly what is expected, which may be nothing or {@code ANY}. */
  public Attempt tryCommit(Write<K, V> write, @Nullable Object expected, long now) {
    if (expected == ANY && write.value != null && lifetimes.isVariable()) {
      return tryCommitOverCurrent(write, now);
    }
    stamp(write, expected == ANY ? null : expected, now);
    Object found = store.tryWrite(write.key, write.hash, expected, write.after);
    if (found == BUSY) {
      return Attempt.KEY_BUSY;
    }
    write.before = found;
    return expected == ANY || found == expected ? Attempt.COMMITTED : Attempt.OUTDATED;
  }

  /** An {@code Expiry} is told what the write replaces, so that must not change meanwhile. */
  private Attempt tryCommitOverCurrent(Write<K, V> write, long now) {
    Attempt attempt = tryCommit(write, store.get(write.key, write.hash), now);
    while (attempt == Attempt.OUTDATED) {
      attempt = tryCommit(write, write.before, clock.now());
    }
    return attempt;
  }

  private void stamp(Write<K, V> write, @Nullable Object replaced, long now) {
    write.now = now;
    if (write.value != null) {
      write.after =
          kinds.wrap(
              write.key, write.value, write.future, write.weight, replaced, now, write.lifetime);
    }
  }

  /** Does all that must follow a committed write. */
  public void settle(Write<K, V> write) {
    try {
      if (!write.isJudged()) {
        write.decidedOn(!lifetimes.hasExpired(write.before, write.now));
      }
      notifier.written(write.key, write.before, write.after, write.wasLive());
      repair();
      if (sweeper != null) {
        sweeper.sweep(write.now);
      }
      if (evictor != null) {
        evictor.afterWrite(write);
      }
    } finally {
      if (write.sequel != null) {
        write.sequel.run();
      }
    }
  }

  /**
   * Commits and settles the write that a function prepares from what the table stores for the key,
   * while other writers of the key wait. The function returns null to leave the key as it is.
   */
  public void compute(
      K key, long hash, Function<@Nullable Object, @Nullable Write<K, V>> function) {
    ComputeCall call = new ComputeCall(key, hash, function);
    int[] depth = Nesting.enter();
    try {
      watch.report(hash);
      store.remap(key, hash, call);
      if (call.write != null) {
        settle(call.write);
      }
    } finally {
      depth[0]--;
      call.catchUp();
    }
  }

  /** One call of {@link #compute}, and what it saw. */
  private final class ComputeCall implements BiFunction<K, @Nullable Object, @Nullable Object> {
    private final K key;
    private final long hash;
    private final Function<@Nullable Object, @Nullable Write<K, V>> function;
    private long now = clock.now();
    private @Nullable Object before;
    private @Nullable Write<K, V> write;

    ComputeCall(K key, long hash, Function<@Nullable Object, @Nullable Write<K, V>> function) {
      this.key = key;
      this.hash = hash;
      this.function = function;
    }

    @Override
    public @Nullable Object apply(K sameKey, @Nullable Object stored) {
      before = stored;
      write = function.apply(stored);
      if (write == null) {
        return stored;
      }
      // Again, for a bulk load that began while the function ran.
      watch.report(hash);
      now = clock.now();
      write.before = stored;
      stamp(write, stored, now);
      return write.after;
    }

    /** Does what loads, expiry and eviction had to leave undone while the function held the key. */
    void catchUp() {
      Load<V> load = kinds.loadIn(before);
      Runnable deferred = load == null ? null : load.takeDeferred();
      if (deferred != null) {
        deferred.run();
      }
      if (sweeper != null && before != null && store.get(key, hash) == before) {
        sweeper.refile(hash, before, now);
      }
      if (evictor != null) {
        evictor.afterComputation(now);
      }
    }
  }

  /** Removes every entry, and supersedes every load. */
  public void clear() {
    notifier.checkStack();
    long now = clock.now();
    watch.reportAll();
    store.drain(
        (key, stored) -> notifier.written(key, stored, null, !lifetimes.hasExpired(stored, now)));
    if (sweeper != null) {
      sweeper.afterClear(now);
    }
  }

  /**
   * Mends what an error such as an overflow of the stack may have left: accounts that are wrong,
   * and loads that have failed but are still in the table. The caller holds no lock.
   */
  public void repair() {
    if (store.accounts.isSuspect) {
      try {
        store.repairAccounts();
        withdrawFailedLoads();
      } catch (VirtualMachineError e) {
        store.accounts.isSuspect = true;
        throw e;
      }
    }
  }

  private void withdrawFailedLoads() {
    for (Cursor<K, Object> all = store.cursor(); all.advance(); ) {
      Object stored = all.value();
      Load<V> load = kinds.loadIn(stored);
      if (load != null && load.hasFailed()) {
        load.completeFuture();
        long hash = store.hashOfStored(all.key(), all.code());
        store.tryWrite(all.key(), hash, stored, Kinds.held(stored));
      }
    }
  }

  public void cleanUp() {
    long now = clock.now();
    repair();
    if (sweeper != null) {
      sweeper.sweepAll(now);
    }
    if (evictor != null) {
      evictor.evictExcess(now);
    }
  }
}
