package io.cuckoomap.cache.features;

import static io.cuckoomap.cache.features.Rig.await;
import static io.cuckoomap.cache.features.Rig.untilItWaits;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MINUTES;

import io.cuckoomap.cache.AsyncCuckooCache;
import io.cuckoomap.cache.CacheStats;
import io.cuckoomap.cache.CuckooCache;
import io.cuckoomap.cache.Expiry;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * A short program for each difference from Caffeine that docs/migrating.md lists, with what it
 * yields on each. {@link BesideCaffeineTest} runs them.
 */
final class Differences {
  /** What a method returns, or the name of what it throws. */
  @Retention(RetentionPolicy.RUNTIME)
  @interface Yields {
    String cuckoo();

    String caffeine();
  }

  private final Rig rig = new Rig();
  private final CuckooCache<Integer, String> cache = rig.builder().build();
  private final AsyncCuckooCache<Integer, String> futures = rig.builder().buildAsync();
  private final CompletableFuture<String> pending = new CompletableFuture<>();

  /** Makes a call while another thread loads key 1. Says whether it waited, and what it got. */
  private String duringALoad(String loaded, Supplier<?> call) {
    return during(() -> cache.get(1, key -> pending.join()), loaded, call);
  }

  private String during(Supplier<?> load, String loaded, Supplier<?> call) {
    CompletableFuture<?> loader = untilItWaits(load);
    CompletableFuture<?> other = untilItWaits(call);
    String waited = other.isDone() ? "at once " : "waited ";
    if ("failure".equals(loaded)) {
      pending.completeExceptionally(new IOException());
    } else {
      pending.complete(loaded);
    }
    loader.exceptionally(failure -> null).join();
    return waited + other.handle((result, failure) -> failure == null ? result : "failure").join();
  }

  private static String counts(CacheStats stats) {
    return "%d hits, %d misses, %d loaded, %d failed"
        .formatted(
            stats.hitCount(),
            stats.missCount(),
            stats.loadSuccessCount(),
            stats.loadFailureCount());
  }

  // Loads

  @Yields(cuckoo = "waited failure", caffeine = "waited second")
  String aWaiterSharesAFailure() {
    return duringALoad("failure", () -> cache.get(1, key -> "second"));
  }

  @Yields(cuckoo = "waited null", caffeine = "waited second")
  String aWaiterSharesANull() {
    return duringALoad(null, () -> cache.get(1, key -> "second"));
  }

  @Yields(cuckoo = "at once null []", caffeine = "waited loaded [1=loaded REPLACED]")
  String aPutSupersedesALoadUnheard() {
    return duringALoad("loaded", () -> cache.asMap().put(1, "put")) + " " + rig.heard();
  }

  @Yields(cuckoo = "at once null {1=put}", caffeine = "waited loaded {1=loaded}")
  String putIfAbsentDoesNotWaitForALoad() {
    return duringALoad("loaded", () -> cache.asMap().putIfAbsent(1, "put")) + " " + cache.asMap();
  }

  @Yields(cuckoo = "at once !", caffeine = "waited loaded!")
  String mergeDoesNotWaitForALoad() {
    return duringALoad("loaded", () -> cache.asMap().merge(1, "!", String::concat));
  }

  @Yields(cuckoo = "at once null {}", caffeine = "waited loaded {}")
  String aRemovalDoesNotWaitForALoad() {
    return duringALoad("loaded", () -> cache.asMap().remove(1)) + " " + cache.asMap();
  }

  @Yields(cuckoo = "{}", caffeine = "{1=loaded}")
  Object invalidateAllSupersedesALoad() {
    CuckooCache<Integer, String> bounded = rig.builder().maximumSize(10).build();
    CompletableFuture<String> loader = untilItWaits(() -> bounded.get(1, key -> pending.join()));
    bounded.invalidateAll();
    pending.complete("loaded");
    loader.join();
    return bounded.asMap();
  }

  @Yields(cuckoo = "outer", caffeine = "IllegalStateException")
  String aLoaderMayLoadOtherKeys() {
    CuckooCache<String, String> names = rig.builder().build();
    // These two have one hash code.
    return names.get("Aa", key -> names.get("BB", other -> "outer"));
  }

  @Yields(cuckoo = "waited {1=loaded}", caffeine = "at once {1=again}")
  String getAllJoinsALoad() {
    return during(
        () -> cache.getAll(List.of(1), keys -> Map.of(1, pending.join())),
        "loaded",
        () -> cache.getAll(List.of(1), keys -> Map.of(1, "again")));
  }

  @Yields(cuckoo = "{1=put, 2=put}", caffeine = "{1=loaded, 2=unasked}")
  Object aBulkLoadReplacesNoValue() {
    cache.put(2, "put");
    var unused =
        cache.getAll(
            List.of(1),
            keys -> {
              cache.put(1, "put");
              return Map.of(1, "loaded", 2, "unasked");
            });
    return new TreeMap<>(cache.asMap());
  }

  @Yields(cuckoo = "{}", caffeine = "NullPointerException")
  Object aNullFromABulkLoaderIsSkipped() {
    return cache.getAll(List.of(1), keys -> Collections.singletonMap(1, null));
  }

  // Statistics

  @Yields(
      cuckoo = "0 hits, 2 misses, 1 loaded, 0 failed",
      caffeine = "1 hits, 1 misses, 1 loaded, 0 failed")
  String aWaiterCountsAsAMiss() {
    duringALoad("loaded", () -> cache.get(1, key -> "second"));
    return counts(cache.stats());
  }

  @Yields(
      cuckoo = "0 hits, 1 misses, 1 loaded, 0 failed",
      caffeine = "0 hits, 1 misses, 0 loaded, 1 failed")
  String anEmptyBulkLoadIsASuccess() {
    var unused = cache.getAll(List.of(1), keys -> Map.of());
    return counts(cache.stats());
  }

  @Yields(cuckoo = "0", caffeine = "3")
  long computeAndMergeAreNoLoads() {
    cache.asMap().compute(1, (key, value) -> "one");
    cache.asMap().computeIfPresent(1, (key, value) -> "two");
    cache.asMap().merge(1, "three", String::concat);
    return cache.stats().loadCount();
  }

  @Yields(cuckoo = "true", caffeine = "false")
  boolean theTickerTimesLoads() {
    var unused =
        cache.get(
            1,
            key -> {
              rig.advanceMinutes(10);
              return "one";
            });
    return cache.stats().totalLoadTime() == MINUTES.toNanos(10);
  }

  // The map view

  @Yields(cuckoo = "NullPointerException", caffeine = "false")
  boolean removeAllRefusesANullElement() {
    cache.putAll(Map.of(1, "one", 2, "two", 3, "three"));
    return cache.asMap().keySet().removeAll(Collections.singleton(null));
  }

  @Yields(cuckoo = "at once false {}", caffeine = "at once false {1=loaded}")
  String aRemovalByValueSupersedesALoad() {
    Supplier<?> removal = () -> cache.asMap().values().removeIf("other"::equals);
    return duringALoad("loaded", removal) + " " + cache.asMap();
  }

  // Removal

  @Yields(cuckoo = "10", caffeine = "20")
  long aWriteEvictsBeforeItReturns() {
    CuckooCache<Integer, String> bounded = rig.builder().maximumSize(10).build();
    IntStream.range(0, 20).forEach(key -> bounded.put(key, "value"));
    return bounded.estimatedSize();
  }

  @Yields(cuckoo = "true", caffeine = "false")
  boolean withoutAnExecutorTheListenerRunsOnTheCaller() {
    CompletableFuture<Thread> thread = new CompletableFuture<>();
    CuckooCache<Integer, String> listened =
        CuckooCache.builder()
            .removalListener((key, value, cause) -> thread.complete(Thread.currentThread()))
            .build();
    listened.put(1, "one");
    listened.invalidate(1);
    await(thread::isDone);
    return thread.join() == Thread.currentThread();
  }

  @Yields(cuckoo = "0", caffeine = "1")
  long cleanUpIsExact() {
    CuckooCache<Integer, String> timed =
        rig.builder().expireAfter(Expiry.creating((key, value) -> Duration.ofMillis(1))).build();
    timed.put(1, "one");
    timed.cleanUp();
    rig.advance(Duration.ofMillis(2));
    timed.cleanUp();
    return timed.estimatedSize();
  }

  @Yields(cuckoo = "292", caffeine = "146")
  long theLongestLifetimeInYears() {
    CuckooCache<Integer, String> timed =
        rig.builder()
            .expireAfter(Expiry.creating((key, value) -> Duration.ofDays(200_000)))
            .build();
    timed.put(1, "one");
    return timed.policy().expireVariably().orElseThrow().getExpiresAfter(1, DAYS).orElseThrow()
        / 365;
  }

  // Futures

  @Yields(cuckoo = "at once null", caffeine = "waited loaded")
  String theSynchronousMapDoesNotWaitForAFuture() {
    futures.put(1, pending);
    return during(() -> null, "loaded", () -> futures.synchronous().asMap().putIfAbsent(1, "put"));
  }

  @Yields(cuckoo = "one []", caffeine = "one [1=one EXPLICIT]")
  String aValueThatCannotBeWeighedIsNotHeard() {
    AsyncCuckooCache<Integer, String> weighted =
        rig.builder().maximumWeight(10).weigher((key, value) -> -1).buildAsync();
    CompletableFuture<String> future = weighted.get(1, (key, executor) -> pending);
    pending.complete("one");
    return future.exceptionally(failure -> "failure").join() + " " + rig.heard();
  }

  @Yields(cuckoo = "failure", caffeine = "one")
  String aValueThatCannotBeWeighedFailsTheCachesOwnFuture() {
    AsyncCuckooCache<Integer, String> weighted =
        rig.builder().maximumWeight(10).weigher((key, value) -> -1).buildAsync();
    CompletableFuture<String> future = weighted.get(1, key -> "one");
    rig.runTasks();
    return future.exceptionally(failure -> "failure").join();
  }

  @Yields(cuckoo = "{1=put}", caffeine = "{1=unasked}")
  Object anAsynchronousBulkLoadReplacesNoValue() {
    futures.put(1, completedFuture("put"));
    var unused = futures.getAll(List.of(2), keys -> Map.of(1, "unasked"));
    rig.runTasks();
    return futures.synchronous().asMap();
  }

  @Yields(cuckoo = "own", caffeine = "null")
  String aKeyThatABulkLoadLeftOutIsLoadedByItsWaiter() {
    var unused = futures.getAll(List.of(1), keys -> Map.of());
    CompletableFuture<String> waiter = futures.get(1, key -> "own");
    rig.runTasks();
    return waiter.join();
  }

  // The builder

  @Yields(cuckoo = "IllegalStateException", caffeine = "false")
  boolean aWeigherNeedsAMaximumWeightInTheTextToo() {
    return CuckooCache.builder("")
        .weigher((key, value) -> 1)
        .build()
        .policy()
        .eviction()
        .isPresent();
  }

  @Yields(cuckoo = "true", caffeine = "IllegalStateException")
  boolean recordStatsMayBeRepeated() {
    return rig.builder().recordStats().build().policy().isRecordingStats();
  }
}
