package io.cuckoomap.cache;

import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.cache.Fixtures.Colliding;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Eviction learns the patterns whose best hit rate is known. Margins leave room for chance. */
class HitRateTest {
  private static final int CAPACITY = 1000;
  private static final int REQUESTS = 100_000;

  private final CuckooCache<Object, Object> cache =
      CuckooCache.builder().maximumSize(CAPACITY).recordStats().build();
  private final Random random = new Random(1);

  @Test
  void itFollowsAChangeFromRecencyToALoopAndBack() {
    // Each key is used twice, 400 requests apart. The best is 0.5, and by frequency it is 0.
    IntFunction<Object> twice = time -> time % 2 == 0 ? time : time - 401;
    assertHitRate(0.47, twice);
    // The best is 0.5, and by recency it is 0.
    assertHitRate(0.42, time -> "loop" + time % (2 * CAPACITY));
    assertHitRate(0.45, twice);
  }

  @Test
  void aScanDoesNotFlushThePopularKeys() {
    // The best is 0.19, Caffeine gets 0.167, and LRU 0.05.
    assertHitRate(0.165, time -> time % 5 == 0 ? random.nextInt(800) : -time);
  }

  @Test
  void aNewWorkingSetReplacesTheOld() {
    // The best is 0.955.
    assertHitRate(0.88, time -> time / 20_000 * CAPACITY + random.nextInt(900));
  }

  @Test
  void aPopularKeyDoesNotShelterOthersWithItsHashCode() {
    // The best is 0.5, and LRU gets 0.28.
    assertHitRate(
        0.39,
        time -> {
          int id = time % 2 == 0 ? random.nextInt(700) : 700 + random.nextInt(1_000_000);
          return new Colliding(id, id % 100);
        });
  }

  @Test
  void aLargeCacheRecordsUsesOnceItIsHalfFull() {
    int room = 80_000;
    CuckooCache<Integer, Integer> large = CuckooCache.builder().maximumSize(room).build();
    for (int key = 0; key < 3 * room; key++) {
      large.put(key, key);
      if (key == room * 6 / 10) {
        IntStream.range(0, 1000).forEach(large::getIfPresent);
      }
    }
    long kept = IntStream.range(0, 1000).filter(large.asMap()::containsKey).count();
    assertTrue(kept >= 980, "Kept " + kept);
  }

  private void assertHitRate(double least, IntFunction<Object> keyAt) {
    CacheStats before = cache.stats();
    for (int time = 0; time < REQUESTS; time++) {
      Object unused = cache.get(keyAt.apply(time), key -> key);
    }
    double rate = cache.stats().minus(before).hitRate();
    assertTrue(rate >= least, "Hit rate " + rate);
  }
}
