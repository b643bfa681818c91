package io.cuckoomap.stress.subject;

import io.cuckoomap.CuckooHashMap;
import io.cuckoomap.CuckooStats;
import io.cuckoomap.StoreMaps;
import io.cuckoomap.internal.store.ObjectStore;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A {@link CuckooHashMap}. Each call makes a new key, so that the map has to call equals. */
public final class ObjectSubject extends MapSubject<Key, Value> {
  private final CuckooHashMap<Key, Value> map;

  ObjectSubject(ObjectStore<Key, Value> store) {
    super(store);
    map = StoreMaps.over(store);
  }

  @Override
  public CuckooHashMap<Key, Value> view() {
    return map;
  }

  @Override
  Key key(long number) {
    return new Key(number);
  }

  @Override
  Value value(long number) {
    return new Value(number);
  }

  @Override
  long keyNumber(Key key) {
    return key.number();
  }

  @Override
  long number(@Nullable Value value) {
    return Value.numberOf(value);
  }

  @Override
  public long[] getAll(long[] keys) {
    Value[] out = new Value[keys.length];
    map.getAll(Arrays.stream(keys).mapToObj(Key::new).toArray(Key[]::new), out);
    return Arrays.stream(out).mapToLong(Value::numberOf).toArray();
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
