package io.cuckoomap;

import static io.cuckoomap.internal.store.Store.ANY;
import static io.cuckoomap.internal.store.Store.PRESENT;
import static java.util.Objects.requireNonNull;

import io.cuckoomap.internal.store.Cursor;
import io.cuckoomap.internal.store.ObjectStore;
import io.cuckoomap.internal.store.Remapping;
import io.cuckoomap.internal.store.Store;
import io.cuckoomap.internal.view.Views;
import java.util.AbstractMap;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentMap;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The {@code ConcurrentMap} contract on top of a {@link Store}.
 *
 * <p>This class is not serializable, so deserialization runs its constructor: the store can be
 * final, and is set before any entry refers back to the map.
 *
 * <p>Which public methods call each other is API: see "Subclasses" in {@link CuckooHashMap}.
 *
 * <p>No public method is final: only then does a public subclass get copies that reflection can
 * call.
 */
abstract class AbstractStoreMap<K, V> extends AbstractMap<K, V> implements ConcurrentMap<K, V> {
  private final Store<K, V> store;

  /** Protected, since deserialization requires that a subclass in any package may call it. */
  protected AbstractStoreMap() {
    this(new ObjectStore<>(0));
  }

  AbstractStoreMap(Store<K, V> store) {
    this.store = store;
  }

  Store<K, V> store() {
    return store;
  }

  /** Returns the object as a key, or null if the map can hold nothing equal to it. */
  abstract @Nullable K asKey(Object object);

  private long codeOf(K key) {
    return store().codeOf(requireNonNull(key, "key"));
  }

  @Override
  public int size() {
    return (int) Math.min(store().size(), Integer.MAX_VALUE);
  }

  @Override
  public boolean isEmpty() {
    return store().size() == 0;
  }

  @Override
  public @Nullable V get(Object key) {
    return store().get(requireNonNull(key, "key"));
  }

  @Override
  public @Nullable V getOrDefault(Object key, @Nullable V defaultValue) {
    V value = get(key);
    return value == null ? defaultValue : value;
  }

  @Override
  public boolean containsKey(Object key) {
    return get(key) != null;
  }

  @Override
  public boolean containsValue(Object value) {
    return Views.containsValue(store().cursor(), value);
  }

  @Override
  public @Nullable V put(K key, V value) {
    return putEntry(key, value);
  }

  /** Does what {@link #put} does, out of an override's sight. */
  final @Nullable V putEntry(K key, V value) {
    return store().update(requireNonNull(key, "key"), ANY, requireNonNull(value, "value"));
  }

  /** Copies the entries of another map, making room for them beforehand. It is not atomic. */
  @Override
  public void putAll(Map<? extends K, ? extends V> map) {
    int incoming = map.size();
    // A smaller map can cause one doubling at most, and may well bring no new key.
    if (incoming > store().size()) {
      store().makeRoom(incoming);
    }
    for (Map.Entry<? extends K, ? extends V> entry : map.entrySet()) {
      putEntry(entry.getKey(), entry.getValue());
    }
  }

  /** Adds the entry if the key is absent. Takes no lock if it is present. */
  @Override
  public @Nullable V putIfAbsent(K key, V value) {
    return putEntryIfAbsent(key, value);
  }

  /** Does what {@link #putIfAbsent} does, out of an override's sight. */
  final @Nullable V putEntryIfAbsent(K key, V value) {
    requireNonNull(value, "value");
    long code = codeOf(key);
    V current = store().get(key, code);
    return current != null ? current : store().update(key, code, null, value);
  }

  @Override
  public @Nullable V replace(K key, V value) {
    return store().update(requireNonNull(key, "key"), PRESENT, requireNonNull(value, "value"));
  }

  @Override
  public boolean replace(K key, V oldValue, V newValue) {
    return updateIfEqual(
        key,
        codeOf(key),
        requireNonNull(oldValue, "oldValue"),
        requireNonNull(newValue, "newValue"));
  }

  @Override
  public @Nullable V remove(Object key) {
    K typed = asKey(requireNonNull(key, "key"));
    return typed == null ? null : store().update(typed, ANY, null);
  }

  @Override
  public boolean remove(Object key, @Nullable Object value) {
    K typed = asKey(requireNonNull(key, "key"));
    return typed != null && value != null && updateIfEqual(typed, codeOf(typed), value, null);
  }

  /** Compares outside the lock, and then writes only if the value is still the one compared. */
  final boolean updateIfEqual(K key, long code, Object oldValue, @Nullable V newValue) {
    V current = store().get(key, code);
    while (current != null && (oldValue == current || oldValue.equals(current))) {
      V witness = store().update(key, code, current, newValue);
      if (witness == current) {
        return true;
      }
      current = witness;
    }
    return false;
  }

  /**
   * Returns the key's value, first computing and adding one if it is absent. Takes no lock if it is
   * present. Atomic, and calls the function at most once, outside any lock.
   *
   * @throws IllegalStateException if the function writes its own key, or completes a cycle of
   *     computations that wait for each other
   */
  @Override
  public @Nullable V computeIfAbsent(K key, Function<? super K, ? extends @Nullable V> function) {
    requireNonNull(function, "function");
    long code = codeOf(key);
    V current = store().get(key, code);
    return current != null
        ? current
        : store().compute(key, code, Remapping.IF_ABSENT, function, null);
  }

  /**
   * Replaces a present key's value with the function's result, or removes it if that is null.
   * Atomic, and calls the function at most once, outside any lock.
   *
   * @throws IllegalStateException if the function writes its own key, or completes a cycle of
   *     computations that wait for each other
   */
  @Override
  public @Nullable V computeIfPresent(
      K key, BiFunction<? super K, ? super V, ? extends @Nullable V> function) {
    requireNonNull(function, "function");
    return store().compute(key, codeOf(key), Remapping.IF_PRESENT, function, null);
  }

  /**
   * Replaces the key's value, null for none, with the function's result. Atomic, and calls the
   * function once, outside any lock.
   *
   * @throws IllegalStateException if the function writes its own key, or completes a cycle of
   *     computations that wait for each other
   */
  @Override
  public @Nullable V compute(
      K key, BiFunction<? super K, ? super @Nullable V, ? extends @Nullable V> function) {
    return store()
        .compute(key, codeOf(key), Remapping.ALWAYS, requireNonNull(function, "function"), null);
  }

  /**
   * Adds the entry if the key is absent, and otherwise combines the old value with the given one,
   * removing the key if the result is null. Atomic, and calls the function at most once, outside
   * any lock.
   *
   * @throws IllegalStateException if the function writes its own key, or completes a cycle of
   *     computations that wait for each other
   */
  @Override
  public @Nullable V merge(
      K key, V value, BiFunction<? super V, ? super V, ? extends @Nullable V> function) {
    requireNonNull(value, "value");
    requireNonNull(function, "function");
    return store().compute(key, codeOf(key), Remapping.MERGE, function, value);
  }

  /**
   * Removes all entries, and shrinks the table. Entries written meanwhile may or may not stay. It
   * does not wait for functions that are running, but drops their results.
   */
  @Override
  public void clear() {
    store().clear();
  }

  @Override
  public void forEach(BiConsumer<? super K, ? super V> action) {
    requireNonNull(action, "action");
    if (store().isSurelyEmpty()) {
      return;
    }
    for (Cursor<K, V> cursor = store().cursor(); cursor.advance(); ) {
      action.accept(cursor.key(), cursor.value());
    }
  }

  @Override
  public void replaceAll(BiFunction<? super K, ? super V, ? extends V> function) {
    Views.replaceAll(StoreBacking.of(this), function);
  }

  @Override
  public Set<K> keySet() {
    return Views.keys(StoreBacking.of(this));
  }

  @Override
  public Collection<V> values() {
    return Views.values(StoreBacking.of(this));
  }

  @Override
  public Set<Map.Entry<K, V>> entrySet() {
    return Views.entries(StoreBacking.of(this));
  }
}
