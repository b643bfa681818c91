package io.cuckoomap.bench.jobs;

import io.cuckoomap.bench.harness.Program;
import io.cuckoomap.bench.harness.Release;
import io.cuckoomap.bench.harness.Settings;
import io.cuckoomap.bench.harness.Trial;
import io.cuckoomap.bench.report.Metric;
import java.io.IOException;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.eclipse.collections.impl.map.mutable.ConcurrentHashMap;
import org.jctools.maps.NonBlockingHashMap;
import org.jspecify.annotations.Nullable;

/** One run of a job in a JVM with default flags. It fails unless it agrees with the first run. */
final class WholeJobTrial implements Trial {
  private static final Metric SPEED =
      new Metric("speed", "runs a minute", true, Metric.Display.RATIO_BARS);

  private static final Pattern RESULT =
      Pattern.compile("(\\d+)" + WholeJobMain.SEPARATOR + "(\\p{XDigit}+)");

  private static final double SECONDS_AT_FULL_SIZE = 3;

  private final WholeJob job;
  private final int items;
  private @Nullable Answer first;

  private record Answer(String implementation, String checksum) {}

  WholeJobTrial(WholeJob job, int items) {
    this.job = job;
    this.items = items;
  }

  @Override
  public List<Reading> measure(String implementation, int threads, Settings settings)
      throws IOException, InterruptedException {
    List<String> args =
        List.of(
            job.label(), mapOf(implementation), Integer.toString(threads), Integer.toString(items));
    String output =
        new Program(WholeJobMain.class, settings.extraJvmArgs(), args)
            .run(implementation, WholeJobMain.SEPARATOR, settings);
    MatchResult result = RESULT.matcher(output).results().findFirst().orElseThrow();
    check(new Answer(implementation, result.group(2)));
    return List.of(new Reading("", SPEED, 60_000.0 / Long.parseLong(result.group(1))));
  }

  private static String mapOf(String implementation) {
    return switch (implementation) {
      case "nbhm" -> NonBlockingHashMap.class.getName();
      case "eclipse" -> ConcurrentHashMap.class.getName();
      default -> Release.nameInFork(implementation);
    };
  }

  private void check(Answer answer) throws IOException {
    if (first == null) {
      first = answer;
    } else if (!first.checksum.equals(answer.checksum)) {
      throw new IOException(
          "A map is wrong: the checksum of %s is %s with %s, but %s with %s"
              .formatted(
                  job.label(),
                  first.checksum,
                  first.implementation,
                  answer.checksum,
                  answer.implementation));
    }
  }

  @Override
  public boolean isThreaded() {
    return true;
  }

  @Override
  public double expectedSeconds(Settings settings) {
    return 0.2 + SECONDS_AT_FULL_SIZE * items / job.items;
  }
}
