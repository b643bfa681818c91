package io.cuckoomap.cache.internal.load;

import static java.util.Objects.requireNonNull;

import io.cuckoomap.cache.internal.entry.Kinds;
import io.cuckoomap.cache.internal.entry.Load;
import io.cuckoomap.cache.internal.entry.Reload;
import io.cuckoomap.cache.internal.write.Entries;
import io.cuckoomap.cache.internal.write.Entries.Attempt;
import io.cuckoomap.cache.internal.write.Log;
import io.cuckoomap.cache.internal.write.Nesting;
import io.cuckoomap.cache.internal.write.Write;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Refreshes keys. Whoever puts a {@link Reload} in a value's place starts it, so there is one. */
public final class Reloads<K, V> {
  /** Starts to load a key, given its present value if it has one. */
  public interface Loader<K, V> {
    CompletableFuture<? extends V> start(K key, @Nullable V oldValue);
  }

  private final Entries<K, V> entries;
  private final Loader<K, V> loader;

  public Reloads(Entries<K, V> entries, Loader<K, V> loader) {
    this.entries = entries;
    this.loader = loader;
  }

  /**
   * Starts the reload of a value that a read has found due, unless another thread is at the key.
   * Returns what that read should use, which is the new value if that is there at once.
   *
   * @param seen what the table stored, which is the held value or a reload of it
   */
  Object startOnRead(K key, long hash, Object seen, Object held, long now) {
    Load<V> earlier = entries.kinds.loadIn(seen);
    if (earlier != null && !earlier.hasFailed()) {
      return seen;
    }
    Reload<V> reload = new Reload<>(held);
    try {
      if (tryStart(key, hash, seen, reload, reload.load, now) != Attempt.COMMITTED) {
        return held;
      }
    } catch (Throwable e) {
      Log.warn("A reload could not be started. The next read tries again", e);
    }
    V value = reload.load.valueIfDone();
    Object stored = value == null ? null : entries.store.get(key, hash);
    return stored != null && entries.kinds.value(stored) == value ? stored : held;
  }

  /** Returns the future of the key's load or reload, after starting one if none is under way. */
  public CompletableFuture<V> refresh(K key) {
    long hash = entries.hash(key);
    while (true) {
      Object stored = entries.store.get(key, hash);
      long now = entries.clock.now();
      boolean hasExpired = entries.lifetimes.hasExpired(stored, now);
      Load<V> pending = hasExpired ? null : entries.kinds.loadIn(stored);
      if (pending != null && (pending.isUnderWay() || pending.valueIfDone() != null)) {
        return AsyncLoads.join(pending, key, this::refresh);
      }
      Reload<V> reload = new Reload<>(hasExpired ? null : Kinds.held(stored));
      // Only in an asynchronous cache do the callers of a missing key wait for the executor.
      Object placeholder = reload.held == null && entries.settings.isAsync() ? reload.load : reload;
      Attempt attempt = tryStart(key, hash, stored, placeholder, reload.load, now);
      if (attempt == Attempt.COMMITTED) {
        return reload.load.future();
      } else if (attempt == Attempt.KEY_BUSY) {
        entries.store.awaitComputation(key, hash);
      }
    }
  }

  private Attempt tryStart(
      K key, long hash, @Nullable Object stored, Object placeholder, Load<V> load, long now) {
    Write<K, V> write =
        entries.placing(key, hash, placeholder).decidedOn(Kinds.held(placeholder) != null);
    Completion<K, V> completion = new Completion<>(entries, key, hash, placeholder, load);
    Attempt attempt = Attempt.OUTDATED;
    int[] depth = Nesting.enter();
    try {
      attempt = entries.tryCommit(write, stored, now);
      if (attempt == Attempt.COMMITTED) {
        start(key, placeholder, completion);
      }
      return attempt;
    } catch (Throwable e) {
      try {
        completion.end(null, e, false);
      } catch (VirtualMachineError noRoom) {
        // Abandons the load without a call.
        if (!load.finished) {
          load.failure = e;
          load.finished = true;
        }
        entries.store.accounts.isSuspect = true;
      }
      throw e;
    } finally {
      depth[0]--;
      if (attempt == Attempt.COMMITTED) {
        entries.settle(write);
      }
    }
  }

  private void start(K key, Object placeholder, Completion<K, V> completion) {
    long start = entries.clock.startOfLoad();
    V oldValue = entries.kinds.value(Kinds.held(placeholder));
    completion.follow(
        requireNonNull(loader.start(key, oldValue), "The loader returned no future"), start);
  }
}
