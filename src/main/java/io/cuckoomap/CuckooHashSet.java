package io.cuckoomap;

import io.cuckoomap.internal.view.Views;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.Collections;
import java.util.Iterator;
import java.util.Set;

/**
 * The set that {@link CuckooHashMap#newKeySet()} returned in release 1.0.0, kept so that its
 * streams open. Its name and field are its serialized form. It does not resolve to a {@link
 * CuckooHashMap.KeySetView}, since an element that refers back to the set would keep this object.
 *
 * @param <E> the type of elements
 */
final class CuckooHashSet<E> extends ForwardingView<E> implements Set<E>, Serializable {
  @Serial private static final long serialVersionUID = 1L;

  private final CuckooHashMap<E, Boolean> map;

  CuckooHashSet(CuckooHashMap<E, Boolean> map) {
    this.map = map;
  }

  @Override
  CuckooHashMap<E, Boolean> map() {
    return map;
  }

  @Override
  Set<E> view() {
    return Views.keys(StoreBacking.of(map));
  }

  @Override
  public Iterator<E> iterator() {
    return isSurelyEmpty() ? Collections.emptyIterator() : Views.keyIterator(StoreBacking.of(map));
  }

  @Override
  public boolean add(E element) {
    return map.putEntryIfAbsent(element, true) == null;
  }

  @Serial
  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    checkMap(map);
  }
}
