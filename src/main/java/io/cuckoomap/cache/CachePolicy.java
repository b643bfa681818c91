package io.cuckoomap.cache;

import static io.cuckoomap.cache.internal.entry.Settings.UNSET;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.cuckoomap.cache.internal.engine.Engine;
import io.cuckoomap.cache.internal.entry.Box;
import io.cuckoomap.cache.internal.entry.Kinds;
import io.cuckoomap.cache.internal.entry.Lifetimes;
import io.cuckoomap.cache.internal.entry.Settings;
import io.cuckoomap.cache.internal.write.Entries;
import io.cuckoomap.cache.internal.write.Evictor;
import io.cuckoomap.cache.internal.write.Sweeper;
import io.cuckoomap.cache.internal.write.Write;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** The {@link Policy} of a cache. It has no state of its own. */
final class CachePolicy<K, V> implements Policy<K, V> {
  private final Engine<K, V> engine;
  private final Entries<K, V> entries;
  private final Settings<K, V> settings;
  private final Lifetimes<K, V> lifetimes;

  CachePolicy(Engine<K, V> engine) {
    this.engine = engine;
    entries = engine.entries;
    settings = entries.settings;
    lifetimes = entries.lifetimes;
  }

  @Override
  public boolean isRecordingStats() {
    return settings.recordStats();
  }

  @Override
  public @Nullable V getIfPresentQuietly(K key) {
    return entries.kinds.value(engine.reads.peek(key, entries.hash(key)));
  }

  @Override
  public Optional<Eviction<K, V>> eviction() {
    return Optional.ofNullable(entries.evictor).map(Bound::new);
  }

  @Override
  public Optional<FixedExpiration<K, V>> expireAfterAccess() {
    return settings.nanosAfterAccess() == UNSET
        ? Optional.empty()
        : Optional.of(
            new FixedLifetime(
                lifetimes::accessTime, lifetimes::afterAccess, lifetimes::setAfterAccess));
  }

  @Override
  public Optional<FixedExpiration<K, V>> expireAfterWrite() {
    return settings.nanosAfterWrite() == UNSET
        ? Optional.empty()
        : Optional.of(
            new FixedLifetime(
                lifetimes::writeTime, lifetimes::afterWrite, lifetimes::setAfterWrite));
  }

  @Override
  public Optional<VarExpiration<K, V>> expireVariably() {
    return lifetimes.isVariable() ? Optional.of(new OwnLifetimes()) : Optional.empty();
  }

  @Override
  public Optional<FixedRefresh<K, V>> refreshAfterWrite() {
    return settings.refreshes() ? Optional.of(new Refresh()) : Optional.empty();
  }

  /** Returns how far the present is from one of a live entry's times, if the key has one. */
  private OptionalLong timeOf(
      K key, TimeUnit unit, ToLongFunction<Box.Timed> time, boolean isAhead) {
    requireNonNull(unit, "unit");
    Box.Timed box = Kinds.timed(engine.reads.peek(key, entries.hash(key)));
    if (box == null) {
      return OptionalLong.empty();
    }
    long ahead = time.applyAsLong(box) - entries.clock.now();
    return OptionalLong.of(unit.convert(Math.max(0, isAhead ? ahead : -ahead), NANOSECONDS));
  }

  private Sweeper<K> sweeper() {
    return requireNonNull(entries.sweeper);
  }

  private static long nanos(long duration, TimeUnit unit) {
    if (duration < 0) {
      throw new IllegalArgumentException("duration is negative: " + duration + " " + unit);
    }
    return unit.toNanos(duration);
  }

  private final class Bound implements Eviction<K, V> {
    private final Evictor<K> evictor;

    Bound(Evictor<K> evictor) {
      this.evictor = evictor;
    }

    @Override
    public boolean isWeighted() {
      return settings.isWeighted();
    }

    @Override
    public OptionalLong weightedSize() {
      entries.repair();
      return isWeighted() ? OptionalLong.of(entries.store.accounts.weight()) : OptionalLong.empty();
    }

    @Override
    public long getMaximum() {
      return evictor.maximum();
    }

    @Override
    public void setMaximum(long maximum) {
      if (maximum < 0) {
        throw new IllegalArgumentException("maximum is negative: " + maximum);
      }
      evictor.setMaximum(maximum);
    }
  }

  private final class FixedLifetime implements FixedExpiration<K, V> {
    private final ToLongFunction<Box.Timed> start;
    private final LongSupplier getter;
    private final LongConsumer setter;

    FixedLifetime(ToLongFunction<Box.Timed> start, LongSupplier getter, LongConsumer setter) {
      this.start = start;
      this.getter = getter;
      this.setter = setter;
    }

    @Override
    public OptionalLong ageOf(K key, TimeUnit unit) {
      return timeOf(key, unit, start, /* isAhead= */ false);
    }

    @Override
    public long getExpiresAfter(TimeUnit unit) {
      return unit.convert(getter.getAsLong(), NANOSECONDS);
    }

    @Override
    public void setExpiresAfter(long duration, TimeUnit unit) {
      long nanos = nanos(duration, unit);
      long now = entries.clock.now();
      setter.accept(nanos);
      sweeper().refileAll(now);
    }
  }

  private final class OwnLifetimes implements VarExpiration<K, V> {
    @Override
    public OptionalLong getExpiresAfter(K key, TimeUnit unit) {
      return timeOf(key, unit, lifetimes::deadline, /* isAhead= */ true);
    }

    @Override
    public void setExpiresAfter(K key, long duration, TimeUnit unit) {
      long nanos = nanos(duration, unit);
      long hash = entries.hash(key);
      Box.Timed box = Kinds.timed(engine.reads.peek(key, hash));
      if (box != null) {
        long now = entries.clock.now();
        lifetimes.setLifetime(box, now, nanos);
        sweeper().refile(hash, box, now);
      }
    }

    @Override
    public @Nullable V put(K key, V value, long duration, TimeUnit unit) {
      requireNonNull(value, "value");
      long nanos = nanos(duration, unit);
      Write<K, V> write = entries.storing(key, entries.hash(key), value).withLifetime(nanos);
      entries.overwrite(write);
      return entries.kinds.value(write.displaced());
    }

    @Override
    public @Nullable V putIfAbsent(K key, V value, long duration, TimeUnit unit) {
      requireNonNull(value, "value");
      long nanos = nanos(duration, unit);
      long hash = entries.hash(key);
      return entries.<V>writeIf(
          key,
          hash,
          entries.kinds::value,
          Objects::isNull,
          () -> entries.storing(key, hash, value).withLifetime(nanos));
    }
  }

  private final class Refresh implements FixedRefresh<K, V> {
    @Override
    public OptionalLong ageOf(K key, TimeUnit unit) {
      return timeOf(key, unit, lifetimes::writeTime, /* isAhead= */ false);
    }

    @Override
    public long getRefreshesAfter(TimeUnit unit) {
      return unit.convert(lifetimes.toRefresh(), NANOSECONDS);
    }

    @Override
    public void setRefreshesAfter(long duration, TimeUnit unit) {
      if (duration == 0) {
        throw new IllegalArgumentException("duration is zero");
      }
      lifetimes.setToRefresh(nanos(duration, unit));
    }
  }
}
