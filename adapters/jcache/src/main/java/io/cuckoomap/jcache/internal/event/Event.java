package io.cuckoomap.jcache.internal.event;

import io.cuckoomap.jcache.internal.Copier;
import io.cuckoomap.jcache.internal.Unwrapping;
import javax.cache.Cache;
import javax.cache.event.CacheEntryEvent;
import javax.cache.event.EventType;
import org.jspecify.annotations.Nullable;

/** An event that copies a value only if the listener asks for it. It always has the old value. */
@SuppressWarnings("serial") // It refers to its cache, so it is never serialized.
final class Event<K, V> extends CacheEntryEvent<K, V> {
  private final Copier<K> keys;
  private final Copier<V> values;
  private final Object keyContent;
  private final Object content;
  private final @Nullable Object oldContent;

  Event(
      Cache<K, V> source,
      EventType type,
      Copier<K> keys,
      Copier<V> values,
      Object keyContent,
      Object content,
      @Nullable Object oldContent) {
    super(source, type);
    this.keys = keys;
    this.values = values;
    this.keyContent = keyContent;
    this.content = content;
    this.oldContent = oldContent;
  }

  @Override
  public K getKey() {
    return keys.fromContent(keyContent);
  }

  @Override
  public V getValue() {
    return values.fromContent(content);
  }

  @Override
  public @Nullable V getOldValue() {
    return oldContent == null ? null : values.fromContent(oldContent);
  }

  @Override
  public boolean isOldValueAvailable() {
    return oldContent != null;
  }

  @Override
  public <T> T unwrap(Class<T> type) {
    return Unwrapping.unwrap(this, type);
  }

  @Override
  public String toString() {
    return getEventType() + " " + getKey() + "=" + getValue();
  }
}
