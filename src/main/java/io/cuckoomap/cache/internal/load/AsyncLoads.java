package io.cuckoomap.cache.internal.load;

import static java.util.Objects.requireNonNull;

import io.cuckoomap.cache.internal.entry.Load;
import io.cuckoomap.cache.internal.write.Entries;
import io.cuckoomap.cache.internal.write.Nesting;
import io.cuckoomap.cache.internal.write.Write;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Loads single keys through futures. Callers share a pending one, and no thread waits. */
public final class AsyncLoads<K, V> {
  /** Which future the callers of a load share. */
  public enum Sharing {
    /** The loader's own, if no other caller has asked for one before the loader returned it. */
    LOADERS_FUTURE,
    /** One that completes only after the cache has stored or dropped the outcome. */
    CACHES_FUTURE,
    /**
     * The same, for Spring's {@code retrieve}. A blocking load is superseded and not joined, so
     * that the future depends on no blocked thread, and a failure is left to the callers to report.
     */
    ADAPTERS_FUTURE
  }

  private final Entries<K, V> entries;
  private final Reads<K, V> reads;

  public AsyncLoads(Entries<K, V> entries, Reads<K, V> reads) {
    this.entries = entries;
    this.reads = reads;
  }

  /** Returns the future of the key's value, after starting a load if it has none. */
  public CompletableFuture<V> get(
      K key,
      Function<? super K, ? extends CompletableFuture<? extends V>> loader,
      Sharing sharing) {
    long hash = entries.hash(key);
    CompletableFuture<V> hit = hit(key, hash);
    return hit != null ? hit : load(key, hash, loader, sharing, true);
  }

  /** Returns the future of a value that is there, and counts the hit. Otherwise returns null. */
  public @Nullable CompletableFuture<V> hit(K key, long hash) {
    Object stored = reads.use(key, hash);
    CompletableFuture<V> future = stored instanceof Load<?> ? null : entries.kinds.future(stored);
    if (future != null) {
      entries.stats.recordHit();
    }
    return future;
  }

  /**
   * Joins or starts the load of a key that a lookup has just missed.
   *
   * @param isRequest whether to count a hit or a miss
   */
  public CompletableFuture<V> load(
      K key,
      long hash,
      Function<? super K, ? extends CompletableFuture<? extends V>> loader,
      Sharing sharing,
      boolean isRequest) {
    LoadAttempt<K, V> attempt = new LoadAttempt<>(entries, key, hash, Load.unowned());
    Completion<K, V> completion = new Completion<>(entries, key, hash, attempt.load, attempt.load);
    int[] depth = Nesting.enter();
    try {
      boolean isStaked = attempt.stake(/* joinsOwnedLoad= */ sharing != Sharing.ADAPTERS_FUTURE);
      if (isRequest) {
        recordRequest(attempt);
      }
      if (isStaked) {
        start(attempt, completion, loader, sharing);
        return attempt.load.future();
      }
    } catch (Throwable e) {
      try {
        completion.end(null, e, Cancellation.explains(e));
      } catch (VirtualMachineError noRoom) {
        // Abandons the load without a call.
        if (!attempt.load.finished) {
          attempt.load.failure = e;
          attempt.load.finished = true;
        }
        entries.store.accounts.isSuspect = true;
      }
      throw e;
    } finally {
      depth[0]--;
      attempt.settle();
    }
    return attempt.rival == null
        ? requireNonNull(entries.kinds.future(attempt.found))
        : join(attempt.rival, key, same -> load(key, hash, loader, sharing, false));
  }

  private void start(
      LoadAttempt<K, V> attempt,
      Completion<K, V> completion,
      Function<? super K, ? extends CompletableFuture<? extends V>> loader,
      Sharing sharing) {
    long start = entries.clock.startOfLoad();
    CompletableFuture<? extends V> source;
    attempt.load.setStarting(true);
    try {
      source = requireNonNull(loader.apply(attempt.key), "The loader returned no future");
    } catch (Throwable e) {
      entries.stats.recordLoadSince(start, false);
      throw e;
    } finally {
      attempt.load.setStarting(false);
    }
    if (sharing == Sharing.LOADERS_FUTURE) {
      var unused = attempt.load.adopt(widen(source));
    }
    if (sharing == Sharing.ADAPTERS_FUTURE) {
      completion.keepFailureUnlogged();
    }
    completion.follow(source, start);
  }

  /** In an asynchronous cache a pending future is an entry, so finding one is a hit. */
  void recordRequest(LoadAttempt<K, V> attempt) {
    entries.stats.recordRequest(
        attempt.found != null || (attempt.rival != null && entries.settings.isAsync()));
  }

  /** Returns a load's future. Where that load may be passed on, it is one that then loads again. */
  static <K, V> CompletableFuture<V> join(
      Load<V> rival, K key, Function<K, CompletableFuture<V>> again) {
    rival.refuseRecursion();
    CompletableFuture<V> shared = rival.future();
    if (!rival.mayBePassedOn()) {
      return shared;
    }
    return shared
        .exceptionally(failure -> null)
        .thenCompose(unused -> rival.isPassedOn() ? again.apply(key) : shared);
  }

  /** Prepares to give a key a future that the user has made, which may be pending. */
  public Write<K, V> storing(K key, long hash, CompletableFuture<? extends V> future) {
    Load<V> load = Load.unowned();
    CompletableFuture<V> shared = load.adopt(widen(future));
    V value = load.valueIfDone();
    if (value != null) {
      return entries.storing(key, hash, value).withFuture(shared);
    }
    long start = entries.clock.startOfLoad();
    return entries
        .placing(key, hash, load)
        .followedBy(() -> new Completion<>(entries, key, hash, load, load).follow(shared, start));
  }

  @SuppressWarnings("unchecked") // The cache completes it only with its own result.
  private static <V> CompletableFuture<V> widen(CompletableFuture<? extends V> future) {
    return (CompletableFuture<V>) future;
  }
}
