package io.cuckoomap.bench.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.StringWriter;
import java.net.URI;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.jspecify.annotations.NullMarked;

/**
 * The library's maps as of an earlier commit. The implementation "release" is "cuckoo", and
 * "release-NAME" is NAME, in a fork that finds those classes ahead of the current ones.
 *
 * @param cache the folder that keeps the compiled classes between runs
 */
public record Release(Path repository, String commit, Path cache) {
  public static final String NAME = "release";

  /** Release 1.1.0. */
  private static final String LAST_COMMIT = "6b97ecc9c5f8eb768ab55d7b1a0d8d4ab741bfd6";

  private static final String PREFIX = NAME + "-";

  static Release last() {
    Path target = locationOf(Release.class).resolve("..").normalize();
    return new Release(target.resolve("../..").normalize(), LAST_COMMIT, target.resolve(NAME));
  }

  /** Returns the name of the last release's version of a map. */
  public static String of(String map) {
    return PREFIX + map;
  }

  /** Returns the name by which a fork knows an implementation. */
  public static String nameInFork(String implementation) {
    if (implementation.equals(NAME)) {
      return "cuckoo";
    }
    return provides(implementation) ? implementation.substring(PREFIX.length()) : implementation;
  }

  static boolean provides(String implementation) {
    return implementation.equals(NAME) || implementation.startsWith(PREFIX);
  }

  /** Returns the class path of an implementation's forks. */
  static String classPath(String implementation) throws IOException {
    String current = System.getProperty("java.class.path");
    return provides(implementation) ? last().classes() + File.pathSeparator + current : current;
  }

  /** Returns the folder of the compiled classes, after building them if it is not there. */
  Path classes() throws IOException {
    Path classes = cache.resolve(commit);
    if (!Files.isDirectory(classes)) {
      Path sources = Files.createDirectories(cache).resolve(commit + ".zip");
      try {
        archive(sources);
        // Moved when whole, so that a failed build is not taken for a finished one.
        Path draft = Files.createDirectories(cache.resolve(commit + ".tmp"));
        compile(sources, draft);
        Files.move(draft, classes, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(sources);
      }
    }
    return classes;
  }

  private void archive(Path zip) throws IOException {
    Process git =
        new ProcessBuilder("git", "archive", "-o", zip.toString(), commit, "src/main/java/io")
            .directory(repository.toFile())
            .redirectErrorStream(true)
            .start();
    String output = new String(git.getInputStream().readAllBytes(), UTF_8);
    if (git.onExit().join().exitValue() != 0) {
      throw new IOException(
          ("%sThe peer '%s' is built from commit %s, which git cannot find in %s."
                  + " It needs a clone with its history: try `git fetch --unshallow`.")
              .formatted(output, NAME, commit, repository));
    }
  }

  private void compile(Path zip, Path classes) throws IOException {
    JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
    if (javac == null) {
      throw new IOException("The peer '" + NAME + "' needs a JDK to compile it");
    }
    List<String> options =
        List.of(
            "--release=17",
            "-g",
            "-proc:none",
            "-cp",
            locationOf(NullMarked.class).toString(),
            "-d",
            classes.toString());
    StringWriter log = new StringWriter();
    try (FileSystem archive = FileSystems.newFileSystem(zip);
        Stream<Path> paths = Files.walk(archive.getPath("/"));
        StandardJavaFileManager files = javac.getStandardFileManager(null, null, UTF_8)) {
      // The cache's adapters would need Spring and Micrometer, and no map needs the cache.
      List<Path> sources =
          paths
              .filter(path -> path.toString().endsWith(".java"))
              .filter(path -> !path.startsWith("/src/main/java/io/cuckoomap/cache"))
              .toList();
      if (!javac
          .getTask(log, files, null, options, null, files.getJavaFileObjectsFromPaths(sources))
          .call()) {
        throw new IOException(log + "Commit " + commit + " does not compile");
      }
    }
  }

  private static Path locationOf(Class<?> type) {
    return Path.of(URI.create(type.getProtectionDomain().getCodeSource().getLocation().toString()));
  }
}
