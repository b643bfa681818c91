package io.cuckoomap.cache.internal.entry;

import java.util.concurrent.CompletableFuture;

/**
 * A value of an asynchronous cache, with the future that its hits return. The value is not taken
 * from the future, which completes only after it is stored, and which a caller can overwrite.
 */
final class Resolved<V> {
  final V value;
  private volatile CompletableFuture<V> future;

  Resolved(V value, CompletableFuture<V> future) {
    this.value = value;
    this.future = future;
  }

  /** Replaces the future first if a caller has cancelled it or given it another outcome. */
  CompletableFuture<V> future() {
    CompletableFuture<V> shared = future;
    if (shared.isDone() && (shared.isCompletedExceptionally() || shared.getNow(null) != value)) {
      shared = CompletableFuture.completedFuture(value);
      future = shared;
    }
    return shared;
  }
}
