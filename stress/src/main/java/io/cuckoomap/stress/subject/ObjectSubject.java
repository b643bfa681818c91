package io.cuckoomap.stress.subject;

import io.cuckoomap.CuckooHashMap;
import io.cuckoomap.CuckooStats;
import io.cuckoomap.StoreMaps;
import io.cuckoomap.internal.store.ObjectStore;
import io.cuckoomap.internal.store.Sizing;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A {@link CuckooHashMap}. Each call makes a new key, so that the map has to call equals. */
public final class ObjectSubject extends MapSubject<Object, Value> {
  private final CuckooHashMap<Object, Value> map;
  private final boolean boxes;

  ObjectSubject(ObjectStore<Object, Value> store, boolean boxes) {
    super(store);
    map = StoreMaps.over(store);
    this.boxes = boxes;
  }

  /**
   * Returns an empty map in which a number below 2^32 is a {@code Long}, with the hash code that
   * its {@link Key} would have.
   */
  public static ObjectSubject ofBoxes(long seed, Sizing sizing) {
    return new ObjectSubject(new ObjectStore<>(0, seed, sizing), true);
  }

  @Override
  public CuckooHashMap<Object, Value> view() {
    return map;
  }

  @Override
  Object key(long number) {
    return boxes && number >>> 32 == 0 ? (Object) number : new Key(number);
  }

  @Override
  Value value(long number) {
    return new Value(number);
  }

  @Override
  long keyNumber(Object key) {
    return key instanceof Long box ? box : ((Key) key).number();
  }

  @Override
  long number(@Nullable Value value) {
    return Value.numberOf(value);
  }

  @Override
  public long[] getAll(long[] keys) {
    Value[] out = new Value[keys.length];
    map.getAll(Arrays.stream(keys).mapToObj(this::key).toArray(), out);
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
