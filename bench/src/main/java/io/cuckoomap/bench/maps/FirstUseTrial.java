package io.cuckoomap.bench.maps;

import io.cuckoomap.bench.harness.Program;
import io.cuckoomap.bench.harness.Release;
import io.cuckoomap.bench.harness.Settings;
import io.cuckoomap.bench.harness.Trial;
import io.cuckoomap.bench.report.Metric;
import io.cuckoomap.bench.report.Metric.Display;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Runs {@link FirstUse} once for its time and once for its classes, as logging them takes time. */
record FirstUseTrial() implements Trial {
  private static final Metric TIME = new Metric("time", "microseconds", false, Display.LOG_BARS);

  /** No ratio, as the JVM has loaded ConcurrentHashMap before any program starts. */
  private static final Metric CLASSES =
      new Metric("loading", "classes", false, Display.VALUES_ONLY);

  private static final String SOURCE = " source: ";

  @Override
  public List<Reading> measure(String implementation, int threads, Settings settings)
      throws IOException, InterruptedException {
    String output = run(implementation, settings);
    String rest = output.substring(output.indexOf(FirstUse.MARK) + FirstUse.MARK.length());
    long nanos = Long.parseLong(rest.lines().findFirst().orElseThrow());
    List<String> loaded = loadedClasses(implementation, settings);
    int count =
        loaded.indexOf(FirstUse.End.class.getName())
            - loaded.indexOf(FirstUse.Start.class.getName())
            - 1;
    return List.of(new Reading("", TIME, nanos / 1e3), new Reading("", CLASSES, count));
  }

  /** Returns all that a fork loads, in order. Asking its MXBean would itself load lambdas. */
  static List<String> loadedClasses(String implementation, Settings settings)
      throws IOException, InterruptedException {
    return run(implementation, settings, "-Xlog:class+load:stdout:none")
        .lines()
        .filter(line -> line.contains(SOURCE))
        .map(line -> line.substring(0, line.indexOf(SOURCE)))
        .toList();
  }

  private static String run(String implementation, Settings settings, String... flags)
      throws IOException, InterruptedException {
    List<String> jvmArgs = new ArrayList<>(settings.extraJvmArgs());
    jvmArgs.addAll(List.of(flags));
    return new Program(FirstUse.class, jvmArgs, List.of(Release.nameInFork(implementation)))
        .run(implementation, FirstUse.MARK, settings);
  }

  @Override
  public boolean isThreaded() {
    return false;
  }

  @Override
  public double expectedSeconds(Settings settings) {
    return 0.2;
  }
}
