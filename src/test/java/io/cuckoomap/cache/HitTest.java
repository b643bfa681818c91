package io.cuckoomap.cache;

import static io.cuckoomap.cache.Fixtures.stateOf;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import io.cuckoomap.cache.Fixtures.Call;
import io.cuckoomap.cache.Fixtures.Gate;
import io.cuckoomap.cache.internal.engine.Engine;
import io.cuckoomap.cache.internal.flat.table.StripeLocks;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A hit takes no lock, allocates nothing, and does not keep writing. */
class HitTest {
  private static final Integer[] KEYS = IntStream.range(0, 1000).boxed().toArray(Integer[]::new);

  @Test
  void aHitAllocatesNothing() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    Function<Integer, Integer> loader = Fixtures.neverCalled();
    for (CuckooCache.Builder<Object, Object> builder :
        List.of(
            CuckooCache.builder(),
            CuckooCache.builder().maximumSize(5000).recordStats(),
            CuckooCache.builder()
                .maximumWeight(5000)
                .weigher((key, value) -> 1)
                .expireAfterWrite(Duration.ofDays(1))
                .expireAfterAccess(Duration.ofDays(1)))) {
      CuckooCache<Integer, Integer> cache = builder.build();
      List.of(KEYS).forEach(key -> cache.put(key, key));
      long least = Long.MAX_VALUE;
      for (int round = 1; round <= 10; round++) {
        // New keys move the policy's clock on, so that the hits have something to record.
        IntStream.range(round * 1000, round * 1000 + 100).forEach(key -> cache.put(key, key));
        long before = threads.getCurrentThreadAllocatedBytes();
        for (Integer key : KEYS) {
          assertSame(key, cache.getIfPresent(key));
          assertSame(key, cache.get(key, loader));
        }
        least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
      }
      assertEquals(0, least);
    }
  }

  @Test
  void aHitWaitsForNoFunction() {
    CuckooCache<Integer, Integer> cache = CuckooCache.builder().maximumSize(10).build();
    cache.put(1, 10);
    Gate gate = new Gate();
    Call<Integer> writer =
        gate.holding(() -> cache.asMap().compute(1, (key, old) -> gate.then(11).apply(key)));

    assertEquals(10, cache.getIfPresent(1));
    assertEquals(10, cache.get(1, Fixtures.neverCalled()));
    assertEquals(10, cache.asMap().computeIfAbsent(1, Fixtures.neverCalled()));
    gate.open();
    assertEquals(11, writer.result());
  }

  /** Half of the keys have expired, so the hits have work that they cannot get at. */
  @ParameterizedTest
  @EnumSource
  void aHitWaitsForNoLock(Setup setup) {
    AtomicLong now = new AtomicLong();
    CuckooCache<Object, Integer> cache = setup.build(2000, 100, now::get);
    setup.fill(cache, 1000, 2000);
    now.set(50);
    setup.fill(cache, 0, 1000);
    now.set(100);
    Runnable hits =
        () -> {
          for (int id = 0; id < 1000; id++) {
            assertEquals(id, cache.getIfPresent(setup.key(id)));
            assertEquals(id, cache.get(setup.key(id), Fixtures.neverCalled()));
            assertEquals(id, cache.asMap().computeIfAbsent(setup.key(id), Fixtures.neverCalled()));
          }
        };
    StripeLocks.holdingAll(
        Engine.behind(cache.asMap()).entries.store,
        () -> Fixtures.start(Executors.callable(hits)).result());
    assertEquals(2000, cache.estimatedSize());
    hits.run();
    assertEquals(1000, cache.estimatedSize());
  }

  @Test
  void onlyTheFirstHitOnAHotKeyWrites() {
    CuckooCache<Integer, Integer> cache = CuckooCache.builder().maximumSize(KEYS.length).build();
    List.of(KEYS).forEach(key -> cache.put(key, key));
    List<Object> untouched = stateOf(cache);

    assertEquals(7, cache.getIfPresent(7));
    List<Object> touched = stateOf(cache);
    assertNotEquals(untouched, touched);
    for (int i = 0; i < 10_000; i++) {
      assertEquals(7, cache.getIfPresent(7));
      assertTrue(i % 1000 > 1 || touched.equals(stateOf(cache)));
    }
  }
}
