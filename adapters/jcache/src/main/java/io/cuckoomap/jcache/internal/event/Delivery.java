package io.cuckoomap.jcache.internal.event;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentMap;
import org.jspecify.annotations.Nullable;

/** An event's place in the line of its key. Its turn comes when the one before it is delivered. */
final class Delivery<K> {
  private final CompletableFuture<@Nullable Void> delivered = new CompletableFuture<>();
  private final ConcurrentMap<K, Delivery<K>> lastOfKey;
  private final K key;
  private final Runnable tellListeners;

  /** Only the future of the one before, or a busy key's deliveries would form an endless chain. */
  private @Nullable CompletableFuture<@Nullable Void> turn;

  Delivery(ConcurrentMap<K, Delivery<K>> lastOfKey, K key, Runnable tellListeners) {
    this.lastOfKey = lastOfKey;
    this.key = key;
    this.tellListeners = tellListeners;
  }

  void joinLine() {
    Delivery<K> previous = lastOfKey.put(key, this);
    turn = previous == null ? null : previous.delivered;
  }

  boolean isDue() {
    return turn == null || turn.isDone();
  }

  boolean isDelivered() {
    return delivered.isDone();
  }

  /** Waits for its turn, uninterruptibly, and tells the listeners. */
  void run() {
    try {
      if (turn != null) {
        turn.join();
      }
      tellListeners.run();
    } finally {
      delivered.complete(null);
      lastOfKey.remove(key, this);
    }
  }
}
