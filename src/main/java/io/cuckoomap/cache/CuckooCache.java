package io.cuckoomap.cache;

import static io.cuckoomap.cache.internal.engine.Engine.distinct;
import static java.util.Objects.requireNonNull;

import io.cuckoomap.cache.internal.engine.Engine;
import io.cuckoomap.cache.internal.entry.Settings;
import io.cuckoomap.cache.internal.load.Reads;
import io.cuckoomap.cache.internal.write.Entries;
import io.cuckoomap.cache.internal.write.StatsRecorder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.Nullable;

/**
 * A concurrent in-process cache, with an optional bound, expiry and loading.
 *
 * <pre>{@code
 * CuckooCache<String, User> users = CuckooCache.builder().maximumSize(100_000).build();
 * User user = users.get(id, database::load);
 * }</pre>
 *
 * <p>A hit waits for no lock and allocates nothing, unless it has an entry to refresh or expired
 * ones to remove. There is no background thread: a write evicts before it returns, and reads and
 * writes remove expired entries a few at a time. Which entries are evicted is learned from the
 * requests, and is not specified.
 *
 * <p>Keys are compared by {@code equals}. A null key, value or function is refused with a {@link
 * NullPointerException}. A write happens-before the read that sees it.
 *
 * @param <K> the type of keys
 * @param <V> the type of values. For a null checker, declare it {@code @Nullable} if a loader may
 *     return null. No null is ever stored
 */
public class CuckooCache<K, V extends @Nullable Object> {
  final Engine<K, @NonNull V> engine;

  private final Entries<K, @NonNull V> entries;
  private final Reads<K, @NonNull V> reads;
  private final StatsRecorder stats;
  private final ConcurrentMap<K, @NonNull V> view;

  CuckooCache(Engine<K, @NonNull V> engine) {
    this.engine = engine;
    entries = engine.entries;
    reads = engine.reads;
    stats = entries.stats;
    view = engine.valueMap();
  }

  /** {@return a builder of caches that, unless told otherwise, keep every entry for ever} */
  public static Builder<Object, Object> builder() {
    return new Builder<>();
  }

  /**
   * Returns a builder with the settings of a text in Caffeine's notation, such as {@code
   * "maximumSize=500, expireAfterWrite=10m, recordStats"}.
   *
   * <p>{@code initialCapacity}, {@code maximumSize} and {@code maximumWeight} take a whole number.
   * {@code expireAfterWrite}, {@code expireAfterAccess} and {@code refreshAfterWrite} take one
   * followed by {@code d}, {@code h}, {@code m} or {@code s}, or what {@link Duration#parse} reads.
   * {@code recordStats} takes no value.
   *
   * @param specification the settings, separated by commas
   * @return the builder, to which code may add further settings
   * @throws IllegalArgumentException if a setting is unknown, unsupported, malformed, repeated or
   *     at odds with another. The message quotes it
   */
  public static Builder<Object, Object> builder(String specification) {
    Builder<Object, Object> builder = new Builder<>();
    CacheSpec.apply(specification, builder);
    return builder;
  }

  /**
   * Looks a key up, without waiting for a load or computation of it. With expiry it may remove a
   * few expired entries, and so run the listener.
   *
   * @param key the key
   * @return its value, or null if it has none or that has expired
   */
  public @Nullable V getIfPresent(K key) {
    V value = reads.value(requireNonNull(key, "key"));
    stats.recordRequest(value != null);
    return value;
  }

  /**
   * Returns a key's value, after loading it if there is none.
   *
   * <p>The loader runs on the calling thread with no lock held. Threads that ask for the key
   * meanwhile wait, uninterruptibly, and get its result or what it throws. A null or a failure is
   * not cached. If the loader throws because its thread was interrupted or cancelled, only that
   * thread fails, and one of the others loads the key. The loader may use the cache, and load other
   * keys.
   *
   * <p>A write or invalidation of the key does not wait for the load, but supersedes it. The result
   * then still goes to the threads that waited for it, but is not stored, so the listener never
   * hears of it. Later calls do not join that load.
   *
   * @param key the key
   * @param loader computes the key's value, or returns null if there is none
   * @return the value, which is null only if the loader returned null
   * @throws IllegalStateException if the wait would never end, because the key's load depends on
   *     one that this thread is running
   */
  @SuppressWarnings("NullAway") // Only a loader of a nullable V returns null.
  public V get(K key, Function<? super K, ? extends V> loader) {
    requireNonNull(loader, "loader");
    long hash = entries.hash(key);
    V value = reads.valueBeforeLoad(key, hash);
    if (value == null) {
      return engine.blockingLoads.load(key, hash, loader);
    }
    stats.recordHit();
    return value;
  }

  /**
   * Looks several keys up, one after another.
   *
   * @param keys the keys, in which duplicates are ignored
   * @return an unmodifiable map of those that have a value, in the order given
   */
  public Map<K, @NonNull V> getAllPresent(Iterable<? extends K> keys) {
    Map<K, @NonNull V> found = new LinkedHashMap<>();
    for (K key : distinct(keys)) {
      V value = getIfPresent(key);
      if (value != null) {
        found.put(key, value);
      }
    }
    return Collections.unmodifiableMap(found);
  }

  /**
   * Returns the values of several keys, after loading the missing ones with one call.
   *
   * <p>Each key behaves as in {@link #get}. So one that another thread is loading is waited for,
   * and not passed to the loader. Only if that load was cancelled, or was a bulk load that left the
   * key out, is the loader called again for it. Entries that the loader returns unasked are not
   * returned, but are cached unless their key has a value or may have been written during the load.
   *
   * <p>It waits for a function of {@link #asMap} that is computing one of the missing keys, while
   * it has claimed others. If that function loads one of those, that counts as a cycle.
   *
   * @param keys the keys, in which duplicates are ignored
   * @param loader takes an unmodifiable set of keys, and returns the values of those that have one
   * @return an unmodifiable map of the keys that have a value, in the order given
   * @throws NullPointerException if the loader returns null in place of a map
   * @throws IllegalStateException if loads depend on each other in a cycle
   */
  public Map<K, @NonNull V> getAll(
      Iterable<? extends K> keys,
      Function<? super Set<K>, ? extends Map<? extends K, ? extends @NonNull V>> loader) {
    requireNonNull(loader, "loader");
    return Collections.unmodifiableMap(engine.blockingLoads.getAll(distinct(keys), loader));
  }

  /**
   * Gives a key a value, in place of any other and of any load under way.
   *
   * @param key the key
   * @param value the value
   */
  public void put(K key, @NonNull V value) {
    long hash = entries.hash(key);
    entries.store.prepareInsertion(hash);
    entries.overwrite(entries.storing(key, hash, requireNonNull(value, "value")));
  }

  /**
   * Puts entries, one after another.
   *
   * @param map the entries
   */
  public void putAll(Map<? extends K, ? extends @NonNull V> map) {
    map.forEach(this::put);
  }

  /**
   * Removes a key's value, and supersedes any load of it.
   *
   * @param key the key
   */
  public void invalidate(K key) {
    entries.overwrite(entries.placing(key, entries.hash(key), null));
  }

  /**
   * Invalidates keys, one after another.
   *
   * @param keys the keys
   */
  public void invalidateAll(Iterable<? extends K> keys) {
    List<K> checked = new ArrayList<>();
    keys.forEach(key -> checked.add(requireNonNull(key, "key")));
    checked.forEach(this::invalidate);
  }

  /**
   * Removes every entry and supersedes every load. An entry or load that is added meanwhile may
   * remain. It waits for the functions that {@link #asMap} is running, and removes their results.
   */
  public void invalidateAll() {
    entries.clear();
  }

  /**
   * Returns the number of entries, which is exact when no write is in progress.
   *
   * @return the number, including entries that have expired but are not yet removed, and the
   *     pending futures of an {@link AsyncCuckooCache}
   */
  public long estimatedSize() {
    return entries.size();
  }

  /** {@return the counters so far, which are all zero without {@link Builder#recordStats}} */
  public CacheStats stats() {
    return new CacheStats(stats.snapshot());
  }

  /** {@return whether the cache was built with {@link Builder#recordStats}} */
  public boolean isRecordingStats() {
    return stats.isEnabled();
  }

  /**
   * Removes every expired entry now, unless the listener is the caller, and evicts any excess.
   * Reads and writes do so by and by, so this is for a cache that lies idle and has no {@link
   * Builder#scheduler}. It takes time in proportion to what is due.
   */
  public void cleanUp() {
    entries.cleanUp();
  }

  /**
   * Returns a live view of the cache, in which expired entries and keys being loaded are absent.
   *
   * <p>Its {@code get} and its writes count as uses of an entry; {@code containsKey} and iteration
   * do not. Its size is {@link #estimatedSize}. Iterators are weakly consistent.
   *
   * <p>A removal through it or its views supersedes the load of each key that it could be meant
   * for. One that tests values, such as {@code values().removeIf}, could be meant for any.
   *
   * <p>Its {@code compute} methods and {@code merge} are atomic, and call their function at most
   * once. So, unlike a loader, that function makes other writers of its key wait, and may not write
   * the key itself. Those include {@link #invalidateAll()} and a load of the key, so whoever waits
   * for that load or its {@link #getAll} waits too. {@code computeIfAbsent} joins a load under way.
   *
   * @return the view
   */
  public ConcurrentMap<K, @NonNull V> asMap() {
    return view;
  }

  /** {@return a view for reading and changing the cache's bound and lifetimes} */
  public Policy<K, @NonNull V> policy() {
    return new CachePolicy<>(engine);
  }

  /**
   * Configures and builds caches. A builder may build any number, but is not thread-safe.
   *
   * <p>A negative setting is refused with an {@link IllegalArgumentException}, and a repeated or
   * contradictory one with an {@link IllegalStateException}.
   *
   * @param <K> the most general type of keys that the weigher and the listener accept
   * @param <V> the most general type of values that they accept
   */
  public static final class Builder<K, V> {
    private long maximumSize = Settings.UNSET;
    private long maximumWeight = Settings.UNSET;
    private long nanosAfterWrite = Settings.UNSET;
    private long nanosAfterAccess = Settings.UNSET;
    private long nanosToRefresh = Settings.UNSET;
    private long initialCapacity = Settings.UNSET;
    private @Nullable Expiry<? super K, ? super V> expiry;
    private @Nullable Executor executor;
    private @Nullable Scheduler scheduler;
    private @Nullable Weigher<? super K, ? super V> weigher;
    private @Nullable RemovalListener<? super K, ? super V> listener;
    private @Nullable Ticker ticker;
    private boolean recordStats;

    private Builder() {}

    /**
     * Makes room for so many entries from the start, or for {@link #maximumSize} if that is less.
     *
     * @param initialCapacity the number of entries
     * @return this builder
     */
    public Builder<K, V> initialCapacity(int initialCapacity) {
      this.initialCapacity = once("initialCapacity", this.initialCapacity, initialCapacity);
      return this;
    }

    /**
     * Bounds the number of entries. It is exceeded by at most the writes in progress, and nothing
     * is evicted before it is reached. A large cache evicts a few entries at a time, which leaves
     * at most a thousandth of it unused. Memory is taken only as entries arrive.
     *
     * @param maximumSize the bound. With zero, every entry is evicted at once
     * @return this builder
     */
    public Builder<K, V> maximumSize(long maximumSize) {
      refuseBoth("maximumSize", "maximumWeight", maximumWeight != Settings.UNSET);
      refuseBoth("maximumSize", "weigher", weigher != null);
      this.maximumSize = once("maximumSize", this.maximumSize, maximumSize);
      return this;
    }

    /**
     * Bounds the total weight of the entries, as the {@link #weigher} gives it. An entry that is
     * heavier than the bound is evicted at once, and evicts no other. So is a new entry that would
     * take the room of several that promise more hits for their weight.
     *
     * @param maximumWeight the bound
     * @return this builder
     */
    public Builder<K, V> maximumWeight(long maximumWeight) {
      refuseBoth("maximumWeight", "maximumSize", maximumSize != Settings.UNSET);
      this.maximumWeight = once("maximumWeight", this.maximumWeight, maximumWeight);
      return this;
    }

    /**
     * Sets how entries are weighed for {@link #maximumWeight}.
     *
     * @param weigher the weigher
     * @param <K1> the type of keys that it accepts
     * @param <V1> the type of values that it accepts
     * @return this builder, to be used only through the returned reference
     */
    public <K1 extends K, V1 extends V> Builder<K1, V1> weigher(
        Weigher<? super K1, ? super V1> weigher) {
      refuseBoth("weigher", "maximumSize", maximumSize != Settings.UNSET);
      Builder<K1, V1> self = narrow();
      self.weigher = once("weigher", this.weigher != null, weigher);
      return self;
    }

    /**
     * Lets an entry expire once this long has passed since its value was stored.
     *
     * @param duration the lifetime. Anything beyond 292 years counts as 292 years
     * @return this builder
     */
    public Builder<K, V> expireAfterWrite(Duration duration) {
      refuseBoth("expireAfterWrite", "expireAfter", expiry != null);
      nanosAfterWrite = once("expireAfterWrite", nanosAfterWrite, duration);
      return this;
    }

    /**
     * Does the same as {@link #expireAfterWrite(Duration)}.
     *
     * @param duration the lifetime
     * @param unit its unit
     * @return this builder
     */
    public Builder<K, V> expireAfterWrite(long duration, TimeUnit unit) {
      return expireAfterWrite(Duration.ofNanos(unit.toNanos(duration)));
    }

    /**
     * Lets an entry expire once this long has passed since it was stored or last read.
     *
     * @param duration the idle time. Anything beyond 292 years counts as 292 years
     * @return this builder
     */
    public Builder<K, V> expireAfterAccess(Duration duration) {
      refuseBoth("expireAfterAccess", "expireAfter", expiry != null);
      nanosAfterAccess = once("expireAfterAccess", nanosAfterAccess, duration);
      return this;
    }

    /**
     * Does the same as {@link #expireAfterAccess(Duration)}.
     *
     * @param duration the idle time
     * @param unit its unit
     * @return this builder
     */
    public Builder<K, V> expireAfterAccess(long duration, TimeUnit unit) {
      return expireAfterAccess(Duration.ofNanos(unit.toNanos(duration)));
    }

    /**
     * Gives each entry a lifetime of its own, in place of the fixed ones.
     *
     * @param expiry says how long an entry has left after each write and read. A write that loses a
     *     race for its key asks again
     * @param <K1> the type of keys that it accepts
     * @param <V1> the type of values that it accepts
     * @return this builder, to be used only through the returned reference
     */
    public <K1 extends K, V1 extends V> Builder<K1, V1> expireAfter(
        Expiry<? super K1, ? super V1> expiry) {
      refuseBoth("expireAfter", "expireAfterWrite", nanosAfterWrite != Settings.UNSET);
      refuseBoth("expireAfter", "expireAfterAccess", nanosAfterAccess != Settings.UNSET);
      Builder<K1, V1> self = narrow();
      self.expiry = once("expireAfter", this.expiry != null, expiry);
      return self;
    }

    /**
     * Lets the first read of a value that is older than this start one reload on the {@link
     * #executor}. Reads return the old value meanwhile. A reload that fails is logged and keeps it,
     * and one that yields null removes it. A write, invalidation, eviction or expiry meanwhile
     * wins.
     *
     * @param duration the age, which must be positive
     * @return this builder, which must be given a loader to build
     */
    public Builder<K, V> refreshAfterWrite(Duration duration) {
      if (requireNonNull(duration, "refreshAfterWrite").isZero()) {
        throw new IllegalArgumentException("refreshAfterWrite is zero");
      }
      nanosToRefresh = once("refreshAfterWrite", nanosToRefresh, duration);
      return this;
    }

    /**
     * Does the same as {@link #refreshAfterWrite(Duration)}.
     *
     * @param duration the age
     * @param unit its unit
     * @return this builder
     */
    public Builder<K, V> refreshAfterWrite(long duration, TimeUnit unit) {
      return refreshAfterWrite(Duration.ofNanos(unit.toNanos(duration)));
    }

    /**
     * Sets where reloads, asynchronous loads, scheduled expiry and the listener run. Without it,
     * the listener runs within the call that removed the value, and the rest in the common pool.
     *
     * @param executor the executor. If it refuses the listener, that runs on the caller
     * @return this builder
     */
    public Builder<K, V> executor(Executor executor) {
      this.executor = once("executor", this.executor != null, executor);
      return this;
    }

    /**
     * Has expired entries removed and reported within about a second, even if the cache lies idle.
     *
     * @param scheduler wakes the cache for its earliest deadline
     * @return this builder
     */
    public Builder<K, V> scheduler(Scheduler scheduler) {
      this.scheduler = once("scheduler", this.scheduler != null, scheduler);
      return this;
    }

    /**
     * Sets who hears of removed values.
     *
     * @param listener the listener
     * @param <K1> the type of keys that it accepts
     * @param <V1> the type of values that it accepts
     * @return this builder, to be used only through the returned reference
     */
    public <K1 extends K, V1 extends V> Builder<K1, V1> removalListener(
        RemovalListener<? super K1, ? super V1> listener) {
      Builder<K1, V1> self = narrow();
      self.listener = once("removalListener", this.listener != null, listener);
      return self;
    }

    /**
     * Makes the cache count its hits, misses, loads and evictions. Every hit then writes a counter.
     *
     * @return this builder
     */
    public Builder<K, V> recordStats() {
      recordStats = true;
      return this;
    }

    /**
     * Replaces {@link System#nanoTime} as the clock, as a test of expiry would.
     *
     * @param ticker the clock
     * @return this builder
     */
    public Builder<K, V> ticker(Ticker ticker) {
      this.ticker = once("ticker", this.ticker != null, ticker);
      return this;
    }

    /**
     * Builds an empty cache. Later changes to this builder do not affect it.
     *
     * @param <K1> the type of keys
     * @param <V1> the type of values
     * @return the cache
     * @throws IllegalStateException if only one of {@code maximumWeight} and {@code weigher} is
     *     set, or if {@code refreshAfterWrite} is
     */
    public <K1 extends K, V1 extends @Nullable V> CuckooCache<K1, V1> build() {
      return new CuckooCache<>(this.<K1, @NonNull V1>engineWithoutLoader(false));
    }

    /**
     * Builds an empty cache that loads its own values.
     *
     * @param loader loads and refreshes keys
     * @param <K1> the type of keys
     * @param <V1> the type of values
     * @return the cache
     * @throws IllegalStateException if only one of {@code maximumWeight} and {@code weigher} is set
     */
    public <K1 extends K, V1 extends @Nullable V> LoadingCuckooCache<K1, V1> build(
        CacheLoader<? super K1, V1> loader) {
      Settings<K1, @NonNull V1> settings = settings(false);
      return new LoadingCuckooCache<>(BoundLoader.of(loader, settings));
    }

    /**
     * Builds an empty cache of futures.
     *
     * @param <K1> the type of keys
     * @param <V1> the type of values
     * @return the cache
     * @throws IllegalStateException as {@link #build()} does
     */
    public <K1 extends K, V1 extends @Nullable V> AsyncCuckooCache<K1, V1> buildAsync() {
      return new AsyncCuckooCache<>(
          new CuckooCache<K1, V1>(this.<K1, @NonNull V1>engineWithoutLoader(true)));
    }

    /**
     * Builds an empty cache of futures, which runs a blocking loader on the {@link #executor}.
     *
     * @param loader loads and refreshes keys
     * @param <K1> the type of keys
     * @param <V1> the type of values
     * @return the cache
     * @throws IllegalStateException if only one of {@code maximumWeight} and {@code weigher} is set
     */
    public <K1 extends K, V1 extends @Nullable V> AsyncLoadingCuckooCache<K1, V1> buildAsync(
        CacheLoader<? super K1, V1> loader) {
      AsyncCacheLoader<? super K1, V1> starter = loader;
      return buildAsync(starter);
    }

    /**
     * Builds an empty cache of the futures that a loader returns.
     *
     * @param loader starts to load and refresh keys
     * @param <K1> the type of keys
     * @param <V1> the type of values
     * @return the cache
     * @throws IllegalStateException if only one of {@code maximumWeight} and {@code weigher} is set
     */
    public <K1 extends K, V1 extends @Nullable V> AsyncLoadingCuckooCache<K1, V1> buildAsync(
        AsyncCacheLoader<? super K1, V1> loader) {
      Settings<K1, @NonNull V1> settings = settings(true);
      return new AsyncLoadingCuckooCache<>(
          new LoadingCuckooCache<K1, V1>(BoundLoader.of(loader, settings)));
    }

    private <K1 extends K, V1 extends V> Engine<K1, V1> engineWithoutLoader(boolean isAsync) {
      if (nanosToRefresh != Settings.UNSET) {
        throw new IllegalStateException("refreshAfterWrite needs a loader");
      }
      return new Engine<>(this.<K1, V1>settings(isAsync), null);
    }

    private <K1 extends K, V1 extends V> Settings<K1, V1> settings(boolean isAsync) {
      if ((weigher == null) != (maximumWeight == Settings.UNSET)) {
        throw new IllegalStateException(
            weigher == null ? "maximumWeight needs a weigher" : "weigher needs a maximumWeight");
      }
      long capacity =
          maximumSize == Settings.UNSET ? initialCapacity : Math.min(initialCapacity, maximumSize);
      return new Settings<K1, V1>(
          (int) Math.max(0, capacity),
          weigher == null ? maximumSize : maximumWeight,
          weigher == null ? null : weigher::weigh,
          nanosAfterWrite,
          nanosAfterAccess,
          expiry == null ? null : Callbacks.<K1, V1>rule(expiry),
          nanosToRefresh,
          listener == null ? null : Callbacks.<K1, V1>listener(listener),
          executor,
          scheduler == null ? null : Callbacks.timer(scheduler),
          recordStats,
          ticker == null ? System::nanoTime : ticker::read,
          isAsync);
    }

    @SuppressWarnings("unchecked") // What accepts K and V accepts their subtypes.
    private <K1 extends K, V1 extends V> Builder<K1, V1> narrow() {
      return (Builder<K1, V1>) this;
    }

    private static long once(String name, long current, Duration duration) {
      if (requireNonNull(duration, name).isNegative()) {
        throw new IllegalArgumentException(name + " is negative: " + duration);
      }
      return once(name, current, TimeUnit.NANOSECONDS.convert(duration));
    }

    private static long once(String name, long current, long amount) {
      if (amount < 0) {
        throw new IllegalArgumentException(name + " is negative: " + amount);
      }
      return once(name, current != Settings.UNSET, Long.valueOf(amount));
    }

    private static <T> T once(String name, boolean isSet, T setting) {
      if (isSet) {
        throw new IllegalStateException(name + " is already set");
      }
      return requireNonNull(setting, name);
    }

    private static void refuseBoth(String name, String other, boolean otherIsSet) {
      if (otherIsSet) {
        throw new IllegalStateException(name + " cannot be combined with " + other);
      }
    }
  }
}
