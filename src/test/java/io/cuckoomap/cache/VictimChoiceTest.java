package io.cuckoomap.cache;

import static io.cuckoomap.cache.Setup.NONE;
import static io.cuckoomap.cache.Setup.SCALE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Hot keys stay, whatever the weights, hash codes and timing of the keys that pass through. */
class VictimChoiceTest {
  @ParameterizedTest
  @CsvSource({"PLAIN, 2000", "PLAIN, 200", "VARIABLE, 2000", "ASYNC, 2000", "COLLIDING, 2000"})
  void heavyOneOffsDoNotFlushLightHotKeys(Setup setup, int period) {
    int heavy = 2000 * SCALE;
    CuckooCache<Object, Integer> cache =
        weighted(setup, 20_000L * SCALE, key -> key instanceof String ? heavy : 1);
    double misses = hotMisses(cache, setup, 14_000 * SCALE, period * SCALE, String::valueOf);
    assertTrue(misses < 0.05, "missed " + misses);
  }

  @ParameterizedTest
  @EnumSource(names = {"PLAIN", "WEIGHTED", "ASYNC"})
  void oneOffsWithOneHashCodeDoNoMoreHarmThanOthers(Setup setup) {
    int hot = 2500 * SCALE;
    double[] misses = new double[2];
    for (int i = 0; i < 2; i++) {
      IntFunction<Object> oneOff = i == 0 ? String::valueOf : VictimChoiceTest::collidingString;
      CuckooCache<Object, Integer> cache = setup.build(2L * hot, NONE, () -> 0);
      // Full from the start, so that each one-off evicts.
      for (int id = 0; id < 2 * hot; id++) {
        cache.put(oneOff.apply(~id), id);
      }
      misses[i] = hotMisses(cache, setup, hot, 10, oneOff);
    }
    assertTrue(misses[1] < misses[0] + 0.01, "missed " + misses[1] + ", not " + misses[0]);
  }

  @ParameterizedTest
  @EnumSource
  void keysThatWereHitWhileNothingWasInsertedSurviveAScan(Setup setup) {
    int room = 5000 * SCALE;
    CuckooCache<Object, Integer> cache = setup.build(room, 100, () -> 0);
    setup.fill(cache, 0, room);
    int first = room / 2;
    int hot = room / 10;
    for (int hit = 0; hit < 50 * hot; hit++) {
      assertEquals(first + hit % hot, cache.getIfPresent(setup.key(first + hit % hot)));
    }
    setup.fill(cache, room, 3 * room);
    int lost = hot - setup.present(cache, first, first + hot);
    assertTrue(lost < 0.02 * hot, "lost " + lost + " of " + hot);
  }

  @ParameterizedTest
  @ValueSource(ints = {1000, 10_000, 50_000})
  void weightlessEntriesLeaveTheHitRateOfTheRestAlone(int weightless) {
    double[] misses = new double[2];
    for (int i = 0; i < 2; i++) {
      CuckooCache<Object, Integer> cache =
          weighted(Setup.PLAIN, 1000L * SCALE, key -> key instanceof Long ? 0 : 1);
      for (long id = 0; id < (long) i * weightless * SCALE; id++) {
        cache.put(~id << 20, 0);
      }
      misses[i] = hotMisses(cache, Setup.PLAIN, 500 * SCALE, 3, String::valueOf);
    }
    assertTrue(misses[1] < misses[0] + 0.02, "missed " + misses[1] + ", not " + misses[0]);
  }

  /**
   * Asks for hot keys at random, with a new key once in a period. Returns the share of the hot
   * keys' requests that miss, after a warm-up.
   */
  private static double hotMisses(
      CuckooCache<Object, Integer> cache,
      Setup setup,
      int hot,
      int period,
      IntFunction<Object> oneOff) {
    Random random = new Random(1);
    int requests = Math.max(12 * hot, 30_000 * SCALE);
    int counted = 0;
    int misses = 0;
    for (int request = 0; request < requests; request++) {
      boolean isHot = request % period != 0;
      Object key = isHot ? setup.key(random.nextInt(hot)) : oneOff.apply(request);
      boolean isMiss = cache.getIfPresent(key) == null;
      if (isMiss) {
        cache.put(key, request);
      }
      if (isHot && request >= requests / 2) {
        counted++;
        misses += isMiss ? 1 : 0;
      }
    }
    return (double) misses / counted;
  }

  private static CuckooCache<Object, Integer> weighted(
      Setup setup, long maximum, ToIntFunction<Object> weigher) {
    CuckooCache.Builder<Object, Object> builder = CuckooCache.builder().ticker(() -> 0);
    builder.maximumWeight(maximum).weigher((key, value) -> weigher.applyAsInt(key));
    return setup.build(builder, NONE, setup == Setup.VARIABLE ? 100 : NONE);
  }

  /** "Aa" and "BB" have one hash code, and so have all equally long strings of them. */
  private static String collidingString(int id) {
    StringBuilder text = new StringBuilder();
    for (int bit = 0; bit < 22; bit++) {
      text.append((id >> bit & 1) == 0 ? "Aa" : "BB");
    }
    return text.toString();
  }
}
