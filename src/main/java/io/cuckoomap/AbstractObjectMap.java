package io.cuckoomap;

import io.cuckoomap.internal.store.ObjectStore;

/**
 * Holds the store of a {@link CuckooHashMap}. This class is not serializable, so deserialization
 * runs its constructor: the field can be final, and is set before any entry refers back to the map.
 */
abstract class AbstractObjectMap<K, V> extends AbstractReducingMap<K, V> {
  private final ObjectStore<K, V> store;

  AbstractObjectMap() {
    this(new ObjectStore<>(0));
  }

  AbstractObjectMap(ObjectStore<K, V> store) {
    this.store = store;
  }

  @Override
  final ObjectStore<K, V> store() {
    return store;
  }

  @Override
  @SuppressWarnings("unchecked") // Any object may equal a key, and a removal never stores it.
  final K asKey(Object object) {
    return (K) object;
  }
}
