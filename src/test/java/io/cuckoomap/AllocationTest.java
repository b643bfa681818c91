package io.cuckoomap;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import io.cuckoomap.internal.store.Sizing;
import java.lang.management.ManagementFactory;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The common operations allocate nothing while the table keeps its size. */
class AllocationTest {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  /** The first half are present. All lie beyond the cache of {@code Long.valueOf}. */
  private static final long[] KEYS = LongStream.range(1000, 3000).toArray();

  private static final Long[] BOXED = LongStream.of(KEYS).boxed().toArray(Long[]::new);
  private static final int HALF = KEYS.length / 2;

  private final CuckooHashMap<Long, Long> objects = new CuckooHashMap<>(KEYS.length);
  private final LongCuckooMap<Long> longObjects = new LongCuckooMap<>(KEYS.length);
  private final LongLongCuckooMap longs = new LongLongCuckooMap(KEYS.length);

  /** Keeps the compiler from dropping a lookup. */
  private int hits;

  AllocationTest() {
    for (int i = 0; i < HALF; i++) {
      objects.put(BOXED[i], BOXED[i]);
      longObjects.put(KEYS[i], BOXED[i]);
      longs.put(KEYS[i], KEYS[i]);
    }
  }

  @Test
  void lookupsAllocateNothing() {
    assertAllocatesNothing(
        i -> {
          count(objects.get(BOXED[i]) != null);
          count(objects.getOrDefault(BOXED[i], null) != null);
          count(objects.containsKey(BOXED[i]));
          count(longObjects.get(KEYS[i]) != null);
          count(longObjects.getOrDefault(KEYS[i], null) != null);
          count(longObjects.containsKey(KEYS[i]));
          count(longs.getOrDefault(KEYS[i], 0) != 0);
          count(longs.containsKey(KEYS[i]));
        });
    assertTrue(hits > 0);
  }

  @Test
  void lookupsInGroupsAllocateNothing() {
    Key[] keys = IntStream.range(0, KEYS.length).mapToObj(Key::mixed).toArray(Key[]::new);
    CuckooHashMap<Key, Integer> map = new CuckooHashMap<>();
    IntStream.range(0, HALF).forEach(id -> map.put(Key.mixed(id), id));
    assertAllocatesNothing(i -> count(map.containsKey(keys[i])));
  }

  @Test
  void putAndRemoveAllocateNothing() {
    assertAllocatesNothing(
        i -> {
          objects.put(BOXED[i], BOXED[0]);
          longObjects.put(KEYS[i], BOXED[0]);
          longs.put(KEYS[i], KEYS[i]);
          int other = (i + HALF) % KEYS.length;
          objects.remove(BOXED[other]);
          longObjects.remove(KEYS[other]);
          longs.remove(KEYS[other]);
        });
  }

  @Test
  void addAndGetAndCompareAndSetAllocateNothing() {
    assertAllocatesNothing(
        i -> {
          long sum = longs.addAndGet(KEYS[i], 1000);
          count(longs.compareAndSet(KEYS[i], sum, sum + 1));
          count(longs.putIfAbsent(KEYS[i], sum));
        });
  }

  @Test
  void getAllOfLongKeysAllocatesNothing() {
    Long[] boxedOut = new Long[KEYS.length];
    long[] out = new long[KEYS.length];
    assertAllocatesNothing(() -> longObjects.getAll(KEYS, boxedOut));
    assertAllocatesNothing(() -> longs.getAll(KEYS, out, 0));
  }

  @Test
  void getAllOfObjectKeysAllocatesOnlyForOneBatch() {
    Long[] out = new Long[KEYS.length];
    long bytes = leastAllocatedBy(() -> objects.getAll(BOXED, out));
    assertTrue(bytes < 1024, bytes + " bytes for " + KEYS.length + " keys");
  }

  @Test
  void mergeAllocatesAtMost32BytesBesidesItsValue() {
    long bytes =
        leastAllocatedBy(
            () -> {
              for (int i = 0; i < 2 * HALF; i++) {
                objects.merge(BOXED[i / 2], BOXED[i % 2], (old, given) -> given);
              }
            });
    assertTrue(bytes <= 32L * 2 * HALF, bytes / (2.0 * HALF) + " bytes a merge");
  }

  /** The first keys are then drained, so that an iterator has to pass the gap that they leave. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void firstElementOfAnIteratorAllocatesUnderAKilobyte(boolean keepsCodes) {
    Map<Object, Boolean> map = Variant.objectMap(Sizing.DEFAULT);
    IntStream.range(0, 200_000).forEach(id -> map.put(keepsCodes ? List.of(id) : id, true));
    Iterator<Object> drain = map.keySet().iterator();
    for (int drained = 0; drained < 150_000; drained++) {
      if (drained % (drained < 5000 ? 50 : 5000) == 0) {
        for (Collection<?> view : List.of(map.keySet(), map.values(), map.entrySet())) {
          long bytes = leastAllocatedBy(() -> count(view.iterator().next() != null));
          assertTrue(bytes < 1024, bytes + " bytes, with " + drained + " keys drained");
        }
      }
      drain.next();
      drain.remove();
    }
  }

  @Test
  void meterSeesASingleAllocation() {
    assertTrue(bytesAllocatedBy(() -> objects.put(BOXED[0], KEYS[1])) > 0);
  }

  private void count(boolean hit) {
    hits += hit ? 1 : 0;
  }

  private static void assertAllocatesNothing(IntConsumer operation) {
    assertAllocatesNothing(
        () -> {
          for (int i = 0; i < KEYS.length; i++) {
            operation.accept(i);
          }
        });
  }

  private static void assertAllocatesNothing(Runnable round) {
    assertEquals(0, leastAllocatedBy(round), "bytes allocated");
  }

  /** Takes the best of a few rounds, because the JVM allocates when it first links a call. */
  private static long leastAllocatedBy(Runnable round) {
    long least = Long.MAX_VALUE;
    for (int i = 0; i < 10 && least > 0; i++) {
      least = Math.min(least, bytesAllocatedBy(round));
    }
    return least;
  }

  static long bytesAllocatedBy(Runnable action) {
    long before = THREADS.getCurrentThreadAllocatedBytes();
    action.run();
    return THREADS.getCurrentThreadAllocatedBytes() - before;
  }
}
