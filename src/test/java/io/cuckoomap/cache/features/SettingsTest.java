package io.cuckoomap.cache.features;

import static io.cuckoomap.cache.features.Rig.MINUTE;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.cache.CuckooCache;
import io.cuckoomap.cache.Expiry;
import io.cuckoomap.cache.Policy;
import io.cuckoomap.cache.Scheduler;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Settings as text, and settings that contradict each other. */
class SettingsTest {
  private static final Expiry<Object, Object> EXPIRY = Expiry.creating((key, value) -> MINUTE);

  private static Policy<Object, Object> policyOf(String specification) {
    return CuckooCache.builder(specification).<Object, Object>build(key -> key).policy();
  }

  private static void assertRefused(
      Class<? extends RuntimeException> type, Executable call, String... names) {
    String message = assertThrows(type, call).getMessage();
    for (String name : names) {
      assertTrue(message.contains(name), message);
    }
  }

  @Test
  void everySettingIsRead() {
    Policy<Object, Object> policy =
        policyOf(
            " initialCapacity=16,maximumSize = 1_500 , expireAfterWrite=10m,,\n"
                + "expireAfterAccess=PT2M, refreshAfterWrite=30s, recordStats,");
    assertEquals(1500, policy.eviction().orElseThrow().getMaximum());
    assertEquals(10, policy.expireAfterWrite().orElseThrow().getExpiresAfter(MINUTES));
    assertEquals(2, policy.expireAfterAccess().orElseThrow().getExpiresAfter(MINUTES));
    assertEquals(30, policy.refreshAfterWrite().orElseThrow().getRefreshesAfter(SECONDS));
    assertTrue(policy.isRecordingStats());
  }

  @Test
  void anEmptySpecificationSetsNothing() {
    assertEquals(Optional.empty(), policyOf("").eviction());
    assertFalse(policyOf(" , ").isRecordingStats());
  }

  @Test
  void codeMayAddToTheText() {
    CuckooCache<Integer, String> cache =
        CuckooCache.builder("maximumWeight=9")
            .weigher((Integer key, String value) -> value.length())
            .build();
    cache.put(1, "one");
    assertEquals(OptionalLong.of(3), cache.policy().eviction().orElseThrow().weightedSize());
  }

  @ParameterizedTest
  @CsvSource({
    "0s, PT0S",
    "45S, PT45S",
    "10m, PT10M",
    "10M, PT10M",
    "3h, PT3H",
    "2D, PT48H",
    "1_000s, PT1000S",
    "+5s, PT5S",
    "PT0.25S, PT0.25S",
    "p1dt2h, PT26H",
    "9223372036854775807d, P106653D",
    "P200000D, P106653D"
  })
  void bothSpellingsOfADurationAreRead(String text, Duration expected) {
    assertEquals(
        expected,
        policyOf("expireAfterWrite=" + text).expireAfterWrite().orElseThrow().getExpiresAfter());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "maximumsize=1",
        "colour",
        "weakKeys",
        "weakValues",
        "softValues",
        "recordStats=true",
        "recordStats=",
        "maximumSize",
        "maximumSize=",
        "maximumSize=ten",
        "maximumSize=-1",
        "maximumSize=1=2",
        "maximumSize=_1",
        "maximumSize=1_",
        "maximumSize=1 000",
        "maximumSize=9223372036854775808",
        "initialCapacity=2147483648",
        "initialCapacity=-1",
        "expireAfterWrite=10",
        "expireAfterWrite=m",
        "expireAfterWrite=10ms",
        "expireAfterWrite=1.5h",
        "expireAfterWrite=-1s",
        "expireAfterAccess=-PT1S",
        "expireAfterAccess=P1Y",
        "refreshAfterWrite=0s",
        "recordStats,recordStats",
        "maximumSize=1,maximumSize=1",
        "maximumWeight=1,maximumSize=1"
      })
  void aFaultySettingIsRefusedByName(String setting) {
    assertRefused(
        IllegalArgumentException.class,
        () -> CuckooCache.builder(setting),
        setting.replaceAll("[=,].*", ""));
  }

  @Test
  void theInitialCapacityIsNoBound() {
    CuckooCache<Integer, Integer> cache = CuckooCache.builder().initialCapacity(1).build();
    IntStream.range(0, 1000).forEach(key -> cache.put(key, key));
    assertEquals(1000, cache.estimatedSize());
  }

  @Test
  void contradictorySettingsAreRefusedByName() {
    Class<IllegalStateException> type = IllegalStateException.class;
    Supplier<CuckooCache.Builder<Object, Object>> variable =
        () -> CuckooCache.builder().expireAfter(EXPIRY);
    assertRefused(type, () -> variable.get().expireAfterWrite(MINUTE).build(), "expireAfterWrite");
    assertRefused(type, () -> variable.get().expireAfterAccess(MINUTE).build(), "AfterAccess");
    for (String fixed : List.of("expireAfterWrite", "expireAfterAccess")) {
      assertRefused(
          type, () -> CuckooCache.builder(fixed + "=1m").expireAfter(EXPIRY).build(), fixed);
    }
    CuckooCache.Builder<Object, Object> refreshing = CuckooCache.builder("refreshAfterWrite=1m");
    assertRefused(type, refreshing::build, "refreshAfterWrite");
    assertRefused(type, refreshing::buildAsync, "refreshAfterWrite");
    CuckooCache.Builder<Object, Object> weighted = CuckooCache.builder("maximumWeight=1");
    assertRefused(type, () -> weighted.build(new Source()), "maximumWeight", "weigher");
    assertRefused(type, () -> weighted.buildAsync(new Source()), "maximumWeight", "weigher");
    assertRefused(type, weighted::buildAsync, "maximumWeight", "weigher");
  }

  @Test
  void repeatedSettingsAreRefusedByName() {
    Map<String, Consumer<CuckooCache.Builder<Object, Object>>> settings =
        Map.of(
            "executor", builder -> builder.executor(Runnable::run),
            "scheduler", builder -> builder.scheduler(Scheduler.disabledScheduler()),
            "expireAfter", builder -> builder.expireAfter(EXPIRY),
            "refreshAfterWrite", builder -> builder.refreshAfterWrite(MINUTE),
            "initialCapacity", builder -> builder.initialCapacity(1));
    settings.forEach(
        (name, setting) -> {
          CuckooCache.Builder<Object, Object> builder = CuckooCache.builder();
          setting.accept(builder);
          assertRefused(IllegalStateException.class, () -> setting.accept(builder), name);
        });
  }

  @Test
  void nullsAreRefused() {
    CuckooCache.Builder<Object, Object> builder = CuckooCache.builder();
    assertThrows(NullPointerException.class, () -> builder.executor(null));
    assertThrows(NullPointerException.class, () -> builder.scheduler(null));
    assertThrows(NullPointerException.class, () -> builder.expireAfter(null));
    assertThrows(NullPointerException.class, () -> builder.refreshAfterWrite(null));
    assertThrows(NullPointerException.class, () -> builder.build(null));
    assertThrows(NullPointerException.class, () -> builder.buildAsync((Source) null));
    assertThrows(NullPointerException.class, () -> CuckooCache.builder((String) null));
  }
}
