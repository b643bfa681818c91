package io.cuckoomap.cache.features;

import static io.cuckoomap.cache.features.Rig.MINUTE;
import static io.cuckoomap.cache.features.Rig.PATIENCE_SECONDS;
import static io.cuckoomap.cache.features.Rig.untilItWaits;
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

import com.google.common.collect.Maps;
import io.cuckoomap.cache.AsyncCacheLoader;
import io.cuckoomap.cache.AsyncCuckooCache;
import io.cuckoomap.cache.AsyncLoadingCuckooCache;
import io.cuckoomap.cache.CacheStats;
import io.cuckoomap.cache.CuckooCache;
import io.cuckoomap.cache.Expiry;
import io.cuckoomap.cache.LoadingCuckooCache;
import io.cuckoomap.cache.Policy;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Caches of futures. Every test runs on one thread, so a call that waited would hang. */
@Timeout(value = PATIENCE_SECONDS, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class FuturesTest {
  @RegisterExtension final Log log = new Log();
  private final Rig rig = new Rig();
  private final Source source = new Source();
  private final AsyncCuckooCache<Integer, String> cache = rig.builder().buildAsync();
  private final CompletableFuture<String> pending = new CompletableFuture<>();

  @Test
  void aFunctionRunsOnTheExecutorAndCallersShareIt() {
    assertNull(cache.getIfPresent(1));
    CompletableFuture<String> first = cache.get(1, key -> "one");
    assertFalse(first.isDone());
    assertSame(first, cache.get(1, key -> fail("Loaded twice")));
    assertSame(first, cache.getIfPresent(1));
    rig.runTasks();
    assertEquals("one", first.getNow(null));
    assertEquals("one", cache.get(1, key -> fail("Loaded twice")).getNow(null));
    CacheStats stats = cache.synchronous().stats();
    assertEquals(
        List.of(3L, 2L, 1L), List.of(stats.hitCount(), stats.missCount(), stats.loadCount()));
  }

  @Test
  void aFunctionOfTheExecutorRunsOnTheCaller() {
    CompletableFuture<String> future =
        cache.get(1, (key, executor) -> executor == rig ? pending : null);
    rig.advanceMinutes(1);
    pending.complete("one");
    assertEquals("one", future.getNow(null));
    assertEquals("one", cache.synchronous().getIfPresent(1));
    assertEquals(MINUTE.toNanos(), cache.synchronous().stats().totalLoadTime());
  }

  @ParameterizedTest
  @ValueSource(strings = {"fails", "is cancelled", "yields null"})
  void aFutureWithoutAValueIsDropped(String fate) {
    Consumer<CompletableFuture<String>> end =
        future -> {
          switch (fate) {
            case "fails" -> future.completeExceptionally(new IOException());
            case "is cancelled" -> future.cancel(false);
            default -> future.complete(null);
          }
        };
    CompletableFuture<String> shared = cache.get(1, (key, executor) -> pending);
    cache.put(2, pending);
    end.accept(pending);
    assertTrue(shared.isDone());
    cache.put(3, pending);
    assertTrue(cache.get(4, (key, executor) -> pending).isDone());
    end.accept(cache.get(5, key -> "too late"));
    assertEquals(List.of(), rig.heard());
    for (int key = 1; key <= 5; key++) {
      assertNull(cache.getIfPresent(key), "Key " + key);
    }
    assertEquals(0, cache.synchronous().estimatedSize());
    assertEquals("again", cache.get(1, (key, executor) -> completedFuture("again")).getNow(null));
  }

  @Test
  void aFailureReachesEveryCallerAndTheLog() {
    IOException failure = new IOException();
    source.failWith(failure);
    AsyncLoadingCuckooCache<Integer, String> loading = rig.builder().buildAsync(source);
    List<CompletableFuture<?>> futures = List.of(loading.get(1), loading.getAll(List.of(1)));
    rig.runTasks();
    for (CompletableFuture<?> future : futures) {
      assertSame(failure, assertThrows(CompletionException.class, future::join).getCause());
    }
    assertTrue(log.has(failure));
    assertEquals(1, loading.synchronous().stats().loadFailureCount());
  }

  @Test
  void aFunctionThatGivesNoFutureLeavesNothing() {
    assertThrows(NullPointerException.class, () -> cache.get(1, (key, executor) -> null).join());
    assertThrows(AssertionError.class, () -> cache.get(1, (key, executor) -> fail()).join());
    assertThrows(
        NullPointerException.class, () -> cache.getAll(Set.of(1), (keys, executor) -> null).join());
    assertThrows(NullPointerException.class, () -> cache.put(1, null));
    assertNull(cache.getIfPresent(1));
  }

  @Test
  void theLifetimeCountsFromCompletion() {
    for (CuckooCache.Builder<Object, Object> builder :
        List.of(
            rig.builder().expireAfterWrite(MINUTE),
            rig.builder().expireAfterAccess(MINUTE),
            rig.builder().expireAfter(Expiry.creating((key, value) -> MINUTE)))) {
      AsyncCuckooCache<Integer, String> expiring = builder.buildAsync();
      CompletableFuture<String> slow = new CompletableFuture<>();
      expiring.put(1, slow);
      rig.advanceMinutes(100);
      expiring.synchronous().cleanUp();
      assertNotNull(expiring.getIfPresent(1));
      slow.complete("one");
      rig.advance(Duration.ofSeconds(59));
      assertEquals("one", expiring.synchronous().policy().getIfPresentQuietly(1));
      rig.advance(Duration.ofSeconds(1));
      assertNull(expiring.getIfPresent(1));
    }
  }

  @Test
  void theWeightCountsFromCompletion() {
    AsyncCuckooCache<Integer, String> weighted =
        rig.builder()
            .maximumWeight(10)
            .weigher((Integer key, String value) -> value.length())
            .buildAsync();
    Policy.Eviction<Integer, String> bound =
        weighted.synchronous().policy().eviction().orElseThrow();
    weighted.put(1, pending);
    assertEquals(OptionalLong.of(0), bound.weightedSize());
    pending.complete("four");
    assertEquals(OptionalLong.of(4), bound.weightedSize());
    CompletableFuture<String> heavy = weighted.get(2, key -> "far too heavy");
    assertEquals(List.of("2=far too heavy SIZE"), rig.heard());
    assertEquals("far too heavy", heavy.getNow(null));
    assertEquals(OptionalLong.of(4), bound.weightedSize());
  }

  @Test
  void pendingFuturesAreNotEvicted() {
    AsyncCuckooCache<Integer, String> small = rig.builder().maximumSize(10).buildAsync();
    IntStream.range(0, 1000).forEach(key -> small.put(key, pending));
    IntStream.range(1000, 2000).forEach(key -> small.put(key, completedFuture("done")));
    assertEquals(990, rig.heard().size());
    IntStream.range(0, 1000).forEach(key -> assertNotNull(small.getIfPresent(key)));
    pending.complete("late");
    assertEquals(1000, rig.heard().size());
    assertEquals(10, small.synchronous().estimatedSize());
  }

  @Test
  void aWriteOrInvalidationWinsOverAPendingFuture() {
    List<CompletableFuture<String>> shared =
        IntStream.range(0, 5).mapToObj(i -> cache.get(i, (key, executor) -> pending)).toList();
    cache.synchronous().invalidateAll();
    IntStream.range(1, 5).forEach(key -> cache.put(key, pending));
    cache.synchronous().invalidate(1);
    cache.synchronous().put(2, "two");
    cache.put(3, completedFuture("three"));
    cache.put(4, new CompletableFuture<>());
    pending.complete("stale");
    shared.forEach(future -> assertEquals("stale", future.getNow(null)));
    assertEquals(
        Map.of(2, "two", 3, "three"), cache.synchronous().getAllPresent(List.of(0, 1, 2, 3, 4)));
    assertFalse(cache.getIfPresent(4).isDone());
  }

  @Test
  void aLateFailureDoesNotRemoveItsSuccessor() {
    cache.put(1, pending);
    cache.put(1, completedFuture("one"));
    pending.cancel(false);
    assertEquals("one", cache.synchronous().getIfPresent(1));
  }

  @Test
  void theListenerHearsValuesAndNotFutures() {
    cache.put(1, completedFuture("one"));
    cache.put(1, pending);
    cache.synchronous().invalidate(1);
    assertEquals(List.of(), rig.heard());
    pending.complete("late");
    assertEquals(
        List.of("1=late EXPLICIT", "1=one REPLACED"), rig.heard().stream().sorted().toList());
  }

  @Test
  void getAllLoadsOnlyTheKeysThatAreNeitherPresentNorPending() {
    cache.put(1, completedFuture("one"));
    cache.put(2, pending);
    CompletableFuture<Map<Integer, String>> all =
        cache.getAll(
            List.of(4, 3, 2, 1, 3),
            keys -> {
              assertEquals(Set.of(3, 4), keys);
              return Map.of(3, "three", 9, "unasked");
            });
    CompletableFuture<String> joined = cache.get(3, key -> fail("Loaded twice"));
    rig.runTasks();
    assertEquals("three", joined.getNow(null));
    assertFalse(all.isDone());
    pending.complete("two");
    assertEquals("{3=three, 2=two, 1=one}", all.getNow(null).toString());
    assertThrows(UnsupportedOperationException.class, all.join()::clear);
    assertNull(cache.getIfPresent(4));
    assertEquals("unasked", cache.synchronous().getIfPresent(9));
  }

  @Test
  void aFailedBulkLoadDropsAllItsKeys() {
    CompletableFuture<Map<Integer, String>> bulk = new CompletableFuture<>();
    CompletableFuture<Map<Integer, String>> all =
        cache.getAll(List.of(1, 2), (keys, executor) -> bulk);
    CompletableFuture<String> joined = cache.getIfPresent(2);
    bulk.completeExceptionally(new IOException());
    assertTrue(all.isCompletedExceptionally() && joined.isCompletedExceptionally());
    assertNull(cache.getIfPresent(1));
    assertNull(cache.getIfPresent(2));
  }

  @Test
  void aLoaderLoadsOnTheExecutorKeyByKeyOrInBulk() {
    AsyncLoadingCuckooCache<Integer, String> single = rig.builder().buildAsync(source);
    CompletableFuture<Map<Integer, String>> each = single.getAll(List.of(1, 2));
    assertEquals(List.of(), source.calls);
    rig.runTasks();
    assertEquals(Map.of(1, "v1", 2, "v2"), each.getNow(null));

    for (AsyncCacheLoader<Integer, String> loader :
        List.of(
            AsyncCacheLoader.<Integer, String>bulk(FuturesTest::sizeForEach),
            AsyncCacheLoader.<Integer, String>bulk(
                (keys, executor) -> completedFuture(sizeForEach(keys))))) {
      AsyncLoadingCuckooCache<Integer, String> bulk = rig.builder().buildAsync(loader);
      CompletableFuture<String> one = bulk.get(1);
      CompletableFuture<Map<Integer, String>> all = bulk.getAll(List.of(1, 2, 3));
      rig.runTasks();
      assertEquals("of 1", one.getNow(null));
      assertEquals(Map.of(1, "of 1", 2, "of 2", 3, "of 2"), all.getNow(null));
    }
  }

  private static Map<Integer, String> sizeForEach(Set<? extends Integer> keys) {
    return Maps.toMap(Set.<Integer>copyOf(keys), key -> "of " + keys.size());
  }

  @Test
  void theSynchronousViewWaitsOnlyToLoad() {
    AsyncLoadingCuckooCache<Integer, String> loading =
        rig.builder().buildAsync((key, executor) -> pending);
    LoadingCuckooCache<Integer, String> view = loading.synchronous();
    CompletableFuture<String> future = loading.get(1);
    assertNull(view.getIfPresent(1));
    assertNull(view.asMap().get(1));
    assertEquals(Map.of(), view.getAllPresent(List.of(1)));
    assertEquals(List.of(), List.copyOf(view.asMap().values()));
    CompletableFuture<String> joiner = untilItWaits(() -> view.get(1));
    CompletableFuture<String> starter = untilItWaits(() -> view.get(2));
    assertFalse(joiner.isDone() || starter.isDone());
    pending.complete("one");
    assertEquals(
        List.of("one", "one", "one"), List.of(future.join(), joiner.join(), starter.join()));
  }

  @Test
  void theSynchronousViewThrowsWhatTheLoaderThrew() {
    LoadingCuckooCache<Integer, String> view =
        rig.builder(Runnable::run).buildAsync(source).synchronous();
    source.failWith(new IllegalStateException());
    assertThrows(IllegalStateException.class, () -> view.get(1));
    assertThrows(IllegalStateException.class, () -> view.getAll(List.of(1)));
    source.failWith(new IOException());
    CompletionException e = assertThrows(CompletionException.class, () -> view.get(1));
    assertInstanceOf(IOException.class, e.getCause());
  }

  @Test
  void theMapOfFuturesShowsPendingOnesAndDropsFailedOnes() {
    ConcurrentMap<Integer, CompletableFuture<String>> map = cache.asMap();
    CompletableFuture<String> failing = new CompletableFuture<>();
    assertNull(map.putIfAbsent(1, pending));
    assertSame(pending, map.putIfAbsent(1, failing));
    assertSame(failing, map.computeIfAbsent(2, key -> failing));
    assertEquals(Map.of(1, pending, 2, failing), Map.copyOf(map));
    CompletableFuture<String> derived = map.compute(1, (key, old) -> old.thenApply(v -> v + "!"));
    failing.cancel(false);
    pending.complete("one");
    assertEquals(Map.of(1, derived), Map.copyOf(map));
    assertEquals("one!", cache.synchronous().getIfPresent(1));
    assertFalse(map.remove(1, pending));
    assertTrue(map.remove(1, derived));
    assertTrue(map.isEmpty());
  }

  @Test
  void aCompletionDoesNotWaitForAFunctionThatHoldsItsKey() {
    CompletableFuture<String> future = cache.get(1, (key, executor) -> pending);
    CompletableFuture<Boolean> gate = new CompletableFuture<>();
    CompletableFuture<Boolean> kept =
        untilItWaits(
            () -> cache.asMap().compute(1, (key, old) -> gate.join() ? old : null) != null);
    pending.complete("one");
    assertEquals("one", future.getNow(null));
    gate.complete(true);
    assertTrue(kept.join());
    assertEquals("one", cache.synchronous().getIfPresent(1));
    assertEquals(List.of(), rig.heard());
  }

  @Test
  void aLargeBulkLoadCompletesEveryCaller() {
    List<Integer> keys = IntStream.range(0, 20_000).boxed().toList();
    CompletableFuture<Map<Integer, String>> all =
        cache.getAll(keys, missing -> Maps.toMap(missing, key -> "loaded"));
    List<CompletableFuture<String>> joined = keys.stream().map(cache::getIfPresent).toList();
    rig.runTasks();
    assertEquals(keys.size(), all.getNow(Map.of()).size());
    joined.forEach(future -> assertEquals("loaded", future.getNow(null)));
  }

  @Test
  void aCallbackMayUseTheCache() {
    CompletableFuture<String> chained =
        cache
            .get(1, (key, executor) -> pending)
            .thenCompose(one -> cache.get(2, (key, executor) -> cache.getIfPresent(1)));
    pending.complete("one");
    assertEquals("one", chained.getNow(null));
    assertEquals("one", cache.synchronous().getIfPresent(2));
  }
}
