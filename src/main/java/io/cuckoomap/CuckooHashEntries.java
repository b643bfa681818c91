package io.cuckoomap;

import io.cuckoomap.internal.view.Views;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.Collections;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;

/**
 * What {@link CuckooHashMap#entrySet()} returns. Its name and field are its serialized form.
 *
 * @param <K> the type of keys
 * @param <V> the type of values
 */
final class CuckooHashEntries<K, V> extends ForwardingView<Map.Entry<K, V>>
    implements Set<Map.Entry<K, V>>, Serializable {
  @Serial private static final long serialVersionUID = 1L;

  private final CuckooHashMap<K, V> map;

  CuckooHashEntries(CuckooHashMap<K, V> map) {
    this.map = map;
  }

  @Override
  CuckooHashMap<K, V> map() {
    return map;
  }

  @Override
  Set<Map.Entry<K, V>> view() {
    return Views.entries(StoreBacking.of(map));
  }

  @Override
  public Iterator<Map.Entry<K, V>> iterator() {
    return isSurelyEmpty()
        ? Collections.emptyIterator()
        : Views.entryIterator(StoreBacking.of(map));
  }

  @Override
  public boolean add(Map.Entry<K, V> entry) {
    return map.putEntry(entry.getKey(), entry.getValue()) == null;
  }

  @Serial
  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    checkMap(map);
  }
}
