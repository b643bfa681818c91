package io.cuckoomap.cache.internal.load;

import static java.util.Objects.requireNonNull;

import io.cuckoomap.cache.internal.entry.Load;
import io.cuckoomap.cache.internal.write.Entries;
import io.cuckoomap.cache.internal.write.Nesting;
import io.cuckoomap.cache.internal.write.StatsRecorder;
import io.cuckoomap.cache.internal.write.Write;
import io.cuckoomap.cache.internal.write.WriteWatch.Watcher;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Loads missing keys on the caller's thread, singly or in bulk.
 *
 * <p>A call finishes its own loads before it waits for another's, calls the listener or evicts, so
 * two bulk loads cannot wait for each other. But putting a load in the table and storing its result
 * are writes, which wait for a compute function of the key, and the call's waiters then wait too.
 *
 * <p>A load is <em>passed on</em> if it says nothing about its key: a bulk loader left the key out,
 * or the loading thread was cancelled. Its waiters then start again, and one of them loads the key.
 */
public final class BlockingLoads<K, V> {
  private final Entries<K, V> entries;
  private final Reads<K, V> reads;
  private final StatsRecorder stats;

  public BlockingLoads(Entries<K, V> entries, Reads<K, V> reads) {
    this.entries = entries;
    this.reads = reads;
    this.stats = entries.stats;
  }

  /** Returns the value of a key that a lookup has just missed. */
  public @Nullable V load(K key, long hash, Function<? super K, ? extends @Nullable V> loader) {
    for (boolean isFirst = true; ; isFirst = false) {
      LoadAttempt<K, V> attempt = new LoadAttempt<>(entries, key, hash, Load.owned());
      int[] depth = Nesting.enter();
      try {
        boolean isStaked = attempt.stake();
        if (isFirst) {
          stats.recordRequest(attempt.found != null);
        }
        if (isStaked) {
          return run(attempt, loader);
        }
      } catch (Throwable e) {
        try {
          fail(attempt, e);
        } catch (VirtualMachineError noRoom) {
          // Abandons the load without a call. Waiters look now and then.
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
      if (awaitRival(attempt)) {
        return resultOf(attempt);
      }
    }
  }

  private @Nullable V run(
      LoadAttempt<K, V> attempt, Function<? super K, ? extends @Nullable V> loader) {
    long start = entries.clock.startOfLoad();
    V value;
    Write<K, V> write;
    try {
      value = loader.apply(attempt.key);
      write = attempt.prepare(value);
    } catch (Throwable e) {
      stats.recordLoadSince(start, false);
      throw e;
    }
    long end = entries.clock.endOfLoad();
    stats.recordLoad(value != null, end - start);
    attempt.publish(write, value, end, false);
    return value;
  }

  private void fail(LoadAttempt<K, V> attempt, Throwable failure) {
    if (!attempt.load.isFinished()) {
      attempt.load.finish(null, failure, Cancellation.explains(failure));
      attempt.withdraw();
    }
  }

  /** Waits for the load that was in the attempt's way, if any. Returns false if it is passed on. */
  private static boolean awaitRival(LoadAttempt<?, ?> attempt) {
    if (attempt.rival == null) {
      return true;
    }
    attempt.rival.awaitOutcome();
    return !attempt.rival.isPassedOn();
  }

  private @Nullable V resultOf(LoadAttempt<K, V> attempt) {
    if (attempt.found != null) {
      return entries.kinds.value(attempt.found);
    }
    return attempt.rival == null ? attempt.load.valueIfDone() : attempt.rival.outcome();
  }

  /** Returns the values of the keys that have one, in their order. */
  public Map<K, V> getAll(
      Set<K> keys, Function<? super Set<K>, ? extends Map<? extends K, ? extends V>> loader) {
    Map<K, @Nullable V> results = new LinkedHashMap<>();
    List<LoadAttempt<K, V>> attempts = new ArrayList<>();
    for (K key : keys) {
      long hash = entries.hash(key);
      V value = reads.valueBeforeLoad(key, hash);
      results.put(key, value);
      if (value == null) {
        attempts.add(new LoadAttempt<>(entries, key, hash, Load.owned()));
      } else {
        stats.recordHit();
      }
    }
    for (boolean isFirst = true; !attempts.isEmpty(); isFirst = false) {
      loadAll(keys, attempts, isFirst, loader);
      List<LoadAttempt<K, V>> passedOn = new ArrayList<>();
      for (LoadAttempt<K, V> attempt : attempts) {
        if (awaitRival(attempt)) {
          results.put(attempt.key, resultOf(attempt));
        } else {
          passedOn.add(new LoadAttempt<>(entries, attempt.key, attempt.hash, Load.owned()));
        }
      }
      attempts = passedOn;
    }
    results.values().removeIf(Objects::isNull);
    return results;
  }

  private void loadAll(
      Set<K> asked,
      List<LoadAttempt<K, V>> attempts,
      boolean isFirst,
      Function<? super Set<K>, ? extends Map<? extends K, ? extends V>> loader) {
    LoadAttempt<K, V> first = null;
    int[] depth = Nesting.enter();
    try (Watcher watcher = entries.watch.start()) {
      List<LoadAttempt<K, V>> staked = new ArrayList<>();
      for (LoadAttempt<K, V> attempt : attempts) {
        attempt.next = first;
        first = attempt;
        if (attempt.stake()) {
          staked.add(attempt);
        }
        if (isFirst) {
          stats.recordRequest(attempt.found != null);
        }
      }
      if (!staked.isEmpty()) {
        UnaskedEntries.store(entries, runAll(staked, loader), asked, watcher);
      }
    } catch (Throwable e) {
      try {
        attempts.forEach(attempt -> fail(attempt, e));
      } catch (VirtualMachineError noRoom) {
        // Abandons the loads without a call.
        for (LoadAttempt<K, V> attempt = first; attempt != null; attempt = attempt.next) {
          if (!attempt.load.finished) {
            attempt.load.failure = e;
            attempt.load.finished = true;
          }
        }
        entries.store.accounts.isSuspect = true;
      }
      throw e;
    } finally {
      depth[0]--;
      attempts.forEach(LoadAttempt::settle);
    }
  }

  private Map<? extends K, ? extends V> runAll(
      List<LoadAttempt<K, V>> staked,
      Function<? super Set<K>, ? extends Map<? extends K, ? extends V>> loader) {
    Set<K> missing = new LinkedHashSet<>();
    staked.forEach(attempt -> missing.add(attempt.key));
    Map<? extends K, ? extends V> loaded =
        requireNonNull(
            stats.<Set<K>, Map<? extends K, ? extends V>>timeLoad(
                loader, Collections.unmodifiableSet(missing)),
            "The bulk loader returned null");
    for (LoadAttempt<K, V> attempt : staked) {
      V value = loaded.get(attempt.key);
      Write<K, V> write = attempt.prepare(value);
      attempt.publish(write, value, entries.clock.now(), value == null);
    }
    return loaded;
  }
}
