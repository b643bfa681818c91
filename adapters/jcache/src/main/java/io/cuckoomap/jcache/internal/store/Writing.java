package io.cuckoomap.jcache.internal.store;

import static java.util.Objects.requireNonNull;

import io.cuckoomap.jcache.internal.Failures;
import io.cuckoomap.jcache.internal.ImmutableEntry;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import javax.cache.Cache;
import javax.cache.integration.CacheWriter;
import javax.cache.integration.CacheWriterException;
import org.jspecify.annotations.Nullable;

/** Puts and removals, which reach the cache only if its writer, if any, has accepted them. */
public final class Writing<K, V> {
  private final Storage<K, V> storage;
  private final @Nullable CacheWriter<K, V> writer;

  @SuppressWarnings("unchecked") // A writer only reads its entries.
  public Writing(Storage<K, V> storage, @Nullable CacheWriter<? super K, ? super V> writer) {
    this.storage = storage;
    this.writer = (CacheWriter<K, V>) writer;
  }

  public void put(K key, V value) {
    if (writer == null) {
      storage.put(key, value);
    } else {
      Item item = storage.pack(key, value);
      storage.update(storage.keys.copy(key), change -> put(change, key, value, item));
    }
  }

  /** Decides on a put. The key is held, so the writer sees its changes in the cache's order. */
  public void put(Change<V> change, K key, V value, Item item) {
    callWriter(writer -> writer.write(new ImmutableEntry<>(key, value)));
    change.put(item);
  }

  /** Decides on a removal. The key is held. */
  public void remove(Change<V> change, K key) {
    callWriter(writer -> writer.delete(key));
    change.remove();
  }

  public void putAll(Map<? extends K, ? extends V> map) {
    Map<Cache.Entry<? extends K, ? extends V>, Runnable> puts = new LinkedHashMap<>();
    map.forEach(
        (key, value) -> {
          K copy = storage.keys.copy(key);
          Item item = storage.pack(key, value);
          puts.put(
              new ImmutableEntry<>(key, value),
              () -> storage.update(copy, change -> change.put(item)));
        });
    batch(
        puts.keySet(),
        entries -> callWriter(writer -> writer.writeAll(entries)),
        entry -> requireNonNull(puts.get(entry)).run());
  }

  public void removeAll() {
    storage.supersedeLoads();
    removeAll(storage.keySet().stream().map(storage.keys::copy).toList());
  }

  public void removeAll(Collection<K> keys) {
    batch(
        keys,
        undeleted -> callWriter(writer -> writer.deleteAll(undeleted)),
        key -> storage.update(key, Change::remove));
  }

  /** Applies all that the writer accepted, even if a listener fails on the way. */
  private <T> void batch(Collection<T> all, Consumer<Set<T>> write, Consumer<T> apply) {
    // A writer that fails takes out what it did write.
    Set<T> unwritten = new LinkedHashSet<>();
    Failures failures = new Failures();
    if (writer != null && !all.isEmpty()) {
      unwritten.addAll(all);
      failures.attempt(
          () -> {
            write.accept(unwritten);
            unwritten.clear();
          });
    }
    for (T element : all) {
      if (!unwritten.contains(element)) {
        failures.attempt(() -> apply.accept(element));
      }
    }
    failures.throwFirst();
  }

  private void callWriter(Consumer<CacheWriter<K, V>> call) {
    if (writer == null) {
      return;
    }
    try {
      call.accept(writer);
    } catch (CacheWriterException e) {
      throw e;
    } catch (Exception e) {
      throw new CacheWriterException(e);
    }
  }
}
