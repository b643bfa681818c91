package io.cuckoomap;

import static io.cuckoomap.Subject.ABSENT;
import static io.cuckoomap.Subject.assertSameEntries;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.Threads.FailsOnHang;
import io.cuckoomap.Variant.EveryMap;
import io.cuckoomap.Variant.EverySizing;
import io.cuckoomap.Variant.EveryVariant;
import io.cuckoomap.internal.store.Sizing;
import io.cuckoomap.internal.store.Structure;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Constructors, and the methods that {@code ConcurrentMap} does not have. */
@FailsOnHang
class ApiTest {
  @EveryMap
  void negativeExpectedSizeIsRefused(Variant variant) {
    Exception e = assertThrows(IllegalArgumentException.class, () -> variant.construct(-1));
    assertTrue(e.getMessage().contains("-1"), e.getMessage());
  }

  @EveryVariant
  void presizedMapDoesNotGrowBeforeItsSize(Variant variant) {
    // Among them the most that tables of 8, 256, 8,192 and 65,536 slots are rated for.
    for (int size : new int[] {1, 6, 7, 13, 100, 208, 209, 6656, 53_248}) {
      for (int seed = 0; seed < (size < 1000 ? 50 : 1); seed++) {
        Subject subject = variant.create(size, seed);
        long capacity = subject.stats().capacity();
        subject.fill(0, size).assertHolds(0, size);
        assertEquals(capacity, subject.stats().capacity(), "size " + size);
      }
    }
  }

  @EveryVariant
  void presizedMapDoesNotShrinkBelowItsSizeUntilTrimmed(Variant variant) {
    Subject subject = variant.create(5000, Variant.SEED);
    long capacity = subject.stats().capacity();
    subject.fill(0, 40_000).drain(0, 40_000);
    assertTrue(subject.stats().capacity() >= capacity);
    subject.fill(0, 40_000).map.clear();
    assertEquals(capacity, subject.stats().capacity());
    subject.trim();
    assertEquals(8, subject.stats().capacity(), "one bucket");
  }

  @Test
  void copyHasTheEntriesAndIsIndependent() {
    Map<Integer, Integer> source = new HashMap<>();
    IntStream.range(0, 10_000).forEach(i -> source.put(i, -i));
    CuckooHashMap<Number, Object> copy = new CuckooHashMap<>(source);
    assertSameEntries(new HashMap<>(source), copy);
    assertEquals(0, copy.stats().resizes());
    copy.clear();
    assertEquals(10_000, source.size());
    assertTrue(copy.stats().capacity() < 1000);
  }

  @Test
  void copyRefusesNulls() {
    for (Map<?, ?> source :
        List.of(Collections.singletonMap(null, 1), Collections.singletonMap(1, null))) {
      assertThrows(NullPointerException.class, () -> new CuckooHashMap<>(source));
    }
  }

  @Test
  void mappingCountIsTheSize() {
    CuckooHashMap<Long, Long> map = new CuckooHashMap<>();
    assertEquals(0, map.mappingCount());
    Subject.of(map).fill(0, 5000).drain(0, 1000);
    assertEquals(4000, map.mappingCount());
  }

  @Test
  void newKeySetIsAConcurrentSet() {
    for (Set<Integer> set :
        List.of(CuckooHashMap.<Integer>newKeySet(), CuckooHashMap.<Integer>newKeySet(100))) {
      assertEquals(
          10_000, IntStream.range(0, 40_000).parallel().filter(i -> set.add(i % 10_000)).count());
      assertEquals(10_000, set.parallelStream().count());
    }
    assertThrows(IllegalArgumentException.class, () -> CuckooHashMap.newKeySet(-1));
  }

  @EveryVariant
  void writeThatGrowsTheMapLeavesNoResizeToFinish(Variant variant) {
    Subject subject = variant.create().fill(0, 3000);
    subject.trim();
    CuckooStats before = subject.stats();
    long size = 3000;
    while (subject.stats().capacity() == before.capacity()) {
      subject.fill(size, ++size);
    }
    assertTrue(subject.stats().resizes() > before.resizes());
    assertEquals(size, new Structure<>(subject.store()).validate().size());
    subject.trim();
    subject.assertHolds(0, size);
  }

  @EveryMap
  void trimShrinksToTheSizeOfAPresizedMap(Variant variant) {
    Subject subject = variant.create().fill(0, 50_000);
    subject.drain(10_000, 50_000);
    long fitting = variant.construct(10_000).stats().capacity();
    assertTrue(subject.stats().capacity() > fitting);
    subject.trim();
    assertEquals(fitting, subject.stats().capacity());
    subject.assertHolds(0, 10_000);
  }

  @EveryMap
  void statsDescribeTheTable(Variant variant) {
    Subject subject = variant.create();
    CuckooStats empty = subject.stats();
    CuckooStats full = empty;
    long growths = 0;
    for (long key = 0; key < 20_000; key++) {
      long before = full.capacity();
      full = subject.fill(key, key + 1).stats();
      growths += full.capacity() > before ? 1 : 0;
    }
    assertEquals(
        "CuckooStats{size=0, capacity=4, load=0.000, stripes=1, resizes=0, displacements=0,"
            + " longestPath=0, keysInGroups=0}",
        empty.toString());
    assertEquals(20_000, full.size());
    assertEquals(20_000.0 / full.capacity(), full.load());
    assertEquals(growths, full.resizes());
    assertTrue(full.stripes() > 1 && full.displacements() > 0 && full.longestPath() > 0);
    assertEquals(0, full.keysInGroups());
    subject.map.clear();
    assertTrue(subject.stats().displacements() >= full.displacements(), "a resize loses no count");
  }

  @Test
  void statsCountKeysInGroups() {
    CuckooHashMap<String, Integer> map = new CuckooHashMap<>(Map.of("Aa", 1, "BB", 2, "other", 3));
    assertEquals(2, map.stats().keysInGroups());
    map.remove("Aa");
    assertEquals(0, map.stats().keysInGroups());
  }

  @EveryVariant
  void getAllAgreesWithGetAtEverySizeOfMapAndBatch(Variant variant) {
    Subject subject = variant.create();
    for (long size = 0; size < 450; size++) {
      long[] keys = LongStream.range(-3, size + 3).map(i -> i % 5 == 4 ? 0 : i).toArray();
      assertArrayEquals(LongStream.of(keys).map(subject::get).toArray(), subject.getAll(keys));
      subject.put(size, -size);
    }
    assertArrayEquals(new long[0], subject.getAll());
    assertArrayEquals(new long[] {-7, ABSENT}, subject.getAll(7, -7));
  }

  @EverySizing
  void getAllFindsKeysInGroups(Sizing sizing) {
    CuckooHashMap<Key, Integer> map = Variant.objectMap(sizing);
    IntStream.range(0, 500).forEach(id -> map.put(Key.mixed(id), id));
    Integer[] out = new Integer[600];
    map.getAll(IntStream.range(0, 600).mapToObj(Key::mixed).toArray(Key[]::new), out);
    assertArrayEquals(IntStream.range(0, 600).mapToObj(id -> id < 500 ? id : null).toArray(), out);
  }

  @Test
  void getAllWritesNullForAnAbsentKeyAndLeavesTheRestOfOut() {
    String[] out = {"stale", "stale", "beyond"};
    new CuckooHashMap<>(Map.of(1, "one")).getAll(new Integer[] {2, 1}, out);
    assertArrayEquals(new String[] {null, "one", "beyond"}, out);

    LongCuckooMap<String> longs = new LongCuckooMap<>();
    longs.put(0, "zero");
    longs.getAll(new long[] {0, 1}, out);
    assertArrayEquals(new String[] {"zero", null, "beyond"}, out);
  }

  @Test
  void getAllMayWriteOverItsKeys() {
    CuckooHashMap<Long, Long> objects = new CuckooHashMap<>();
    LongLongCuckooMap longs = new LongLongCuckooMap();
    for (long key = 0; key < 300; key++) {
      objects.put(key, key + 1);
      longs.put(key, key + 1);
    }
    Long[] boxed = LongStream.range(0, 300).boxed().toArray(Long[]::new);
    objects.getAll(boxed, boxed);
    assertArrayEquals(LongStream.rangeClosed(1, 300).boxed().toArray(), boxed);
    long[] unboxed = LongStream.range(0, 300).toArray();
    longs.getAll(unboxed, unboxed, ABSENT);
    assertArrayEquals(LongStream.rangeClosed(1, 300).toArray(), unboxed);
  }

  @Test
  void getAllRefusesBadArgumentsBeforeItWrites() {
    CuckooHashMap<Integer, String> map = new CuckooHashMap<>(Map.of(1, "one"));
    String[] out = new String[2];
    assertThrows(NullPointerException.class, () -> map.getAll(new Integer[] {1, null}, out));
    assertThrows(IllegalArgumentException.class, () -> map.getAll(new Integer[] {1, 1, 1}, out));
    assertArrayEquals(new String[2], out);
    assertThrows(
        IllegalArgumentException.class, () -> new LongCuckooMap<>().getAll(new long[3], out));
    assertThrows(
        IllegalArgumentException.class,
        () -> new LongLongCuckooMap().getAll(new long[3], new long[2], 0));
  }

  @EveryMap
  void mapsDifferInIterationOrder(Variant variant) {
    assertNotEquals(
        List.copyOf(variant.construct(0).fill(0, 1000).map.keySet()),
        List.copyOf(variant.construct(0).fill(0, 1000).map.keySet()));
  }

  @EveryMap
  void equalsHashCodeAndToStringAreThoseOfOtherMaps(Variant variant) {
    Subject subject = variant.create().fill(1, 2);
    assertEquals("{1=1}", subject.instance.toString());
    Map<Long, Long> peer = new ConcurrentHashMap<>(subject.fill(0, 1000).map);
    assertEquals(peer, subject.map);
    assertEquals(subject.map, peer);
    assertEquals(peer.hashCode(), subject.map.hashCode());
  }

  @EveryMap
  void keysOfOtherTypesAreAbsent(Variant variant) {
    Map<?, ?> map = variant.create().fill(0, 10).map;
    for (Object key : List.of(1, "1", 1.0)) {
      assertNull(map.get(key));
      assertNull(map.remove(key));
      assertFalse(map.remove(key, 1L));
    }
    assertFalse(map.remove(1L, 1));
    assertEquals(10, map.size());
  }

  @EverySizing
  void replacingAValueKeepsTheFirstKey(Sizing sizing) {
    CuckooHashMap<Key, Key> map = Variant.objectMap(sizing);
    IntStream.range(0, 200).mapToObj(Key::mixed).forEach(key -> map.put(key, key));
    for (int id = 0; id < 200; id++) {
      map.put(Key.mixed(id), map.get(Key.mixed(id)));
    }
    map.forEach((key, first) -> assertSame(first, key));
  }

  @Test
  void longLongMapTellsAbsentFromZero() {
    LongLongCuckooMap map = new LongLongCuckooMap();
    assertFalse(map.containsKey(0));
    assertFalse(map.compareAndSet(0, 0, 1));
    assertFalse(map.remove(0));
    assertEquals(0, map.addAndGet(0, 0));
    assertEquals(Map.of(0L, 0L), map.asMap());
    assertEquals(0, map.getOrDefault(0, -1));
    assertFalse(map.putIfAbsent(0, 5));
    assertTrue(map.compareAndSet(0, 0, Long.MAX_VALUE));
    assertEquals(Long.MIN_VALUE, map.addAndGet(0, 1));
    assertTrue(map.remove(0));
    assertTrue(map.isEmpty());
  }

  @Test
  void longLongMapComparesBoxedValuesByEquality() {
    LongLongCuckooMap map = new LongLongCuckooMap();
    map.put(1, 1_000_000);
    assertTrue(map.asMap().replace(1L, 1_000_000L, 2_000_000L));
    assertEquals(2_000_001, map.merge(1, 1, Long::sum));
    assertTrue(map.asMap().remove(1L, 2_000_001L));
  }
}
