package io.cuckoomap;

import io.cuckoomap.internal.store.LongKeyStore;
import org.jspecify.annotations.Nullable;

/** The {@code asMap()} view of a map with long keys. */
final class BoxedLongMap<V> extends AbstractStoreMap<Long, V> {
  BoxedLongMap(LongKeyStore<V> store) {
    super(store);
  }

  @Override
  @Nullable Long asKey(Object object) {
    return object instanceof Long key ? key : null;
  }
}
