package io.cuckoomap.cache;

import static io.cuckoomap.cache.Fixtures.count;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.testing.GcFinalization;
import io.cuckoomap.Thorough;
import io.cuckoomap.cache.Fixtures.Call;
import io.cuckoomap.cache.Fixtures.Colliding;
import io.cuckoomap.cache.Fixtures.Gate;
import io.cuckoomap.cache.internal.engine.Engine;
import io.cuckoomap.cache.internal.entry.Kinds;
import io.cuckoomap.cache.internal.flat.table.StripeLocks;
import io.cuckoomap.cache.internal.flat.table.Table;
import io.cuckoomap.cache.internal.table.CacheStore;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The bound holds, is used in full, and costs little memory. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class BoundTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 7, 100, 50_000})
  void everyPutLeavesTheCacheFull(int maximum) {
    CuckooCache<Integer, Integer> cache = CuckooCache.builder().maximumSize(maximum).build();
    for (int key = 0; key < 3 * maximum + 100; key++) {
      cache.put(key, key);
      assertFull(Math.min(key + 1, maximum), cache.estimatedSize());
      assertEquals(maximum > 0, cache.asMap().containsKey(key));
    }
    assertEquals(cache.estimatedSize(), count(cache));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 7, 5000})
  void racingWritersExceedTheBoundByAtMostTheirNumber(int maximum) {
    int writers = 4;
    CuckooCache<Integer, Integer> cache = CuckooCache.builder().maximumSize(maximum).build();
    for (int round = 0; round < 8; round++) {
      int first = round * 10_000;
      Fixtures.race(
          writers,
          thread -> {
            for (int key = first + thread; key < first + 10_000; key += writers) {
              if (thread % 2 == 0) {
                cache.put(key, key);
              } else {
                assertEquals(key, cache.get(key, same -> same));
              }
              if (key % (4 + maximum / 5) == thread) {
                assertTrue(entriesInTable(cache) <= maximum + writers);
              }
            }
          });
      assertFull(maximum, count(cache));
      assertEquals(count(cache), cache.estimatedSize());
    }
  }

  @Test
  void weightsAreKeptAndUsedUnderRacingUpdates() {
    CuckooCache<Integer, Integer> cache = weighted(10_000);
    Fixtures.race(
        4,
        thread -> {
          Random random = new Random(thread);
          for (int i = 0; i < 30_000; i++) {
            int key = random.nextInt(2000);
            switch (random.nextInt(4)) {
              case 0 -> cache.invalidate(key);
              case 1 -> cache.asMap().merge(key, 1, (old, one) -> (old + one) % 50);
              default -> cache.put(key, random.nextInt(50));
            }
          }
        });
    assertTrue(weight(cache) <= 10_000);
    // Any drift in the accounts would show now.
    cache.invalidateAll();
    IntStream.range(0, 11_000).forEach(key -> cache.put(key, 1));
    assertFull(10_000, weight(cache));
  }

  @Test
  void anOverweightEntryEvictsOnlyItselfAndAWeightlessOneStays() {
    CuckooCache<Integer, Integer> cache = weighted(10);
    cache.putAll(Map.of(-1, 0, -2, 4));
    cache.put(-3, 11);
    assertEquals(Map.of(-1, 0, -2, 4), cache.asMap());
    IntStream.range(0, 1000).forEach(key -> cache.put(key, 10));
    assertEquals(Map.of(-1, 0, 999, 10), cache.asMap());
  }

  @Test
  void aHugeMaximumAllocatesNothingUpFront() {
    CuckooCache<Integer, Integer> cache = CuckooCache.builder().maximumSize(Long.MAX_VALUE).build();
    cache.put(1, 1);
    assertTrue(Fixtures.bytesOf(cache) < 10_000);

    CuckooCache<Integer, Integer> heavy = weighted(Long.MAX_VALUE);
    IntStream.range(0, 10).forEach(key -> heavy.put(key, Integer.MAX_VALUE));
    assertEquals(10, heavy.estimatedSize());
  }

  @Test
  void churnUsesFlatMemory() {
    CuckooCache<Integer, Boolean> cache = CuckooCache.builder().maximumSize(2000).build();
    for (int key = 0; key < 200_000; key++) {
      cache.put(key, true);
      cache.invalidate(key % 3 == 0 ? key - 5 : -1);
    }
    // 11 bytes for each of 4,096 slots, 20 KB of history and 32 KB of keys. A table twice as large
    // would not fit.
    assertTrue(Fixtures.bytesOf(cache) < 120_000);
  }

  @Test
  void removedKeysAndValuesAreCollectable() {
    CuckooCache<Object, Object> cache = CuckooCache.builder().maximumSize(1).build();
    List<WeakReference<Object>> gone = new ArrayList<>();
    cache.put(watched(gone), watched(gone));
    assertNotNull(cache.get(watched(gone), key -> watched(gone)));
    cache.invalidateAll();
    gone.forEach(GcFinalization::awaitClear);
    assertEquals(0, cache.estimatedSize());
  }

  @Test
  void evictionPassesOverAKeyThatIsBeingComputed() {
    CuckooCache<Integer, Integer> cache = CuckooCache.builder().maximumSize(1).build();
    cache.put(0, 0);
    Gate gate = new Gate();
    Call<Integer> slow =
        gate.holding(() -> cache.asMap().compute(0, (key, old) -> gate.then(old + 1).apply(key)));
    for (int key = 1; key < 100; key++) {
      cache.put(key, key);
      assertEquals(1, count(cache));
    }
    gate.open();
    assertEquals(1, slow.result());
    assertEquals(Map.of(0, 1), cache.asMap());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 16, 3000})
  @Thorough
  void keysWithEqualHashCodesAreBounded(int codes) {
    CuckooCache<Colliding, Integer> cache = CuckooCache.builder().maximumSize(10_000).build();
    for (int id = 0; id < 40_000; id++) {
      cache.put(new Colliding(id, id % codes), id);
      assertEquals(id, cache.getIfPresent(new Colliding(id, id % codes)));
    }
    assertFull(10_000, count(cache));
  }

  @Test
  void keysThatHaveChangedAreStillEvicted() {
    CuckooCache<List<Integer>, Integer> cache = CuckooCache.builder().maximumSize(100).build();
    for (int i = 0; i < 5000; i++) {
      List<Integer> key = new ArrayList<>(List.of(i));
      cache.put(key, i);
      assertEquals(i, cache.getIfPresent(key));
      key.add(i);
    }
    assertEquals(100, count(cache));
    cache.invalidateAll();
    assertEquals(0, cache.estimatedSize());
    assertFalse(cache.asMap().keySet().iterator().hasNext());
  }

  @Test
  void aKeyWhoseHashCodeHasBegunToThrowFailsNoOtherWrite() {
    AtomicInteger divisor = new AtomicInteger(1);
    Object bad =
        new Object() {
          @Override
          public int hashCode() {
            return 1 / divisor.get();
          }

          @Override
          public boolean equals(Object other) {
            return this == other;
          }
        };
    CuckooCache<Object, Integer> cache = CuckooCache.builder().maximumSize(1).build();
    cache.put(bad, 0);
    divisor.set(0);
    cache.put("good", 1);
    divisor.set(1);
    assertNull(cache.getIfPresent(bad));
    assertEquals(Map.of("good", 1), cache.asMap());
  }

  /** Evicting in bulk may leave a thousandth unused. */
  static void assertFull(long maximum, long used) {
    assertTrue(used <= maximum && used >= maximum - maximum / 1000, used + " of " + maximum);
  }

  /** Stops the writers wherever they are, and counts the values that the table really has. */
  private static int entriesInTable(CuckooCache<Integer, Integer> cache) {
    CacheStore<Integer> store = Engine.behind(cache.asMap()).entries.store;
    Table<Integer, Object> table = store.table();
    int[] count = {0};
    StripeLocks.holdingAll(
        table,
        () -> {
          for (int stripe = 0; stripe < table.stripeCount(); stripe++) {
            if (!table.isMoved(stripe)) {
              table.forEach(stripe, (key, stored) -> count[0] += Kinds.accountedWeight(stored));
            }
          }
        });
    return count[0];
  }

  private static Object watched(List<WeakReference<Object>> references) {
    Object object = new Object();
    references.add(new WeakReference<>(object));
    return object;
  }

  private static CuckooCache<Integer, Integer> weighted(long maximum) {
    return CuckooCache.builder()
        .maximumWeight(maximum)
        .weigher((Integer k, Integer v) -> v)
        .build();
  }

  private static int weight(CuckooCache<Integer, Integer> cache) {
    return cache.asMap().values().stream().mapToInt(Integer::intValue).sum();
  }
}
