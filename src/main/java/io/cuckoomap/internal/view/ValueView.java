package io.cuckoomap.internal.view;

import io.cuckoomap.internal.store.Cursor;
import java.util.Iterator;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The values of a map. */
final class ValueView<K, V> extends View<K, V, V> {
  ValueView(Backing<K, V> backing) {
    super(backing);
  }

  @Override
  V element(Cursor<K, V> cursor) {
    return cursor.value();
  }

  @Override
  void drain(Cursor<K, V> cursor, Consumer<? super V> action) {
    while (cursor.advance()) {
      action.accept(cursor.value());
    }
  }

  @Override
  Iterator<V> newIterator() {
    return new ValueIterator<>(backing);
  }

  @Override
  public boolean contains(Object value) {
    return backing.containsValue(value);
  }

  @Override
  public boolean remove(@Nullable Object value) {
    if (value == null) {
      return false;
    }
    backing.beforeRemoveIf(key -> true);
    for (Cursor<K, V> cursor = backing.cursor(); cursor.advance(); ) {
      if (value.equals(cursor.value()) && removeTested(cursor)) {
        return true;
      }
    }
    return false;
  }

  /** A map that keeps its view has {@code values().equals(values())}. Ours make one each time. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ValueView<?, ?> view && view.backing.map() == backing.map();
  }

  @Override
  public int hashCode() {
    return System.identityHashCode(backing.map());
  }

  static final class ValueIterator<K, V> extends ViewIterator<K, V, V> {
    ValueIterator(Backing<K, V> backing) {
      super(backing);
    }

    @Override
    public V next() {
      return step().value();
    }
  }
}
