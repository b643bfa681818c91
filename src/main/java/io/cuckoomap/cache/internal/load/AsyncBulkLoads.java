package io.cuckoomap.cache.internal.load;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.cuckoomap.cache.internal.entry.Load;
import io.cuckoomap.cache.internal.write.Entries;
import io.cuckoomap.cache.internal.write.Nesting;
import io.cuckoomap.cache.internal.write.WriteWatch.Watcher;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Loads many keys through one future. Each missing key gets a pending future of its own. */
public final class AsyncBulkLoads<K, V> {
  /** Starts the load of some keys. */
  public interface Loader<K, V> {
    CompletableFuture<? extends Map<? extends K, ? extends V>> start(Set<K> keys);
  }

  private final Entries<K, V> entries;
  private final AsyncLoads<K, V> singles;

  public AsyncBulkLoads(Entries<K, V> entries, AsyncLoads<K, V> singles) {
    this.entries = entries;
    this.singles = singles;
  }

  /** Returns a future of an unmodifiable map of the keys that have a value, in their order. */
  public CompletableFuture<Map<K, V>> getAll(Set<K> keys, Loader<K, V> loader) {
    Call call = new Call(keys, loader);
    List<LoadAttempt<K, V>> attempts = new ArrayList<>();
    for (K key : keys) {
      long hash = entries.hash(key);
      CompletableFuture<V> hit = singles.hit(key, hash);
      call.futures.put(key, hit == null ? completedFuture(null) : hit);
      if (hit == null) {
        attempts.add(attempt(key, hash));
      }
    }
    return call.load(attempts, true);
  }

  /** Returns a future of the values that the function's futures yield, in the order of the keys. */
  public static <K, V> CompletableFuture<Map<K, V>> gather(
      Set<K> keys, Function<K, CompletableFuture<V>> function) {
    Map<K, CompletableFuture<V>> futures = new LinkedHashMap<>();
    keys.forEach(key -> futures.put(key, function.apply(key)));
    return gather(futures);
  }

  private static <K, V> CompletableFuture<Map<K, V>> gather(Map<K, CompletableFuture<V>> futures) {
    return CompletableFuture.allOf(futures.values().toArray(CompletableFuture<?>[]::new))
        .thenApply(
            unused -> {
              Map<K, V> values = new LinkedHashMap<>();
              futures.forEach(
                  (key, future) -> {
                    V value = future.getNow(null);
                    if (value != null) {
                      values.put(key, value);
                    }
                  });
              return Collections.unmodifiableMap(values);
            });
  }

  private LoadAttempt<K, V> attempt(K key, long hash) {
    return new LoadAttempt<>(entries, key, hash, Load.partOfBulk());
  }

  /** One call of {@link #getAll}. It takes a further round if a load that it joins is passed on. */
  private final class Call {
    final Set<K> asked;
    final Loader<K, V> loader;
    final Map<K, CompletableFuture<V>> futures = new LinkedHashMap<>();

    Call(Set<K> asked, Loader<K, V> loader) {
      this.asked = asked;
      this.loader = loader;
    }

    CompletableFuture<Map<K, V>> load(List<LoadAttempt<K, V>> attempts, boolean isFirst) {
      if (attempts.isEmpty()) {
        return gather(futures);
      }
      List<CompletableFuture<?>> awaited = new ArrayList<>();
      awaited.add(new Round(this).start(attempts, isFirst));
      for (LoadAttempt<K, V> attempt : attempts) {
        if (attempt.rival != null) {
          awaited.add(attempt.rival.future().exceptionally(failure -> null));
        }
      }
      return CompletableFuture.allOf(awaited.toArray(CompletableFuture<?>[]::new))
          .thenCompose(unused -> load(passedOn(attempts), false));
    }

    private List<LoadAttempt<K, V>> passedOn(List<LoadAttempt<K, V>> attempts) {
      return attempts.stream()
          .filter(attempt -> attempt.rival != null && attempt.rival.isPassedOn())
          .map(attempt -> attempt(attempt.key, attempt.hash))
          .toList();
    }
  }

  /** One call of the loader. */
  private final class Round {
    private final Call call;
    private final List<K> missing = new ArrayList<>();
    private final List<Completion<K, V>> completions = new ArrayList<>();

    Round(Call call) {
      this.call = call;
    }

    /** Returns a future that completes when the loader's results are in the cache. */
    CompletableFuture<?> start(List<LoadAttempt<K, V>> attempts, boolean isFirst) {
      LoadAttempt<K, V> first = null;
      Watcher watcher = null;
      int[] depth = Nesting.enter();
      try {
        watcher = entries.watch.start();
        for (LoadAttempt<K, V> attempt : attempts) {
          attempt.next = first;
          first = attempt;
          stake(attempt, isFirst);
        }
        if (missing.isEmpty()) {
          watcher.close();
          return completedFuture(null);
        }
        return callLoader(attempts, watcher);
      } catch (Throwable e) {
        try {
          completions.forEach(completion -> completion.end(null, e, Cancellation.explains(e)));
          if (watcher != null) {
            watcher.close();
          }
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

    private void stake(LoadAttempt<K, V> attempt, boolean isFirst) {
      Completion<K, V> completion =
          new Completion<>(entries, attempt.key, attempt.hash, attempt.load, attempt.load);
      // First, since an attempt can get into the table and still throw.
      completions.add(completion);
      if (attempt.stake()) {
        missing.add(attempt.key);
        completion.followSharedFuture();
        call.futures.put(attempt.key, attempt.load.future());
      } else {
        completions.remove(completions.size() - 1);
        if (attempt.rival != null) {
          attempt.rival.refuseRecursion();
        }
        call.futures.put(
            attempt.key,
            attempt.rival != null
                ? attempt.rival.future()
                : requireNonNull(entries.kinds.future(attempt.found)));
      }
      if (isFirst) {
        singles.recordRequest(attempt);
      }
    }

    private CompletableFuture<?> callLoader(List<LoadAttempt<K, V>> attempts, Watcher watcher) {
      long start = entries.clock.startOfLoad();
      CompletableFuture<? extends Map<? extends K, ? extends V>> source;
      attempts.forEach(attempt -> attempt.load.setStarting(true));
      try {
        Set<K> keys = Collections.unmodifiableSet(new LinkedHashSet<>(missing));
        source = requireNonNull(call.loader.start(keys), "The bulk loader returned no future");
      } catch (Throwable e) {
        entries.stats.recordLoadSince(start, false);
        throw e;
      } finally {
        attempts.forEach(attempt -> attempt.load.setStarting(false));
      }
      CompletableFuture<?> ended =
          source.whenComplete((loaded, failure) -> end(loaded, failure, start, watcher));
      if (ended.isDone()) {
        completions.forEach(Completion::requireEnded);
      }
      return ended;
    }

    private void end(
        @Nullable Map<? extends K, ? extends V> loaded,
        @Nullable Throwable failure,
        long start,
        Watcher watcher) {
      try (watcher) {
        entries.stats.recordLoadSince(start, loaded != null);
        if (failure != null) {
          fail(failure);
          return;
        }
        requireNonNull(loaded, "The bulk loader returned null");
        endEach(loaded);
        UnaskedEntries.store(entries, loaded, call.asked, watcher);
      } catch (Throwable e) {
        fail(e);
        throw e;
      }
    }

    private void endEach(Map<? extends K, ? extends V> loaded) {
      List<Runnable> settlings = new ArrayList<>();
      try {
        for (int i = 0; i < missing.size(); i++) {
          completions.get(i).endInBulk(loaded.get(missing.get(i)), settlings::add);
        }
      } catch (RuntimeException e) {
        completions.forEach(completion -> completion.end(null, e, false));
        throw e;
      } finally {
        settlings.forEach(Runnable::run);
      }
    }

    private void fail(Throwable failure) {
      completions.forEach(completion -> completion.end(null, failure, false));
      Completion.log(failure);
    }
  }
}
