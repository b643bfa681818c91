package io.cuckoomap.cache;

import static io.cuckoomap.cache.Fixtures.bytesOf;
import static io.cuckoomap.cache.Setup.NONE;
import static io.cuckoomap.cache.Setup.SCALE;
import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.cache.Fixtures.Removal;
import io.cuckoomap.cache.Fixtures.Removals;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Expired entries are found among live ones, and what a cache no longer needs it gives back. */
class ReclaimingTest {
  private static final int SIZE = 10_000 * SCALE;

  private final AtomicLong now = new AtomicLong();

  @ParameterizedTest
  @EnumSource
  void hitsAloneReclaimWhatHasExpired(Setup setup) {
    CuckooCache<Object, Integer> cache = setup.build(2L * SIZE, HOURS.toNanos(4), now::get);
    setup.fill(cache, 0, SIZE);
    now.set(HOURS.toNanos(3));
    setup.fill(cache, 0, 10);
    now.set(HOURS.toNanos(4));
    for (int hit = 0; hit < 18_000 * SCALE; hit++) {
      now.addAndGet(MILLISECONDS.toNanos(10));
      assertEquals(hit % 10, cache.getIfPresent(setup.key(hit % 10)));
      if (cache.estimatedSize() == 10) {
        return;
      }
    }
    assertEquals(10, cache.estimatedSize());
  }

  @ParameterizedTest
  @EnumSource
  void expiredEntriesGoBeforeLiveOnes(Setup setup) {
    Removals removals = new Removals();
    CuckooCache<Object, Integer> cache =
        setup.build(CuckooCache.builder().ticker(now::get).removalListener(removals), SIZE, 100);
    int hundredth = SIZE / 100;
    for (int batch = 0; batch < 100; batch++) {
      now.set(batch);
      setup.fill(cache, batch * hundredth, (batch + 1) * hundredth);
    }
    AccountsTest.Way[] ways = {
      AccountsTest.Way.PUT, AccountsTest.Way.LOAD, AccountsTest.Way.LOAD_ALL, AccountsTest.Way.MERGE
    };
    for (int batch = 100; batch < 100 + ways.length; batch++) {
      now.set(batch);
      for (int id = batch * hundredth; id < (batch + 1) * hundredth; id++) {
        ways[batch - 100].write(cache, setup.key(id), id);
      }
      List<Removal> heard = removals.drain();
      assertEquals(0, heard.stream().filter(each -> each.cause() == RemovalCause.SIZE).count());
      assertEquals(hundredth, heard.size());
    }
  }

  /** Lifetimes range from a nanosecond to centuries, and half of them change afterwards. */
  @ParameterizedTest
  @EnumSource(names = {"PLAIN", "ASYNC", "COLLIDING", "CROWDED"})
  void cleanUpRemovesExactlyWhatIsDue(Setup setup) {
    Random random = new Random(1);
    long[] lives = new long[SIZE / 4];
    CuckooCache.Builder<Object, Object> builder = CuckooCache.builder().ticker(now::get);
    builder.expireAfter(Expiry.accessing((key, id) -> Duration.ofNanos(lives[(Integer) id])));
    CuckooCache<Object, Integer> cache = setup.build(builder, NONE, NONE);
    long start = Long.MAX_VALUE - 1000;
    now.set(start);
    for (int id = 0; id < lives.length; id++) {
      lives[id] = 1 + (random.nextLong() >>> (2 + random.nextInt(62)));
      cache.put(setup.key(id), id);
      lives[id / 2] = 1 + (random.nextLong() >>> (2 + random.nextInt(62)));
      assertEquals(id / 2, cache.getIfPresent(setup.key(id / 2)));
    }
    for (int bits = 0; bits <= 62; bits++) {
      long age = 1L << bits;
      now.set(start + age);
      cache.cleanUp();
      assertEquals(LongStream.of(lives).filter(life -> life > age).count(), cache.estimatedSize());
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"PLAIN", "VARIABLE", "COLLIDING", "CROWDED"})
  void aSteadyStreamUsesFlatMemory(Setup setup) {
    int live = SIZE / 10;
    CuckooCache<Object, Integer> cache = setup.build(NONE, live, now::get);
    long early = 0;
    for (int id = 0; id < 20 * live; id++) {
      now.incrementAndGet();
      cache.put(setup.key(id), id);
      assertTrue(cache.estimatedSize() <= live + live / 20, "expired entries pile up");
      early = id == 2 * live ? bytesOf(cache) : early;
    }
    assertBytes(1.25 * early, cache);
  }

  @ParameterizedTest
  @EnumSource
  void invalidateAllGivesBackTheMemoryOfACacheThatHasEvicted(Setup setup) {
    CuckooCache<Object, Integer> cache = setup.build(SIZE, 100, now::get);
    setup.fill(cache, 0, 3 * SIZE / 2);
    cache.invalidateAll();
    assertBytes(10_000, cache);
  }

  @ParameterizedTest
  @ValueSource(strings = {"clear", "keys", "expiry", "maximum", "bulk load"})
  void soDoOtherWaysToEmptyIt(String way) {
    CuckooCache<Object, Integer> cache = Setup.PLAIN.build(SIZE, 100, now::get);
    Setup.PLAIN.fill(cache, 0, 3 * SIZE / 2);
    switch (way) {
      case "clear" -> cache.asMap().clear();
      case "keys" -> cache.asMap().keySet().clear();
      case "expiry" -> {
        now.set(100);
        cache.cleanUp();
      }
      case "maximum" -> cache.policy().eviction().orElseThrow().setMaximum(1);
      default -> {
        IntStream.range(-2000, 0).forEach(id -> cache.getAll(Set.of(id), keys -> Map.of(id, id)));
        cache.invalidateAll();
      }
    }
    assertBytes(20_000, cache);
  }

  private static void assertBytes(double limit, CuckooCache<?, ?> cache) {
    long bytes = bytesOf(cache);
    assertTrue(bytes <= limit, bytes + " bytes, where the limit is " + limit);
  }
}
