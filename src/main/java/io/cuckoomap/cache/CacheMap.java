package io.cuckoomap.cache;

import static java.util.Objects.requireNonNull;

import io.cuckoomap.internal.store.Cursor;
import io.cuckoomap.internal.view.Backing;
import io.cuckoomap.internal.view.Views;
import java.util.AbstractMap;
import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A cache as a {@code ConcurrentMap}. {@link CuckooCache#asMap} has the contract. */
final class CacheMap<K, V> extends AbstractMap<K, V> implements ConcurrentMap<K, V> {
  private final Entries<K, V> entries;
  private final Boxes<K, V> boxes;
  private final StatsRecorder stats;

  CacheMap(Entries<K, V> entries, StatsRecorder stats) {
    this.entries = entries;
    this.boxes = entries.boxes;
    this.stats = stats;
  }

  @Override
  public int size() {
    return (int) Math.min(entries.size(), Integer.MAX_VALUE);
  }

  @Override
  public @Nullable V get(Object key) {
    return entries.use(asKey(key));
  }

  @Override
  public boolean containsKey(Object key) {
    return entries.peek(key) != null;
  }

  @Override
  public boolean containsValue(Object value) {
    return values().contains(value);
  }

  @Override
  public @Nullable V put(K key, V value) {
    return entries.put(key, value);
  }

  @Override
  public @Nullable V putIfAbsent(K key, V value) {
    requireNonNull(value, "value");
    V current = entries.use(key);
    return current != null ? current : entries.writeIf(key, Objects::isNull, value);
  }

  @Override
  public @Nullable V replace(K key, V value) {
    return entries.writeIf(key, Objects::nonNull, requireNonNull(value, "value"));
  }

  @Override
  public boolean replace(K key, V oldValue, V newValue) {
    requireNonNull(oldValue, "oldValue");
    return writeIfEqual(key, oldValue, requireNonNull(newValue, "newValue"));
  }

  @Override
  public @Nullable V remove(Object key) {
    return entries.remove(asKey(key));
  }

  @Override
  public boolean remove(Object key, @Nullable Object value) {
    requireNonNull(key, "key");
    return value != null && writeIfEqual(asKey(key), value, null);
  }

  private boolean writeIfEqual(K key, Object expected, @Nullable V value) {
    boolean[] equal = {false};
    entries.writeIf(
        key, current -> equal[0] = current != null && Objects.equals(expected, current), value);
    return equal[0];
  }

  @Override
  public @Nullable V computeIfAbsent(K key, Function<? super K, ? extends @Nullable V> function) {
    requireNonNull(function, "function");
    V current = entries.use(key);
    if (current != null) {
      stats.recordHit();
      return current;
    }
    stats.recordMiss();
    while (true) {
      Outcome<V> outcome = new Outcome<>();
      entries.compute(
          key,
          boxes::read,
          (stored, live) -> {
            outcome.load = Load.underWay(stored);
            outcome.value = live;
            return outcome.load != null || outcome.value != null
                ? stored
                : wrap(key, stats.<K, V>recordLoad(function, key), outcome);
          });
      if (outcome.load == null) {
        return outcome.value;
      }
      // Its result may be superseded, so only the table can say what the value is afterwards.
      outcome.load.await();
    }
  }

  @Override
  public @Nullable V computeIfPresent(
      K key, BiFunction<? super K, ? super V, ? extends @Nullable V> function) {
    requireNonNull(function, "function");
    return containsKey(key)
        ? compute(key, (same, value) -> value == null ? null : function.apply(key, value))
        : null;
  }

  @Override
  public @Nullable V compute(
      K key, BiFunction<? super K, ? super @Nullable V, ? extends @Nullable V> function) {
    requireNonNull(function, "function");
    Outcome<V> outcome = new Outcome<>();
    entries.compute(
        key,
        stored -> boxes.peek(stored, boxes.now()),
        (stored, live) -> wrap(key, function.apply(key, live), outcome));
    return outcome.value;
  }

  @Override
  public @Nullable V merge(
      K key, V value, BiFunction<? super V, ? super V, ? extends @Nullable V> function) {
    requireNonNull(value, "value");
    requireNonNull(function, "function");
    return compute(key, (same, old) -> old == null ? value : function.apply(old, value));
  }

  @Override
  public void clear() {
    entries.clear();
  }

  @Override
  public void replaceAll(BiFunction<? super K, ? super V, ? extends V> function) {
    Views.replaceAll(new CacheBacking(), function);
  }

  @Override
  public Set<K> keySet() {
    return Views.keys(new CacheBacking());
  }

  @Override
  public Collection<V> values() {
    return Views.values(new CacheBacking());
  }

  @Override
  public Set<Map.Entry<K, V>> entrySet() {
    return Views.entries(new CacheBacking());
  }

  private @Nullable Object wrap(K key, @Nullable V value, Outcome<V> outcome) {
    outcome.value = value;
    return value == null ? null : boxes.wrap(key, value);
  }

  @SuppressWarnings("unchecked") // Any object may equal a key, and this one is never stored.
  private K asKey(Object key) {
    return (K) key;
  }

  /** What a computation hands back to its caller. */
  private static final class Outcome<V> {
    @Nullable V value;
    @Nullable Load<V> load;
  }

  private final class CacheBacking implements Backing<K, V> {
    @Override
    public ConcurrentMap<K, V> map() {
      return CacheMap.this;
    }

    @Override
    public Cursor<K, V> cursor() {
      return new LiveCursor(entries.store.cursor());
    }

    @Override
    public @Nullable V get(K key, int code) {
      return map().get(key);
    }

    @Override
    public void put(K key, int code, V value) {
      map().put(key, value);
    }

    @Override
    public boolean replace(K key, int code, V expected, @Nullable V value) {
      return value == null ? map().remove(key, expected) : map().replace(key, expected, value);
    }

    @Override
    public boolean remove(K key, int code) {
      return map().remove(key) != null;
    }
  }

  /** Skips loads and expired entries. */
  private final class LiveCursor implements Cursor<K, V> {
    private final Cursor<K, Object> all;

    LiveCursor(Cursor<K, Object> all) {
      this.all = all;
    }

    @Override
    public boolean advance() {
      while (all.advance()) {
        if (boxes.peek(all.value(), boxes.now()) != null) {
          return true;
        }
      }
      return false;
    }

    @Override
    public K key() {
      return all.key();
    }

    @Override
    public V value() {
      return boxes.unwrap(all.value());
    }

    @Override
    public int code() {
      return all.code();
    }

    @Override
    public @Nullable Cursor<K, V> trySplit() {
      Cursor<K, Object> half = all.trySplit();
      return half == null ? null : new LiveCursor(half);
    }
  }
}
