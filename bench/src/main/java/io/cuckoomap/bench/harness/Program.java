package io.cuckoomap.bench.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * A main class, run in a JVM of its own.
 *
 * @param jvmArgs all the flags that the JVM gets
 */
public record Program(Class<?> main, List<String> jvmArgs, List<String> args) {

  /**
   * Runs it on an implementation's class path, and returns what it printed.
   *
   * @param mark text that is in the output of every run that worked
   */
  public String run(String implementation, String mark, Settings settings)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(settings.jvm));
    command.addAll(jvmArgs);
    command.addAll(List.of("-cp", Release.classPath(implementation), main.getName()));
    command.addAll(args);

    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.waitFor() != 0 || !output.contains(mark)) {
      throw new IOException(output + main.getSimpleName() + " failed for " + implementation);
    }
    if (settings.verbose) {
      System.out.print(output);
    }
    return output;
  }
}
