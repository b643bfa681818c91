package io.cuckoomap.cache.features;

import static io.cuckoomap.cache.features.Rig.MINUTE;
import static io.cuckoomap.cache.features.Rig.PATIENCE_SECONDS;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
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
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A weigher or an {@link Expiry} that throws, on each path that stores or reads a value. */
@Timeout(value = PATIENCE_SECONDS, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ThrowingCallbackTest {
  private static final String BAD = "bad";

  enum Fault {
    WEIGHER_THROWS,
    WEIGHER_THROWS_AN_ERROR,
    WEIGHT_IS_NEGATIVE,
    EXPIRY_THROWS,
    EXPIRY_THROWS_AN_ERROR,
    LIFETIME_IS_NULL
  }

  @RegisterExtension final Log log = new Log();
  private final Rig rig = new Rig();
  private final Source source = new Source();

  private static int weigh(Fault fault, String value) {
    return switch (value.equals(BAD) ? fault : Fault.LIFETIME_IS_NULL) {
      case WEIGHER_THROWS -> throw new ArithmeticException();
      case WEIGHER_THROWS_AN_ERROR -> throw new LinkageError();
      case WEIGHT_IS_NEGATIVE -> -1;
      default -> value.length();
    };
  }

  private static Duration lifetime(Fault fault, String value) {
    return switch (value.equals(BAD) ? fault : Fault.WEIGHT_IS_NEGATIVE) {
      case EXPIRY_THROWS -> throw new ArithmeticException();
      case EXPIRY_THROWS_AN_ERROR -> throw new LinkageError();
      case LIFETIME_IS_NULL -> null;
      default -> Duration.ofMinutes(10);
    };
  }

  private CuckooCache.Builder<Integer, String> builder(Fault fault) {
    source.answer = () -> BAD;
    return rig.builder(Runnable::run)
        .maximumWeight(100)
        .weigher((Integer key, String value) -> weigh(fault, value))
        .expireAfter(Expiry.writing((Integer key, String value) -> lifetime(fault, value)))
        .refreshAfterWrite(MINUTE);
  }

  /** Checks that only 1=good is there, and that loads, accounts and expiry still work. */
  private void assertWhole(LoadingCuckooCache<Integer, String> cache) {
    Policy.Eviction<Integer, String> bound = cache.policy().eviction().orElseThrow();
    assertEquals(Map.of(1, "good"), Map.copyOf(cache.asMap()));
    assertEquals(1, cache.estimatedSize());
    assertEquals(OptionalLong.of(4), bound.weightedSize());
    assertEquals(List.of(), rig.heard());

    source.answer = () -> "fine";
    assertEquals("fine", cache.refresh(1).getNow(null));
    assertEquals(Map.of(1, "fine", 2, "fine", 3, "fine"), cache.getAll(List.of(1, 2, 3)));
    rig.advanceMinutes(11);
    cache.cleanUp();
    assertEquals(4, rig.heard().size());
    assertEquals(OptionalLong.of(0), bound.weightedSize());
  }

  @ParameterizedTest
  @EnumSource
  void aWriteOrLoadThrowsAndChangesNothing(Fault fault) {
    LoadingCuckooCache<Integer, String> cache = builder(fault).build(source);
    cache.put(1, "good");
    for (Executable write :
        List.<Executable>of(
            () -> cache.put(1, BAD),
            () -> cache.put(2, BAD),
            () -> cache.get(2),
            () -> cache.getAll(List.of(2, 3)),
            () -> cache.getAll(List.of(2, 3), keys -> Map.of(2, BAD, 3, BAD)),
            () -> cache.asMap().putIfAbsent(2, BAD),
            () -> cache.asMap().replace(1, BAD),
            () -> cache.asMap().replace(1, "good", BAD),
            () -> cache.asMap().computeIfAbsent(2, key -> BAD),
            () -> cache.asMap().compute(1, (key, value) -> BAD),
            () -> cache.asMap().merge(1, BAD, (old, value) -> value))) {
      assertFalse(assertThrows(Throwable.class, write) instanceof AssertionError);
    }
    assertWhole(cache);
  }

  @ParameterizedTest
  @EnumSource
  void aReloadKeepsTheOldValue(Fault fault) {
    LoadingCuckooCache<Integer, String> cache = builder(fault).build(source);
    cache.put(1, "good");
    rig.advanceMinutes(2);
    assertEquals("good", cache.get(1));
    assertTrue(log.has(Throwable.class));
    assertTrue(cache.refresh(1).isDone());
    assertTrue(cache.refresh(2).isDone());
    assertEquals(3, source.calls.size());
    assertWhole(cache);
  }

  @ParameterizedTest
  @EnumSource
  void aFutureEndsAndIsDropped(Fault fault) {
    AsyncLoadingCuckooCache<Integer, String> cache = builder(fault).buildAsync(source);
    cache.put(1, completedFuture("good"));
    CompletableFuture<String> pending = new CompletableFuture<>();
    CompletableFuture<?> single = cache.get(2, (key, executor) -> pending);
    CompletableFuture<?> bulk =
        cache.getAll(
            List.of(3, 4), (keys, executor) -> pending.thenApply(bad -> Map.of(3, bad, 4, bad)));
    CompletableFuture<?> joined = cache.getIfPresent(4);
    cache.put(5, pending);
    pending.complete(BAD);
    assertTrue(single.isDone() && bulk.isDone() && joined.isDone());
    IntStream.rangeClosed(2, 5).forEach(key -> assertNull(cache.getIfPresent(key)));
    assertWhole(cache.synchronous());
  }

  @Test
  void aReadWhoseExpiryThrowsKeepsTheEntryAndItsDeadline() {
    AtomicBoolean broken = new AtomicBoolean();
    CuckooCache<Integer, String> cache =
        rig.builder()
            .expireAfter(Expiry.accessing((key, value) -> broken.get() ? null : MINUTE))
            .build();
    cache.put(1, "one");
    broken.set(true);
    rig.advance(Duration.ofSeconds(20));
    assertThrows(NullPointerException.class, () -> cache.getIfPresent(1));
    assertThrows(NullPointerException.class, () -> cache.get(1, key -> "loaded"));
    assertEquals(
        Optional.of(Duration.ofSeconds(40)),
        cache.policy().expireVariably().orElseThrow().getExpiresAfter(1));
    broken.set(false);
    assertEquals("one", cache.getIfPresent(1));
  }
}
