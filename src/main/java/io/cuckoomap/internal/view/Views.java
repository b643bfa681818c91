package io.cuckoomap.internal.view;

import static java.util.Objects.requireNonNull;

import io.cuckoomap.internal.store.Cursor;
import java.util.AbstractMap;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentMap;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Makes the three views of a map. They behave as those of {@code ConcurrentHashMap} do, except that
 * the entry set refuses additions, as {@link Map#entrySet} specifies.
 */
public final class Views {
  private Views() {}

  public static <K, V> Set<K> keys(Backing<K, V> backing) {
    return new KeyView<>(backing);
  }

  public static <K, V> Collection<V> values(Backing<K, V> backing) {
    return new ValueView<>(backing);
  }

  public static <K, V> Set<Map.Entry<K, V>> entries(Backing<K, V> backing) {
    return new EntryView<>(backing);
  }

  /** Returns whether one of the cursor's values is or equals the given one. */
  public static boolean containsValue(Cursor<?, ?> cursor, Object value) {
    requireNonNull(value, "value");
    while (cursor.advance()) {
      Object stored = cursor.value();
      if (value == stored || value.equals(stored)) {
        return true;
      }
    }
    return false;
  }

  /** Replaces each value, calling the function again for one that changed while it ran. */
  public static <K, V> void replaceAll(
      Backing<K, V> backing, BiFunction<? super K, ? super V, ? extends V> function) {
    requireNonNull(function, "function");
    for (Cursor<K, V> cursor = backing.cursor(); cursor.advance(); ) {
      K key = cursor.key();
      int code = cursor.code();
      for (V old = cursor.value(); old != null; old = backing.get(key, code)) {
        V value = requireNonNull(function.apply(key, old), "the function returned null");
        if (backing.replace(key, code, old, value)) {
          break;
        }
      }
    }
  }

  private static final class KeyView<K, V> extends SetView<K, V, K> {
    KeyView(Backing<K, V> backing) {
      super(backing);
    }

    @Override
    K element(K key, V value) {
      return key;
    }

    @Override
    boolean removeTested(K key, V value) {
      return remove(key);
    }

    @Override
    public boolean contains(Object key) {
      return map.containsKey(key);
    }

    @Override
    public boolean remove(Object key) {
      return map.remove(key) != null;
    }
  }

  private static final class ValueView<K, V> extends View<K, V, V> {
    ValueView(Backing<K, V> backing) {
      super(backing);
    }

    @Override
    V element(K key, V value) {
      return value;
    }

    @Override
    public boolean contains(Object value) {
      return super.contains(requireNonNull(value, "value"));
    }

    @Override
    public boolean remove(@Nullable Object value) {
      for (Cursor<K, V> cursor = backing.cursor(); value != null && cursor.advance(); ) {
        if (value.equals(cursor.value()) && removeTested(cursor.key(), cursor.value())) {
          return true;
        }
      }
      return false;
    }
  }

  private static final class EntryView<K, V> extends SetView<K, V, Map.Entry<K, V>> {
    EntryView(Backing<K, V> backing) {
      super(backing);
    }

    @Override
    Map.Entry<K, V> element(K key, V value) {
      return new WriteThroughEntry<>(map, key, value);
    }

    @Override
    public boolean contains(@Nullable Object other) {
      return other instanceof Map.Entry<?, ?> entry
          && isWhole(entry)
          && entry.getValue().equals(map.get(entry.getKey()));
    }

    @Override
    public boolean remove(@Nullable Object other) {
      return other instanceof Map.Entry<?, ?> entry
          && isWhole(entry)
          && map.remove(entry.getKey(), entry.getValue());
    }

    private static boolean isWhole(Map.Entry<?, ?> entry) {
      return entry.getKey() != null && entry.getValue() != null;
    }
  }

  @SuppressWarnings("serial") // As serializable as its map, by inheritance only.
  private static final class WriteThroughEntry<K, V> extends AbstractMap.SimpleEntry<K, V> {
    private final ConcurrentMap<K, V> map;

    WriteThroughEntry(ConcurrentMap<K, V> map, K key, V value) {
      super(key, value);
      this.map = map;
    }

    @Override
    public V setValue(V value) {
      map.put(getKey(), value);
      return super.setValue(value);
    }

    /** Serializes the pair alone, so that no stream depends on this class. */
    private Object writeReplace() {
      return new AbstractMap.SimpleEntry<>(this);
    }
  }
}
