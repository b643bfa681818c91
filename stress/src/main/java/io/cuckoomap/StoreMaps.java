package io.cuckoomap;

import io.cuckoomap.internal.store.LongLongStore;
import io.cuckoomap.internal.store.LongObjectStore;
import io.cuckoomap.internal.store.ObjectStore;
import org.jspecify.annotations.NullMarked;

/** Opens to the stress tests the constructors that take a store, and so a seed and a sizing. */
@NullMarked
public final class StoreMaps {
  private StoreMaps() {}

  public static <K, V> CuckooHashMap<K, V> over(ObjectStore<K, V> store) {
    return new CuckooHashMap<>(store);
  }

  public static <V> LongCuckooMap<V> over(LongObjectStore<V> store) {
    return new LongCuckooMap<>(store);
  }

  public static LongLongCuckooMap over(LongLongStore store) {
    return new LongLongCuckooMap(store);
  }
}
