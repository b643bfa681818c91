package io.cuckoomap.cache.internal.engine;

import io.cuckoomap.cache.internal.write.Write;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A cache as a map of its futures, pending ones included. */
final class FutureMap<K, V> extends CacheMap<K, V, CompletableFuture<V>> {
  FutureMap(Engine<K, V> engine) {
    super(engine);
  }

  @Override
  @Nullable CompletableFuture<V> use(K key, long hash) {
    return engine.reads.future(key, hash);
  }

  @Override
  @Nullable CompletableFuture<V> show(@Nullable Object stored) {
    return entries.kinds.future(stored);
  }

  @Override
  Write<K, V> storing(K key, long hash, CompletableFuture<V> future) {
    return engine.asyncLoads.storing(key, hash, future);
  }

  /** A pending future is counted as a load when it completes. */
  @Override
  @Nullable CompletableFuture<V> load(
      K key, Function<? super K, ? extends @Nullable CompletableFuture<V>> function) {
    return function.apply(key);
  }
}
