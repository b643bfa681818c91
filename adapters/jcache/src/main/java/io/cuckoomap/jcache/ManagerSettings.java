package io.cuckoomap.jcache;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.function.Function;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;

/** What a manager's file and properties say of its caches, by name and by default. */
final class ManagerSettings {
  private static final String DEFAULT = "default";
  private static final String PROPERTY_PREFIX = "cuckoomap.";

  /**
   * Hibernate takes a table whose timestamp is missing from this cache for unchanged. If the
   * default bound or lifetime applied to it, cached queries would return stale results.
   */
  private static final String HIBERNATE_TIMESTAMPS = "default-update-timestamps-region";

  private enum Setting {
    MAXIMUM_SIZE("maximumSize", ManagerSettings::parseSize),
    STORE_BY_VALUE("storeByValue", ManagerSettings::parseBoolean),
    STATISTICS_ENABLED("statisticsEnabled", ManagerSettings::parseBoolean),
    MANAGEMENT_ENABLED("managementEnabled", ManagerSettings::parseBoolean);

    final String label;

    @SuppressWarnings("ImmutableEnumChecker") // Each is a static method.
    final Function<String, Object> parser;

    Setting(String label, Function<String, Object> parser) {
      this.label = label;
      this.parser = parser;
    }
  }

  private record Key(String cache, Setting setting) {}

  private final Map<Key, Object> values = new HashMap<>();

  ManagerSettings(SettingsFile file, Properties properties) {
    values.putAll(parse(file.name(), file.entries(), ""));

    Map<String, String> given = new TreeMap<>();
    properties.stringPropertyNames().forEach(key -> given.put(key, properties.getProperty(key)));
    // Those leave out a value that was put as a number.
    properties.forEach((key, value) -> given.put(key.toString(), value.toString()));
    given.keySet().removeIf(key -> !key.startsWith(PROPERTY_PREFIX));
    values.putAll(
        parse("the cache manager's properties", List.copyOf(given.entrySet()), PROPERTY_PREFIX));
  }

  /** Fills in the settings that the configuration has left at JCache's defaults. */
  void applyTo(CuckooConfiguration<?, ?> configuration, String cache) {
    if (!configuration.hasBound() && find(cache, Setting.MAXIMUM_SIZE) instanceof Long size) {
      configuration.setMaximumSize(size);
    }
    if (Boolean.FALSE.equals(find(cache, Setting.STORE_BY_VALUE))) {
      configuration.setStoreByValue(false);
    }
    if (Boolean.TRUE.equals(find(cache, Setting.STATISTICS_ENABLED))) {
      configuration.setStatisticsEnabled(true);
    }
    if (Boolean.TRUE.equals(find(cache, Setting.MANAGEMENT_ENABLED))) {
      configuration.setManagementEnabled(true);
    }
  }

  private @Nullable Object find(String cache, Setting setting) {
    Object own = values.get(new Key(cache, setting));
    boolean exempt = setting == Setting.MAXIMUM_SIZE && cache.endsWith(HIBERNATE_TIMESTAMPS);
    return own != null || exempt ? own : values.get(new Key(DEFAULT, setting));
  }

  private static Map<Key, Object> parse(
      String source, List<Map.Entry<String, String>> entries, String prefix) {
    Map<Key, Object> parsed = new HashMap<>();
    for (Map.Entry<String, String> entry : entries) {
      String text = entry.getValue().strip();
      try {
        Key key = parseKey(entry.getKey().substring(prefix.length()));
        Object value = key.setting().parser.apply(text);
        Object earlier = parsed.put(key, value);
        if (earlier != null && !earlier.equals(value)) {
          throw new IllegalArgumentException("it is already set to something else");
        }
      } catch (IllegalArgumentException e) {
        throw new CacheException(
            "Bad setting '%s = %s' in %s: %s"
                .formatted(entry.getKey(), text, source, e.getMessage()),
            e);
      }
    }
    return parsed;
  }

  private static Key parseKey(String key) {
    int dot = key.lastIndexOf('.');
    if (dot <= 0) {
      throw new IllegalArgumentException(
          "write CACHE.SETTING or default.SETTING, as in default.maximumSize = 1000, with a backslash before a space or colon in a cache's name");
    }
    String cache = key.substring(0, dot);
    String label = key.substring(dot + 1);
    for (Setting setting : Setting.values()) {
      if (setting.label.equalsIgnoreCase(label.replaceAll("[-_]", ""))) {
        return new Key(cache.equalsIgnoreCase(DEFAULT) ? DEFAULT : cache, setting);
      }
    }
    throw new IllegalArgumentException(
        "'%s' is none of %s"
            .formatted(label, Arrays.stream(Setting.values()).map(known -> known.label).toList()));
  }

  private static Long parseSize(String text) {
    if (text.equalsIgnoreCase("unbounded")) {
      return Long.MAX_VALUE;
    }
    if (!text.matches("[0-9]+(_[0-9]+)*")) {
      throw new IllegalArgumentException(
          "expected a number of entries, such as 10000 or 10_000, or 'unbounded'");
    }
    try {
      return Long.valueOf(text.replace("_", ""));
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException("the number is too large; write 'unbounded'", e);
    }
  }

  private static Boolean parseBoolean(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true" -> true;
      case "false" -> false;
      default -> throw new IllegalArgumentException("expected true or false");
    };
  }
}
