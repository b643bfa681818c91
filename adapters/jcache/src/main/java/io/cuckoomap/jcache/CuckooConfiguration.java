package io.cuckoomap.jcache;

import static java.util.Objects.requireNonNull;

import io.cuckoomap.cache.Ticker;
import io.cuckoomap.cache.Weigher;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.concurrent.Executor;
import javax.cache.configuration.CacheEntryListenerConfiguration;
import javax.cache.configuration.CompleteConfiguration;
import javax.cache.configuration.Configuration;
import javax.cache.configuration.Factory;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.expiry.ExpiryPolicy;
import javax.cache.integration.CacheLoader;
import javax.cache.integration.CacheWriter;
import org.jspecify.annotations.Nullable;

/**
 * A JCache configuration that can also bound its cache.
 *
 * <pre>{@code
 * Cache<String, User> users =
 *     manager.createCache(
 *         "users",
 *         new CuckooConfiguration<String, User>()
 *             .setMaximumSize(10_000)
 *             .setTypes(String.class, User.class));
 * }</pre>
 *
 * <p>A bound that is set here takes the place of one in the manager's settings file. What a factory
 * makes is closed with the cache if it is {@link AutoCloseable}, except for the executor, which
 * caches often share.
 *
 * @param <K> the type of keys
 * @param <V> the type of values
 */
public final class CuckooConfiguration<K, V> extends MutableConfiguration<K, V> {
  private static final long serialVersionUID = 1L;
  private static final long UNSET = -1;

  /** The bound: on the total weight if there is a weigher, and otherwise on the size. */
  private long maximum = UNSET;

  /** Makes the weigher. */
  private @Nullable Factory<? extends Weigher<? super K, ? super V>> weigherFactory;

  /** Makes the executor. */
  private @Nullable Factory<? extends Executor> executorFactory;

  /** Makes the clock. */
  private @Nullable Factory<? extends Ticker> tickerFactory;

  /** Creates a configuration with JCache's defaults, and no bound. */
  public CuckooConfiguration() {}

  /**
   * Copies a configuration, with the settings of this class if it has them.
   *
   * @param configuration the configuration to copy
   */
  public CuckooConfiguration(CompleteConfiguration<K, V> configuration) {
    super(configuration);
    if (configuration instanceof CuckooConfiguration<K, V> other) {
      maximum = other.maximum;
      weigherFactory = other.weigherFactory;
      executorFactory = other.executorFactory;
      tickerFactory = other.tickerFactory;
    }
  }

  static <K, V> CuckooConfiguration<K, V> copyOf(Configuration<K, V> configuration) {
    if (configuration instanceof CompleteConfiguration<K, V> complete) {
      return new CuckooConfiguration<>(complete);
    }
    CuckooConfiguration<K, V> copy = new CuckooConfiguration<>();
    copy.setTypes(configuration.getKeyType(), configuration.getValueType());
    copy.setStoreByValue(configuration.isStoreByValue());
    return copy;
  }

  /**
   * Bounds the number of entries, in place of any earlier bound.
   *
   * @param maximumSize the bound, or {@link Long#MAX_VALUE} for none
   * @return this configuration
   * @throws IllegalArgumentException if it is negative
   */
  public CuckooConfiguration<K, V> setMaximumSize(long maximumSize) {
    maximum = requireNotNegative(maximumSize, "maximumSize");
    weigherFactory = null;
    return this;
  }

  /** {@return the bound on the number of entries, if one is set} */
  public OptionalLong getMaximumSize() {
    return maximum != UNSET && weigherFactory == null
        ? OptionalLong.of(maximum)
        : OptionalLong.empty();
  }

  /**
   * Bounds the total weight of the entries, in place of any earlier bound.
   *
   * @param maximumWeight the bound
   * @param weigherFactory makes the weigher, which sees each value once, as the caller gave it
   * @return this configuration
   * @throws IllegalArgumentException if the bound is negative
   */
  public CuckooConfiguration<K, V> setMaximumWeight(
      long maximumWeight, Factory<? extends Weigher<? super K, ? super V>> weigherFactory) {
    requireNonNull(weigherFactory, "weigherFactory");
    this.maximum = requireNotNegative(maximumWeight, "maximumWeight");
    this.weigherFactory = weigherFactory;
    return this;
  }

  /** {@return the bound on the total weight, if one is set} */
  public OptionalLong getMaximumWeight() {
    return weigherFactory != null ? OptionalLong.of(maximum) : OptionalLong.empty();
  }

  /**
   * Sets what runs {@code loadAll} and asynchronous listeners, in place of the common pool.
   *
   * @param executorFactory makes the executor, which the cache never shuts down
   * @return this configuration
   */
  public CuckooConfiguration<K, V> setExecutorFactory(Factory<? extends Executor> executorFactory) {
    this.executorFactory = requireNonNull(executorFactory, "executorFactory");
    return this;
  }

  /**
   * Replaces {@link System#nanoTime} as the clock of expiry, as a test would.
   *
   * @param tickerFactory makes the clock
   * @return this configuration
   */
  public CuckooConfiguration<K, V> setTickerFactory(Factory<? extends Ticker> tickerFactory) {
    this.tickerFactory = requireNonNull(tickerFactory, "tickerFactory");
    return this;
  }

  // JCache's setters return this type, so that the calls of a chain may come in any order.

  @Override
  public CuckooConfiguration<K, V> setTypes(Class<K> keyType, Class<V> valueType) {
    super.setTypes(keyType, valueType);
    return this;
  }

  @Override
  public CuckooConfiguration<K, V> addCacheEntryListenerConfiguration(
      CacheEntryListenerConfiguration<K, V> listener) {
    super.addCacheEntryListenerConfiguration(listener);
    return this;
  }

  @Override
  public CuckooConfiguration<K, V> removeCacheEntryListenerConfiguration(
      CacheEntryListenerConfiguration<K, V> listener) {
    super.removeCacheEntryListenerConfiguration(listener);
    return this;
  }

  @Override
  public CuckooConfiguration<K, V> setCacheLoaderFactory(
      @Nullable Factory<? extends CacheLoader<K, V>> factory) {
    super.setCacheLoaderFactory(factory);
    return this;
  }

  @Override
  public CuckooConfiguration<K, V> setCacheWriterFactory(
      @Nullable Factory<? extends CacheWriter<? super K, ? super V>> factory) {
    super.setCacheWriterFactory(factory);
    return this;
  }

  @Override
  public CuckooConfiguration<K, V> setExpiryPolicyFactory(
      @Nullable Factory<? extends ExpiryPolicy> factory) {
    super.setExpiryPolicyFactory(factory);
    return this;
  }

  @Override
  public CuckooConfiguration<K, V> setReadThrough(boolean readThrough) {
    super.setReadThrough(readThrough);
    return this;
  }

  @Override
  public CuckooConfiguration<K, V> setWriteThrough(boolean writeThrough) {
    super.setWriteThrough(writeThrough);
    return this;
  }

  @Override
  public CuckooConfiguration<K, V> setStoreByValue(boolean storeByValue) {
    super.setStoreByValue(storeByValue);
    return this;
  }

  @Override
  public CuckooConfiguration<K, V> setStatisticsEnabled(boolean enabled) {
    super.setStatisticsEnabled(enabled);
    return this;
  }

  @Override
  public CuckooConfiguration<K, V> setManagementEnabled(boolean enabled) {
    super.setManagementEnabled(enabled);
    return this;
  }

  boolean hasBound() {
    return maximum != UNSET;
  }

  long maximum() {
    return hasBound() ? maximum : Long.MAX_VALUE;
  }

  @Nullable Factory<? extends Weigher<? super K, ? super V>> weigherFactory() {
    return weigherFactory;
  }

  @Nullable Factory<? extends Executor> executorFactory() {
    return executorFactory;
  }

  @Nullable Factory<? extends Ticker> tickerFactory() {
    return tickerFactory;
  }

  /** Compares JCache's settings, and those of this class if the other configuration has them. */
  @Override
  public boolean equals(@Nullable Object object) {
    return super.equals(object)
        && (!(object instanceof CuckooConfiguration<?, ?> other)
            || (maximum == other.maximum
                && Objects.equals(weigherFactory, other.weigherFactory)
                && Objects.equals(executorFactory, other.executorFactory)
                && Objects.equals(tickerFactory, other.tickerFactory)));
  }

  @Override
  @SuppressWarnings("RedundantOverride") // It may equal a plain MutableConfiguration.
  public int hashCode() {
    return super.hashCode();
  }

  private static long requireNotNegative(long amount, String name) {
    if (amount < 0) {
      throw new IllegalArgumentException(name + " is negative: " + amount);
    }
    return amount;
  }
}
