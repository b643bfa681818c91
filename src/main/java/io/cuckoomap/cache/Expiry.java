package io.cuckoomap.cache;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.time.Duration;
import java.util.function.BiFunction;

/**
 * Gives each entry a lifetime of its own.
 *
 * <pre>{@code
 * builder.expireAfter(Expiry.creating((String id, Token token) -> token.validity()))
 * }</pre>
 *
 * <p>Each method returns the nanoseconds that the entry has left from {@code currentTime} on. With
 * zero or less it expires at once, and {@link Long#MAX_VALUE} is as good as never. {@code
 * currentTime} is a reading of the cache's {@link Ticker}, and has nothing to do with the date.
 *
 * <p>The methods should be quick, and must not use the cache. If one throws, so does the call of
 * the cache that ran it, and the entry stays as it was.
 *
 * @param <K> the type of keys
 * @param <V> the type of values
 */
public interface Expiry<K, V> {
  /**
   * Gives the lifetime of a value whose key had none, or only one that had expired.
   *
   * @param key the key
   * @param value the value
   * @param currentTime the ticker's reading
   * @return the lifetime in nanoseconds
   */
  long expireAfterCreate(K key, V value, long currentTime);

  /**
   * Gives the lifetime of a value that replaces another, by a write or a refresh.
   *
   * @param key the key
   * @param value the new value
   * @param currentTime the ticker's reading
   * @param currentDuration the nanoseconds that the old value had left
   * @return the lifetime in nanoseconds, or {@code currentDuration} to keep the deadline
   */
  long expireAfterUpdate(K key, V value, long currentTime, long currentDuration);

  /**
   * Gives the remaining lifetime of a value that is being read.
   *
   * @param key the key
   * @param value the value
   * @param currentTime the ticker's reading
   * @param currentDuration the nanoseconds that the value has left
   * @return the lifetime in nanoseconds, or {@code currentDuration} to keep the deadline
   */
  long expireAfterRead(K key, V value, long currentTime, long currentDuration);

  /**
   * Fixes an entry's deadline when it is created. Updates and reads do not move it.
   *
   * @param function gives the lifetime
   * @param <K> the type of keys
   * @param <V> the type of values
   * @return the expiry
   */
  static <K, V> Expiry<K, V> creating(BiFunction<K, V, Duration> function) {
    return of(function, /* afterUpdate= */ false, /* afterRead= */ false);
  }

  /**
   * Sets an entry's deadline whenever it is created or updated. Reads do not move it.
   *
   * @param function gives the lifetime
   * @param <K> the type of keys
   * @param <V> the type of values
   * @return the expiry
   */
  static <K, V> Expiry<K, V> writing(BiFunction<K, V, Duration> function) {
    return of(function, /* afterUpdate= */ true, /* afterRead= */ false);
  }

  /**
   * Sets an entry's deadline whenever it is created, updated or read.
   *
   * @param function gives the lifetime
   * @param <K> the type of keys
   * @param <V> the type of values
   * @return the expiry
   */
  static <K, V> Expiry<K, V> accessing(BiFunction<K, V, Duration> function) {
    return of(function, /* afterUpdate= */ true, /* afterRead= */ true);
  }

  private static <K, V> Expiry<K, V> of(
      BiFunction<K, V, Duration> function, boolean afterUpdate, boolean afterRead) {
    requireNonNull(function, "function");
    return new Expiry<>() {
      @Override
      public long expireAfterCreate(K key, V value, long currentTime) {
        return lifetime(key, value);
      }

      @Override
      public long expireAfterUpdate(K key, V value, long currentTime, long currentDuration) {
        return afterUpdate ? lifetime(key, value) : currentDuration;
      }

      @Override
      public long expireAfterRead(K key, V value, long currentTime, long currentDuration) {
        return afterRead ? lifetime(key, value) : currentDuration;
      }

      private long lifetime(K key, V value) {
        Duration lifetime = function.apply(key, value);
        return NANOSECONDS.convert(requireNonNull(lifetime, "The Expiry's function returned null"));
      }
    };
  }
}
