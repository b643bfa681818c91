package io.cuckoomap.cache.internal.write;

import io.cuckoomap.cache.internal.entry.Cause;
import io.cuckoomap.cache.internal.entry.Kinds;
import io.cuckoomap.cache.internal.entry.Load;
import io.cuckoomap.cache.internal.entry.Settings;
import io.cuckoomap.cache.internal.entry.Settings.Listener;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Reports removals to the statistics and the listener, and knows whether the current thread is
 * inside the listener.
 */
public final class Notifier<K, V> {
  private final @Nullable Listener<? super K, ? super V> listener;
  private final @Nullable Executor executor;
  private final Kinds<K, V> kinds;
  private final StatsRecorder stats;

  /** One for each cache, or a cache that only another's listener uses would never be swept. */
  @SuppressWarnings("ThreadLocalUsage")
  private final ThreadLocal<@Nullable Call> current = new ThreadLocal<>();

  /** A thread's outermost call of the listener, with all that are nested in it. */
  private static final class Call {
    boolean evicting;
    @Nullable StackOverflowError overflow;
  }

  Notifier(Settings<K, V> settings, Kinds<K, V> kinds, StatsRecorder stats) {
    this.listener = settings.listener();
    this.executor = settings.executor();
    this.kinds = kinds;
    this.stats = stats;
  }

  boolean isInListener() {
    return listener != null && current.get() != null;
  }

  /** Returns whether an eviction on this thread is waiting for the listener, and will go on. */
  boolean isInEviction() {
    Call call = listener == null ? null : current.get();
    return call != null && call.evicting;
  }

  /** If listeners go on evicting for one another, the stack overflows here, before a write. */
  void checkStack() {
    if (listener != null) {
      Nesting.check();
    }
  }

  /** Reports what a write has displaced, if anything. */
  void written(K key, @Nullable Object before, @Nullable Object after, boolean wasLive) {
    if (Kinds.held(before) == null) {
      return;
    }
    if (!wasLive) {
      removed(key, before, Cause.EXPIRED, false);
    } else if (after == null) {
      removed(key, before, Cause.EXPLICIT, false);
    } else if (listener != null) {
      replaced(key, before, after);
    }
  }

  /** A pending future may yet yield the very value that it replaced, which is no removal. */
  private void replaced(K key, @Nullable Object before, Object after) {
    V old = kinds.value(before);
    Load<V> pending = kinds.loadToJoin(after);
    if (pending != null) {
      var unused =
          pending
              .future()
              .whenComplete(
                  (value, failure) -> {
                    if (value != old) {
                      removed(key, before, Cause.REPLACED, false);
                    }
                  });
    } else if (kinds.value(after) != old) {
      removed(key, before, Cause.REPLACED, false);
    }
  }

  /**
   * Reports a stored value that has left the table.
   *
   * @param evicting whether the caller evicts any excess that remains afterwards
   */
  void removed(K key, @Nullable Object stored, Cause cause, boolean evicting) {
    if (cause == Cause.EXPIRED || cause == Cause.SIZE) {
      stats.recordEviction(Kinds.weight(stored));
    }
    V value = listener == null ? null : kinds.value(stored);
    if (value != null) {
      dispatch(key, value, cause, evicting);
    }
  }

  /** Reports a result that came too late to be stored, given what its key has instead. */
  public void discarded(K key, V value, @Nullable Object stored) {
    if (listener != null && kinds.value(stored) != value) {
      dispatch(key, value, stored == null ? Cause.EXPLICIT : Cause.REPLACED, false);
    }
  }

  private void dispatch(K key, V value, Cause cause, boolean evicting) {
    if (executor == null) {
      tell(key, value, cause, evicting);
      return;
    }
    Thread remover = Thread.currentThread();
    try {
      executor.execute(
          () -> tell(key, value, cause, evicting && Thread.currentThread() == remover));
    } catch (Throwable e) {
      tell(key, value, cause, evicting);
      Log.warn("The executor refused the removal listener, which ran on the caller instead", e);
    }
  }

  /** Tells the listener, and logs what it throws. */
  private void tell(K key, V value, Cause cause, boolean evicting) {
    if (listener == null) {
      return;
    }
    Call outer = current.get();
    Call call = outer == null ? new Call() : outer;
    int[] depth = Nesting.depth();
    boolean wasEvicting = call.evicting;
    call.evicting |= evicting;
    depth[0]++;
    try {
      current.set(call);
      listener.onRemoval(key, value, cause);
    } catch (StackOverflowError e) {
      // Logging takes stack too, so it is left to the outermost call.
      call.overflow = e;
    } catch (Throwable e) {
      log(cause, e);
    } finally {
      depth[0]--;
      call.evicting = wasEvicting;
      current.set(outer);
    }
    if (outer == null && call.overflow != null) {
      log(cause, call.overflow);
    }
  }

  private static void log(Cause cause, Throwable thrown) {
    Log.warn("The removal listener threw, for a removal of cause " + cause, thrown);
  }
}
