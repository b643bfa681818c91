package io.cuckoomap.internal.view;

import static java.util.Objects.requireNonNull;

import io.cuckoomap.internal.store.Cursor;
import java.util.AbstractMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The entries of a map. */
final class EntryView<K, V> extends SetView<K, V, Map.Entry<K, V>> {
  EntryView(Backing<K, V> backing) {
    super(backing);
  }

  @Override
  Map.Entry<K, V> element(Cursor<K, V> cursor) {
    return new WriteThroughEntry<>(backing, cursor);
  }

  @Override
  void drain(Cursor<K, V> cursor, Consumer<? super Map.Entry<K, V>> action) {
    while (cursor.advance()) {
      action.accept(element(cursor));
    }
  }

  @Override
  Iterator<Map.Entry<K, V>> newIterator() {
    return new EntryIterator<>(backing);
  }

  @Override
  public boolean contains(@Nullable Object other) {
    if (!(other instanceof Map.Entry<?, ?> entry)) {
      return false;
    }
    Object key = entry.getKey();
    V stored = key == null ? null : backing.map().get(key);
    return stored != null && Objects.equals(entry.getValue(), stored);
  }

  @Override
  public boolean remove(@Nullable Object other) {
    if (!(other instanceof Map.Entry<?, ?> entry)) {
      return false;
    }
    Object key = entry.getKey();
    Object value = entry.getValue();
    return key != null && value != null && backing.map().remove(key, value);
  }

  @SuppressWarnings("serial") // Never written itself: see writeReplace.
  private static final class WriteThroughEntry<K, V> extends AbstractMap.SimpleEntry<K, V> {
    private final Backing<K, V> backing;
    private final int code;

    WriteThroughEntry(Backing<K, V> backing, Cursor<K, V> cursor) {
      super(cursor.key(), cursor.value());
      this.backing = backing;
      this.code = cursor.code();
    }

    @Override
    public V setValue(V value) {
      backing.put(getKey(), code, requireNonNull(value, "value"));
      return super.setValue(value);
    }

    /** Serializes the pair alone, so that no stream depends on this class. */
    private Object writeReplace() {
      return new AbstractMap.SimpleEntry<>(this);
    }
  }

  static final class EntryIterator<K, V> extends ViewIterator<K, V, Map.Entry<K, V>> {
    EntryIterator(Backing<K, V> backing) {
      super(backing);
    }

    @Override
    public Map.Entry<K, V> next() {
      return new WriteThroughEntry<>(backing, step());
    }
  }
}
