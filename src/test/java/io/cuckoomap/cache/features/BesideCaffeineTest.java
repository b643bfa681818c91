package io.cuckoomap.cache.features;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the same programs on this cache and on Caffeine. It makes Caffeine's copy from their source,
 * by undoing what a migration changes: imports, type names and the first call of the builder.
 */
class BesideCaffeineTest {
  private static final Path FOLDER = Path.of("src/test/java/io/cuckoomap/cache/features");

  /** A field, since a logger that is collected forgets its level. */
  private static final Logger CAFFEINE_LOG = Logger.getLogger("com.github.benmanes.caffeine");

  private static URLClassLoader onCaffeine;

  @RegisterExtension final Log log = new Log();

  @BeforeAll
  static void migrateBack(@TempDir Path scratch) throws IOException {
    CAFFEINE_LOG.setLevel(Level.OFF);
    Map<String, String> sources = new HashMap<>();
    for (String name : List.of("Rig", "Source", "RemoteSource", "RandomCalls", "Differences")) {
      sources.put(
          name,
          Files.readString(FOLDER.resolve(name + ".java"))
              .replace("io.cuckoomap.cache.features", "caffeinated")
              .replace("io.cuckoomap.cache.CacheStats", "io.cuckoomap.cache.stats.CacheStats")
              .replace("import io.cuckoomap.cache.CuckooCache;", "import io.cuckoomap.cache.*;")
              .replace("io.cuckoomap.cache", "com.github.benmanes.caffeine.cache")
              .replace("CuckooCache.builder()", "Caffeine.newBuilder()")
              .replace("CuckooCache.builder(", "Caffeine.from(")
              .replace("CuckooCache.Builder", "Caffeine")
              .replace("CuckooCache", "Cache"));
    }
    onCaffeine = Sources.compile(sources, scratch);
  }

  @AfterAll
  static void close() throws IOException {
    onCaffeine.close();
  }

  private static Class<?> copyOf(Class<?> type) throws ClassNotFoundException {
    return onCaffeine.loadClass("caffeinated." + type.getSimpleName());
  }

  @TestFactory
  Stream<DynamicTest> randomCallsSeeTheSame() throws Exception {
    Method run = copyOf(RandomCalls.class).getDeclaredMethod("run", int.class);
    run.setAccessible(true);
    return DynamicTest.stream(
        IntStream.range(0, 14).boxed(),
        seed -> "seed " + seed,
        seed -> {
          List<?> theirs = (List<?>) run.invoke(null, seed);
          List<String> ours = RandomCalls.run(seed);
          for (int i = 0; i < ours.size(); i++) {
            List<String> before = ours.subList(Math.max(0, i - 20), i);
            assertEquals(theirs.get(i), ours.get(i), () -> String.join("\n", before) + "\n");
          }
        });
  }

  @TestFactory
  Stream<DynamicTest> eachDifferenceIsAsDocumented() {
    return DynamicTest.stream(
        Stream.of(Differences.class.getDeclaredMethods())
            .filter(method -> method.isAnnotationPresent(Differences.Yields.class))
            .sorted(Comparator.comparing(Method::getName)),
        Method::getName,
        method -> {
          Differences.Yields expected = method.getAnnotation(Differences.Yields.class);
          assertEquals(
              List.of(expected.cuckoo(), expected.caffeine()),
              List.of(
                  outcome(Differences.class, method.getName()),
                  outcome(copyOf(Differences.class), method.getName())));
        });
  }

  /** Returns what the method returns, or the name of what it throws. */
  private static String outcome(Class<?> type, String name) throws ReflectiveOperationException {
    Constructor<?> constructor = type.getDeclaredConstructor();
    Method method = type.getDeclaredMethod(name);
    constructor.setAccessible(true);
    method.setAccessible(true);
    try {
      return String.valueOf(method.invoke(constructor.newInstance()));
    } catch (InvocationTargetException e) {
      return e.getCause().getClass().getSimpleName();
    }
  }
}
