package io.cuckoomap;

import static io.cuckoomap.Subject.assertSameEntries;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.Threads.FailsOnHang;
import io.cuckoomap.Variant.EveryMap;
import io.cuckoomap.Variant.EverySizing;
import io.cuckoomap.Variant.EveryVariant;
import io.cuckoomap.internal.store.Sizing;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Any lawful keys work, in linear memory. */
@FailsOnHang
class KeysTest {
  record Point(int x, int y) {}

  @Test
  void stringsWithOneHashCodeTakeLinearMemory() {
    List<String> keys = IntStream.range(0, 1 << 16).mapToObj(KeysTest::collidingString).toList();
    assertEquals(1, keys.stream().map(String::hashCode).distinct().count());
    assertHoldsInLinearMemory(keys);
  }

  @Test
  void gridOfPointsTakesLinearMemory() {
    assertHoldsInLinearMemory(
        IntStream.range(0, 500 * 500).mapToObj(i -> new Point(i / 500, i % 500)).toList());
  }

  private static <K> void assertHoldsInLinearMemory(List<K> keys) {
    CuckooHashMap<K, K> map = new CuckooHashMap<>();
    keys.forEach(key -> assertNull(map.put(key, key)));
    keys.forEach(key -> assertEquals(key, map.get(key)));
    assertEquals(keys.size(), map.keySet().stream().count());
    assertTrue(map.stats().capacity() < keys.size(), map.stats().toString());
    // JOL is slow, so it weighs the map with a sixteenth of the keys.
    int kept = keys.size() / 16;
    keys.subList(kept, keys.size()).forEach(key -> assertEquals(key, map.remove(key)));
    long bytes = MemoryTest.bytes(map) - kept * MemoryTest.bytes(keys.get(0));
    assertTrue(bytes < 48L * kept, bytes + " bytes");
    keys.subList(0, kept).forEach(key -> assertEquals(key, map.remove(key)));
    assertTrue(map.isEmpty());
  }

  private static String collidingString(int bits) {
    StringBuilder text = new StringBuilder();
    for (int bit = 0; bit < 16; bit++) {
      text.append((bits >> bit & 1) == 0 ? "Aa" : "BB");
    }
    return text.toString();
  }

  @Test
  void comparableKeysWithOneHashCodeTakeLogarithmicTime() {
    Key.Counter calls = new Key.Counter();
    CuckooHashMap<Key, Integer> map = new CuckooHashMap<>();
    int size = 1 << 16;
    for (int i = 0; i < 3 * size; i++) {
      int id = i % size;
      Key key = new Key.Ordered(id, 0, calls);
      calls.reset();
      Integer found = i < size ? map.put(key, id) : i < 2 * size ? map.get(key) : map.remove(key);
      assertEquals(i < size ? null : (Integer) id, found);
      // A write may descend the tree twice, and the tree is at most 1.44 times 16 high.
      assertTrue(calls.comparisons <= 64 && calls.hashes == 1);
    }
  }

  @Test
  void genericComparableKeysWithOneHashCodeTakeLogarithmicTime() {
    Key.Counter calls = new Key.Counter();
    Map<Id<String>, Integer> map = new CuckooHashMap<>();
    int size = 1 << 12;
    for (int i = 0; i < 3 * size; i++) {
      int id = i % size;
      Id<String> key = new Id<>("id " + id, calls);
      calls.reset();
      Integer found = i < size ? map.put(key, id) : i < 2 * size ? map.get(key) : map.remove(key);
      assertEquals(i < size ? null : (Integer) id, found);
      // A put may descend the tree twice and confirm its gap. A linear search would take 2,000.
      assertTrue(calls.comparisons <= 64, calls.comparisons + " comparisons");
    }
  }

  @EverySizing
  void collidingKeysOfOneGenericClassMayRefuseEachOther(Sizing sizing) {
    assertWorks(
        sizing,
        id ->
            id % 3 == 0
                ? new Id<>((long) id, Key.Listener.NONE)
                : new Id<>("id " + id, Key.Listener.NONE));
  }

  @EveryVariant
  void patternedLongsSpreadAsRandomOnesDo(Variant variant) {
    int size = 20_000;
    for (LongUnaryOperator pattern :
        List.<LongUnaryOperator>of(
            i -> i << 32, i -> i << 16, i -> i << 32 | i, i -> i << 48, Long::reverse)) {
      Subject subject = variant.create();
      for (long i = 0; i < size; i++) {
        subject.put(pattern.applyAsLong(i), i);
      }
      for (long i = 0; i < size; i++) {
        assertEquals(i, subject.get(pattern.applyAsLong(i)));
      }
      CuckooStats stats = subject.stats();
      assertEquals(size, stats.size());
      assertTrue(stats.capacity() < 4L * size && stats.displacements() < size, stats.toString());
      // Long.hashCode folds some patterns into one code. The long maps hash all 64 bits.
      assertTrue(variant.kind() == Variant.Kind.OBJECT || stats.keysInGroups() == 0);
    }
  }

  @EveryMap
  void copyingInIterationOrderCostsNoMoreThanInRandomOrder(Variant variant) {
    List<Long> keys = new ArrayList<>(variant.construct(0).fill(0, 100_000).map.keySet());
    CuckooStats ordered = copy(variant, keys);
    Collections.shuffle(keys, new Random(1));
    CuckooStats shuffled = copy(variant, keys);
    assertEquals(shuffled.capacity(), ordered.capacity());
    // The count varies by a fifth from one seed to another.
    assertTrue(
        ordered.displacements() < 2 * shuffled.displacements(), ordered + " against " + shuffled);
  }

  private static CuckooStats copy(Variant variant, List<Long> keys) {
    Subject copy = variant.construct(0);
    keys.forEach(key -> copy.put(key, key));
    return copy.stats();
  }

  /** Removing entries and putting them back keeps the seed, and so the order, of the map. */
  @EveryMap
  void refillingAMapInItsOwnIterationOrderTakesLinearWork(Variant variant) {
    Subject subject = variant.create().fill(0, 100_000);
    List<Long> keys = new ArrayList<>(subject.map.keySet());
    subject.map.clear();
    long bytes = AllocationTest.bytesAllocatedBy(() -> keys.forEach(key -> subject.put(key, key)));
    subject.assertHolds(0, 100_000);
    assertTrue(bytes < 1000L * keys.size(), bytes / keys.size() + " bytes allocated for each key");
  }

  @EverySizing
  void collidingKeysNeedNotBeComparable(Sizing sizing) {
    assertWorks(sizing, id -> new Key(id, 0, Key.Listener.NONE));
  }

  @EverySizing
  void collidingKeysMayBeOfManyClasses(Sizing sizing) {
    assertWorks(
        sizing,
        id ->
            switch (id % 4) {
              case 0 -> (long) id << 32 | id;
              case 1 -> "\0".repeat(id);
              case 2 -> new Key.Ordered(id, 0, Key.Listener.NONE);
              default -> new Point(id, -31 * id);
            });
  }

  @EverySizing
  void compareToMayTieForUnequalKeys(Sizing sizing) {
    assertWorks(sizing, Tied::new);
  }

  @EverySizing
  void keysMayBeComparableToSomethingElse(Sizing sizing) {
    assertWorks(sizing, Foreign::new);
  }

  @EverySizing
  void equalsMayCastKeysThatNeverShareItsHashCode(Sizing sizing) {
    assertWorks(sizing, id -> id % 2 == 0 ? new Casting(id) : (Object) id);
  }

  @EverySizing
  void equalKeysOfDifferentClassesAreOneKey(Sizing sizing) {
    CuckooHashMap<Key, Integer> map = Variant.objectMap(sizing);
    IntFunction<Key> plain = id -> new Key(id, 0, Key.Listener.NONE);
    IntFunction<Key> ordered = id -> new Key.Ordered(id, 0, Key.Listener.NONE);
    for (int id = 0; id < 200; id++) {
      assertNull(map.put((id % 3 == 0 ? plain : ordered).apply(id), id));
    }
    for (int id = 0; id < 200; id++) {
      Key other = (id % 3 == 0 ? ordered : plain).apply(id);
      assertEquals(id, map.get(other));
      assertEquals(id, map.put(other, -id));
      assertEquals(-id, map.remove(other));
    }
    assertTrue(map.isEmpty());
  }

  @EverySizing
  void keysMayReadTheMapThatHoldsThem(Sizing sizing) {
    CuckooHashMap<Object, Integer> map = Variant.objectMap(sizing);
    map.put("setting", 1);
    Key.Listener reading = call -> assertEquals(1, map.get("setting"));
    IntStream.range(0, 1000).forEach(id -> map.put(Key.mixed(id, reading), id));
    IntStream.range(0, 1000).forEach(id -> assertEquals(id, map.remove(Key.mixed(id, reading))));
  }

  private static void assertWorks(Sizing sizing, IntFunction<Object> keys) {
    Map<Object, Integer> map = Variant.objectMap(sizing);
    Map<Object, Integer> model = new HashMap<>();
    Random random = new Random(1);
    for (int i = 0; i < 5000; i++) {
      Object key = keys.apply(random.nextInt(400));
      if (random.nextInt(3) == 0) {
        assertEquals(model.remove(key), map.remove(key));
      } else {
        assertEquals(model.put(key, i), map.put(key, i));
      }
    }
    assertSameEntries(model, map);
  }

  private record Id<T extends Comparable<T>>(T value, Key.Listener listener)
      implements Comparable<Id<T>> {
    @Override
    public int compareTo(Id<T> other) {
      listener.on(Key.Call.COMPARE_TO);
      return value.compareTo(other.value);
    }

    @Override
    public boolean equals(Object other) {
      listener.on(Key.Call.EQUALS);
      return other instanceof Id<?> id && value.equals(id.value);
    }

    @Override
    public int hashCode() {
      return 0;
    }
  }

  private record Tied(int id) implements Comparable<Tied> {
    @Override
    public int compareTo(Tied other) {
      return Integer.compare(id / 10, other.id / 10);
    }

    @Override
    public int hashCode() {
      return 0;
    }
  }

  @SuppressWarnings("ComparableType")
  private record Foreign(int id) implements Comparable<String> {
    @Override
    public int compareTo(String other) {
      throw new AssertionError("compared");
    }

    @Override
    public int hashCode() {
      return 0;
    }
  }

  private record Casting(int id) {
    @Override
    @SuppressWarnings("EqualsUnsafeCast")
    public boolean equals(Object other) {
      return id == ((Casting) other).id;
    }

    @Override
    public int hashCode() {
      return id;
    }
  }
}
