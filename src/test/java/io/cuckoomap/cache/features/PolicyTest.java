package io.cuckoomap.cache.features;

import static io.cuckoomap.cache.features.Rig.MINUTE;
import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.cache.AsyncLoadingCuckooCache;
import io.cuckoomap.cache.CuckooCache;
import io.cuckoomap.cache.Expiry;
import io.cuckoomap.cache.LoadingCuckooCache;
import io.cuckoomap.cache.Policy;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code policy()}. */
class PolicyTest {
  private final Rig rig = new Rig();
  private final Source source = new Source();

  private static List<Boolean> parts(CuckooCache<?, ?> cache) {
    Policy<?, ?> policy = cache.policy();
    return List.of(
        policy.eviction().isPresent(),
        policy.expireAfterWrite().isPresent(),
        policy.expireAfterAccess().isPresent(),
        policy.expireVariably().isPresent(),
        policy.refreshAfterWrite().isPresent(),
        policy.isRecordingStats());
  }

  @Test
  void eachPartIsPresentOnlyWithItsFeature() {
    List<CuckooCache<?, ?>> caches =
        List.of(
            CuckooCache.builder().maximumSize(1).build(),
            CuckooCache.builder().expireAfterWrite(MINUTE).build(),
            CuckooCache.builder().expireAfterAccess(MINUTE).build(),
            CuckooCache.builder().expireAfter(Expiry.creating((key, value) -> MINUTE)).build(),
            CuckooCache.builder().refreshAfterWrite(MINUTE).build(source),
            CuckooCache.builder().recordStats().buildAsync().synchronous());
    for (int i = 0; i < caches.size(); i++) {
      List<Boolean> parts = parts(caches.get(i));
      assertEquals(List.of(i, i), List.of(parts.indexOf(true), parts.lastIndexOf(true)));
    }
  }

  @Test
  void theMaximumSizeFallsAndRises() {
    CuckooCache<Integer, String> cache = rig.builder().maximumSize(500).build();
    Policy.Eviction<Integer, String> bound = cache.policy().eviction().orElseThrow();
    assertFalse(bound.isWeighted());
    assertEquals(OptionalLong.empty(), bound.weightedSize());
    assertEquals(500, bound.getMaximum());
    IntStream.range(0, 500).forEach(key -> cache.put(key, "value"));

    bound.setMaximum(100);
    assertEquals(100, bound.getMaximum());
    assertEquals(100, cache.estimatedSize());
    assertEquals(400, rig.heard().stream().filter(removal -> removal.endsWith("SIZE")).count());

    bound.setMaximum(50_000);
    IntStream.range(500, 50_400).forEach(key -> cache.put(key, "value"));
    assertEquals(List.of(), rig.heard());
    assertEquals(50_000, cache.estimatedSize());

    assertThrows(IllegalArgumentException.class, () -> bound.setMaximum(-1));
    assertEquals(50_000, bound.getMaximum());
    bound.setMaximum(10);
    assertEquals(10, cache.estimatedSize());
    bound.setMaximum(0);
    assertEquals(0, cache.estimatedSize());
  }

  @Test
  void aCacheThatWasEnlargedStillKeepsItsHotKeys() {
    CuckooCache<Integer, Integer> cache = rig.builder(Runnable::run).maximumSize(10).build();
    IntStream.range(0, 100).forEach(key -> cache.put(key, key));
    cache.policy().eviction().orElseThrow().setMaximum(5000);
    for (int time = 0; time < 50_000; time++) {
      assertNotNull(cache.get(time % 4000, key -> key));
      assertNotNull(cache.get(-1 - time, key -> key));
    }
    long hot = cache.asMap().keySet().stream().filter(key -> key >= 0).count();
    assertTrue(hot > 3000, "Hot keys kept: " + hot);
  }

  @Test
  void theWeightedSizeFollowsTheEntries() {
    CuckooCache<Integer, Integer> cache =
        rig.builder().maximumWeight(100).weigher((Integer key, Integer value) -> value).build();
    Policy.Eviction<Integer, Integer> bound = cache.policy().eviction().orElseThrow();
    assertTrue(bound.isWeighted());
    cache.putAll(Map.of(1, 10, 2, 20, 3, 0));
    cache.put(1, 60);
    assertEquals(OptionalLong.of(80), bound.weightedSize());
    bound.setMaximum(19);
    assertEquals(Map.of(3, 0), cache.asMap());
    bound.setMaximum(1000);
    cache.put(4, 1000);
    assertEquals(OptionalLong.of(1000), bound.weightedSize());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFixedLifetimeChangesForTheEntriesThatAreThere(boolean afterAccess) {
    Duration hour = Duration.ofHours(1);
    CuckooCache<Integer, String> cache =
        (afterAccess ? rig.builder().expireAfterAccess(hour) : rig.builder().expireAfterWrite(hour))
            .build();
    Policy.FixedExpiration<Integer, String> lifetime =
        (afterAccess ? cache.policy().expireAfterAccess() : cache.policy().expireAfterWrite())
            .orElseThrow();
    assertEquals(hour, lifetime.getExpiresAfter());
    cache.put(1, "one");
    rig.advanceMinutes(10);
    cache.put(2, "two");
    rig.advanceMinutes(5);

    lifetime.setExpiresAfter(12, MINUTES);
    assertEquals(720, lifetime.getExpiresAfter(SECONDS));
    assertEquals(Optional.empty(), lifetime.ageOf(1));
    assertEquals(OptionalLong.of(5), lifetime.ageOf(2, MINUTES));
    cache.cleanUp();
    assertEquals(List.of("1=one EXPIRED"), rig.heard());

    lifetime.setExpiresAfter(Duration.ofDays(1));
    rig.advanceMinutes(600);
    cache.cleanUp();
    assertEquals(Optional.of(Duration.ofMinutes(605)), lifetime.ageOf(2));
    assertThrows(IllegalArgumentException.class, () -> lifetime.setExpiresAfter(-1, SECONDS));
    assertEquals(Duration.ofDays(1), lifetime.getExpiresAfter());
    lifetime.setExpiresAfter(Duration.ofSeconds(Long.MAX_VALUE));
    assertEquals("two", cache.getIfPresent(2));
  }

  @Test
  void theAgesSinceWriteAndAccessAreApart() {
    CuckooCache<Integer, String> cache =
        rig.builder().expireAfterWrite(2, HOURS).expireAfterAccess(1, HOURS).build();
    cache.put(1, "one");
    rig.advanceMinutes(2);
    assertEquals("one", cache.getIfPresent(1));
    rig.advanceMinutes(1);
    Policy<Integer, String> policy = cache.policy();
    assertEquals(OptionalLong.of(3), policy.expireAfterWrite().orElseThrow().ageOf(1, MINUTES));
    assertEquals(OptionalLong.of(1), policy.expireAfterAccess().orElseThrow().ageOf(1, MINUTES));
  }

  @Test
  void theRefreshTimeChangesForTheEntriesThatAreThere() {
    LoadingCuckooCache<Integer, String> cache =
        rig.builder(Runnable::run).refreshAfterWrite(1, HOURS).build(source);
    Policy.FixedRefresh<Integer, String> refresh = cache.policy().refreshAfterWrite().orElseThrow();
    assertEquals(60, refresh.getRefreshesAfter(MINUTES));
    assertEquals("v1", cache.get(1));
    rig.advance(Duration.ofSeconds(150));
    assertEquals("v1", cache.get(1));
    assertEquals(OptionalLong.of(2), refresh.ageOf(1, MINUTES));
    assertEquals(Optional.empty(), refresh.ageOf(2));
    refresh.setRefreshesAfter(MINUTE);
    assertEquals("v2", cache.get(1));
    assertThrows(IllegalArgumentException.class, () -> refresh.setRefreshesAfter(0, SECONDS));
    assertEquals(MINUTE, refresh.getRefreshesAfter());
  }

  @Test
  void aLifetimeThatIsGivenOverridesTheExpiry() {
    CuckooCache<Integer, String> cache =
        rig.builder().expireAfter(Expiry.writing((key, value) -> MINUTE)).build();
    Policy.VarExpiration<Integer, String> lifetimes = cache.policy().expireVariably().orElseThrow();
    assertNull(lifetimes.put(1, "one", Duration.ofHours(1)));
    assertEquals("one", lifetimes.put(1, "uno", 2, HOURS));
    assertNull(lifetimes.putIfAbsent(2, "two", Duration.ofMinutes(10)));
    assertEquals("two", lifetimes.putIfAbsent(2, "dos", 5, HOURS));
    cache.put(3, "three");
    lifetimes.setExpiresAfter(3, 30, MINUTES);
    lifetimes.setExpiresAfter(4, MINUTE);
    rig.advanceMinutes(5);
    assertEquals(Optional.of(Duration.ofMinutes(115)), lifetimes.getExpiresAfter(1));
    assertEquals(OptionalLong.of(5), lifetimes.getExpiresAfter(2, MINUTES));
    assertEquals(OptionalLong.of(25), lifetimes.getExpiresAfter(3, MINUTES));
    assertEquals(Optional.empty(), lifetimes.getExpiresAfter(4));
    assertEquals(List.of("1=one REPLACED"), rig.heard());

    cache.put(1, "eins");
    rig.advanceMinutes(5);
    lifetimes.setExpiresAfter(1, MINUTE);
    assertEquals(Optional.empty(), lifetimes.getExpiresAfter(1), "An expired entry came back");
    assertNull(lifetimes.putIfAbsent(2, "zwei", MINUTE));
    assertEquals(Map.of(2, "zwei", 3, "three"), Map.copyOf(cache.asMap()));

    Duration negative = MINUTE.negated();
    assertThrows(IllegalArgumentException.class, () -> lifetimes.put(3, "drei", negative));
    assertThrows(IllegalArgumentException.class, () -> lifetimes.putIfAbsent(5, "five", negative));
    assertThrows(IllegalArgumentException.class, () -> lifetimes.setExpiresAfter(3, negative));
    assertThrows(NullPointerException.class, () -> lifetimes.put(3, null, MINUTE));
    assertEquals(Map.of(2, "zwei", 3, "three"), Map.copyOf(cache.asMap()));
  }

  @Test
  void aQuietLookupLeavesNoTrace() {
    AsyncLoadingCuckooCache<Integer, String> cache =
        rig.builder().expireAfterAccess(3, MINUTES).refreshAfterWrite(MINUTE).buildAsync(source);
    Policy<Integer, String> policy = cache.synchronous().policy();
    cache.synchronous().put(1, "one");
    cache.put(2, new CompletableFuture<>());
    rig.advanceMinutes(2);
    assertEquals("one", policy.getIfPresentQuietly(1));
    assertNull(policy.getIfPresentQuietly(2));
    assertNull(policy.getIfPresentQuietly(3));
    rig.runTasks();
    rig.advanceMinutes(1);
    assertNull(policy.getIfPresentQuietly(1));
    assertEquals(List.of(), source.calls);
    assertEquals(0, cache.synchronous().stats().requestCount());
  }
}
