package io.cuckoomap.cache;

import static io.cuckoomap.table.Store.ANY;
import static java.util.Objects.requireNonNull;

import io.cuckoomap.table.CacheStore;
import io.cuckoomap.table.Nesting;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A cache's table, and all that must follow a change to it.
 *
 * <p>The table is the only record of which entries exist, and each change is one atomic update of
 * it. The thread that made a change is the only one to see what it displaced. That thread then
 * {@linkplain #settle settles} it, with no lock held, which is why each removal is heard once.
 *
 * <p>The ticker is read before a change, never between it and its settling, since it may throw.
 */
final class Entries<K, V> {
  /** A change that has taken effect. Each side is null, a {@link Load} or a wrapped value. */
  record Change<K>(K key, long hash, @Nullable Object before, @Nullable Object after, long now) {}

  final CacheStore<K, Object> store;
  final Boxes<K, V> boxes;
  final WriteWatch watch = new WriteWatch();

  private final @Nullable Bound<K> bound;
  private final @Nullable Sweeper<K> sweeper;
  private final Ledger<K, V> ledger;

  Entries(Settings<K, V> settings, StatsRecorder stats) {
    boxes = new Boxes<>(settings);
    ledger = new Ledger<>(settings, boxes, stats);
    EvictionPolicy policy = settings.isBounded() ? new EvictionPolicy() : null;
    store = new CacheStore<>(policy);
    bound = policy == null ? null : new Bound<>(settings.maximum(), store, policy, ledger);
    sweeper = settings.expires() ? new Sweeper<>(store, boxes, bound, ledger) : null;
  }

  long size() {
    return Math.max(0, bound == null || ledger.isCounting() ? ledger.count() : bound.total());
  }

  long hash(Object key) {
    return store.hashOf(requireNonNull(key, "key"));
  }

  /** Returns the key's live value, as a use of the entry. */
  @Nullable V use(K key) {
    Object stored = store.use(requireNonNull(key, "key"));
    V value = boxes.read(stored);
    if (value == null && sweeper != null) {
      sweeper.afterMiss(key, stored);
    }
    return value;
  }

  /** Returns the key's live value, and changes nothing. */
  @Nullable V peek(Object key) {
    return boxes.peek(store.get(requireNonNull(key, "key")), boxes.now());
  }

  /** Returns the live value that was replaced. */
  @Nullable V put(K key, V value) {
    long hash = hash(key);
    store.prepareInsertion(hash);
    return write(key, hash, boxes.wrap(key, value));
  }

  /** Returns the live value that was removed. */
  @Nullable V remove(K key) {
    return write(key, hash(key), null);
  }

  private @Nullable V write(K key, long hash, @Nullable Object stored) {
    return ledger.notifier.isInListener()
        ? nested(() -> overwrite(key, hash, stored))
        : overwrite(key, hash, stored);
  }

  private @Nullable V overwrite(K key, long hash, @Nullable Object stored) {
    long now = boxes.now();
    watch.report(hash);
    return settle(account(key, hash, store.update(key, hash, ANY, stored), stored, now));
  }

  /**
   * Runs a write that a listener may be making. If listeners go on evicting for one another, the
   * stack then overflows here, before anything has changed.
   */
  private @Nullable V nested(Supplier<@Nullable V> write) {
    int[] depth = Nesting.enter();
    try {
      return write.get();
    } finally {
      depth[0]--;
    }
  }

  /**
   * Writes a value, or removes the key if that is null, provided that the key's live value, null
   * for none, passes a test. Returns the live value that was tested last.
   */
  @Nullable V writeIf(K key, Predicate<@Nullable V> test, @Nullable V value) {
    return nested(() -> testAndWrite(key, test, value));
  }

  private @Nullable V testAndWrite(K key, Predicate<@Nullable V> test, @Nullable V value) {
    long hash = hash(key);
    Object stored = null;
    while (true) {
      Object before = store.get(key);
      V current = boxes.peek(before, boxes.now());
      if (!test.test(current)) {
        return current;
      }
      stored = stored == null && value != null ? boxes.wrap(key, value) : stored;
      watch.report(hash);
      Change<K> change = swap(key, hash, before, stored);
      if (change != null) {
        settle(change, current);
        return current;
      }
    }
  }

  /** Replaces exactly what was seen, or returns null. The caller must settle the change. */
  @Nullable Change<K> swap(K key, long hash, @Nullable Object before, @Nullable Object after) {
    long now = boxes.now();
    return store.update(key, hash, before, after) == before
        ? account(key, hash, before, after, now)
        : null;
  }

  /**
   * Replaces what the table holds for the key with the function's result, while other writers of
   * the key wait. The function takes that, and its live value as the reader finds it.
   */
  void compute(
      K key,
      Function<@Nullable Object, @Nullable V> reader,
      BiFunction<@Nullable Object, @Nullable V, @Nullable Object> function) {
    nested(new Remapping(key, reader, function)::run);
  }

  /** One call of {@link #compute}, and what it saw. */
  private final class Remapping {
    private final K key;
    private final long hash;
    private final Function<@Nullable Object, @Nullable V> reader;
    private final BiFunction<@Nullable Object, @Nullable V, @Nullable Object> function;
    private @Nullable Object before;
    private @Nullable V live;
    private long now = boxes.now();

    Remapping(
        K key,
        Function<@Nullable Object, @Nullable V> reader,
        BiFunction<@Nullable Object, @Nullable V, @Nullable Object> function) {
      this.key = key;
      this.hash = hash(key);
      this.reader = reader;
      this.function = function;
    }

    @Nullable V run() {
      watch.report(hash);
      try {
        Object after = store.compute(key, (sameKey, stored) -> apply(stored));
        settle(account(key, hash, before, after, now), live);
        return live;
      } finally {
        catchUp();
      }
    }

    private @Nullable Object apply(@Nullable Object stored) {
      before = stored;
      live = reader.apply(stored);
      Object result = function.apply(stored, live);
      // Again, for a bulk load that began while the function ran.
      watch.report(hash);
      now = boxes.now();
      return result;
    }

    /** Does what a failed load or an eviction had to leave undone while the key was reserved. */
    private void catchUp() {
      if (before instanceof Load<?> load && load.isFinished()) {
        store.tryRemove(key, load);
      }
      if (bound != null) {
        bound.noteComputationEnded();
        bound.enforce(null, now);
      }
    }
  }

  void clear() {
    nested(
        () -> {
          long now = boxes.now();
          watch.reportAll();
          store.drain(
              stored -> account(stored, null),
              (key, stored) -> ledger.reportWrite(key, stored, null, boxes.peek(stored, now)));
          return null;
        });
  }

  void cleanUp() {
    long now = boxes.now();
    if (sweeper != null) {
      sweeper.sweepAll(now);
    }
    if (bound != null) {
      bound.enforce(null, now);
    }
  }

  /** Runs no user code, so that nothing can come between a change and its accounts. */
  private Change<K> account(
      K key, long hash, @Nullable Object before, @Nullable Object after, long now) {
    account(before, after);
    if (bound != null) {
      bound.noteStored(hash, after);
    }
    return new Change<>(key, hash, before, after, now);
  }

  private void account(@Nullable Object before, @Nullable Object after) {
    if (bound != null) {
      bound.replace(before, after);
    }
    ledger.replace(before, after);
  }

  /** Tells the listener, sweeps and evicts. Returns the live value that the change displaced. */
  @Nullable V settle(Change<K> change) {
    V displaced = boxes.peek(change.before, change.now);
    settle(change, displaced);
    return displaced;
  }

  /**
   * Settles a change that was decided on a live value, null for none. That it may have expired
   * since does not count, or the listener would hear of the eviction of a value that was used.
   */
  private void settle(Change<K> change, @Nullable Object live) {
    ledger.reportWrite(change.key, change.before, change.after, live);
    if (sweeper != null) {
      sweeper.sweep(change.now);
    }
    Object after = change.after;
    if (bound != null && after != null && Boxes.isValue(after)) {
      store.markWrite(change.hash, after, !Boxes.isValue(change.before));
      if (bound.canHold(after)) {
        bound.enforce(change, change.now);
      } else if (store.update(change.key, change.hash, after, null) == after) {
        ledger.evicted(change.key, after, change.now, false);
      }
    }
  }
}
