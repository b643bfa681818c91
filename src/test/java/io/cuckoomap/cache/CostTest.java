package io.cuckoomap.cache;

import static io.cuckoomap.cache.Setup.NONE;
import static io.cuckoomap.cache.Setup.SCALE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.cache.Fixtures.Call;
import io.cuckoomap.cache.Fixtures.Colliding;
import io.cuckoomap.cache.Fixtures.Gate;
import java.time.Duration;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.FutureTask;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The work of an operation, in {@link Steps}, does not grow with what else the cache holds. */
@ExtendWith(Steps.class)
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class CostTest {
  private static final int SMALL = 500;
  private static final int LARGE = 8000 * SCALE;

  private long now;

  @ParameterizedTest
  @EnumSource(names = {"PLAIN", "ASYNC"})
  void openBulkLoadsDoNotSlowWrites(Setup setup) throws Exception {
    CuckooCache<Object, Integer> cache = setup.build(NONE, NONE, () -> now);
    setup.fill(cache, 0, 5000);
    Runnable writes = () -> setup.fill(cache, 0, 5000);
    long alone = Steps.of(writes);
    long[] beside = {0};
    onDeepStack(() -> insideBulkLoads(cache, 1000, () -> beside[0] = Steps.of(writes)));
    assertAtMost(1.25 * alone, beside[0]);
  }

  @ParameterizedTest
  @EnumSource
  void cleanUpWorksInProportionToWhatIsDue(Setup setup) {
    CuckooCache<Object, Integer> cache = setup.build(2L * LARGE, 1000, () -> now);
    setup.fill(cache, 0, 20);
    now = 500;
    setup.fill(cache, 20, LARGE);
    assertAtMost(100, Steps.of(cache::cleanUp));

    now = 1000;
    assertAtMost(20 * 3000 + readingOfGroup(setup), Steps.of(cache::cleanUp));
    assertEquals(LARGE - 20, cache.estimatedSize());
    assertAtMost(100, Steps.of(cache::cleanUp));
  }

  @ParameterizedTest
  @EnumSource
  void noHitDoesMuchOfTheOverdueWork(Setup setup) {
    CuckooCache<Object, Integer> cache = setup.build(NONE, 1000, () -> now);
    setup.fill(cache, 0, LARGE);
    now = 500;
    setup.fill(cache, 1, 2);
    now = 1000;
    for (int hit = 0; hit < LARGE / 4; hit++) {
      long steps = Steps.of(() -> assertNotNull(cache.getIfPresent(setup.key(1))));
      assertAtMost(100_000 + readingOfGroup(setup), steps);
    }
    assertEquals(1, cache.estimatedSize());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 10, Integer.MAX_VALUE})
  void expiryCostsLittleMoreInALargeCache(int everyNthCollides) {
    assertScales(
        size -> {
          Random random = new Random(1);
          // One in 16 lives for up to 146 years, and the rest for about as many puts as the size.
          Expiry<Object, Integer> mixed =
              Expiry.creating(
                  (key, id) ->
                      Duration.ofNanos(
                          id % 16 == 1 ? 1L << random.nextInt(63) : random.nextInt(2 * size)));
          CuckooCache<Object, Integer> cache =
              CuckooCache.builder().ticker(() -> now++).expireAfter(mixed).build();
          return stepsPerPut(cache, 2 * size, everyNthCollides);
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 10, Integer.MAX_VALUE})
  void evictionCostsLittleMoreInALargeCache(int everyNthCollides) {
    assertScales(
        size ->
            stepsPerPut(
                CuckooCache.builder().maximumSize(size).build(), size + 100, everyNthCollides));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 10, 200})
  void evictionDoesNotWadeThroughWeightlessEntries(int room) {
    assertScales(
        size -> {
          CuckooCache<Object, Integer> cache = withWeightless(room, size);
          return stepsPerPut(cache, 2 * room, Integer.MAX_VALUE);
        });
  }

  /** The only entry that could be evicted for another is being computed. */
  @ParameterizedTest
  @ValueSource(ints = {1, 10})
  void evictionDoesNotSearchAgainAndAgainWhileItsVictimIsComputed(int weight) {
    assertScales(
        size -> {
          CuckooCache<Object, Integer> cache = withWeightless(weight, size);
          cache.put("busy", weight);
          Gate gate = new Gate();
          Call<Integer> slow =
              gate.holding(() -> cache.asMap().compute("busy", (k, v) -> gate.then(v).apply(k)));
          int puts = size / 8;
          long steps = Steps.of(() -> IntStream.range(0, puts).forEach(id -> cache.put(id, 1)));
          gate.open();
          assertEquals(weight, slow.result());
          return steps / puts;
        });
  }

  @ParameterizedTest
  @EnumSource(names = {"PLAIN", "WEIGHTED", "ASYNC"})
  void evictionDoesNotWadeThroughOpenLoads(Setup setup) {
    assertScales(
        size -> {
          CuckooCache<Object, Integer> cache = setup.build(10, NONE, () -> now);
          long[] steps = {0};
          cache.getAll(
              IntStream.range(-size, 0).boxed().toList(),
              keys -> {
                steps[0] = stepsPerPut(cache, 20, Integer.MAX_VALUE);
                return Map.of();
              });
          return steps[0];
        });
  }

  /** Keys with one hash code share a deadline on file, so they are read together. */
  private static int readingOfGroup(Setup setup) {
    return setup == Setup.CROWDED ? 400 * LARGE / 10 : 0;
  }

  private static CuckooCache<Object, Integer> withWeightless(int room, int count) {
    CuckooCache<Object, Integer> cache =
        CuckooCache.builder()
            .maximumWeight(room)
            .weigher((Object key, Integer value) -> key instanceof Colliding ? 1 : value)
            .build();
    IntStream.range(-count, 0).forEach(id -> cache.put(id, 0));
    return cache;
  }

  /** Returns the mean for 500 new keys, after so many to warm up. */
  private static long stepsPerPut(
      CuckooCache<Object, Integer> cache, int warmUp, int everyNthCollides) {
    putNew(cache, 0, warmUp, everyNthCollides);
    return Steps.of(() -> putNew(cache, warmUp, warmUp + 500, everyNthCollides)) / 500;
  }

  private static void putNew(
      CuckooCache<Object, Integer> cache, int from, int to, int everyNthCollides) {
    for (int id = from; id < to; id++) {
      cache.put(new Colliding(id, id % everyNthCollides == 0 ? 0 : id), id);
    }
  }

  /** Nested loads are as open as parked ones, and need no threads. */
  private static void insideBulkLoads(
      CuckooCache<Object, Integer> cache, int loads, Runnable action) {
    if (loads == 0) {
      action.run();
      return;
    }
    cache.getAll(
        Set.of(-loads),
        keys -> {
          insideBulkLoads(cache, loads - 1, action);
          return Map.of();
        });
  }

  private static void onDeepStack(Runnable action) throws Exception {
    FutureTask<Void> task = new FutureTask<>(action, null);
    new Thread(null, task, "deep stack", 16 << 20).start();
    task.get();
  }

  /** Linear work would be 16 times as much. This leaves room for a logarithm, and for luck. */
  private static void assertScales(IntToLongFunction stepsAtSize) {
    assertAtMost(5.0 * stepsAtSize.applyAsLong(SMALL), stepsAtSize.applyAsLong(LARGE));
  }

  private static void assertAtMost(double limit, long steps) {
    assertTrue(steps <= limit, () -> steps + " steps, where the limit is " + limit);
  }
}
