package io.cuckoomap.stress.subject;

import io.cuckoomap.CuckooStats;
import io.cuckoomap.LongCuckooMap;
import io.cuckoomap.LongLongCuckooMap.EntryConsumer;
import io.cuckoomap.StoreMaps;
import io.cuckoomap.internal.store.LongObjectStore;
import java.util.Arrays;
import java.util.concurrent.ConcurrentMap;
import java.util.function.LongBinaryOperator;
import java.util.function.LongSupplier;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** A {@link LongCuckooMap}, through its unboxed methods. */
final class LongSubject extends MapSubject<Long, Value> {
  private final LongCuckooMap<Value> map;

  LongSubject(LongObjectStore<Value> store) {
    super(store);
    map = StoreMaps.over(store);
  }

  @Override
  ConcurrentMap<Long, Value> view() {
    return map.asMap();
  }

  @Override
  Long key(long number) {
    return number;
  }

  @Override
  long keyNumber(Long key) {
    return key;
  }

  @Override
  Value value(long number) {
    return new Value(number);
  }

  @Override
  long number(@Nullable Value value) {
    return Value.numberOf(value);
  }

  @Override
  public long get(long key) {
    return number(map.get(key));
  }

  @Override
  public boolean containsKey(long key) {
    return map.containsKey(key);
  }

  @Override
  public long[] getAll(long[] keys) {
    Value[] out = new Value[keys.length];
    map.getAll(keys, out);
    return Arrays.stream(out).mapToLong(Value::numberOf).toArray();
  }

  @Override
  public boolean put(long key, long value) {
    return map.put(key, value(value)) == null;
  }

  @Override
  public boolean putIfAbsent(long key, long value) {
    return map.putIfAbsent(key, value(value)) == null;
  }

  @Override
  public boolean replace(long key, long value) {
    return map.replace(key, value(value)) != null;
  }

  @Override
  public boolean compareAndSet(long key, long expected, long value) {
    return map.replace(key, value(expected), value(value));
  }

  @Override
  public boolean remove(long key) {
    return map.remove(key) != null;
  }

  @Override
  public boolean remove(long key, long expected) {
    return map.remove(key, value(expected));
  }

  @Override
  public long merge(long key, long value, LongBinaryOperator function) {
    return number(map.merge(key, value(value), (a, b) -> apply(function, a, b)));
  }

  @Override
  public long compute(long key, LongUnaryOperator function) {
    return number(map.compute(key, (k, old) -> apply(function, old)));
  }

  @Override
  public long computeIfAbsent(long key, LongSupplier function) {
    return number(map.computeIfAbsent(key, k -> valueOrNull(function.getAsLong())));
  }

  @Override
  public long computeIfPresent(long key, LongUnaryOperator function) {
    return number(map.computeIfPresent(key, (k, old) -> apply(function, old)));
  }

  @Override
  public void forEach(EntryConsumer action) {
    map.forEach((key, value) -> action.accept(key, number(value)));
  }

  @Override
  public LongStream keys() {
    return map.keys();
  }

  @Override
  public void clear() {
    map.clear();
  }

  @Override
  public void trim() {
    map.trim();
  }

  @Override
  public CuckooStats stats() {
    return map.stats();
  }
}
