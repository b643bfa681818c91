package io.cuckoomap.cache.internal.load;

import io.cuckoomap.cache.internal.entry.Kinds;
import io.cuckoomap.cache.internal.entry.Load;
import io.cuckoomap.cache.internal.write.Entries;
import io.cuckoomap.cache.internal.write.Entries.Attempt;
import io.cuckoomap.cache.internal.write.Log;
import io.cuckoomap.cache.internal.write.Write;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Ends a load or reload that no thread owns, on whichever thread brings its outcome. It changes the
 * table before it completes the shared future, so a caller that hears of the outcome finds it
 * there.
 *
 * <p>It waits for nothing. If a compute function holds the key, the change of the table is left to
 * that function's thread.
 */
final class Completion<K, V> {
  private final Entries<K, V> entries;
  private final K key;
  private final long hash;

  /** What stands in the table for the load: itself, or a reload. */
  private final Object placeholder;

  private final Load<V> load;
  private final AtomicBoolean hasOutcome = new AtomicBoolean();
  private boolean logsFailure = true;

  Completion(Entries<K, V> entries, K key, long hash, Object placeholder, Load<V> load) {
    this.entries = entries;
    this.key = key;
    this.hash = hash;
    this.placeholder = placeholder;
    this.load = load;
  }

  /** Must be called before {@link #follow}, whose registration with the source publishes it. */
  void keepFailureUnlogged() {
    logsFailure = false;
  }

  /**
   * Ends the load when the source does, or when a caller cancels or completes the shared future.
   *
   * @param start a reading of the clock for the statistics
   */
  void follow(CompletableFuture<? extends V> source, long start) {
    CompletableFuture<V> shared = load.future();
    if (shared != source) {
      var unused =
          shared.whenComplete(
              (value, failure) -> {
                endAndRecord(value, failure, start);
                if (shared.isCancelled()) {
                  source.cancel(false);
                }
              });
    }
    if (source.whenComplete((value, failure) -> endAndRecord(value, failure, start)).isDone()) {
      requireEnded();
    }
  }

  /**
   * Throws if an action of a future has had its turn to end the load, and has not. Only a lack of
   * stack can stop it, and the future keeps that error to itself.
   */
  void requireEnded() {
    if (!hasOutcome.get() || !load.future().isDone()) {
      throw new StackOverflowError("No stack was left to end a load");
    }
  }

  /** Does the same for a key of a bulk load, whose source is not this key's to cancel or count. */
  void followSharedFuture() {
    var unused = load.future().whenComplete((value, failure) -> end(value, failure, false));
  }

  private void endAndRecord(@Nullable V value, @Nullable Throwable failure, long start) {
    end(
        value,
        failure,
        false,
        Runnable::run,
        () -> {
          entries.stats.recordLoadSince(start, value != null);
          if (logsFailure) {
            log(failure);
          }
        });
  }

  /** Ends the load, unless it has an outcome already. */
  void end(@Nullable V value, @Nullable Throwable failure, boolean passesOn) {
    end(value, failure, passesOn, Runnable::run, () -> {});
  }

  /**
   * Ends the load of one key of a bulk load. What may run the listener is left to the caller, since
   * the listener may wait for another of those keys.
   */
  void endInBulk(@Nullable V value, Consumer<Runnable> later) {
    end(value, null, /* passesOn= */ value == null, later, () -> {});
  }

  private void end(
      @Nullable V value,
      @Nullable Throwable failure,
      boolean passesOn,
      Consumer<Runnable> settler,
      Runnable report) {
    if (!hasOutcome.compareAndSet(false, true)) {
      return;
    }
    try {
      try {
        report.run();
      } finally {
        apply(value, failure, passesOn, settler);
      }
    } catch (VirtualMachineError e) {
      // Abandons the load without a call.
      if (!load.finished) {
        load.failure = e;
        load.finished = true;
      }
      entries.store.accounts.isSuspect = true;
      throw e;
    }
  }

  /** Logs a failure, unless a caller has brought it about. */
  static void log(@Nullable Throwable failure) {
    Throwable cause = failure instanceof CompletionException ? failure.getCause() : failure;
    if (failure != null
        && !(cause instanceof CancellationException || cause instanceof TimeoutException)) {
      Log.warn("An asynchronous load or reload failed", failure);
    }
  }

  private void apply(
      @Nullable V value,
      @Nullable Throwable failure,
      boolean passesOn,
      Consumer<Runnable> settler) {
    Throwable thrown = failure;
    Runnable rest = null;
    try {
      if (failure == null) {
        rest = publish(entries.storing(key, hash, value).withFuture(load.futureIfAny()), value);
      }
    } catch (Throwable e) {
      thrown = e;
      log(e);
    }
    try {
      if (thrown != null) {
        withdraw();
      }
    } finally {
      load.finish(thrown == null ? value : null, thrown, passesOn);
      // Before the listener runs, which might wait for this future.
      load.completeFuture();
    }
    if (rest != null) {
      settler.accept(rest);
    }
  }

  /** Commits the result or defers that. Returns what is then left to do, if anything. */
  private @Nullable Runnable publish(Write<K, V> result, @Nullable V value) {
    while (true) {
      int ticket = load.ticket();
      long now = entries.clock.now();
      // The expiry of a value supersedes its reload, whether or not a sweep has come by.
      boolean hasExpired = entries.lifetimes.hasExpired(placeholder, now);
      Write<K, V> write = hasExpired ? entries.placing(key, hash, null) : result;
      Attempt attempt = entries.tryCommit(write, placeholder, now);
      if (attempt == Attempt.COMMITTED) {
        return () -> {
          entries.settle(write);
          discard(hasExpired ? value : null, null);
        };
      }
      Object stored = entries.store.get(key, hash);
      if (stored != placeholder) {
        Object live = entries.lifetimes.hasExpired(stored, now) ? null : stored;
        return () -> discard(value, live);
      }
      if (load.defer(ticket, () -> publishLate(result, value))) {
        return null;
      }
    }
  }

  private void publishLate(Write<K, V> result, @Nullable V value) {
    Runnable rest = null;
    try {
      rest = publish(result, value);
    } catch (RuntimeException e) {
      // Not the concern of the compute function's caller, on whose thread this runs.
      log(e);
      withdraw();
    }
    if (rest != null) {
      rest.run();
    }
  }

  /** Puts back what the table held before the load. */
  private void withdraw() {
    int ticket;
    do {
      ticket = load.ticket();
    } while (entries.store.mustDefer(key, hash, placeholder, Kinds.held(placeholder))
        && !load.defer(ticket, this::withdraw));
  }

  /** A pending future counts as an entry of an asynchronous cache, and a reload belongs to one. */
  private void discard(@Nullable V value, @Nullable Object stored) {
    if (value != null && (placeholder != load || entries.settings.isAsync())) {
      entries.notifier.discarded(key, value, stored);
    }
  }
}
