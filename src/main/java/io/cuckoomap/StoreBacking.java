package io.cuckoomap;

import static io.cuckoomap.internal.store.Store.ANY;

import io.cuckoomap.internal.store.Cursor;
import io.cuckoomap.internal.view.Backing;
import java.util.concurrent.ConcurrentMap;
import org.jspecify.annotations.Nullable;

/** Lets the views reach a map's store. Made for each view, so that a map needs no field for it. */
final class StoreBacking<K, V> implements Backing<K, V> {
  private final AbstractStoreMap<K, V> map;

  private StoreBacking(AbstractStoreMap<K, V> map) {
    this.map = map;
  }

  /** Returns the interface, so that verifying a caller loads neither that nor this class. */
  static <K, V> Backing<K, V> of(AbstractStoreMap<K, V> map) {
    return new StoreBacking<>(map);
  }

  @Override
  public ConcurrentMap<K, V> map() {
    return map;
  }

  @Override
  public Cursor<K, V> cursor() {
    return map.store().cursor();
  }

  @Override
  public boolean isSurelyEmpty() {
    return map.store().isSurelyEmpty();
  }

  @Override
  public long estimateSize() {
    return map.store().size();
  }

  @Override
  public long mappingCount() {
    return map instanceof CuckooHashMap<?, ?> counted ? counted.mappingCount() : estimateSize();
  }

  @Override
  public boolean containsValue(Object value) {
    return map.containsValue(value);
  }

  @Override
  public @Nullable V get(K key, int code) {
    return mayOverride() ? map.get(key) : map.store().get(key, codeOf(key, code));
  }

  @Override
  public void put(K key, int code, V value) {
    if (mayOverride()) {
      map.put(key, value);
    } else {
      map.store().update(key, codeOf(key, code), ANY, value);
    }
  }

  @Override
  public boolean replace(K key, int code, V expected, @Nullable V value) {
    return map.updateIfEqual(key, codeOf(key, code), expected, value);
  }

  @Override
  public boolean remove(K key, int code) {
    return map.store().update(key, codeOf(key, code), ANY, null) != null;
  }

  /** An override must see the call, though the key is then hashed again. */
  private boolean mayOverride() {
    return map instanceof CuckooHashMap<?, ?> && map.getClass() != CuckooHashMap.class;
  }

  private long codeOf(K key, int code) {
    return map.store().codeOfStored(key, code);
  }
}
