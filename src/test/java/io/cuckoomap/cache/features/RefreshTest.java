package io.cuckoomap.cache.features;

import static io.cuckoomap.cache.features.Rig.MINUTE;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import io.cuckoomap.cache.AsyncLoadingCuckooCache;
import io.cuckoomap.cache.CuckooCache;
import io.cuckoomap.cache.LoadingCuckooCache;
import io.cuckoomap.cache.Policy;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** {@code refreshAfterWrite}. */
class RefreshTest {
  /** Each way to read key 1 that counts as a use of it. */
  enum Read {
    GET,
    GET_WITH_FUNCTION,
    GET_IF_PRESENT,
    GET_ALL,
    GET_ALL_PRESENT,
    MAP_GET,
    COMPUTE_IF_ABSENT;

    String from(LoadingCuckooCache<Integer, String> cache) {
      return switch (this) {
        case GET -> cache.get(1);
        case GET_WITH_FUNCTION -> cache.get(1, key -> "missed");
        case GET_IF_PRESENT -> cache.getIfPresent(1);
        case GET_ALL -> cache.getAll(List.of(1)).get(1);
        case GET_ALL_PRESENT -> cache.getAllPresent(List.of(1)).get(1);
        case MAP_GET -> cache.asMap().get(1);
        case COMPUTE_IF_ABSENT -> cache.asMap().computeIfAbsent(1, key -> "missed");
      };
    }
  }

  @RegisterExtension final Log log = new Log();
  private final Rig rig = new Rig();
  private final Source source = new Source();

  /** Returns a cache in which key 1 has the value "old", which is due for a refresh. */
  private LoadingCuckooCache<Integer, String> stale(CuckooCache.Builder<Object, Object> builder) {
    return stale(builder.refreshAfterWrite(MINUTE).build(source));
  }

  private LoadingCuckooCache<Integer, String> stale(LoadingCuckooCache<Integer, String> cache) {
    cache.put(1, "old");
    rig.advanceMinutes(2);
    return cache;
  }

  @ParameterizedTest
  @EnumSource
  void theFirstLateReadStartsOneReloadAndNoReadWaits(Read read) {
    for (LoadingCuckooCache<Integer, String> cache :
        List.of(
            stale(rig.builder()),
            stale(rig.builder().refreshAfterWrite(MINUTE).buildAsync(source).synchronous()))) {
      source.calls.clear();
      for (int i = 0; i < 3; i++) {
        assertEquals("old", read.from(cache));
      }
      assertEquals(List.of(), source.calls);
      assertEquals(List.of("1=old REPLACED"), rig.heard());
      assertEquals("v1", read.from(cache));
      rig.runTasks();
      assertEquals(List.of("reload 1 old"), source.calls);
      assertEquals(0, cache.stats().missCount());
      assertEquals(1, cache.stats().loadSuccessCount());
    }
  }

  @Test
  void aReadOfAFutureStartsTheReloadToo() {
    AsyncLoadingCuckooCache<Integer, String> cache =
        rig.builder().refreshAfterWrite(MINUTE).buildAsync(source);
    stale(cache.synchronous());
    assertEquals("old", cache.get(1).getNow(null));
    assertEquals("old", cache.getIfPresent(1).getNow(null));
    rig.runTasks();
    assertEquals("v1", cache.get(1).getNow(null));
    assertEquals(List.of("reload 1 old"), source.calls);
  }

  @Test
  void nothingIsReloadedEarlyOrUnread() {
    LoadingCuckooCache<Integer, String> cache =
        rig.builder().refreshAfterWrite(MINUTE).build(source);
    cache.put(1, "old");
    rig.advance(Duration.ofSeconds(59));
    assertEquals("old", cache.get(1));
    rig.advanceMinutes(100);
    assertTrue(cache.asMap().containsKey(1));
    assertEquals("old", cache.policy().getIfPresentQuietly(1));
    assertEquals(List.of("old"), List.copyOf(cache.asMap().values()));
    cache.cleanUp();
    rig.runTasks();
    assertEquals(List.of(), source.calls);
  }

  @Test
  void readersThatRaceStartOneReloadForEachKey() {
    LoadingCuckooCache<Integer, String> cache = stale(rig.builder());
    IntStream.range(0, 2000).forEach(key -> cache.put(key, "old"));
    rig.advanceMinutes(2);
    IntStream.range(0, 4)
        .parallel()
        .forEach(i -> IntStream.range(0, 2000).forEach(key -> assertEquals("old", cache.get(key))));
    rig.runTasks();
    assertEquals(2000, source.calls.size());
    assertEquals(2000, Set.copyOf(source.calls).size());
  }

  @Test
  void aReloadThatEndsAtOnceGivesItsReaderTheNewValue() {
    assertEquals("v1", stale(rig.builder(Runnable::run)).get(1));
  }

  @Test
  void ageAndLifetimeStartAnewWhenTheReloadEnds() {
    LoadingCuckooCache<Integer, String> cache =
        stale(rig.builder().expireAfterWrite(Duration.ofMinutes(10)));
    source.answer = () -> "old";
    assertEquals("old", cache.get(1));
    rig.advanceMinutes(7);
    assertEquals(List.of(), rig.heard(), "The same object again is no removal");
    rig.advance(Duration.ofSeconds(59));
    assertEquals("old", cache.get(1));
    rig.runTasks();
    assertEquals(1, source.calls.size());
    rig.advanceMinutes(9);
    assertEquals("old", cache.policy().getIfPresentQuietly(1));
    rig.advanceMinutes(1);
    assertNull(cache.getIfPresent(1));
  }

  @Test
  void aFailedReloadIsLoggedAndTheNextReadTriesAgain() {
    LoadingCuckooCache<Integer, String> cache = stale(rig.builder());
    for (Throwable failure : List.of(new IOException(), new LinkageError())) {
      source.failWith(failure);
      assertEquals("old", cache.get(1));
      assertEquals(List.of(), rig.heard());
      assertTrue(log.has(failure));
    }
    assertEquals(2, cache.stats().loadFailureCount());
    source.answer = () -> "new";
    assertEquals("old", cache.get(1));
    rig.runTasks();
    assertEquals("new", cache.get(1));
  }

  @Test
  void aFailedReloadDoesNotExtendTheLifetime() {
    LoadingCuckooCache<Integer, String> cache =
        stale(rig.builder().expireAfterWrite(Duration.ofMinutes(3)));
    source.failWith(new IOException());
    assertEquals("old", cache.get(1));
    rig.runTasks();
    rig.advanceMinutes(1);
    assertNull(cache.getIfPresent(1));
  }

  @Test
  void aReloadOfNullRemovesTheEntry() {
    LoadingCuckooCache<Integer, String> cache = stale(rig.builder());
    source.answer = () -> null;
    assertEquals("old", cache.get(1));
    assertEquals(List.of("1=old EXPLICIT"), rig.heard());
    assertNull(cache.getIfPresent(1));
    assertEquals(0, cache.estimatedSize());
  }

  @TestFactory
  Stream<DynamicTest> aChangeDuringTheReloadWins() {
    Map<String, Consumer<CuckooCache<Integer, String>>> changes = new TreeMap<>();
    changes.put("put", cache -> cache.put(1, "written"));
    changes.put("put of the same value", cache -> cache.put(1, "old"));
    changes.put("replace", cache -> cache.asMap().replace(1, "old", "written"));
    changes.put("merge", cache -> cache.asMap().merge(1, "!", String::concat));
    changes.put("replaceAll", cache -> cache.asMap().replaceAll((key, value) -> "written"));
    changes.put("invalidate", cache -> cache.invalidate(1));
    changes.put("invalidateAll", cache -> cache.invalidateAll());
    changes.put("removeIf", cache -> cache.asMap().values().removeIf(value -> true));
    changes.put("retainAll", cache -> cache.asMap().keySet().retainAll(Set.of()));
    changes.put("eviction", RefreshTest::evictAll);
    changes.put(
        "invalidate and put back",
        cache -> {
          cache.invalidate(1);
          cache.put(1, "old");
        });
    return DynamicTest.stream(
        changes.keySet().stream(),
        name -> name,
        name -> {
          for (String reloaded : Arrays.asList("reloaded", null)) {
            LoadingCuckooCache<Integer, String> cache = stale(rig.builder().maximumSize(10));
            source.answer = () -> reloaded;
            assertEquals("old", cache.get(1));
            changes.get(name).accept(cache);
            Map<Integer, String> changed = Map.copyOf(cache.asMap());
            rig.runTasks();
            assertEquals(changed, Map.copyOf(cache.asMap()));
            assertEquals(changed.size(), cache.estimatedSize());
          }
        });
  }

  private static void evictAll(CuckooCache<Integer, String> cache) {
    cache.policy().eviction().orElseThrow().setMaximum(0);
    cache.cleanUp();
    assertEquals(0, cache.estimatedSize());
    cache.policy().eviction().orElseThrow().setMaximum(10);
  }

  @Test
  void aWriteThatChangesNothingLetsTheReloadIn() {
    LoadingCuckooCache<Integer, String> cache = stale(rig.builder());
    assertEquals("old", cache.get(1));
    assertEquals("old", cache.asMap().putIfAbsent(1, "other"));
    assertFalse(cache.asMap().replace(1, "wrong", "other"));
    assertFalse(cache.asMap().remove(1, "wrong"));
    rig.runTasks();
    assertEquals("v1", cache.get(1));
  }

  @Test
  void theListenerHearsOfAReloadedValueThatLost() {
    LoadingCuckooCache<Integer, String> cache = stale(rig.builder());
    assertEquals("old", cache.get(1));
    cache.put(1, "written");
    assertEquals(Set.of("1=old REPLACED", "1=v1 REPLACED"), Set.copyOf(rig.heard()));
    rig.advanceMinutes(2);
    assertEquals("written", cache.get(1));
    cache.invalidate(1);
    assertEquals(Set.of("1=written EXPLICIT", "1=v2 EXPLICIT"), Set.copyOf(rig.heard()));
  }

  @Test
  void aValueExpiresEvenWhileItIsBeingReloaded() {
    LoadingCuckooCache<Integer, String> cache =
        stale(rig.builder().expireAfterWrite(Duration.ofMinutes(3)));
    assertEquals("old", cache.get(1));
    rig.advanceMinutes(1);
    assertEquals("v1", cache.get(1));
    assertTrue(rig.heard().contains("1=old EXPIRED"));
    assertEquals("v1", cache.get(1));
  }

  @Test
  void aReloadedValueIsWeighedAndMayEvict() {
    LoadingCuckooCache<Integer, String> cache =
        stale(
            rig.builder()
                .maximumWeight(10)
                .weigher((Integer key, String value) -> value.length())
                .refreshAfterWrite(MINUTE)
                .build(source));
    Policy.Eviction<Integer, String> bound = cache.policy().eviction().orElseThrow();
    source.answer = () -> "7 chars";
    assertEquals("old", cache.get(1));
    assertEquals(OptionalLong.of(3), bound.weightedSize());
    rig.runTasks();
    assertEquals(OptionalLong.of(7), bound.weightedSize());
    source.answer = () -> "far too heavy";
    rig.advanceMinutes(2);
    assertEquals("7 chars", cache.get(1));
    assertTrue(rig.heard().contains("1=far too heavy SIZE"));
    assertEquals(OptionalLong.of(0), bound.weightedSize());
  }

  @Test
  void reloadsSurviveTheGrowthOfTheTableAndCollidingKeys() {
    LoadingCuckooCache<Long, String> cache =
        rig.builder().refreshAfterWrite(MINUTE).build(key -> "new");
    // A Long whose halves are equal has the hash code 0.
    List<Long> keys = IntStream.range(1, 200).mapToObj(i -> i % 2 * ((long) i << 32) + i).toList();
    keys.forEach(key -> cache.put(key, "old"));
    rig.advanceMinutes(2);
    keys.forEach(key -> assertEquals("old", cache.get(key)));
    IntStream.range(1000, 20_000).forEach(i -> cache.put((long) i, "filler"));
    assertEquals(keys.size(), rig.heard().size());
    keys.forEach(key -> assertEquals("new", cache.get(key)));
  }

  @Test
  void aRejectedReloadLosesNothing() {
    LoadingCuckooCache<Integer, String> cache = stale(rig.builder());
    rig.rejecting = true;
    assertEquals("old", cache.get(1));
    assertEquals("old", cache.get(1));
    assertTrue(log.has(RejectedExecutionException.class));
    rig.rejecting = false;
    assertEquals("old", cache.get(1));
    assertEquals(List.of("1=old REPLACED"), rig.heard());
    assertEquals("v1", cache.get(1));
  }

  @Test
  void anOverriddenAsyncReloadIsUsedAndMayMisbehave() {
    List<Supplier<CompletableFuture<String>>> answers =
        new ArrayList<>(
            List.of(() -> null, () -> fail("Thrown by the loader"), () -> completedFuture("new")));
    LoadingCuckooCache<Integer, String> cache =
        stale(
            rig.builder()
                .refreshAfterWrite(MINUTE)
                .build(
                    new Source() {
                      @Override
                      public CompletableFuture<String> asyncReload(
                          Integer key, String oldValue, Executor executor) {
                        assertSame(rig, executor);
                        return answers.remove(0).get();
                      }
                    }));
    assertEquals("old", cache.get(1));
    assertEquals("old", cache.get(1));
    assertEquals("new", cache.get(1));
    assertTrue(log.has(NullPointerException.class) && log.has(AssertionError.class));
  }
}
