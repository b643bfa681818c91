package io.cuckoomap.cache;

import static io.cuckoomap.cache.Setup.NONE;
import static io.cuckoomap.cache.Setup.SCALE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.cache.Fixtures.Call;
import io.cuckoomap.cache.Fixtures.Gate;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The changes of one key count in their order, and at the time at which they take effect. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class AccountsTest {
  private static final int ROUNDS = 20_000 * SCALE;

  /** Every way to give a key a value. */
  enum Way {
    PUT,
    PUT_ALL,
    REPLACE,
    REPLACE_ALL,
    SET_VALUE,
    COMPUTE,
    MERGE,
    PUT_IF_ABSENT,
    COMPUTE_IF_ABSENT,
    LOAD,
    LOAD_ALL;

    boolean needsAbsence() {
      return compareTo(PUT_IF_ABSENT) >= 0;
    }

    void write(CuckooCache<Object, Integer> cache, Object key, int value) {
      ConcurrentMap<Object, Integer> map = cache.asMap();
      switch (this) {
        case PUT -> cache.put(key, value);
        case PUT_ALL -> cache.putAll(Map.of(key, value));
        case REPLACE -> map.replace(key, value);
        case REPLACE_ALL -> map.replaceAll((each, old) -> value);
        case SET_VALUE -> map.entrySet().forEach(entry -> entry.setValue(value));
        case COMPUTE -> map.compute(key, (same, old) -> value);
        case MERGE -> map.merge(key, value, (old, given) -> given);
        case PUT_IF_ABSENT -> map.putIfAbsent(key, value);
        case COMPUTE_IF_ABSENT -> map.computeIfAbsent(key, same -> value);
        case LOAD -> cache.get(key, same -> value);
        case LOAD_ALL -> cache.getAll(Set.of(key), keys -> Map.of(key, value));
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void aCacheWithRoomNeverEvicts(Setup setup) {
    CuckooCache<Object, Integer> cache =
        setup.build(CuckooCache.builder().recordStats(), 100, 1L << 60);
    setup.fill(cache, 0, 98);
    Way[] ways = {Way.PUT, Way.PUT, Way.COMPUTE, Way.LOAD};
    Fixtures.race(
        4,
        thread -> {
          for (int round = 0; round < ROUNDS / 2; round++) {
            Object key = setup.key(98 + round % 2);
            ways[thread].write(cache, key, round);
            cache.invalidate(key);
          }
        });
    assertEquals(0, cache.stats().evictionCount());
    assertEquals(98, setup.present(cache, 0, 100));
    assertEquals(98, cache.estimatedSize());
  }

  @ParameterizedTest
  @EnumSource(names = {"PLAIN", "VARIABLE", "LOADING", "ASYNC", "COLLIDING"})
  void aKeyWhoseWeightSwitchesCostsNoOtherItsPlace(Setup setup) {
    CuckooCache.Builder<Object, Object> builder = CuckooCache.builder().recordStats();
    builder.maximumWeight(1000).weigher((key, value) -> value.equals(600) ? 600 : 1);
    CuckooCache<Object, Integer> cache =
        setup.build(builder, NONE, setup == Setup.PLAIN ? NONE : 1L << 60);
    setup.fill(cache, 0, 301);
    Way[] ways = {Way.PUT, Way.PUT, Way.REPLACE, Way.MERGE};
    Fixtures.race(
        4,
        thread -> {
          for (int round = 0; round < ROUNDS; round++) {
            ways[thread].write(cache, setup.key(300), round % 2 == 0 ? 600 : 1);
          }
        });
    assertEquals(0, cache.stats().evictionCount());
    assertEquals(301, setup.present(cache, 0, 301));
    assertEquals(301, cache.policy().eviction().orElseThrow().weightedSize().orElseThrow());
  }

  @ParameterizedTest
  @EnumSource
  void aWriteThatWaitsForAFunctionGetsItsFullLifetime(Way way) {
    for (Setup setup : Setup.values()) {
      AtomicLong now = new AtomicLong();
      CuckooCache<Object, Integer> cache = setup.build(10, 100, now::get);
      Object key = setup.key(0);
      Integer computed = way.needsAbsence() ? null : 1;
      cache.asMap().compute(key, (same, old) -> computed);
      Gate gate = new Gate();
      Call<?> slow =
          gate.holding(() -> cache.asMap().compute(key, (k, v) -> gate.then(computed).apply(k)));
      Call<?> writer = Fixtures.start(Executors.callable(() -> way.write(cache, key, 2))).parked();
      now.set(1000);
      gate.open();
      slow.result();
      writer.result();

      now.set(1099);
      cache.cleanUp();
      assertTrue(cache.asMap().containsValue(2), setup.name());
      now.set(1100);
      assertFalse(cache.asMap().containsKey(key), setup.name());
    }
  }

  @ParameterizedTest
  @EnumSource
  void aWriteWhoseWeigherIsSlowGetsItsFullLifetime(Way way) {
    AtomicLong now = new AtomicLong();
    CuckooCache.Builder<Object, Object> builder = CuckooCache.builder().ticker(now::get);
    builder
        .maximumWeight(10)
        .weigher(
            (key, value) -> {
              now.addAndGet(value.equals(2) ? 60 : 0);
              return 1;
            });
    CuckooCache<Object, Integer> cache = Setup.PLAIN.build(builder, NONE, 100);
    if (!way.needsAbsence()) {
      cache.put(0, 1);
    }
    way.write(cache, 0, 2);
    now.addAndGet(99);
    assertEquals(Map.of(0, 2), cache.asMap());
  }
}
