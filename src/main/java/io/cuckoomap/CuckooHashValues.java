package io.cuckoomap;

import io.cuckoomap.internal.view.Views;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;

/**
 * What {@link CuckooHashMap#values()} returns. Its name and field are its serialized form.
 *
 * @param <K> the type of keys
 * @param <V> the type of values
 */
final class CuckooHashValues<K, V> extends ForwardingView<V> implements Serializable {
  @Serial private static final long serialVersionUID = 1L;

  private final CuckooHashMap<K, V> map;

  CuckooHashValues(CuckooHashMap<K, V> map) {
    this.map = map;
  }

  @Override
  CuckooHashMap<K, V> map() {
    return map;
  }

  @Override
  Collection<V> view() {
    return Views.values(StoreBacking.of(map));
  }

  @Override
  public Iterator<V> iterator() {
    return isSurelyEmpty()
        ? Collections.emptyIterator()
        : Views.valueIterator(StoreBacking.of(map));
  }

  @Override
  public boolean add(V value) {
    throw cannotAdd();
  }

  @Override
  public boolean addAll(Collection<? extends V> values) {
    throw cannotAdd();
  }

  private static UnsupportedOperationException cannotAdd() {
    return new UnsupportedOperationException("A value cannot be added without a key");
  }

  @Serial
  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    checkMap(map);
  }
}
