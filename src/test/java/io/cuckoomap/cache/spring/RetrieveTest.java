package io.cuckoomap.cache.spring;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Timeout.ThreadMode.SEPARATE_THREAD;

import io.cuckoomap.cache.CuckooCache;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.cache.Cache;

/** Loading through futures. A call that blocks fails by the timeout. */
@Timeout(value = 60, threadMode = SEPARATE_THREAD)
class RetrieveTest {
  enum Write {
    EVICT,
    EVICT_IF_PRESENT,
    CLEAR,
    INVALIDATE,
    PUT,
    PUT_IF_ABSENT;

    void apply(Cache cache) {
      switch (this) {
        case EVICT -> cache.evict(1);
        case EVICT_IF_PRESENT -> cache.evictIfPresent(1);
        case CLEAR -> cache.clear();
        case INVALIDATE -> cache.invalidate();
        case PUT -> cache.put(1, "new");
        case PUT_IF_ABSENT -> cache.putIfAbsent(1, "new");
      }
    }
  }

  private final Cache cache = cacheOf(CuckooCache.builder());
  private final CompletableFuture<String> source = new CompletableFuture<>();

  @Test
  void callersShareOneLoadWhoseResultIsStored() {
    CompletableFuture<String> first = cache.retrieve(1, () -> source);
    CompletableFuture<String> second = cache.retrieve(1, () -> fail("loaded twice"));
    assertFalse(first.isDone() || second.isDone());
    assertNull(cache.get(1));
    assertNull(cache.retrieve(1));
    CompletableFuture<String> seenOnCompletion = first.thenApply(v -> cache.get(1, String.class));
    source.complete("one");
    assertEquals("one", first.join());
    assertEquals("one", second.join());
    assertEquals("one", seenOnCompletion.join());
    assertEquals("one", cache.retrieve(1, () -> fail("loaded again")).getNow(null));
  }

  @Test
  void nullResultIsCached() {
    assertNull(cache.retrieve(1, () -> completedFuture(null)).join());
    assertNull(cache.retrieve(1, () -> completedFuture("other")).join());
  }

  @Test
  void everyFailureGoesToTheFutureAndIsNotCached() {
    IOException failure = new IOException();
    assertSame(failure, failureOf(cache.retrieve(1, () -> failedFuture(failure))));
    assertInstanceOf(AssertionError.class, failureOf(cache.retrieve(1, () -> fail("thrown"))));
    assertInstanceOf(NullPointerException.class, failureOf(cache.retrieve(1, () -> null)));
    assertEquals("one", cache.retrieve(1, () -> completedFuture("one")).join());
  }

  @Test
  void callerMayRetryOnHearingOfAFailure() {
    CompletableFuture<String> retried =
        cache
            .retrieve(1, () -> source)
            .exceptionallyCompose(e -> cache.retrieve(1, () -> completedFuture("one")));
    source.cancel(false);
    assertEquals("one", retried.join());
  }

  @Test
  void cancellingOneCallerLeavesTheOthers() {
    cache.retrieve(1, () -> source).cancel(true);
    CompletableFuture<String> second = cache.retrieve(1, () -> fail("loaded twice"));
    assertTrue(source.complete("one"));
    assertEquals("one", second.join());
  }

  @ParameterizedTest
  @EnumSource
  void overtakenLoadIsNeitherStoredNorJoined(Write write) {
    CuckooCache<Object, Object> backing = CuckooCache.builder().build();
    Cache cache = new SpringCache("test", backing);
    CompletableFuture<String> stale = cache.retrieve(1, () -> source);
    write.apply(cache);
    // As if a value that was put had been evicted since.
    backing.invalidate(1);
    CompletableFuture<String> later = new CompletableFuture<>();
    CompletableFuture<String> fresh = cache.retrieve(1, () -> later);
    source.complete("stale");
    assertEquals("stale", stale.join());
    assertNull(cache.get(1));
    later.complete("fresh");
    assertEquals("fresh", fresh.join());
    assertEquals("fresh", cache.get(1, String.class));
  }

  @ParameterizedTest
  @EnumSource(names = {"EVICT", "CLEAR"})
  void evictionInTheMidstOfTheStoreStillWins(Write write) throws Exception {
    Semaphore weighing = new Semaphore(0);
    Semaphore resume = new Semaphore(0);
    Cache cache =
        cacheOf(
            CuckooCache.builder()
                .maximumWeight(10)
                .weigher(
                    (key, value) -> {
                      weighing.release();
                      resume.acquireUninterruptibly();
                      return 1;
                    }));
    CompletableFuture<String> stale = cache.retrieve(1, () -> source);
    new Thread(() -> source.complete("stale")).start();
    weighing.acquire();
    FutureTask<Void> eviction = new FutureTask<>(() -> write.apply(cache), null);
    Thread evictor = new Thread(eviction);
    evictor.start();
    while (evictor.getState() == Thread.State.RUNNABLE) {
      Thread.sleep(1);
    }
    resume.release(2);
    eviction.get();
    assertEquals("stale", stale.join());
    assertNull(cache.get(1));
  }

  @Test
  void doesNotWaitForASynchronousLoad() throws Exception {
    Semaphore loading = new Semaphore(0);
    FutureTask<String> slow =
        new FutureTask<>(
            () ->
                cache.get(
                    1,
                    () -> {
                      loading.release();
                      return source.join();
                    }));
    new Thread(slow).start();
    loading.acquire();
    assertNull(cache.retrieve(1));
    assertEquals("quick", cache.retrieve(1, () -> completedFuture("quick")).getNow(null));
    source.complete("slow");
    assertEquals("slow", slow.get());
    assertEquals("quick", cache.get(1, String.class));
  }

  @Test
  void synchronousCallerJoinsAPendingFuture() throws Exception {
    CompletableFuture<String> pending = cache.retrieve(1, () -> source);
    FutureTask<String> joined = new FutureTask<>(() -> cache.get(1, () -> "loaded twice"));
    Thread waiter = new Thread(joined);
    waiter.start();
    while (waiter.getState() == Thread.State.RUNNABLE) {
      Thread.sleep(1);
    }
    source.complete("one");
    assertEquals("one", pending.join());
    assertEquals("one", joined.get());
  }

  @Test
  void nativeCacheCountsAndSupersedesTheLoad() {
    CuckooCache<Object, Object> backing = CuckooCache.builder().recordStats().build();
    CompletableFuture<String> stale = new SpringCache("test", backing).retrieve(1, () -> source);
    backing.invalidate(1);
    source.complete("stale");
    assertEquals("stale", stale.join());
    assertNull(backing.getIfPresent(1));
    assertEquals(1, backing.stats().loadSuccessCount());
  }

  @Test
  void weigherSeesOnlyValuesAndItsFailureReachesTheCaller() {
    List<Object> weighed = new ArrayList<>();
    Cache cache =
        cacheOf(
            CuckooCache.builder()
                .maximumWeight(10)
                .weigher(
                    (key, value) -> {
                      weighed.add(value);
                      return Integer.parseInt((String) value);
                    }));
    CompletableFuture<String> result = cache.retrieve(1, () -> source);
    source.complete("no number");
    assertInstanceOf(NumberFormatException.class, failureOf(result));
    assertEquals("3", cache.retrieve(1, () -> completedFuture("3")).join());
    assertEquals(List.of("no number", "3"), weighed);
  }

  private static Cache cacheOf(CuckooCache.Builder<Object, Object> builder) {
    return new CuckooCacheManager(builder).getCache("test");
  }

  private static Throwable failureOf(CompletableFuture<?> future) {
    return assertThrows(CompletionException.class, future::join).getCause();
  }
}
