package io.cuckoomap.jcache.internal.event;

import static io.cuckoomap.jcache.internal.Resources.LOG;
import static java.util.Objects.requireNonNull;

import io.cuckoomap.jcache.internal.Resources;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import javax.cache.configuration.CacheEntryListenerConfiguration;
import javax.cache.event.CacheEntryCreatedListener;
import javax.cache.event.CacheEntryEvent;
import javax.cache.event.CacheEntryEventFilter;
import javax.cache.event.CacheEntryExpiredListener;
import javax.cache.event.CacheEntryListener;
import javax.cache.event.CacheEntryListenerException;
import javax.cache.event.CacheEntryRemovedListener;
import javax.cache.event.CacheEntryUpdatedListener;
import javax.cache.event.EventType;
import org.jspecify.annotations.Nullable;

/** One registered listener, with its filter and, if it is asynchronous, its backlog. */
final class Subscription<K, V> {
  final CacheEntryListenerConfiguration<K, V> configuration;

  private final Resources resources = new Resources();
  private final CacheEntryListener<? super K, ? super V> listener;
  private final @Nullable CacheEntryEventFilter<? super K, ? super V> filter;
  private final boolean synchronous;
  private final Executor executor;
  private final Queue<Event<K, V>> backlog = new ConcurrentLinkedQueue<>();

  /** Whoever raises it from zero starts the one task that works off the backlog. */
  private final AtomicLong backlogSize = new AtomicLong();

  private volatile boolean closed;

  Subscription(CacheEntryListenerConfiguration<K, V> configuration, Executor executor) {
    this.configuration = configuration;
    this.executor = executor;
    synchronous = configuration.isSynchronous();
    var listenerFactory = configuration.getCacheEntryListenerFactory();
    var filterFactory = configuration.getCacheEntryEventFilterFactory();
    try {
      listener = resources.create(requireNonNull(listenerFactory, "listener factory"), "listener");
      filter = filterFactory == null ? null : resources.create(filterFactory, "filter");
    } catch (RuntimeException e) {
      resources.close();
      throw e;
    }
  }

  boolean wants(EventType type) {
    return switch (type) {
      case CREATED -> listener instanceof CacheEntryCreatedListener<?, ?>;
      case UPDATED -> listener instanceof CacheEntryUpdatedListener<?, ?>;
      case REMOVED -> listener instanceof CacheEntryRemovedListener<?, ?>;
      case EXPIRED -> listener instanceof CacheEntryExpiredListener<?, ?>;
    };
  }

  /** Only a synchronous listener's failure is thrown, and only if a caller asked for the change. */
  void deliver(Event<K, V> event, boolean requested) {
    if (!synchronous) {
      enqueue(event);
    } else if (requested) {
      call(event);
    } else {
      callAndLog(event);
    }
  }

  void close() {
    closed = true;
    resources.close();
  }

  private void enqueue(Event<K, V> event) {
    backlog.add(event);
    if (backlogSize.getAndIncrement() == 0) {
      try {
        executor.execute(this::workOffBacklog);
      } catch (RuntimeException rejection) {
        workOffBacklog();
      }
    }
  }

  private void workOffBacklog() {
    do {
      callAndLog(backlog.remove());
    } while (backlogSize.decrementAndGet() > 0);
  }

  private void callAndLog(Event<K, V> event) {
    try {
      call(event);
    } catch (RuntimeException | Error e) {
      LOG.log(Level.WARNING, "A listener failed on an event of type " + event.getEventType(), e);
    }
  }

  @SuppressWarnings("unchecked") // A listener only reads its events, and wants() saw its type.
  private void call(Event<K, V> event) {
    try {
      if (closed || (filter != null && !filter.evaluate(event))) {
        return;
      }
      List<CacheEntryEvent<? extends K, ? extends V>> events = List.of(event);
      switch (event.getEventType()) {
        case CREATED -> ((CacheEntryCreatedListener<K, V>) listener).onCreated(events);
        case UPDATED -> ((CacheEntryUpdatedListener<K, V>) listener).onUpdated(events);
        case REMOVED -> ((CacheEntryRemovedListener<K, V>) listener).onRemoved(events);
        case EXPIRED -> ((CacheEntryExpiredListener<K, V>) listener).onExpired(events);
      }
    } catch (CacheEntryListenerException e) {
      throw e;
    } catch (Exception e) {
      throw new CacheEntryListenerException(e);
    }
  }
}
