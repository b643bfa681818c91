package io.cuckoomap.cache;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads settings in Caffeine's notation, such as {@code maximumSize=500, recordStats}. */
final class CacheSpec {
  /** Digits may be grouped by underscores, as in Java's literals. */
  private static final String NUMBER = "[+-]?\\d(?:[\\d_]*\\d)?";

  private static final Pattern SHORT_DURATION = Pattern.compile("(" + NUMBER + ")([dhmsDHMS])");
  private static final Map<String, TimeUnit> UNITS =
      Map.of("d", TimeUnit.DAYS, "h", TimeUnit.HOURS, "m", TimeUnit.MINUTES, "s", TimeUnit.SECONDS);

  private CacheSpec() {}

  /**
   * Passes each setting to the builder.
   *
   * @throws IllegalArgumentException with the text of the first setting that is at fault
   */
  static void apply(String specification, CuckooCache.Builder<?, ?> builder) {
    Set<String> names = new HashSet<>();
    for (String setting : requireNonNull(specification, "specification").split(",", -1)) {
      if (setting.isBlank()) {
        continue;
      }
      String[] parts = setting.split("=", 2);
      String name = parts[0].strip();
      try {
        require(names.add(name), "it is given twice");
        set(name, parts.length == 1 ? null : parts[1].strip(), builder);
      } catch (IllegalArgumentException | IllegalStateException e) {
        // To the caller, a contradiction within the text is a bad argument too.
        throw new IllegalArgumentException(
            "Cannot use the cache setting '" + setting.strip() + "': " + e.getMessage(), e);
      }
    }
  }

  private static void set(String name, @Nullable String value, CuckooCache.Builder<?, ?> builder) {
    switch (name) {
      case "initialCapacity" -> builder.initialCapacity((int) count(value, Integer.MAX_VALUE));
      case "maximumSize" -> builder.maximumSize(count(value, Long.MAX_VALUE));
      case "maximumWeight" -> builder.maximumWeight(count(value, Long.MAX_VALUE));
      case "expireAfterWrite" -> builder.expireAfterWrite(duration(value));
      case "expireAfterAccess" -> builder.expireAfterAccess(duration(value));
      case "refreshAfterWrite" -> builder.refreshAfterWrite(duration(value));
      case "recordStats" -> {
        require(value == null, "it takes no value");
        builder.recordStats();
      }
      case "weakKeys", "weakValues", "softValues" ->
          throw new IllegalArgumentException("weak and soft references are not supported");
      default ->
          throw new IllegalArgumentException(
              "it is none of initialCapacity, maximumSize, maximumWeight, expireAfterWrite,"
                  + " expireAfterAccess, refreshAfterWrite and recordStats");
    }
  }

  private static long count(@Nullable String value, long maximum) {
    String expected = "it needs a whole number from 0 to " + maximum;
    if (value == null || !value.matches(NUMBER)) {
      throw new IllegalArgumentException(expected);
    }
    long count;
    try {
      count = Long.parseLong(value.replace("_", ""));
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(expected, e);
    }
    require(count >= 0 && count <= maximum, expected);
    return count;
  }

  private static Duration duration(@Nullable String value) {
    String expected = "it needs a duration such as 30s, 10m, 2h, 1d or PT0.5S";
    if (value == null) {
      throw new IllegalArgumentException(expected);
    }
    Matcher shortForm = SHORT_DURATION.matcher(value);
    if (shortForm.matches()) {
      TimeUnit unit = requireNonNull(UNITS.get(shortForm.group(2).toLowerCase(Locale.ROOT)));
      return Duration.ofNanos(unit.toNanos(count(shortForm.group(1), Long.MAX_VALUE)));
    }
    try {
      return Duration.parse(value);
    } catch (DateTimeParseException e) {
      throw new IllegalArgumentException(expected, e);
    }
  }

  private static void require(boolean condition, String fault) {
    if (!condition) {
      throw new IllegalArgumentException(fault);
    }
  }
}
