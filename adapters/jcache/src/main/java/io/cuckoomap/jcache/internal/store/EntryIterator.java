package io.cuckoomap.jcache.internal.store;

import java.util.Iterator;
import java.util.Map;
import java.util.function.Consumer;
import javax.cache.Cache;
import org.jspecify.annotations.Nullable;

/** A weakly consistent pass over a cache. It never returns null. */
public final class EntryIterator<K, V> implements Iterator<Cache.Entry<K, V>> {
  private final Storage<K, V> storage;
  private final Iterator<Map.Entry<K, Object>> entries;
  private final Consumer<K> remover;
  private @Nullable K lastKey;

  public EntryIterator(Storage<K, V> storage, Consumer<K> remover) {
    this.storage = storage;
    this.entries = storage.scan();
    this.remover = remover;
  }

  @Override
  public boolean hasNext() {
    return entries.hasNext();
  }

  @Override
  public Cache.Entry<K, V> next() {
    Map.Entry<K, Object> entry = entries.next();
    lastKey = entry.getKey();
    return storage.visit(entry);
  }

  @Override
  public void remove() {
    K key = lastKey;
    if (key == null) {
      throw new IllegalStateException("next() has not been called since the last remove()");
    }
    lastKey = null;
    remover.accept(storage.keys.copy(key));
  }
}
