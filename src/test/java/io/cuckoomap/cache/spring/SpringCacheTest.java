package io.cuckoomap.cache.spring;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import io.cuckoomap.cache.AsyncCuckooCache;
import io.cuckoomap.cache.CuckooCache;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.springframework.cache.Cache;
import org.springframework.cache.Cache.ValueRetrievalException;
import org.springframework.cache.CacheManager;
import org.springframework.cache.support.NullValue;
import org.springframework.cache.support.SimpleCacheManager;

/** The synchronous part of Spring's {@code Cache} contract, and that of {@code CacheManager}. */
class SpringCacheTest {
  private final AtomicLong now = new AtomicLong();
  private final CuckooCache<Object, Object> backing =
      CuckooCache.builder()
          .expireAfterWrite(Duration.ofNanos(10))
          .ticker(now::get)
          .recordStats()
          .build();
  private final CacheManager manager =
      new CuckooCacheManager(name -> name.equals("users") ? backing : null);
  private final Cache cache = manager.getCache("users");

  @Test
  void factoryDecidesWhichNamesExist() {
    assertEquals("users", cache.getName());
    assertSame(backing, cache.getNativeCache());
    assertSame(cache, manager.getCache("users"));
    assertNull(manager.getCache("other"));
    assertEquals(List.of("users"), manager.getCacheNames());
  }

  @Test
  void builderMakesASeparateCacheForEachName() {
    CacheManager any = new CuckooCacheManager(CuckooCache.builder());
    assertEquals(List.of(), any.getCacheNames());
    any.getCache("b").put(1, "one");
    assertNull(any.getCache("a").get(1));
    assertEquals(List.of("a", "b"), any.getCacheNames());
  }

  @Test
  void creationListenerHearsOfEachCacheOnce() {
    var any = new CuckooCacheManager(CuckooCache.builder());
    Cache early = any.getCache("early");
    List<Cache> heard = new ArrayList<>();
    any.addCreationListener(made -> heard.add(any.getCache(made.getName())));
    Cache late = any.getCache("late");
    any.getCache("late");
    any.getCache("early");
    assertEquals(List.of(early, late), heard);
  }

  @Test
  void wrappersServeASimpleCacheManager() {
    var simple = new SimpleCacheManager();
    simple.setCaches(List.of(new SpringCache("users", backing)));
    simple.afterPropertiesSet();
    simple.getCache("users").put(1, "one");
    assertEquals("one", backing.getIfPresent(1));
  }

  @Test
  void loadingCacheLoadsOnlyForAGetWithoutALoader() {
    Cache loading = new SpringCache("loading", CuckooCache.builder().build(key -> "own"));
    assertNull(loading.retrieve(1));
    assertEquals("own", loading.get(1, String.class));
    assertEquals("given", loading.get(2, () -> "given"));
    assertEquals("given", loading.retrieve(3, () -> completedFuture("given")).join());
  }

  @Test
  void asynchronousCacheSharesItsLoads() {
    AsyncCuckooCache<Object, Object> async = CuckooCache.builder().buildAsync();
    CompletableFuture<Object> source = new CompletableFuture<>();
    async.put(1, source);
    var joined = new SpringCache("async", async).retrieve(1, () -> fail("loaded twice"));
    source.complete("one");
    assertEquals("one", joined.join());
  }

  @Test
  void nullsCanBeRefused() {
    Cache strict = new SpringCache("strict", backing, false);
    strict.put(1, "one");
    assertThrows(IllegalArgumentException.class, () -> strict.put(1, null));
    assertThrows(IllegalArgumentException.class, () -> strict.putIfAbsent(2, null));
    assertThrows(ValueRetrievalException.class, () -> strict.get(2, () -> null));
    assertTrue(strict.retrieve(2, () -> completedFuture(null)).isCompletedExceptionally());
    assertEquals(Map.of(1, "one"), backing.asMap());
  }

  @Test
  void incompleteBuilderIsRefusedAtOnce() {
    var builder = CuckooCache.builder().maximumWeight(1);
    assertThrows(IllegalStateException.class, () -> new CuckooCacheManager(builder));
  }

  @Test
  void cachedNullDiffersFromAMiss() {
    assertNull(cache.get(1));
    cache.put(1, null);
    assertNull(cache.get(1).get());
    assertNull(cache.get(1, String.class));
    assertNull(cache.get(1, () -> fail("loaded a cached null")));
    assertSame(NullValue.INSTANCE, backing.getIfPresent(1));
  }

  @Test
  void typedGetChecksTheTypeIfOneIsGiven() {
    assertNull(cache.get(1, String.class));
    cache.put(1, "one");
    assertEquals("one", cache.get(1, CharSequence.class));
    assertEquals("one", cache.get(1, (Class<Object>) null));
    assertThrows(IllegalStateException.class, () -> cache.get(1, Integer.class));
  }

  @Test
  void loadedValuesAndNullsAreCached() {
    assertEquals("one", cache.get(1, () -> "one"));
    assertEquals("one", cache.get(1, () -> "other"));
    assertNull(cache.get(2, () -> null));
    assertNotNull(cache.get(2));
  }

  @Test
  void loaderFailuresAreWrappedAndNotCached() {
    for (Exception failure :
        List.of(new IOException(), new IllegalStateException(), new InterruptedException())) {
      ValueRetrievalException e =
          assertThrows(
              ValueRetrievalException.class,
              () ->
                  cache.get(
                      1,
                      () -> {
                        throw failure;
                      }));
      assertEquals(failure instanceof InterruptedException, Thread.interrupted());
      assertSame(failure, e.getCause());
      assertEquals(1, e.getKey());
      assertNull(cache.get(1));
    }
  }

  @Test
  void loadThatAnEvictionOvertakesIsNotStored() {
    String result =
        cache.get(
            1,
            () -> {
              cache.evict(1);
              return "stale";
            });
    assertEquals("stale", result);
    assertNull(cache.get(1));
  }

  @Test
  void putIfAbsentTellsACachedNullFromNoMapping() {
    assertNull(cache.putIfAbsent(1, null));
    assertNull(cache.putIfAbsent(1, "one").get());
    assertNull(cache.putIfAbsent(2, "two"));
    assertEquals("two", cache.putIfAbsent(2, "other").get());
    assertEquals("two", cache.get(2).get());
  }

  @Test
  void evictIfPresentReportsOnlyALiveMapping() {
    cache.put(1, null);
    cache.put(2, "two");
    assertTrue(cache.evictIfPresent(1));
    assertFalse(cache.evictIfPresent(1));
    now.addAndGet(11);
    assertFalse(cache.evictIfPresent(2));
  }

  @Test
  void invalidateReportsOnlyLiveMappings() {
    cache.put(1, "one");
    assertTrue(cache.invalidate());
    assertNull(cache.get(1));
    assertFalse(cache.invalidate());
    cache.put(1, "one");
    now.addAndGet(11);
    assertFalse(cache.invalidate());
  }

  @Test
  void retrieveWrapsAValueAndGivesNullForAMiss() {
    assertNull(cache.retrieve(1));
    cache.put(1, null);
    cache.put(2, "two");
    assertNull(assertInstanceOf(Cache.ValueWrapper.class, cache.retrieve(1).getNow(null)).get());
    assertEquals(
        "two", assertInstanceOf(Cache.ValueWrapper.class, cache.retrieve(2).getNow(null)).get());
  }

  @Test
  void eachLookupIsOneHitOrOneMiss() {
    for (int round = 0; round < 2; round++) {
      cache.get(1, () -> "one");
      assertEquals("two", cache.retrieve(2, () -> completedFuture("two")).join());
    }
    assertEquals(2, backing.stats().missCount());
    assertEquals(2, backing.stats().hitCount());
  }
}
