package io.cuckoomap.cache.internal.entry;

import java.util.concurrent.CompletableFuture;

/**
 * A value of an asynchronous cache, with the future that its hits return. The value is not taken
 * from the future, which completes only after it is stored, and which a caller can overwrite.
 */
final class Resolved<V> {
  final V value;
  final CompletableFuture<V> future;

  Resolved(V value, CompletableFuture<V> future) {
    this.value = value;
    this.future = future;
  }
}
