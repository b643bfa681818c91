package io.cuckoomap.spring.boot;

import static io.cuckoomap.spring.boot.CuckooCacheProperties.PREFIX;
import static org.springframework.util.StringUtils.hasText;

import io.cuckoomap.cache.CacheLoader;
import io.cuckoomap.cache.CuckooCache;
import java.lang.System.Logger.Level;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;

/** Builds the cache of each name as the application's properties say. All are checked up front. */
final class CacheFactory {
  private static final String CACHE_NAMES = "spring.cache.cache-names";
  private static final String CAFFEINE_SPEC = "spring.cache.caffeine.spec";

  private final @Nullable CacheLoader<Object, Object> loader;
  private final List<String> fixedNames;
  private final CuckooCache.Builder<Object, Object> defaults;
  private final Map<String, CuckooCache.Builder<Object, Object>> byName = new HashMap<>();
  private final Map<String, CuckooCache.Builder<Object, Object>> byRelaxedName = new HashMap<>();

  /**
   * Reads and checks the settings.
   *
   * @param fallback gives the default settings if no property does
   * @param loader makes each cache a loading one, if it is not null
   * @throws InvalidConfigurationPropertyValueException if no cache can be built from a property
   */
  CacheFactory(
      CuckooCacheProperties properties,
      Binder binder,
      Supplier<CuckooCache.Builder<Object, Object>> fallback,
      @Nullable CacheLoader<Object, Object> loader) {
    this.loader = loader;
    fixedNames = binder.bind(CACHE_NAMES, Bindable.listOf(String.class)).orElseGet(List::of);

    String spec = properties.spec();
    // An application that comes from Caffeine must not lose its bounds by changing a dependency.
    String caffeineSpec = binder.bind(CAFFEINE_SPEC, String.class).orElse("");
    if (spec != null && hasText(spec)) {
      defaults = parse(PREFIX + ".spec", spec);
    } else if (hasText(caffeineSpec)) {
      defaults = parse(CAFFEINE_SPEC, caffeineSpec);
    } else {
      defaults = fallback.get();
      build(defaults);
    }
    properties.specs().forEach(this::addSpec);
  }

  /** Returns the only names that have a cache, or none if every name has one. */
  List<String> fixedNames() {
    return fixedNames;
  }

  /** Returns a new cache, or null if there is to be none of that name. */
  @Nullable CuckooCache<Object, Object> create(String name) {
    if (!fixedNames.isEmpty() && !fixedNames.contains(name)) {
      return null;
    }
    return build(byName.getOrDefault(name, byRelaxedName.getOrDefault(relax(name), defaults)));
  }

  private void addSpec(String name, String spec) {
    String property = PREFIX + ".specs." + name;
    CuckooCache.Builder<Object, Object> builder = parse(property, spec);
    byName.put(name, builder);
    byRelaxedName.putIfAbsent(relax(name), builder);
    if (!fixedNames.isEmpty() && fixedNames.stream().noneMatch(n -> relax(n).equals(relax(name)))) {
      System.getLogger(CacheFactory.class.getName())
          .log(Level.WARNING, "{0} is unused, as {1} lists no such cache", property, CACHE_NAMES);
    }
  }

  private CuckooCache.Builder<Object, Object> parse(String property, String spec) {
    try {
      CuckooCache.Builder<Object, Object> builder = CuckooCache.builder(spec);
      build(
          builder); // Only building finds an incomplete setting, such as a refresh with no loader.
      return builder;
    } catch (IllegalArgumentException | IllegalStateException e) {
      var invalid = new InvalidConfigurationPropertyValueException(property, spec, e.getMessage());
      invalid.addSuppressed(e);
      throw invalid;
    }
  }

  private CuckooCache<Object, Object> build(CuckooCache.Builder<Object, Object> builder) {
    return loader == null ? builder.build() : builder.build(loader);
  }

  /**
   * Keeps what Boot keeps of a name in any source: an environment variable loses the case, and a
   * property loses most punctuation.
   */
  private static String relax(String name) {
    return name.replaceAll("[^\\p{L}\\p{N}]", "").toLowerCase(Locale.ROOT);
  }
}
