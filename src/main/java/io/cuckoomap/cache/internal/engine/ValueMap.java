package io.cuckoomap.cache.internal.engine;

import io.cuckoomap.cache.internal.write.Write;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A cache as a map of its values, in which keys that are being loaded are absent. */
final class ValueMap<K, V> extends CacheMap<K, V, V> {
  ValueMap(Engine<K, V> engine) {
    super(engine);
  }

  @Override
  @Nullable V use(K key, long hash) {
    return engine.reads.value(key, hash);
  }

  @Override
  @Nullable V show(@Nullable Object stored) {
    return entries.kinds.value(stored);
  }

  @Override
  Write<K, V> storing(K key, long hash, V value) {
    return entries.storing(key, hash, value);
  }

  @Override
  @Nullable V load(K key, Function<? super K, ? extends @Nullable V> function) {
    return entries.stats.<K, V>timeLoad(function, key);
  }
}
