package io.cuckoomap;

import static io.cuckoomap.internal.store.Store.ANY;

import io.cuckoomap.internal.store.Cursor;
import io.cuckoomap.internal.view.Backing;
import java.util.concurrent.ConcurrentMap;
import org.jspecify.annotations.Nullable;

/** Lets the views reach a map's store. Made for each view, so that a map needs no field for it. */
final class StoreBacking<K, V> implements Backing<K, V> {
  private final AbstractStoreMap<K, V> map;

  StoreBacking(AbstractStoreMap<K, V> map) {
    this.map = map;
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
  public @Nullable V get(K key, int code) {
    return map.store().get(key, codeOf(key, code));
  }

  @Override
  public void put(K key, int code, V value) {
    map.store().update(key, codeOf(key, code), ANY, value);
  }

  @Override
  public boolean replace(K key, int code, V expected, @Nullable V value) {
    return map.updateIfEqual(key, codeOf(key, code), expected, value);
  }

  @Override
  public boolean remove(K key, int code) {
    return map.store().update(key, codeOf(key, code), ANY, null) != null;
  }

  private long codeOf(K key, int code) {
    return map.store().codeOfStored(key, code);
  }
}
