package io.cuckoomap.internal.view;

import static java.util.Objects.requireNonNull;

import io.cuckoomap.internal.store.Cursor;
import java.util.Collection;
import java.util.Enumeration;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;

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

  public static <K, V> Iterator<K> keyIterator(Backing<K, V> backing) {
    return new KeyView.KeyIterator<>(backing);
  }

  public static <K, V> Iterator<V> valueIterator(Backing<K, V> backing) {
    return new ValueView.ValueIterator<>(backing);
  }

  public static <K, V> Iterator<Map.Entry<K, V>> entryIterator(Backing<K, V> backing) {
    return new EntryView.EntryIterator<>(backing);
  }

  public static <K, V> Enumeration<K> enumerateKeys(Backing<K, V> backing) {
    return new KeyView.KeyIterator<>(backing);
  }

  public static <K, V> Enumeration<V> enumerateValues(Backing<K, V> backing) {
    return new ValueView.ValueIterator<>(backing);
  }

  /** Returns whether one of the cursor's values is or equals the given one. */
  public static boolean containsValue(Cursor<?, ?> cursor, Object value) {
    requireNonNull(value, "value");
    for (; cursor.advance(); cursor.skipOtherValues(value)) {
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
}
