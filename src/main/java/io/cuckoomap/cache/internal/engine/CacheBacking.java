package io.cuckoomap.cache.internal.engine;

import static java.util.Objects.requireNonNull;

import io.cuckoomap.cache.internal.entry.Kinds;
import io.cuckoomap.cache.internal.write.Entries;
import io.cuckoomap.internal.store.Cursor;
import io.cuckoomap.internal.view.Backing;
import java.util.concurrent.ConcurrentMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What the key, value and entry views of a {@link CacheMap} work on. */
final class CacheBacking<K, V, T> implements Backing<K, T> {
  private final CacheMap<K, V, T> map;
  private final Entries<K, V> entries;

  CacheBacking(CacheMap<K, V, T> map) {
    this.map = map;
    this.entries = map.entries;
  }

  @Override
  public ConcurrentMap<K, T> map() {
    return map;
  }

  @Override
  public Cursor<K, T> cursor() {
    return new LiveCursor(entries.store.cursor());
  }

  @Override
  public @Nullable T get(K key, int code) {
    return map.peek(key, hash(key, code));
  }

  @Override
  public void put(K key, int code, T value) {
    map.overwrite(key, hash(key, code), value);
  }

  @Override
  public boolean replace(K key, int code, T expected, @Nullable T value) {
    return map.writeIfEqual(key, hash(key, code), expected, value);
  }

  @Override
  public boolean remove(K key, int code) {
    return map.overwrite(key, hash(key, code), null) != null;
  }

  /** Supersedes the loads that the removal may be meant for, and that no cursor shows. */
  @Override
  public void beforeRemoveIf(Predicate<? super K> mayRemove) {
    entries.watch.reportAll();
    for (Cursor<K, Object> all = entries.store.cursor(); all.advance(); ) {
      Object stored = all.value();
      if (Kinds.isPlaceholder(stored) && map.show(stored) == null && mayRemove.test(all.key())) {
        map.supersedeLoad(all.key(), hash(all.key(), all.code()));
      }
    }
  }

  private long hash(K key, int code) {
    return entries.store.hashOfStored(key, code);
  }

  /** Skips expired entries, and whatever the map does not show. */
  private final class LiveCursor implements Cursor<K, T> {
    private final Cursor<K, Object> all;
    private @Nullable T value;

    LiveCursor(Cursor<K, Object> all) {
      this.all = all;
    }

    @Override
    public boolean advance() {
      while (all.advance()) {
        Object stored = all.value();
        long now = entries.clock.now();
        if (entries.lifetimes.hasExpired(stored, now)) {
          stored = map.engine.reads.recheck(key(), hash(key(), code()), now);
        }
        value = map.show(stored);
        if (value != null) {
          return true;
        }
      }
      return false;
    }

    @Override
    public K key() {
      return all.key();
    }

    @Override
    public T value() {
      return requireNonNull(value);
    }

    @Override
    public int code() {
      return all.code();
    }

    @Override
    public @Nullable Cursor<K, T> trySplit() {
      Cursor<K, Object> half = all.trySplit();
      return half == null ? null : new LiveCursor(half);
    }
  }
}
