package io.cuckoomap.bench.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cuckoomap.bench.report.Metric;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * One fork of a JMH benchmark, which yields its speed and its allocation. The benchmark learns what
 * to measure from a {@code @Param} named {@code implementation}.
 *
 * @param speed {@link Metric#THROUGHPUT} or {@link Metric#COST}
 * @param setupSeconds roughly how long the benchmark's set-up takes
 */
public record JmhTrial(
    Class<?> benchmark,
    String method,
    Map<String, String> params,
    List<String> jvmArgs,
    Metric speed,
    double setupSeconds)
    implements Trial {

  /** JMH's loop is compiled anew after it first ends, so one long warm-up would not do. */
  private static final int WARMUP_ITERATIONS = 3;

  private static final String CLASS_PATH = "java.class.path";

  @Override
  public List<Reading> measure(String implementation, int threads, Settings settings)
      throws IOException {
    ChainedOptionsBuilder options =
        options(implementation, threads, settings)
            .warmupIterations(WARMUP_ITERATIONS)
            .warmupTime(seconds(settings.warmupSeconds(threads) / WARMUP_ITERATIONS))
            .measurementIterations(1)
            .measurementTime(seconds(settings.measuredSeconds));
    return readings(run(options, implementation, settings), threads);
  }

  /** Returns the mean speed and allocation of some iterations. */
  List<Reading> readings(List<IterationResult> iterations, int threads) {
    double perMicrosecond = 0;
    double bytes = 0;
    for (IterationResult iteration : iterations) {
      perMicrosecond += iteration.getPrimaryResult().getScore() / iterations.size();
      // The profiler leaves this result out when it sees no allocation at all.
      Result<?> allocation = iteration.getSecondaryResults().get("gc.alloc.rate.norm");
      bytes += allocation == null ? 0 : allocation.getScore() / iterations.size();
    }
    double value = speed.equals(Metric.COST) ? 1000 * threads / perMicrosecond : perMicrosecond;
    return List.of(new Reading("", speed, value), new Reading("", Metric.ALLOCATION, bytes));
  }

  @Override
  public boolean isThreaded() {
    return true;
  }

  @Override
  public double expectedSeconds(Settings settings) {
    return 0.5 + setupSeconds + settings.warmupSeconds + settings.measuredSeconds;
  }

  /** Returns the options of one fork, but for its iterations. */
  ChainedOptionsBuilder options(String implementation, int threads, Settings settings) {
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .include("^" + Pattern.quote(benchmark.getCanonicalName() + "." + method) + "$")
            .param("implementation", Release.nameInFork(implementation))
            .mode(Mode.Throughput)
            .timeUnit(TimeUnit.MICROSECONDS)
            .threads(threads)
            .forks(1)
            .jvm(settings.jvm)
            .jvmArgs(settings.jvmArgs(jvmArgs).toArray(String[]::new))
            .addProfiler(GCProfiler.class)
            .shouldFailOnError(true);
    params.forEach(options::param);
    settings.profilers.stream()
        .map(Settings::parseProfiler)
        .filter(profiler -> !profiler.getKlass().equals("gc"))
        .forEach(profiler -> options.addProfiler(profiler.getKlass(), profiler.getOpts()));
    return options;
  }

  /** Runs the fork, and returns its measured iterations. */
  static List<IterationResult> run(
      ChainedOptionsBuilder options, String implementation, Settings settings) throws IOException {
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    PrintStream out = new PrintStream(log, true, UTF_8);
    // JMH has no option for a fork's class path: it passes this property on.
    String ownClassPath = System.setProperty(CLASS_PATH, Release.classPath(implementation));
    try {
      RunResult result =
          new Runner(
                  options.build(),
                  OutputFormatFactory.createFormatInstance(out, VerboseMode.NORMAL))
              .runSingle();
      if (settings.verbose || !settings.profilers.isEmpty()) {
        System.out.print(log.toString(UTF_8));
      }
      return List.copyOf(result.getAggregatedResult().getIterationResults());
    } catch (RunnerException e) {
      throw new IOException(log.toString(UTF_8) + "JMH failed: " + e.getMessage(), e);
    } finally {
      System.setProperty(CLASS_PATH, ownClassPath);
    }
  }

  static TimeValue seconds(double seconds) {
    return TimeValue.milliseconds(Math.max(1, Math.round(seconds * 1000)));
  }
}
