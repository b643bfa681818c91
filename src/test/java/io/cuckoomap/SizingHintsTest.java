package io.cuckoomap;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The load-factor constructors, and the room that {@code putAll} makes. */
class SizingHintsTest {
  @ParameterizedTest
  @CsvSource({
    "-1, 0.75, 1, initialCapacity",
    "16, 0, 1, loadFactor",
    "16, -1, 1, loadFactor",
    "16, NaN, 1, loadFactor",
    "16, 0.75, 0, concurrencyLevel",
    "16, 0.75, -1, concurrencyLevel"
  })
  void badHintIsRefusedByName(int capacity, float loadFactor, int threads, String name) {
    assertThrows(
        IllegalArgumentException.class,
        () -> new ConcurrentHashMap<>(capacity, loadFactor, threads));
    Exception e =
        assertThrows(
            IllegalArgumentException.class,
            () -> new CuckooHashMap<>(capacity, loadFactor, threads));
    assertTrue(e.getMessage().startsWith(name), e.getMessage());
  }

  @ParameterizedTest
  @ValueSource(floats = {Float.MIN_VALUE, 0.5f, 0.75f, 1})
  void initialCapacityIsTheExpectedSize(float loadFactor) {
    assertEquals(
        capacityOf(new CuckooHashMap<>(5000)), capacityOf(new CuckooHashMap<>(5000, loadFactor)));
  }

  @Test
  void highLoadFactorLowersTheSizeAndConcurrencyLevelRaisesIt() {
    long expected = capacityOf(new CuckooHashMap<>(5000));
    assertEquals(expected, capacityOf(new CuckooHashMap<>(500_000, 100f)));
    assertEquals(expected, capacityOf(new CuckooHashMap<>(0, 0.75f, 5000)));
    assertEquals(
        capacityOf(new CuckooHashMap<>()),
        capacityOf(new CuckooHashMap<>(Integer.MAX_VALUE, Float.POSITIVE_INFINITY)));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 1000, 20_000, 40_000})
  void putAllResizesEachSegmentAtMostOnce(int present) {
    CuckooHashMap<Integer, Integer> map = new CuckooHashMap<>(range(0, present));
    CuckooStats before = map.stats();
    map.putAll(range(present, present + 30_000));
    assertTrue(
        map.stats().resizes() - before.resizes() <= before.stripes(), map.stats().toString());
    assertEquals(range(0, present + 30_000), map);
  }

  @Test
  void putAllOfPresentKeysMakesNoRoom() {
    CuckooHashMap<Integer, Integer> map = new CuckooHashMap<>(range(0, 10_000));
    long capacity = map.stats().capacity();
    map.putAll(range(0, 10_000));
    assertEquals(capacity, map.stats().capacity());
  }

  @Test
  void roomMadeByPutAllIsGivenBack() {
    CuckooHashMap<Integer, Integer> map = new CuckooHashMap<>();
    map.putAll(range(0, 30_000));
    map.clear();
    assertTrue(map.stats().capacity() < 1000, map.stats().toString());
  }

  /** Writes first, since that is when the table is allocated. */
  private static long capacityOf(CuckooHashMap<Integer, Integer> map) {
    map.put(0, 0);
    return map.stats().capacity();
  }

  private static Map<Integer, Integer> range(int from, int to) {
    Map<Integer, Integer> map = new HashMap<>();
    for (int i = from; i < to; i++) {
      map.put(i, -i);
    }
    return map;
  }
}
