package io.cuckoomap.layout;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.cuckoomap.CuckooHashMap;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The library's packages are laid out as CONTRIBUTING.md says. */
class LayoutTest {
  private static final int MOST_FILES = 20;

  /** From the top down. A layer may use those below it. */
  private static final List<String> LAYERS =
      List.of(
          "io.cuckoomap.cache.[spring|micrometer]",
          "io.cuckoomap.cache",
          "io.cuckoomap.cache.internal..",
          "io.cuckoomap",
          "io.cuckoomap.internal..");

  /** Finds the word in names and comments, unless it means the processor's cache. */
  private static final Pattern CACHE =
      Pattern.compile("(?i)(?<!processor's )cache(?!d\\b|[ _-]?(line|miss))");

  private static final Path SOURCES = Path.of("src/main/java/io/cuckoomap");

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .importUrl(CuckooHashMap.class.getProtectionDomain().getCodeSource().getLocation());

  @Test
  void everyClassBelongsToALayer() {
    classes().should().resideInAnyPackage(LAYERS.toArray(String[]::new)).check(CLASSES);
  }

  @Test
  void noLayerUsesOneAboveIt() {
    for (int layer = 1; layer < LAYERS.size(); layer++) {
      noClasses()
          .that()
          .resideInAPackage(LAYERS.get(layer))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(LAYERS.subList(0, layer).toArray(String[]::new))
          .check(CLASSES);
    }
  }

  @Test
  void noPackagesDependOnEachOther() {
    slices().matching("io.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void noPackageIsCrowded() throws IOException {
    Map<Path, Long> crowded =
        sources().stream().collect(groupingBy(Path::getParent, HashMap::new, counting()));
    crowded.values().removeIf(files -> files <= MOST_FILES);
    assertEquals(Map.of(), crowded, "packages of more than " + MOST_FILES + " files");
  }

  @Test
  void onlyTheCachesPackagesSpeakOfCaches() throws IOException {
    List<String> found = new ArrayList<>();
    for (Path file : sources()) {
      if (!file.startsWith(SOURCES.resolve("cache"))) {
        String text = Files.readString(file).replaceAll("\\s*\\R\\s*(\\*|//)?\\s*", " ");
        CACHE
            .matcher(text)
            .results()
            .forEach(match -> found.add(file + ": " + around(text, match.start())));
      }
    }
    assertEquals(List.of(), found, "Of hardware, say cache line, cache miss or processor's cache");
  }

  private static String around(String text, int index) {
    return text.substring(Math.max(0, index - 30), Math.min(text.length(), index + 30));
  }

  private static List<Path> sources() throws IOException {
    try (Stream<Path> paths = Files.walk(SOURCES)) {
      List<Path> files = paths.filter(path -> path.toString().endsWith(".java")).toList();
      assertFalse(files.isEmpty());
      return files;
    }
  }
}
