package io.cuckoomap.cache.features;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Runs each {@code java} block of docs/cache.md, as the body of a method below its imports. */
class GuideTest {
  private static final Pattern BLOCK =
      Pattern.compile(
          "^```java\\R((?:import [^;]*;\\s*)*)(.*?)^```$", Pattern.DOTALL | Pattern.MULTILINE);
  private static final String CLASS =
      """
      import io.cuckoomap.cache.*;
      import java.time.*;
      import java.util.*;
      import java.util.concurrent.*;
      import java.util.stream.*;
      %s
      public class %s { public static void run() throws Exception {
      %s}}
      """;

  @TestFactory
  Stream<DynamicTest> eachTaskHasAnExampleThatRuns(@TempDir Path scratch) throws IOException {
    String guide = Files.readString(Path.of("docs/cache.md"));
    Map<String, String> sources = new TreeMap<>();
    for (String task : guide.substring(0, guide.indexOf("## Beside Caffeine")).split("\n## ", -1)) {
      String name = task.lines().findFirst().orElseThrow().replace("# ", "The ").replace(' ', '_');
      List<MatchResult> blocks = BLOCK.matcher(task).results().toList();
      assertEquals(1, blocks.size(), "Examples in " + name);
      sources.put(name, CLASS.formatted(blocks.get(0).group(1), name, blocks.get(0).group(2)));
    }
    URLClassLoader examples = Sources.compile(sources, scratch);
    return DynamicTest.stream(
        sources.keySet().stream(),
        name -> name,
        name -> examples.loadClass(name).getMethod("run").invoke(null));
  }
}
