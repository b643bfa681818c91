package io.cuckoomap.cache.features;

import static io.cuckoomap.cache.features.Rig.MINUTE;
import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.cache.CuckooCache;
import io.cuckoomap.cache.Expiry;
import io.cuckoomap.cache.LoadingCuckooCache;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code expireAfter}. */
class VariableExpiryTest {
  private static final Duration YEAR = Duration.ofDays(365);

  private final Rig rig = new Rig();

  /** Gives each value the lifetime that it is, and notes its calls. */
  private final class Recorder implements Expiry<Integer, Long> {
    final List<String> calls = new ArrayList<>();
    Long afterRead;

    @Override
    public long expireAfterCreate(Integer key, Long value, long currentTime) {
      return note("create", currentTime, value);
    }

    @Override
    public long expireAfterUpdate(Integer key, Long value, long currentTime, long left) {
      return note("update " + Duration.ofNanos(left), currentTime, value);
    }

    @Override
    public long expireAfterRead(Integer key, Long value, long currentTime, long left) {
      return note(
          "read " + Duration.ofNanos(left), currentTime, afterRead == null ? left : afterRead);
    }

    private long note(String call, long currentTime, long lifetime) {
      assertEquals(rig.now(), currentTime);
      calls.add(call);
      return lifetime;
    }
  }

  private final Recorder expiry = new Recorder();
  private final LoadingCuckooCache<Integer, Long> cache =
      rig.builder().expireAfter(expiry).build(key -> MINUTES.toNanos(key));

  @Test
  void eachEventAsksItsMethodOnce() {
    assertEquals(MINUTES.toNanos(10), cache.get(10));
    rig.advanceMinutes(1);
    assertNotNull(cache.getIfPresent(10));
    rig.advanceMinutes(1);
    cache.put(10, MINUTES.toNanos(5));
    rig.advanceMinutes(1);
    assertTrue(cache.asMap().containsKey(10));
    assertNotNull(cache.policy().getIfPresentQuietly(10));
    CompletableFuture<Long> refreshed = cache.refresh(10);
    rig.advanceMinutes(1);
    rig.runTasks();
    assertTrue(refreshed.isDone());
    rig.advanceMinutes(1);
    cache.asMap().merge(10, MINUTE.toNanos(), Math::min);
    rig.advanceMinutes(1);
    cache.put(10, 1L);
    assertEquals(
        List.of("create", "read PT9M", "update PT8M", "update PT3M", "update PT9M", "create"),
        expiry.calls);
  }

  @ParameterizedTest
  @CsvSource({"creating, 10", "writing, 12", "accessing, 14"})
  void theFactoriesCountFromTheirEvent(String factory, int deadline) {
    BiFunction<Integer, String, Duration> tenMinutes = (key, value) -> Duration.ofMinutes(10);
    Expiry<Integer, String> made =
        switch (factory) {
          case "creating" -> Expiry.creating(tenMinutes);
          case "writing" -> Expiry.writing(tenMinutes);
          default -> Expiry.accessing(tenMinutes);
        };
    CuckooCache<Integer, String> timed = rig.builder().expireAfter(made).build();
    timed.put(1, "created");
    rig.advanceMinutes(2);
    timed.put(1, "updated");
    rig.advanceMinutes(2);
    assertEquals("updated", timed.getIfPresent(1));
    rig.advance(Duration.ofMinutes(deadline - 4).minusNanos(1));
    assertTrue(timed.asMap().containsKey(1));
    rig.advance(Duration.ofNanos(1));
    assertNull(timed.getIfPresent(1));
  }

  @Test
  void aLifetimeOfZeroOrLessEndsAtOnce() {
    for (long lifetime : new long[] {0, -1, Long.MIN_VALUE}) {
      assertEquals(lifetime, cache.get(1, key -> lifetime));
      assertNull(cache.getIfPresent(1));
      rig.advanceMinutes(1);
      cache.cleanUp();
      assertEquals(List.of("1=" + lifetime + " EXPIRED"), rig.heard());
    }
  }

  @Test
  void theLongestLifetimeDoesNotOverflow() {
    CuckooCache<Integer, Long> endless =
        rig.builder()
            .expireAfter(Expiry.accessing((key, value) -> Duration.ofSeconds(Long.MAX_VALUE)))
            .build();
    for (CuckooCache<Integer, Long> subject : List.of(cache, endless)) {
      subject.put(1, Long.MAX_VALUE);
      for (int i = 0; i < 2; i++) {
        rig.advance(YEAR.multipliedBy(50));
        subject.cleanUp();
        assertNotNull(subject.getIfPresent(1));
      }
    }
  }

  @Test
  void cleanUpFollowsADeadlineThatAReadMoved() {
    cache.put(1, DAYS.toNanos(1));
    cache.put(2, MINUTE.toNanos());
    cache.cleanUp();
    expiry.afterRead = MINUTES.toNanos(10);
    assertEquals(2, cache.getAllPresent(List.of(1, 2)).size());
    rig.advanceMinutes(9);
    cache.cleanUp();
    assertEquals(2, cache.estimatedSize());
    rig.advanceMinutes(2);
    cache.cleanUp();
    assertEquals(0, cache.estimatedSize());
  }

  @Test
  void lifetimesFromNanosecondsToCenturiesMix() {
    SplittableRandom random = new SplittableRandom(1);
    long[] lifetimes =
        random.doubles(10_000, 0, 62.5).mapToLong(bits -> (long) Math.pow(2, bits)).toArray();
    for (int key = 0; key < lifetimes.length; key++) {
      cache.put(key, lifetimes[key]);
    }
    long elapsed = 0;
    for (int bits = 0; bits <= 62; bits++) {
      rig.advance(Duration.ofNanos((1L << bits) - elapsed));
      long now = 1L << bits;
      elapsed = now;
      cache.cleanUp();
      long live = Arrays.stream(lifetimes).filter(lifetime -> lifetime > now).count();
      assertEquals(live, cache.estimatedSize(), "After 2^" + bits + " ns");
      assertEquals(live, cache.asMap().values().stream().filter(value -> value > now).count());
    }
    assertEquals(lifetimes.length - cache.estimatedSize(), rig.heard().size());
  }

  @Test
  void shortLivedEntriesDoNotPileUpAmongLongLivedOnes() {
    IntStream.range(0, 10_000).forEach(key -> cache.put(key, YEAR.toNanos()));
    for (int key = 10_000; key < 60_000; key++) {
      cache.put(key, SECONDS.toNanos(10));
      rig.advance(Duration.ofSeconds(1));
      rig.runTasks();
    }
    assertTrue(cache.estimatedSize() < 10_500, "Held: " + cache.estimatedSize());
    IntStream.range(0, 10_000).forEach(key -> assertTrue(cache.asMap().containsKey(key)));
  }
}
