package io.cuckoomap.cache.internal.entry;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.concurrent.CompletableFuture;
import java.util.function.ToIntBiFunction;
import org.jspecify.annotations.Nullable;

/**
 * The one place that knows the kinds of entry. What a table <em>stores</em> for a key is one of:
 *
 * <ul>
 *   <li>a <em>held</em> value: bare, or in a {@link Box} if it needs a weight or a time, and paired
 *       with its future if the cache is asynchronous;
 *   <li>a {@link Load}, which weighs nothing and never expires;
 *   <li>a {@link Reload}, which counts in every way as the held value inside it.
 * </ul>
 */
public final class Kinds<K, V> {
  public final Lifetimes<K, V> lifetimes;

  private final @Nullable ToIntBiFunction<? super K, ? super V> weigher;
  private final boolean isTimed;
  private final boolean isBoxed;
  private final boolean isAsync;

  public Kinds(Settings<K, V> settings) {
    lifetimes = new Lifetimes<>(settings);
    weigher = settings.weigher();
    isTimed = settings.isTimed();
    isBoxed = isTimed || weigher != null;
    isAsync = settings.isAsync();
  }

  /** Returns the held value in what a table stores, or null if there is none. */
  public static @Nullable Object held(@Nullable Object stored) {
    if (stored instanceof Reload<?> reload) {
      return reload.held;
    }
    return stored instanceof Load<?> ? null : stored;
  }

  /** Returns the box of a stored value that carries a time, or else null. */
  public static Box.@Nullable Timed timed(@Nullable Object stored) {
    return held(stored) instanceof Box.Timed box ? box : null;
  }

  /** Returns the weight that counts towards the bound. Only an entry that has some is a victim. */
  public static int accountedWeight(@Nullable Object stored) {
    return Math.max(0, signedWeight(stored));
  }

  /** Returns the weight that the weigher gave. */
  public static int weight(@Nullable Object stored) {
    int weight = signedWeight(stored);
    return weight < 0 ? ~weight : weight;
  }

  private static int signedWeight(@Nullable Object stored) {
    Object held = held(stored);
    return held instanceof Box box ? box.weight() : held == null ? 0 : 1;
  }

  /** Returns whether a key has no value, but a load or refresh that may give it one. */
  public static boolean isPlaceholder(@Nullable Object stored) {
    return stored != null && held(stored) == null;
  }

  /** Returns the load that a caller who wants the key's value should join, if any. */
  public @Nullable Load<V> loadToJoin(@Nullable Object stored) {
    Load<V> load = stored instanceof Load<?> ? loadIn(stored) : null;
    return load != null && load.isUnderWay() ? load : null;
  }

  /** Returns the load or the reload's load, under way or not, or else null. */
  @SuppressWarnings("unchecked") // A cache's table holds only its own loads.
  public @Nullable Load<V> loadIn(@Nullable Object stored) {
    if (stored instanceof Reload<?> reload) {
      return (Load<V>) reload.load;
    }
    return stored instanceof Load<?> load ? (Load<V>) load : null;
  }

  /** Returns the value, even if it has expired, or null if there is none. */
  @SuppressWarnings("unchecked") // Only wrap() makes held values.
  public @Nullable V value(@Nullable Object stored) {
    if (stored instanceof Load<?> load) {
      return (V) load.valueIfDone();
    }
    Object held = held(stored);
    if (held == null) {
      return null;
    }
    return isAsync ? resolved(held).value : (V) payload(held);
  }

  /** Returns the value, or null if there is none or it has expired. */
  public @Nullable V liveValue(@Nullable Object stored, long now) {
    return lifetimes.hasExpired(stored, now) ? null : value(stored);
  }

  /** Returns a future of the value, even if that has expired or is yet to come, or else null. */
  @SuppressWarnings("unchecked") // A cache's table holds only its own loads and values.
  public @Nullable CompletableFuture<V> future(@Nullable Object stored) {
    if (stored instanceof Load<?> load) {
      return load.isUnderWay() || load.valueIfDone() != null ? ((Load<V>) load).future() : null;
    }
    Object held = held(stored);
    if (held == null) {
      return null;
    }
    return isAsync ? resolved(held).future() : completedFuture((V) payload(held));
  }

  private Object payload(Object held) {
    return isBoxed ? ((Box) held).payload : held;
  }

  @SuppressWarnings("unchecked") // An asynchronous cache has no other payloads.
  private Resolved<V> resolved(Object held) {
    return (Resolved<V>) payload(held);
  }

  /**
   * Runs the weigher, and returns the weight to pass to {@link #wrap}. An entry that is heavier
   * than the maximum is marked to count as nothing, or other writers would evict all the rest for
   * it.
   */
  public int weigh(K key, V value, long maximum) {
    if (weigher == null) {
      return 1;
    }
    int weight = weigher.applyAsInt(key, value);
    if (weight < 0) {
      throw new IllegalArgumentException("The weigher returned a negative weight: " + weight);
    }
    return weight > maximum ? ~weight : weight;
  }

  /**
   * Returns what to store for a value that is written now. Runs the {@code Expiry}.
   *
   * @param future the future that hits should return, or null for a new one
   * @param replaced what the table stores for the key, which matters only to an {@code Expiry}
   * @param lifetime the lifetime that the caller has chosen, or {@link Settings#UNSET}
   */
  public Object wrap(
      K key,
      V value,
      @Nullable CompletableFuture<V> future,
      int weight,
      @Nullable Object replaced,
      long now,
      long lifetime) {
    Object payload =
        isAsync ? new Resolved<>(value, future == null ? completedFuture(value) : future) : value;
    if (!isTimed) {
      return weigher == null ? payload : new Box.Weighted(payload, weight);
    }
    long time = lifetimes.timeOfWrite(key, value, replaced, now, lifetime);
    if (lifetimes.keepsTwoTimes()) {
      return weigher == null
          ? new Box.TwiceTimed(payload, time, now)
          : new Box.WeightedTwiceTimed(payload, weight, time, now);
    }
    return weigher == null
        ? new Box.Timed(payload, time)
        : new Box.WeightedTimed(payload, weight, time);
  }
}
