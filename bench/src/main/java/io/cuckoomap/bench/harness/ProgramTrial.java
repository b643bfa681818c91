package io.cuckoomap.bench.harness;

import io.cuckoomap.bench.report.Metric;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * One run of a main class, for what JMH does not measure. Its arguments are the implementation, the
 * thread count and then {@code args}. It answers by calling {@link #report}.
 *
 * @param seconds roughly how long it runs
 */
public record ProgramTrial(
    Class<?> program,
    List<String> args,
    List<String> jvmArgs,
    Metric metric,
    boolean isThreaded,
    double seconds)
    implements Trial {

  private static final String MARK = "reading\t";

  /** Hands a value from the program to the harness. See {@link Trial.Reading} for the detail. */
  public static void report(String detail, double value) {
    System.out.println(MARK + detail + "\t" + value);
  }

  @Override
  public List<Reading> measure(String implementation, int threads, Settings settings)
      throws IOException, InterruptedException {
    List<String> allArgs =
        new ArrayList<>(List.of(Release.nameInFork(implementation), Integer.toString(threads)));
    allArgs.addAll(args);
    return new Program(program, settings.jvmArgs(jvmArgs), allArgs)
        .run(implementation, MARK, settings)
        .lines()
        .filter(line -> line.startsWith(MARK))
        .map(line -> line.split("\t", -1))
        .map(fields -> new Reading(fields[1], metric, Double.parseDouble(fields[2])))
        .toList();
  }

  @Override
  public double expectedSeconds(Settings settings) {
    return seconds;
  }
}
