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
      Claim<K, V> claim = new Claim<>(entries, key, hash, Load.owned());
      int[] depth = Nesting.enter();
      try {
        boolean isStaked = claim.stake();
        if (isFirst) {
          stats.recordRequest(claim.found != null);
        }
        if (isStaked) {
          return run(claim, loader);
        }
      } catch (Throwable e) {
        try {
          fail(claim, e);
        } catch (VirtualMachineError noRoom) {
          // Abandons the load without a call. Waiters look now and then.
          if (!claim.load.finished) {
            claim.load.failure = e;
            claim.load.finished = true;
          }
          entries.store.accounts.isSuspect = true;
        }
        throw e;
      } finally {
        depth[0]--;
        claim.settle();
      }
      if (awaitRival(claim)) {
        return resultOf(claim);
      }
    }
  }

  private @Nullable V run(Claim<K, V> claim, Function<? super K, ? extends @Nullable V> loader) {
    long start = entries.clock.startOfLoad();
    V value;
    Write<K, V> write;
    try {
      value = loader.apply(claim.key);
      write = claim.prepare(value);
    } catch (Throwable e) {
      stats.recordLoadSince(start, false);
      throw e;
    }
    long end = entries.clock.endOfLoad();
    stats.recordLoad(value != null, end - start);
    claim.publish(write, value, end, false);
    return value;
  }

  private void fail(Claim<K, V> claim, Throwable failure) {
    if (!claim.load.isFinished()) {
      claim.load.finish(null, failure, Cancellation.explains(failure));
      claim.withdraw();
    }
  }

  /** Waits for the load that was in the claim's way, if any. Returns false if it is passed on. */
  private static boolean awaitRival(Claim<?, ?> claim) {
    if (claim.rival == null) {
      return true;
    }
    claim.rival.awaitOutcome();
    return !claim.rival.isPassedOn();
  }

  private @Nullable V resultOf(Claim<K, V> claim) {
    if (claim.found != null) {
      return entries.kinds.value(claim.found);
    }
    return claim.rival == null ? claim.load.valueIfDone() : claim.rival.outcome();
  }

  /** Returns the values of the keys that have one, in their order. */
  public Map<K, V> getAll(
      Set<K> keys, Function<? super Set<K>, ? extends Map<? extends K, ? extends V>> loader) {
    Map<K, @Nullable V> results = new LinkedHashMap<>();
    List<Claim<K, V>> claims = new ArrayList<>();
    for (K key : keys) {
      long hash = entries.hash(key);
      V value = reads.valueBeforeLoad(key, hash);
      results.put(key, value);
      if (value == null) {
        claims.add(new Claim<>(entries, key, hash, Load.owned()));
      } else {
        stats.recordHit();
      }
    }
    for (boolean isFirst = true; !claims.isEmpty(); isFirst = false) {
      loadAll(keys, claims, isFirst, loader);
      List<Claim<K, V>> passedOn = new ArrayList<>();
      for (Claim<K, V> claim : claims) {
        if (awaitRival(claim)) {
          results.put(claim.key, resultOf(claim));
        } else {
          passedOn.add(new Claim<>(entries, claim.key, claim.hash, Load.owned()));
        }
      }
      claims = passedOn;
    }
    results.values().removeIf(Objects::isNull);
    return results;
  }

  private void loadAll(
      Set<K> asked,
      List<Claim<K, V>> claims,
      boolean isFirst,
      Function<? super Set<K>, ? extends Map<? extends K, ? extends V>> loader) {
    Claim<K, V> first = null;
    int[] depth = Nesting.enter();
    try (Watcher watcher = entries.watch.start()) {
      List<Claim<K, V>> staked = new ArrayList<>();
      for (Claim<K, V> claim : claims) {
        claim.next = first;
        first = claim;
        if (claim.stake()) {
          staked.add(claim);
        }
        if (isFirst) {
          stats.recordRequest(claim.found != null);
        }
      }
      if (!staked.isEmpty()) {
        UnaskedEntries.store(entries, runAll(staked, loader), asked, watcher);
      }
    } catch (Throwable e) {
      try {
        claims.forEach(claim -> fail(claim, e));
      } catch (VirtualMachineError noRoom) {
        // Abandons the loads without a call.
        for (Claim<K, V> claim = first; claim != null; claim = claim.next) {
          if (!claim.load.finished) {
            claim.load.failure = e;
            claim.load.finished = true;
          }
        }
        entries.store.accounts.isSuspect = true;
      }
      throw e;
    } finally {
      depth[0]--;
      claims.forEach(Claim::settle);
    }
  }

  private Map<? extends K, ? extends V> runAll(
      List<Claim<K, V>> staked,
      Function<? super Set<K>, ? extends Map<? extends K, ? extends V>> loader) {
    Set<K> missing = new LinkedHashSet<>();
    staked.forEach(claim -> missing.add(claim.key));
    Map<? extends K, ? extends V> loaded =
        requireNonNull(
            stats.<Set<K>, Map<? extends K, ? extends V>>timeLoad(
                loader, Collections.unmodifiableSet(missing)),
            "The bulk loader returned null");
    for (Claim<K, V> claim : staked) {
      V value = loaded.get(claim.key);
      Write<K, V> write = claim.prepare(value);
      claim.publish(write, value, entries.clock.now(), value == null);
    }
    return loaded;
  }
}
