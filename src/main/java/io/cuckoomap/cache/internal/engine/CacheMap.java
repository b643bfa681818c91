package io.cuckoomap.cache.internal.engine;

import static java.util.Objects.requireNonNull;

import io.cuckoomap.cache.internal.entry.Kinds;
import io.cuckoomap.cache.internal.entry.Load;
import io.cuckoomap.cache.internal.write.Entries;
import io.cuckoomap.cache.internal.write.Write;
import io.cuckoomap.internal.view.Views;
import java.util.AbstractMap;
import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentMap;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A cache as a {@code ConcurrentMap}. The facades' {@code asMap} methods have the contract.
 *
 * @param <T> what the map shows for a value of type {@code V}: the value itself, or its future
 */
abstract class CacheMap<K, V, T> extends AbstractMap<K, T> implements ConcurrentMap<K, T> {
  final Engine<K, V> engine;
  final Entries<K, V> entries;

  CacheMap(Engine<K, V> engine) {
    this.engine = engine;
    this.entries = engine.entries;
  }

  /** Looks a key up, as a use of its entry. */
  abstract @Nullable T use(K key, long hash);

  /** Returns what the map shows for what the table stores, whether or not that has expired. */
  abstract @Nullable T show(@Nullable Object stored);

  /** Prepares a write. */
  abstract Write<K, V> storing(K key, long hash, T value);

  /** Calls the function of {@link #computeIfAbsent}. */
  abstract @Nullable T load(K key, Function<? super K, ? extends @Nullable T> function);

  @Override
  public int size() {
    return (int) Math.min(entries.size(), Integer.MAX_VALUE);
  }

  @Override
  public @Nullable T get(Object key) {
    return use(asKey(key), entries.hash(key));
  }

  @Override
  public boolean containsKey(Object key) {
    return peek(asKey(key), entries.hash(key)) != null;
  }

  final @Nullable T peek(K key, long hash) {
    return show(engine.reads.peek(key, hash));
  }

  @Override
  public boolean containsValue(Object value) {
    return values().contains(value);
  }

  @Override
  public @Nullable T put(K key, T value) {
    return overwrite(key, entries.hash(key), requireNonNull(value, "value"));
  }

  @Override
  public @Nullable T remove(Object key) {
    return overwrite(asKey(key), entries.hash(key), null);
  }

  final @Nullable T overwrite(K key, long hash, @Nullable T value) {
    Write<K, V> write = prepare(key, hash, value);
    entries.overwrite(write);
    return show(write.displaced());
  }

  @Override
  public @Nullable T putIfAbsent(K key, T value) {
    requireNonNull(value, "value");
    long hash = entries.hash(key);
    T current = use(key, hash);
    return current != null ? current : writeIf(key, hash, Objects::isNull, value);
  }

  @Override
  public @Nullable T replace(K key, T value) {
    return writeIf(key, entries.hash(key), Objects::nonNull, requireNonNull(value, "value"));
  }

  @Override
  public boolean replace(K key, T oldValue, T newValue) {
    requireNonNull(oldValue, "oldValue");
    return writeIfEqual(key, entries.hash(key), oldValue, requireNonNull(newValue, "newValue"));
  }

  @Override
  public boolean remove(Object key, @Nullable Object value) {
    long hash = entries.hash(key);
    if (value == null) {
      return false;
    }
    supersedeLoad(asKey(key), hash);
    return writeIfEqual(asKey(key), hash, value, null);
  }

  final boolean writeIfEqual(K key, long hash, Object expected, @Nullable T value) {
    boolean[] equal = {false};
    writeIf(
        key,
        hash,
        current -> equal[0] = current != null && Objects.equals(expected, current),
        value);
    return equal[0];
  }

  private @Nullable T writeIf(K key, long hash, Predicate<@Nullable T> test, @Nullable T value) {
    return entries.writeIf(key, hash, this::show, test, () -> prepare(key, hash, value));
  }

  /**
   * Drops the key's load if the map does not show it, for a removal that depends on a value and so
   * cannot tell whether it is meant for that load's result.
   */
  final void supersedeLoad(K key, long hash) {
    entries.announce(hash);
    Object stored = entries.store.get(key, hash);
    if (Kinds.isPlaceholder(stored) && show(stored) == null) {
      entries.store.write(key, hash, stored, null);
    }
  }

  @Override
  public @Nullable T computeIfAbsent(K key, Function<? super K, ? extends @Nullable T> function) {
    requireNonNull(function, "function");
    long hash = entries.hash(key);
    T current = use(key, hash);
    entries.stats.recordRequest(current != null);
    while (current == null) {
      Outcome outcome = new Outcome(key, hash);
      entries.compute(
          key,
          hash,
          stored -> {
            Load<V> load = entries.kinds.loadToJoin(stored);
            outcome.value = showIfLive(stored);
            outcome.rival = outcome.value == null ? load : null;
            return outcome.value != null || load != null
                ? null
                : outcome.prepare(load(key, function), false);
          });
      if (outcome.rival == null) {
        return outcome.value;
      }
      // Its result may be superseded, so only the table can say what the value is afterwards.
      outcome.rival.awaitOutcome();
      current = peek(key, hash);
    }
    return current;
  }

  @Override
  public @Nullable T computeIfPresent(
      K key, BiFunction<? super K, ? super T, ? extends @Nullable T> function) {
    requireNonNull(function, "function");
    long hash = entries.hash(key);
    supersedeLoad(key, hash);
    return peek(key, hash) == null
        ? null
        : compute(key, hash, (same, value) -> value == null ? null : function.apply(key, value));
  }

  @Override
  public @Nullable T compute(
      K key, BiFunction<? super K, ? super @Nullable T, ? extends @Nullable T> function) {
    return compute(key, entries.hash(key), requireNonNull(function, "function"));
  }

  private @Nullable T compute(
      K key,
      long hash,
      BiFunction<? super K, ? super @Nullable T, ? extends @Nullable T> function) {
    Outcome outcome = new Outcome(key, hash);
    entries.compute(
        key,
        hash,
        stored -> {
          T live = showIfLive(stored);
          return outcome.prepare(function.apply(key, live), live != null);
        });
    return outcome.value;
  }

  @Override
  public @Nullable T merge(
      K key, T value, BiFunction<? super T, ? super T, ? extends @Nullable T> function) {
    requireNonNull(value, "value");
    requireNonNull(function, "function");
    return compute(key, (same, old) -> old == null ? value : function.apply(old, value));
  }

  @Override
  public void clear() {
    entries.clear();
  }

  @Override
  public void forEach(BiConsumer<? super K, ? super T> action) {
    requireNonNull(action, "action");
    for (var cursor = new CacheBacking<>(this).cursor(); cursor.advance(); ) {
      action.accept(cursor.key(), cursor.value());
    }
  }

  @Override
  public void replaceAll(BiFunction<? super K, ? super T, ? extends T> function) {
    Views.replaceAll(new CacheBacking<>(this), function);
  }

  @Override
  public Set<K> keySet() {
    return Views.keys(new CacheBacking<>(this));
  }

  @Override
  public Collection<T> values() {
    return Views.values(new CacheBacking<>(this));
  }

  @Override
  public Set<Map.Entry<K, T>> entrySet() {
    return Views.entries(new CacheBacking<>(this));
  }

  private @Nullable T showIfLive(@Nullable Object stored) {
    return stored == null || entries.lifetimes.hasExpired(stored, entries.clock.now())
        ? null
        : show(stored);
  }

  private Write<K, V> prepare(K key, long hash, @Nullable T value) {
    return value == null ? entries.placing(key, hash, null) : storing(key, hash, value);
  }

  @SuppressWarnings("unchecked") // Any object may equal a key, and this one is never stored.
  private K asKey(Object key) {
    return (K) key;
  }

  /** What a compute function hands back to its caller. */
  private final class Outcome {
    final K key;
    final long hash;
    @Nullable T value;
    @Nullable Load<V> rival;

    Outcome(K key, long hash) {
      this.key = key;
      this.hash = hash;
    }

    Write<K, V> prepare(@Nullable T result, boolean wasLive) {
      value = result;
      return CacheMap.this.prepare(key, hash, result).decidedOn(wasLive);
    }
  }
}
