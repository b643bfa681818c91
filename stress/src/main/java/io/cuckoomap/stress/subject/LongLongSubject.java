package io.cuckoomap.stress.subject;

import io.cuckoomap.CuckooStats;
import io.cuckoomap.LongLongCuckooMap;
import io.cuckoomap.LongLongCuckooMap.EntryConsumer;
import io.cuckoomap.StoreMaps;
import io.cuckoomap.internal.store.LongLongStore;
import java.util.concurrent.ConcurrentMap;
import java.util.function.LongBinaryOperator;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** A {@link LongLongCuckooMap}, through its unboxed methods wherever it has one. */
final class LongLongSubject extends MapSubject<Long, Long> {
  private final LongLongCuckooMap map;

  LongLongSubject(LongLongStore store) {
    super(store);
    map = StoreMaps.over(store);
  }

  @Override
  ConcurrentMap<Long, Long> view() {
    return map.asMap();
  }

  @Override
  Long key(long number) {
    return number;
  }

  @Override
  Long value(long number) {
    return number;
  }

  @Override
  long keyNumber(Long key) {
    return key;
  }

  @Override
  long number(@Nullable Long value) {
    return value == null ? ABSENT : value;
  }

  @Override
  public long get(long key) {
    return map.getOrDefault(key, ABSENT);
  }

  @Override
  public long[] getAll(long[] keys) {
    long[] out = new long[keys.length];
    map.getAll(keys, out, ABSENT);
    return out;
  }

  @Override
  public boolean containsKey(long key) {
    return map.containsKey(key);
  }

  @Override
  public boolean put(long key, long value) {
    return map.put(key, value);
  }

  @Override
  public boolean putIfAbsent(long key, long value) {
    return map.putIfAbsent(key, value);
  }

  @Override
  public boolean compareAndSet(long key, long expected, long value) {
    return map.compareAndSet(key, expected, value);
  }

  @Override
  public boolean remove(long key) {
    return map.remove(key);
  }

  @Override
  public long add(long key, long delta) {
    return map.addAndGet(key, delta);
  }

  @Override
  public long merge(long key, long value, LongBinaryOperator function) {
    return map.merge(key, value, function);
  }

  @Override
  public void forEach(EntryConsumer action) {
    map.forEach(action);
  }

  @Override
  public void clear() {
    map.clear();
  }

  @Override
  public LongStream keys() {
    return map.keys();
  }

  @Override
  public CuckooStats stats() {
    return map.stats();
  }

  @Override
  public void trim() {
    map.trim();
  }
}
