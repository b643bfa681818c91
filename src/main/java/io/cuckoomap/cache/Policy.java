package io.cuckoomap.cache;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.time.Duration;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Reads and changes the settings of a cache that is in use. Each part is present only if the cache
 * was built with its feature.
 *
 * <pre>{@code
 * cache.policy().eviction().ifPresent(bound -> bound.setMaximum(2 * bound.getMaximum()));
 * }</pre>
 *
 * <p>A negative maximum or duration is refused with an {@link IllegalArgumentException}. No query
 * here counts as a use of an entry. Only the cache implements these interfaces, so a later release
 * may add methods.
 *
 * @param <K> the type of keys
 * @param <V> the type of values
 */
public interface Policy<K, V> {
  /** {@return whether the cache was built with {@code recordStats}} */
  boolean isRecordingStats();

  /**
   * Looks a key up and leaves no trace: no statistics, no use for eviction or expiry, no refresh.
   *
   * @param key the key
   * @return its value, or null if it has none, that has expired, or its first load is under way
   */
  @Nullable V getIfPresentQuietly(K key);

  /** {@return the bound, if the cache has a {@code maximumSize} or {@code maximumWeight}} */
  Optional<Eviction<K, V>> eviction();

  /** {@return the idle time, if the cache was built with {@code expireAfterAccess}} */
  Optional<FixedExpiration<K, V>> expireAfterAccess();

  /** {@return the lifetime, if the cache was built with {@code expireAfterWrite}} */
  Optional<FixedExpiration<K, V>> expireAfterWrite();

  /** {@return the lifetimes of single entries, if the cache was built with an {@link Expiry}} */
  Optional<VarExpiration<K, V>> expireVariably();

  /** {@return the refresh time, if the cache was built with {@code refreshAfterWrite}} */
  Optional<FixedRefresh<K, V>> refreshAfterWrite();

  /**
   * A cache's bound.
   *
   * @param <K> the type of keys
   * @param <V> the type of values
   */
  interface Eviction<K, V> {
    /** {@return whether the bound is on the entries' weight, and not on their number} */
    boolean isWeighted();

    /** {@return the total weight of the entries, or nothing if the bound is on their number} */
    OptionalLong weightedSize();

    /** {@return the greatest number or weight of entries that the cache keeps} */
    long getMaximum();

    /**
     * Changes the bound, and evicts any excess before it returns.
     *
     * @param maximum the number or weight of entries
     */
    void setMaximum(long maximum);
  }

  /**
   * A lifetime that all entries share, counted from their last write or their last use.
   *
   * @param <K> the type of keys
   * @param <V> the type of values
   */
  interface FixedExpiration<K, V> {
    /**
     * Tells how much of its lifetime an entry has used.
     *
     * @param key the key
     * @param unit the unit of the result
     * @return the age, rounded down, or nothing if the key has no value
     */
    OptionalLong ageOf(K key, TimeUnit unit);

    /**
     * Tells how much of its lifetime an entry has used.
     *
     * @param key the key
     * @return the age, or nothing if the key has no value
     */
    default Optional<Duration> ageOf(K key) {
      return durationOf(ageOf(key, NANOSECONDS));
    }

    /**
     * Returns the lifetime.
     *
     * @param unit the unit of the result
     * @return the lifetime, rounded down
     */
    long getExpiresAfter(TimeUnit unit);

    /** {@return the lifetime} */
    default Duration getExpiresAfter() {
      return Duration.ofNanos(getExpiresAfter(NANOSECONDS));
    }

    /**
     * Changes the lifetime, also of the entries that are there. Those keep their age.
     *
     * @param duration the lifetime
     * @param unit its unit
     */
    void setExpiresAfter(long duration, TimeUnit unit);

    /**
     * Does the same as {@link #setExpiresAfter(long, TimeUnit)}.
     *
     * @param duration the lifetime
     */
    default void setExpiresAfter(Duration duration) {
      setExpiresAfter(NANOSECONDS.convert(duration), NANOSECONDS);
    }
  }

  /**
   * The lifetimes of single entries. One that is given here takes the place of the {@link Expiry}'s
   * answer for that call. Later reads and writes ask the {@code Expiry} as usual.
   *
   * @param <K> the type of keys
   * @param <V> the type of values
   */
  interface VarExpiration<K, V> {
    /**
     * Tells how long an entry has left.
     *
     * @param key the key
     * @param unit the unit of the result
     * @return the time, rounded down, or nothing if the key has no value
     */
    OptionalLong getExpiresAfter(K key, TimeUnit unit);

    /**
     * Tells how long an entry has left.
     *
     * @param key the key
     * @return the time, or nothing if the key has no value
     */
    default Optional<Duration> getExpiresAfter(K key) {
      return durationOf(getExpiresAfter(key, NANOSECONDS));
    }

    /**
     * Sets how long an entry has left. It does nothing if the key has no value.
     *
     * @param key the key
     * @param duration the time from now
     * @param unit its unit
     */
    void setExpiresAfter(K key, long duration, TimeUnit unit);

    /**
     * Does the same as {@link #setExpiresAfter(Object, long, TimeUnit)}.
     *
     * @param key the key
     * @param duration the time from now
     */
    default void setExpiresAfter(K key, Duration duration) {
      setExpiresAfter(key, NANOSECONDS.convert(duration), NANOSECONDS);
    }

    /**
     * Gives a key a value and a lifetime.
     *
     * @param key the key
     * @param value the value
     * @param duration the lifetime
     * @param unit its unit
     * @return the value that it replaced, or null
     */
    @Nullable V put(K key, V value, long duration, TimeUnit unit);

    /**
     * Does the same as {@link #put(Object, Object, long, TimeUnit)}.
     *
     * @param key the key
     * @param value the value
     * @param duration the lifetime
     * @return the value that it replaced, or null
     */
    default @Nullable V put(K key, V value, Duration duration) {
      return put(key, value, NANOSECONDS.convert(duration), NANOSECONDS);
    }

    /**
     * Gives a key a value and a lifetime, unless it has a value. That one keeps its deadline.
     *
     * @param key the key
     * @param value the value
     * @param duration the lifetime
     * @param unit its unit
     * @return the value that the key already had, or null if this one was stored
     */
    @Nullable V putIfAbsent(K key, V value, long duration, TimeUnit unit);

    /**
     * Does the same as {@link #putIfAbsent(Object, Object, long, TimeUnit)}.
     *
     * @param key the key
     * @param value the value
     * @param duration the lifetime
     * @return the value that the key already had, or null if this one was stored
     */
    default @Nullable V putIfAbsent(K key, V value, Duration duration) {
      return putIfAbsent(key, value, NANOSECONDS.convert(duration), NANOSECONDS);
    }
  }

  /**
   * The age at which a read starts to refresh an entry.
   *
   * @param <K> the type of keys
   * @param <V> the type of values
   */
  interface FixedRefresh<K, V> {
    /**
     * Tells how long ago an entry was written or refreshed.
     *
     * @param key the key
     * @param unit the unit of the result
     * @return the age, rounded down, or nothing if the key has no value
     */
    OptionalLong ageOf(K key, TimeUnit unit);

    /**
     * Tells how long ago an entry was written or refreshed.
     *
     * @param key the key
     * @return the age, or nothing if the key has no value
     */
    default Optional<Duration> ageOf(K key) {
      return durationOf(ageOf(key, NANOSECONDS));
    }

    /**
     * Returns the refresh time.
     *
     * @param unit the unit of the result
     * @return the time, rounded down
     */
    long getRefreshesAfter(TimeUnit unit);

    /** {@return the refresh time} */
    default Duration getRefreshesAfter() {
      return Duration.ofNanos(getRefreshesAfter(NANOSECONDS));
    }

    /**
     * Changes the refresh time, also of the entries that are there.
     *
     * @param duration the time, which must be positive
     * @param unit its unit
     */
    void setRefreshesAfter(long duration, TimeUnit unit);

    /**
     * Does the same as {@link #setRefreshesAfter(long, TimeUnit)}.
     *
     * @param duration the time, which must be positive
     */
    default void setRefreshesAfter(Duration duration) {
      setRefreshesAfter(NANOSECONDS.convert(duration), NANOSECONDS);
    }
  }

  private static Optional<Duration> durationOf(OptionalLong nanos) {
    return nanos.isPresent() ? Optional.of(Duration.ofNanos(nanos.getAsLong())) : Optional.empty();
  }
}
