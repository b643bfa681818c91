package io.cuckoomap.cache.features;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.tools.ToolProvider;

/** Compiles Java text against the tests' class path. */
final class Sources {
  private Sources() {}

  /** Returns a loader of the classes, each given by its simple name, with assertions on. */
  static URLClassLoader compile(Map<String, String> sources, Path folder) throws IOException {
    List<String> arguments = new ArrayList<>(List.of("-proc:none", "-encoding", "UTF-8"));
    arguments.addAll(List.of("-cp", System.getProperty("java.class.path"), "-d", "" + folder));
    for (Map.Entry<String, String> source : sources.entrySet()) {
      Path file = folder.resolve(source.getKey() + ".java");
      arguments.add(Files.writeString(file, source.getValue()).toString());
    }
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(null, errors, errors, arguments.toArray(String[]::new));
    assertEquals(0, status, errors.toString(Charset.defaultCharset()));
    URLClassLoader loader =
        new URLClassLoader(new URL[] {folder.toUri().toURL()}, Sources.class.getClassLoader());
    loader.setDefaultAssertionStatus(true);
    return loader;
  }
}
