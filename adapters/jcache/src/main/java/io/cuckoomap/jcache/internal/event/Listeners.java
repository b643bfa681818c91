package io.cuckoomap.jcache.internal.event;

import io.cuckoomap.CuckooHashMap;
import io.cuckoomap.jcache.internal.Copier;
import io.cuckoomap.jcache.internal.Failures;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.Executor;
import javax.cache.Cache;
import javax.cache.configuration.CacheEntryListenerConfiguration;
import javax.cache.event.EventType;
import org.jspecify.annotations.Nullable;

/**
 * A cache's listeners.
 *
 * <p>An event is published while its key is held, which fixes its place in the key's line. It is
 * delivered after the key is let go, so that a listener sees the change and may use the cache.
 */
public final class Listeners<K, V> {
  private final Cache<K, V> source;
  private final Copier<K> keys;
  private final Copier<V> values;
  private final Executor executor;

  /** Has only the keys with an event that is not yet delivered. */
  private final ConcurrentMap<K, Delivery<K>> lastOfKey = new CuckooHashMap<>();

  /** Replaced whole, under the cache's configuration lock. */
  private volatile List<Subscription<K, V>> subscriptions = List.of();

  private volatile boolean everRegistered;

  public Listeners(Cache<K, V> source, Copier<K> keys, Copier<V> values, Executor executor) {
    this.source = source;
    this.keys = keys;
    this.values = values;
    this.executor = executor;
  }

  /** Returns whether changes must be published, which they must from the first listener on. */
  public boolean areActive() {
    return everRegistered;
  }

  public void register(CacheEntryListenerConfiguration<K, V> configuration) {
    List<Subscription<K, V>> more = new ArrayList<>(subscriptions);
    more.add(new Subscription<>(configuration, executor));
    subscriptions = more;
    everRegistered = true;
  }

  public void deregister(CacheEntryListenerConfiguration<K, V> configuration) {
    List<Subscription<K, V>> rest = new ArrayList<>();
    for (Subscription<K, V> subscription : subscriptions) {
      if (subscription.configuration.equals(configuration)) {
        subscription.close();
      } else {
        rest.add(subscription);
      }
    }
    subscriptions = rest;
  }

  public void close() {
    subscriptions.forEach(Subscription::close);
    subscriptions = List.of();
  }

  /** Publishes a change that a caller asked for. The contents are null where there is no value. */
  public void publishWrite(K key, @Nullable Object before, @Nullable Object after) {
    if (after != null) {
      publish(before == null ? EventType.CREATED : EventType.UPDATED, key, after, before, true);
    } else if (before != null) {
      publish(EventType.REMOVED, key, before, before, true);
    }
  }

  /** Publishes an expiry, or an eviction, which JCache can only call a removal. */
  public void publishDeparture(K key, Object content, boolean expired) {
    publish(expired ? EventType.EXPIRED : EventType.REMOVED, key, content, content, false);
  }

  private void publish(
      EventType type, K key, Object content, @Nullable Object oldContent, boolean requested) {
    List<Subscription<K, V>> audience = new ArrayList<>(subscriptions);
    audience.removeIf(subscription -> !subscription.wants(type));
    if (audience.isEmpty()) {
      return;
    }
    Object keyContent = keys.toContent(key);
    Event<K, V> event = new Event<>(source, type, keys, values, keyContent, content, oldContent);
    Outbox.post(new Delivery<>(lastOfKey, event.getKey(), () -> tell(audience, event, requested)));
  }

  private void tell(List<Subscription<K, V>> audience, Event<K, V> event, boolean requested) {
    Failures failures = new Failures();
    for (Subscription<K, V> subscription : audience) {
      failures.attempt(() -> subscription.deliver(event, requested));
    }
    failures.throwFirst();
  }
}
