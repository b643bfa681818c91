package io.cuckoomap.jcache;

import io.cuckoomap.cache.CuckooCache;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import javax.cache.CacheException;
import javax.cache.configuration.FactoryBuilder;
import javax.cache.expiry.Duration;
import javax.cache.expiry.EternalExpiryPolicy;
import javax.cache.expiry.ExpiryPolicy;
import javax.cache.expiry.ModifiedExpiryPolicy;
import javax.cache.expiry.TouchedExpiryPolicy;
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
    AFTER_WRITE("expireAfterWrite", text -> parseLifetime(text, ModifiedExpiryPolicy::new)),
    AFTER_ACCESS("expireAfterAccess", text -> parseLifetime(text, TouchedExpiryPolicy::new)),
    STORE_BY_VALUE("storeByValue", ManagerSettings::parseBoolean),
    STATISTICS_ENABLED("statisticsEnabled", ManagerSettings::parseBoolean),
    MANAGEMENT_ENABLED("managementEnabled", ManagerSettings::parseBoolean);

    final String label;

    @SuppressWarnings("ImmutableEnumChecker") // None has state.
    final Function<String, Object> parser;

    Setting(String label, Function<String, Object> parser) {
      this.label = label;
      this.parser = parser;
    }
  }

  /**
   * A JCache policy cannot combine the two lifetimes, so they share a key and displace each other.
   */
  private record Key(String cache, Setting setting) {
    Key {
      setting = setting == Setting.AFTER_ACCESS ? Setting.AFTER_WRITE : setting;
    }
  }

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
    if (configuration.getExpiryPolicyFactory().equals(EternalExpiryPolicy.factoryOf())
        && find(cache, Setting.AFTER_WRITE) instanceof ExpiryPolicy policy) {
      configuration.setExpiryPolicyFactory(new FactoryBuilder.SingletonFactory<>(policy));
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
    boolean exempt =
        (setting == Setting.MAXIMUM_SIZE || setting == Setting.AFTER_WRITE)
            && cache.endsWith(HIBERNATE_TIMESTAMPS);
    return own != null || exempt ? own : values.get(new Key(DEFAULT, setting));
  }

  private static Map<Key, Object> parse(
      String source, List<Map.Entry<String, String>> entries, String prefix) {
    Map<Key, Object> parsed = new HashMap<>();
    for (Map.Entry<String, String> entry : entries) {
      String text = entry.getValue().strip();
      try {
        add(parsed, entry.getKey().substring(prefix.length()), text);
      } catch (IllegalArgumentException e) {
        throw new CacheException(
            "Bad setting '%s = %s' in %s: %s"
                .formatted(entry.getKey(), text, source, e.getMessage()),
            e);
      }
    }
    return parsed;
  }

  private static void add(Map<Key, Object> parsed, String key, String text) {
    int dot = key.lastIndexOf('.');
    if (dot <= 0) {
      throw new IllegalArgumentException(
          "write CACHE.SETTING or default.SETTING, as in default.maximumSize = 1000, with a backslash before a space or colon in a cache's name");
    }
    String cache = key.substring(0, dot);
    Setting setting = parseSetting(key.substring(dot + 1));
    Object value = setting.parser.apply(text);
    Object earlier =
        parsed.put(new Key(cache.equalsIgnoreCase(DEFAULT) ? DEFAULT : cache, setting), value);
    if (earlier != null && !earlier.equals(value)) {
      throw new IllegalArgumentException(
          value instanceof ExpiryPolicy
              ? "the cache already has another expireAfterWrite or expireAfterAccess, and can have only one"
              : "it is already set to something else");
    }
  }

  private static Setting parseSetting(String label) {
    for (Setting setting : Setting.values()) {
      if (setting.label.equalsIgnoreCase(label.replaceAll("[-_]", ""))) {
        return setting;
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

  private static ExpiryPolicy parseLifetime(String text, Function<Duration, ExpiryPolicy> policy) {
    if (text.equalsIgnoreCase("never")) {
      return new EternalExpiryPolicy();
    }
    String expected = "expected a duration, such as 30s, 10m, 2h, 1d or PT0.5S, or 'never'";
    if (text.contains(",")) {
      throw new IllegalArgumentException(expected);
    }
    try {
      // The library is asked, so that a duration is spelled here as in its specification strings.
      var lifetime =
          CuckooCache.builder("expireAfterWrite=" + text).build().policy().expireAfterWrite();
      long millis = lifetime.orElseThrow().getExpiresAfter().toMillis();
      return policy.apply(new Duration(TimeUnit.MILLISECONDS, millis));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(expected, e);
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
