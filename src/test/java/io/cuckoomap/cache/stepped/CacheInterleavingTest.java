package io.cuckoomap.cache.stepped;

import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.cuckoomap.verify.Explorer;
import io.cuckoomap.verify.Script;
import io.cuckoomap.verify.Trial;
import java.lang.reflect.Constructor;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Tries every schedule of each race, up to a number of preemptions. */
class CacheInterleavingTest {
  private static final Logger LOG = Logger.getLogger("io.cuckoomap.cache");

  @BeforeAll
  static void silenceFailedLoads() {
    LOG.setLevel(Level.OFF);
  }

  @AfterAll
  static void restoreLog() {
    LOG.setLevel(null);
  }

  static Stream<Race> races() {
    Pattern only = Pattern.compile(System.getProperty("verify.only", ""));
    return Races.all().filter(race -> only.matcher(race.toString()).find());
  }

  @ParameterizedTest
  @MethodSource("races")
  void everyScheduleKeepsThePromises(Race race) throws ReflectiveOperationException {
    Set<String> seen = new TreeSet<>();
    Consumer<String> judge =
        outcome ->
            seen.add(
                race.outcomes().stream()
                    .filter(each -> matches(each, outcome))
                    .findFirst()
                    .orElseGet(() -> refuse(outcome)));
    Constructor<?> scripts = Explorer.instrumented(RaceScript.class).getConstructors()[0];
    // The shortest failing schedule is the easiest to read.
    for (int preemptions = 1; preemptions <= Trial.DEPTH; preemptions++) {
      Explorer.explore(() -> newScript(scripts, race, judge), preemptions);
    }
    assertEquals(new TreeSet<>(race.outcomes()), seen, "the outcomes that occurred");
  }

  private static String refuse(String outcome) {
    throw new AssertionError("The outcome is " + outcome);
  }

  private static Script<?> newScript(Constructor<?> scripts, Race race, Consumer<String> judge) {
    try {
      return (Script<?>) scripts.newInstance(race.settings(), race.before(), race.threads(), judge);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Cannot set up " + race, e);
    }
  }

  private static boolean matches(String pattern, String outcome) {
    return pattern.contains("*")
        ? outcome.matches(
            Stream.of(pattern.split("\\*", -1)).map(Pattern::quote).collect(joining(".*")))
        : outcome.equals(pattern);
  }
}
