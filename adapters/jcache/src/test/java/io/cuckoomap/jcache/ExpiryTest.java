package io.cuckoomap.jcache;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import javax.cache.Cache;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.expiry.AccessedExpiryPolicy;
import javax.cache.expiry.CreatedExpiryPolicy;
import javax.cache.expiry.Duration;
import javax.cache.expiry.ExpiryPolicy;
import javax.cache.expiry.ModifiedExpiryPolicy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExpiryTest extends Fixture {
  private static final Duration TEN_SECONDS = new Duration(SECONDS, 10);

  private final List<String> events = new CopyOnWriteArrayList<>();

  /** Gives one answer to all three questions. */
  private record Answering(Supplier<Duration> answer) implements ExpiryPolicy {
    @Override
    public Duration getExpiryForCreation() {
      return answer.get();
    }

    @Override
    public Duration getExpiryForAccess() {
      return answer.get();
    }

    @Override
    public Duration getExpiryForUpdate() {
      return answer.get();
    }
  }

  private CuckooJCache<Integer, String> expiring(ExpiryPolicy policy) {
    return create(this.<Integer, String>config().setExpiryPolicyFactory(() -> policy));
  }

  @Test
  void anIdleCacheReclaimsAndReportsExpiredEntries() {
    CuckooJCache<Integer, String> cache =
        create(
            new MutableConfiguration<Integer, String>()
                .setExpiryPolicyFactory(
                    CreatedExpiryPolicy.factoryOf(new Duration(MILLISECONDS, 50)))
                .addCacheEntryListenerConfiguration(Listener.notingIn(events)));

    cache.put(1, "a");

    until(() -> events.size() == 2);
    assertEquals(List.of("CREATED 1=a", "EXPIRED 1=a"), events);
    assertEquals(0, cache.estimatedSize());
  }

  @Test
  void entriesAreReclaimedWithoutBeingReadAndAreNotCountedAsEvictions() throws Exception {
    CuckooJCache<Integer, String> cache = expiring(new CreatedExpiryPolicy(TEN_SECONDS));
    manager.enableStatistics(cache.getName(), true);
    for (int key = 0; key < 1000; key++) {
      cache.put(key, "old");
    }
    advanceSeconds(6);
    cache.put(-1, "young");
    cache.registerCacheEntryListener(Listener.notingIn(events));
    advanceSeconds(6);

    cache.cleanUp();

    assertEquals(1, cache.estimatedSize());
    assertEquals(1000, events.stream().filter(e -> e.matches("EXPIRED .*=old")).distinct().count());
    assertEquals(1000, events.size());
    assertEquals(0, statistics(cache).getCacheEvictions() + statistics(cache).getCacheRemovals());
  }

  @Test
  void aPutOverAnExpiredEntryIsAnExpiryAndThenACreation() {
    Cache<Integer, String> cache = expiring(new CreatedExpiryPolicy(TEN_SECONDS));
    cache.registerCacheEntryListener(Listener.notingIn(events));

    cache.put(1, "a");
    advanceSeconds(9);
    cache.put(1, "b");
    advanceSeconds(1);
    cache.put(1, "c");

    assertEquals(List.of("CREATED 1=a", "UPDATED 1=b", "EXPIRED 1=b", "CREATED 1=c"), events);
  }

  @ParameterizedTest
  @ValueSource(strings = {"get", "iterate", "invoke", "replace", "remove"})
  void anAccessExtendsTheLifetimeAndAnUpdateKeepsTheExtension(String how) {
    Cache<Integer, String> cache = expiring(new AccessedExpiryPolicy(TEN_SECONDS));
    cache.put(1, "a");
    advanceSeconds(9);
    switch (how) {
      case "get" -> cache.get(1);
      case "iterate" -> cache.iterator().next();
      case "invoke" -> cache.invoke(1, (entry, arguments) -> entry.getValue());
      case "replace" -> cache.replace(1, "other", "b");
      default -> cache.remove(1, "other");
    }
    advanceSeconds(5);
    assertTrue(cache.replace(1, "c"));

    advanceSeconds(4);
    assertTrue(cache.containsKey(1));
    advanceSeconds(1);
    assertFalse(cache.containsKey(1));
  }

  @Test
  void anOperationThatChangesNothingIsNoUpdate() {
    Cache<Integer, String> cache = expiring(new ModifiedExpiryPolicy(TEN_SECONDS));
    cache.put(1, "a");
    advanceSeconds(9);

    cache.putIfAbsent(1, "b");
    cache.replace(1, "other", "b");
    cache.invoke(1, (entry, arguments) -> entry.exists());

    advanceSeconds(1);
    assertFalse(cache.containsKey(1));
  }

  @Test
  void aPlainPutKeepsOrRenewsTheDeadlineAsThePolicySays() {
    Cache<Integer, String> keeping = expiring(new CreatedExpiryPolicy(TEN_SECONDS));
    Cache<Integer, String> renewing = expiring(new ModifiedExpiryPolicy(TEN_SECONDS));
    for (String value : List.of("a", "b")) {
      keeping.put(1, value);
      renewing.put(1, value);
      advanceSeconds(5);
    }

    assertFalse(keeping.containsKey(1));
    assertEquals("b", renewing.get(1));
  }

  @Test
  void anEntryThatIsExpiredFromTheStartIsNeverHeardOf() {
    CuckooJCache<Integer, String> cache = expiring(new CreatedExpiryPolicy(Duration.ZERO));
    cache.put(1, "before the listener");
    cache.registerCacheEntryListener(Listener.notingIn(events));
    cache.put(2, "after the listener");

    cache.cleanUp();

    assertEquals(0, cache.estimatedSize());
    assertEquals(List.of(), events);
  }

  @Test
  void theLongestLifetimesDoNotOverflow() {
    for (Duration lifetime : List.of(Duration.ETERNAL, new Duration(DAYS, Long.MAX_VALUE))) {
      Cache<Integer, String> cache = expiring(new Answering(() -> lifetime));
      cache.put(1, "a");
      advanceSeconds(DAYS.toSeconds(36_500));
      assertEquals("a", cache.get(1));
    }
  }

  @Test
  void aFailingPolicyStoresNothingNewAndKeepsDeadlines() {
    int[] divisor = {1};
    Cache<Integer, String> cache =
        expiring(new Answering(() -> new Duration(SECONDS, 10 / divisor[0])));
    cache.put(1, "a");
    advanceSeconds(9);
    divisor[0] = 0;

    cache.put(1, "b");
    cache.put(2, "b");

    assertEquals("b", cache.get(1));
    assertFalse(cache.containsKey(2));
    advanceSeconds(1);
    assertFalse(cache.containsKey(1));
  }
}
