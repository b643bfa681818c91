package io.cuckoomap.bench.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.openjdk.jmh.profile.ProfilerException;
import org.openjdk.jmh.profile.ProfilerFactory;
import org.openjdk.jmh.runner.options.ProfilerConfig;
import org.openjdk.jmh.util.Utils;
import picocli.CommandLine.Option;

/** The options that say how each fork is run. */
public final class Settings {
  @Option(
      names = "--warmup",
      paramLabel = "SECONDS",
      description = "Warm-up of a cell in a fork. Default: ${DEFAULT-VALUE}.")
  double warmupSeconds = 0.6;

  @Option(
      names = "--time",
      paramLabel = "SECONDS",
      description = "Measured time of a cell in a fork. Default: ${DEFAULT-VALUE}.")
  double measuredSeconds = 0.6;

  @Option(
      names = "--jvm",
      paramLabel = "JAVA",
      description = "The java executable of the forks. Default: the one that runs this command.")
  String jvm = Utils.getCurrentJvm();

  @Option(
      names = "--jvm-arg",
      paramLabel = "ARG",
      description = "An extra argument for the forks, as in --jvm-arg=-XX:+UseZGC. Repeatable.")
  List<String> extraJvmArgs = new ArrayList<>();

  @Option(
      names = "--prof",
      paramLabel = "NAME[:OPTIONS]",
      description = "A profiler for JMH cells, such as stack or perfnorm. Repeatable.")
  List<String> profilers = new ArrayList<>();

  @Option(names = "--verbose", description = "Show the output of JMH and the forks.")
  boolean verbose;

  /** Refuses settings that no fork could run with. */
  public void validate() {
    if (!(warmupSeconds >= 0 && measuredSeconds > 0)) {
      throw new IllegalArgumentException("--warmup must be 0 or more, and --time more than 0");
    }
    for (String profiler : profilers) {
      validateProfiler(profiler);
    }
    if (!Files.isRegularFile(Path.of(jvm)) || !Files.isExecutable(Path.of(jvm))) {
      throw new IllegalArgumentException("--jvm must be the path of a java executable: " + jvm);
    }
  }

  /** With more threads than cores, the compiler gets that much less of the warm-up. */
  double warmupSeconds(int threads) {
    return warmupSeconds * Math.max(1, (double) threads / Cell.CORES);
  }

  private static void validateProfiler(String profiler) {
    try {
      ProfilerFactory.getProfilerOrException(parseProfiler(profiler));
    } catch (ProfilerException e) {
      throw new IllegalArgumentException(
          "Cannot use --prof " + profiler + ": " + e.getMessage(), e);
    }
  }

  static ProfilerConfig parseProfiler(String profiler) {
    String[] nameAndOptions = profiler.split(":", 2);
    return new ProfilerConfig(
        nameAndOptions[0], nameAndOptions.length > 1 ? nameAndOptions[1] : "");
  }

  /** Returns the user's arguments alone, for a fork that otherwise has the JVM's defaults. */
  public List<String> extraJvmArgs() {
    return List.copyOf(extraJvmArgs);
  }

  /** Returns a trial's arguments, then the user's. G1 is added if neither picks a collector. */
  List<String> jvmArgs(List<String> trialArgs) {
    List<String> args = new ArrayList<>(trialArgs);
    if (trialArgs.stream().anyMatch(Settings::picksCollector)) {
      extraJvmArgs.stream().filter(arg -> !picksCollector(arg)).forEach(args::add);
    } else {
      args.addAll(extraJvmArgs);
    }
    if (args.stream().noneMatch(Settings::picksCollector)) {
      args.add("-XX:+UseG1GC");
    }
    return args;
  }

  private static boolean picksCollector(String arg) {
    return arg.matches("-XX:\\+Use\\w+GC");
  }

  String describeEnvironment() throws IOException {
    return "%s, %d cores, %s%s; timed cells warm up for %s s and measure for %s s"
        .formatted(
            processor(),
            Cell.CORES,
            javaVersion(),
            extraJvmArgs.isEmpty() ? "" : " with " + String.join(" ", extraJvmArgs),
            warmupSeconds,
            measuredSeconds);
  }

  private String javaVersion() throws IOException {
    Process process = new ProcessBuilder(jvm, "--version").start();
    return new String(process.getInputStream().readAllBytes(), UTF_8)
        .lines()
        .findFirst()
        .orElseThrow(() -> new IOException(jvm + " --version printed no version"));
  }

  private static String processor() throws IOException {
    Path cpuInfo = Path.of("/proc/cpuinfo");
    List<String> lines = Files.isReadable(cpuInfo) ? Files.readAllLines(cpuInfo) : List.of();
    return lines.stream()
        .filter(line -> line.startsWith("model name"))
        .map(line -> line.substring(line.indexOf(':') + 1).strip())
        .findFirst()
        .orElse(System.getProperty("os.arch"));
  }
}
