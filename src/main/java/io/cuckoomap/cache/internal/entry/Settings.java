package io.cuckoomap.cache.internal.entry;

import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.function.LongSupplier;
import java.util.function.ToIntBiFunction;
import org.jspecify.annotations.Nullable;

/**
 * What a builder has collected and checked, with the user's callbacks behind types that do not
 * depend on the public package. Each {@code long} may be {@link #UNSET}.
 *
 * @param maximum the bound on the total weight, in which entries weigh 1 if there is no weigher
 * @param executor null if the user has set none
 * @param isAsync whether each value is kept together with a future of it
 */
public record Settings<K, V>(
    int initialCapacity,
    long maximum,
    @Nullable ToIntBiFunction<? super K, ? super V> weigher,
    long nanosAfterWrite,
    long nanosAfterAccess,
    @Nullable LifetimeRule<? super K, ? super V> rule,
    long nanosToRefresh,
    @Nullable Listener<? super K, ? super V> listener,
    @Nullable Executor executor,
    @Nullable Timer timer,
    boolean recordStats,
    LongSupplier ticker,
    boolean isAsync) {

  public static final long UNSET = -1;

  /** The user's {@code Expiry}. */
  public interface LifetimeRule<K, V> {
    long afterCreate(K key, V value, long now);

    long afterUpdate(K key, V value, long now, long nanosLeft);

    long afterRead(K key, V value, long now, long nanosLeft);
  }

  /** The user's {@code RemovalListener}. */
  public interface Listener<K, V> {
    void onRemoval(K key, V value, Cause cause);
  }

  /** The user's {@code Scheduler}. */
  public interface Timer {
    Future<?> schedule(Executor executor, Runnable task, long nanos);
  }

  public boolean isBounded() {
    return maximum != UNSET;
  }

  public boolean isWeighted() {
    return weigher != null;
  }

  public boolean expires() {
    return nanosAfterWrite != UNSET || nanosAfterAccess != UNSET || rule != null;
  }

  public boolean refreshes() {
    return nanosToRefresh != UNSET;
  }

  /** Returns whether entries carry a time. */
  public boolean isTimed() {
    return expires() || refreshes();
  }

  /** Returns where loads and scheduled tasks run. */
  public Executor executorOrDefault() {
    return executor == null ? ForkJoinPool.commonPool() : executor;
  }
}
