package io.cuckoomap.jcache.internal;

import javax.cache.Cache;

/** A key and a value that no longer follow the cache. Entries are equal only to themselves. */
public final class ImmutableEntry<K, V> implements Cache.Entry<K, V> {
  private final K key;
  private final V value;

  public ImmutableEntry(K key, V value) {
    this.key = key;
    this.value = value;
  }

  @Override
  public K getKey() {
    return key;
  }

  @Override
  public V getValue() {
    return value;
  }

  @Override
  public <T> T unwrap(Class<T> type) {
    return Unwrapping.unwrap(this, type);
  }

  @Override
  public String toString() {
    return key + "=" + value;
  }
}
