package io.cuckoomap.cache;

import static java.time.Duration.ofNanos;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.cache.Fixtures.Colliding;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Iterator;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An expired value is never returned, and its memory comes back. */
class ExpiryTest {
  private long now;

  private CuckooCache.Builder<Object, Object> builder() {
    return CuckooCache.builder().ticker(() -> now);
  }

  @ParameterizedTest
  @ValueSource(longs = {0, -50, Long.MAX_VALUE - 50, Long.MIN_VALUE})
  void readsDeferOnlyExpiryAfterAccess(long start) {
    now = start;
    CuckooCache<String, Integer> cache =
        builder().expireAfterWrite(ofNanos(100)).expireAfterAccess(ofNanos(40)).build();
    cache.putAll(Map.of("read", 1, "idle", 2));
    now += 39;
    assertEquals(1, cache.getIfPresent("read"));
    assertTrue(cache.asMap().containsKey("idle"));
    now += 1;
    assertFalse(cache.asMap().containsKey("idle"));
    now += 30;
    assertEquals(1, cache.getIfPresent("read"));
    now += 29;
    assertEquals(1, cache.getIfPresent("read"));
    now += 1;
    assertNull(cache.getIfPresent("read"));
  }

  @Test
  void hugeAndZeroDurationsWork() {
    CuckooCache<Integer, Integer> lasting =
        builder()
            .expireAfterWrite(ChronoUnit.FOREVER.getDuration())
            .expireAfterAccess(Long.MAX_VALUE, TimeUnit.DAYS)
            .build();
    CuckooCache<Integer, Integer> fleeting = builder().expireAfterWrite(Duration.ZERO).build();
    now = Long.MAX_VALUE - 1;
    lasting.put(1, 1);
    assertEquals(1, fleeting.get(1, key -> 1));
    assertNull(fleeting.getIfPresent(1));
    now -= 5; // As a thread sees it that read the ticker just before the write.
    assertEquals(1, lasting.getIfPresent(1));
    now += Duration.ofDays(290 * 365).toNanos();
    lasting.cleanUp();
    assertEquals(1, lasting.getIfPresent(1));
  }

  @Test
  void aLoadedValueLivesFromTheEndOfItsLoad() {
    CuckooCache<Integer, Long> cache = builder().expireAfterWrite(ofNanos(10)).build();
    assertEquals(500, cache.get(1, key -> now += 500));
    now += 9;
    assertEquals(500, cache.getIfPresent(1));
  }

  @Test
  void anIteratorSkipsWhatExpiresWhileItIsPaused() {
    CuckooCache<Integer, Integer> cache = builder().expireAfterWrite(ofNanos(10)).build();
    cache.putAll(Map.of(1, 1, 2, 2, 3, 3));
    Iterator<Integer> values = cache.asMap().values().iterator();
    assertTrue(values.next() > 0);
    now += 10;
    assertFalse(values.hasNext());
  }

  @ParameterizedTest
  @ValueSource(strings = {"put", "miss", "load", "cleanUp"})
  void useOfOtherKeysReclaimsTheMemory(String use) {
    CuckooCache<Integer, Integer> cache = builder().expireAfterAccess(ofNanos(10)).build();
    IntStream.range(0, 20_000).forEach(key -> cache.put(key, key));
    now += 10;
    for (int i = 0; i < 20_000; i++) {
      long before = cache.estimatedSize();
      switch (use) {
        case "put" -> cache.put(-1, i);
        case "miss" -> assertNull(cache.getIfPresent(-1));
        case "load" -> assertNull(cache.get(-1, key -> null));
        default -> cache.cleanUp();
      }
      assertTrue(use.equals("cleanUp") || before - cache.estimatedSize() <= 512);
    }
    assertEquals(use.equals("put") ? 1 : 0, cache.estimatedSize());
    assertTrue(Fixtures.bytesOf(cache) < 20_000);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 100, Integer.MAX_VALUE})
  void aSteadyStreamKeepsFewExpiredEntries(int codes) {
    CuckooCache<Colliding, Integer> cache = builder().expireAfterWrite(ofNanos(2000)).build();
    for (int id = 0; id < 30_000; id++) {
      now++;
      cache.put(new Colliding(id, id % codes), id);
      assertTrue(cache.estimatedSize() < 3000);
    }
  }

  /** Just one entry has expired when each key arrives, and no sample is likely to find it. */
  @ParameterizedTest
  @ValueSource(ints = {10, 10_000})
  void expiredEntriesMakeRoomBeforeLiveOnes(int room) {
    CuckooCache<Integer, Integer> cache =
        builder().maximumSize(room).expireAfterWrite(ofNanos(room)).build();
    for (int key = 0; key < 3 * room; key++) {
      now++;
      cache.put(key, key);
      assertEquals(Math.min(key + 1, room), cache.estimatedSize());
      assertTrue(cache.asMap().containsKey(Math.max(0, key - room + 1)));
    }
    assertEquals(room, Fixtures.count(cache));
  }
}
