package io.cuckoomap;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.cuckoomap.internal.store.Store;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentMap;
import java.util.function.BiConsumer;
import java.util.function.LongConsumer;
import java.util.function.LongUnaryOperator;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;

/**
 * Any of the three maps, as one from longs to longs. It calls the unboxed methods if it has any.
 */
final class Subject {
  static final long ABSENT = -404;

  /** The object that a user would hold. */
  final Object instance;

  final ConcurrentMap<Long, Long> map;

  private BiConsumer<Long, Long> put;
  private BiConsumer<Long, Long> putIfAbsent;
  private LongUnaryOperator get;
  private LongUnaryOperator increment;
  private LongConsumer remove;
  private UnaryOperator<long[]> getAll;
  private Supplier<CuckooStats> stats;
  private Runnable trim;

  private Subject(Object instance, ConcurrentMap<Long, Long> map) {
    this.instance = instance;
    this.map = map;
  }

  static Subject of(CuckooHashMap<Long, Long> map) {
    Subject subject = new Subject(map, map);
    subject.put = map::put;
    subject.putIfAbsent = map::putIfAbsent;
    subject.get = key -> map.getOrDefault(key, ABSENT);
    subject.increment = key -> map.merge(key, 1L, Long::sum);
    subject.remove = map::remove;
    subject.getAll =
        keys -> {
          Long[] out = new Long[keys.length];
          map.getAll(LongStream.of(keys).boxed().toArray(Long[]::new), out);
          return unbox(out);
        };
    subject.stats = map::stats;
    subject.trim = map::trim;
    return subject;
  }

  static Subject of(LongCuckooMap<Long> map) {
    Subject subject = new Subject(map, map.asMap());
    subject.put = map::put;
    subject.putIfAbsent = map::putIfAbsent;
    subject.get = key -> map.getOrDefault(key, ABSENT);
    subject.increment = key -> map.merge(key, 1L, Long::sum);
    subject.remove = map::remove;
    subject.getAll =
        keys -> {
          Long[] out = new Long[keys.length];
          map.getAll(keys, out);
          return unbox(out);
        };
    subject.stats = map::stats;
    subject.trim = map::trim;
    return subject;
  }

  static Subject of(LongLongCuckooMap map) {
    Subject subject = new Subject(map, map.asMap());
    subject.put = map::put;
    subject.putIfAbsent = map::putIfAbsent;
    subject.get = key -> map.getOrDefault(key, ABSENT);
    subject.increment = key -> map.addAndGet(key, 1);
    subject.remove = map::remove;
    subject.getAll =
        keys -> {
          long[] out = new long[keys.length];
          map.getAll(keys, out, ABSENT);
          return out;
        };
    subject.stats = map::stats;
    subject.trim = map::trim;
    return subject;
  }

  private static long[] unbox(Long[] values) {
    return Arrays.stream(values).mapToLong(value -> value == null ? ABSENT : value).toArray();
  }

  void put(long key, long value) {
    put.accept(key, value);
  }

  void putIfAbsent(long key, long value) {
    putIfAbsent.accept(key, value);
  }

  long get(long key) {
    return get.applyAsLong(key);
  }

  long increment(long key) {
    return increment.applyAsLong(key);
  }

  void remove(long key) {
    remove.accept(key);
  }

  long[] getAll(long... keys) {
    return getAll.apply(keys);
  }

  CuckooStats stats() {
    return stats.get();
  }

  void trim() {
    trim.run();
  }

  Store<?, ?> store() {
    return ((AbstractStoreMap<?, ?>) map).store();
  }

  /** Maps each key of the range to itself. */
  Subject fill(long from, long to) {
    for (long key = from; key < to; key++) {
      put(key, key);
    }
    return this;
  }

  void drain(long from, long to) {
    for (long key = from; key < to; key++) {
      remove(key);
    }
  }

  /** Asserts that the map is what {@link #fill} makes of an empty one. */
  void assertHolds(long from, long to) {
    assertEquals(to - from, map.size());
    assertEquals(to - from, map.keySet().stream().count());
    for (long key = from; key < to; key++) {
      assertEquals(key, get(key));
    }
  }

  /** Asserts that size, iteration and lookups all agree with the expected entries. */
  static <K, V> void assertSameEntries(Map<K, V> expected, Map<K, V> actual) {
    Map<K, V> iterated = new HashMap<>();
    actual.forEach((key, value) -> assertEquals(null, iterated.put(key, value), "a repeated key"));
    assertEquals(expected, iterated);
    assertEquals(expected.size(), actual.size());
    expected.forEach((key, value) -> assertEquals(value, actual.get(key)));
  }
}
