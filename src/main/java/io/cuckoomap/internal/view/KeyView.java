package io.cuckoomap.internal.view;

import io.cuckoomap.internal.store.Cursor;
import java.util.Iterator;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** The keys of a map. */
final class KeyView<K, V> extends SetView<K, V, K> {
  KeyView(Backing<K, V> backing) {
    super(backing);
  }

  @Override
  K element(Cursor<K, V> cursor) {
    return cursor.key();
  }

  @Override
  void drain(Cursor<K, V> cursor, Consumer<? super K> action) {
    while (cursor.advance()) {
      action.accept(cursor.key());
    }
  }

  @Override
  Iterator<K> newIterator() {
    return new KeyIterator<>(backing);
  }

  @Override
  Predicate<? super K> keysThatMayPass(Predicate<? super K> filter) {
    return filter;
  }

  /** The test was of the key alone, so the value does not matter. */
  @Override
  boolean removeTested(Cursor<K, V> cursor) {
    return backing.remove(cursor.key(), cursor.code());
  }

  @Override
  public boolean contains(Object key) {
    return backing.map().containsKey(key);
  }

  @Override
  public boolean remove(Object key) {
    return backing.map().remove(key) != null;
  }

  static final class KeyIterator<K, V> extends ViewIterator<K, V, K> {
    KeyIterator(Backing<K, V> backing) {
      super(backing);
    }

    @Override
    public K next() {
      return step().key();
    }
  }
}
