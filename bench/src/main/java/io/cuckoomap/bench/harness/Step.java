package io.cuckoomap.bench.harness;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.StringJoiner;
import org.openjdk.jmh.results.IterationResult;

/**
 * One of several workloads of a JMH benchmark whose set-up is slow. Steps with equal fixtures run
 * one after another in one fork, which sets up once. The benchmark gets a {@code @Param} named
 * {@code schedule}, with the step's name for each iteration, separated by commas.
 *
 * @param rank steps that share a fork run in rising order of this
 */
public record Step(JmhTrial fixture, String name, int rank) implements Trial {
  /** JMH's iterations all have one length, so warm-up and measurement are cut into slices. */
  private static final int MEASURED_SLICES = 3;

  @Override
  public List<Reading> measure(String implementation, int threads, Settings settings)
      throws IOException {
    return measure(List.of(this), implementation, threads, settings).get(0);
  }

  /** Runs steps of one fixture in one fork, and returns the readings of each. */
  static List<List<Reading>> measure(
      List<Step> steps, String implementation, int threads, Settings settings) throws IOException {
    double seconds = settings.measuredSeconds / MEASURED_SLICES;
    // There is always one to discard, as the set-up's allocation counts towards the first.
    int warmups = Math.max(1, (int) Math.ceil(settings.warmupSeconds(threads) / seconds - 1e-9));
    int slices = warmups + MEASURED_SLICES;
    StringJoiner schedule = new StringJoiner(",");
    steps.forEach(step -> Collections.nCopies(slices, step.name).forEach(schedule::add));

    JmhTrial fixture = steps.get(0).fixture;
    List<IterationResult> iterations =
        JmhTrial.run(
            fixture
                .options(implementation, threads, settings)
                .param("schedule", schedule.toString())
                .warmupIterations(0)
                .measurementIterations(slices * steps.size())
                .measurementTime(JmhTrial.seconds(seconds)),
            implementation,
            settings);
    List<List<Reading>> readings = new ArrayList<>();
    for (int end = slices; end <= iterations.size(); end += slices) {
      readings.add(fixture.readings(iterations.subList(end - MEASURED_SLICES, end), threads));
    }
    return readings;
  }

  @Override
  public boolean isThreaded() {
    return true;
  }

  @Override
  public double expectedSeconds(Settings settings) {
    return fixture.expectedSeconds(settings);
  }
}
