package io.cuckoomap.bench.experiments;

import io.cuckoomap.bench.experiments.plot.Output;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code bench/run experiments} command. */
@Command(
    name = "experiments",
    sortOptions = false,
    description = "Tests the theory of hashing, and writes a CSV file and a plot for each test.")
@SuppressWarnings("NullAway.Init") // picocli sets the spec.
public final class ExperimentsCommand implements Callable<Integer> {
  private static final int MAX_EFFORT = 100;

  private interface Procedure {
    void run(Lab lab, Output output) throws IOException;
  }

  private record Experiment(String name, Procedure procedure) {}

  private static final List<Experiment> ALL =
      List.of(
          new Experiment("threshold", Threshold::run),
          new Experiment("displacements", Displacements::run),
          new Experiment("graph", Graphs::run),
          new Experiment("load", HighestLoad::run),
          new Experiment("stash", Stash::run),
          new Experiment("families", Families::run),
          new Experiment("mixer", Mixer::run),
          new Experiment("bins", FullestBin::run),
          new Experiment("probes", Probes::run),
          new Experiment("ring", Rings::run),
          new Experiment("filters", Filters::run));

  static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return ALL.stream().map(Experiment::name).iterator();
    }
  }

  @Spec CommandSpec spec;

  @Parameters(
      paramLabel = "NAME",
      completionCandidates = Names.class,
      description = "Any of ${COMPLETION-CANDIDATES}. Default: all.")
  List<String> names = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "FOLDER",
      description = "Default: bench/target/results/experiments.")
  Path out = Path.of(System.getProperty("bench.results", "results"), "experiments");

  @Option(names = "--seed", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
  long seed = 1;

  @Option(
      names = "--effort",
      paramLabel = "FACTOR",
      description = "Scales the trials, and below 1 the largest sizes. Default: ${DEFAULT-VALUE}.")
  double effort = 1;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  @Override
  public Integer call() throws IOException {
    List<Experiment> chosen = names.isEmpty() ? ALL : names.stream().map(this::named).toList();
    if (!(effort > 0 && effort <= MAX_EFFORT)) {
      throw new ParameterException(
          spec.commandLine(),
          "--effort must be above 0 and at most " + MAX_EFFORT + ", but is " + effort);
    }
    Files.createDirectories(out);
    PrintWriter progress = spec.commandLine().getErr();
    for (int i = 0; i < chosen.size(); i++) {
      Experiment experiment = chosen.get(i);
      progress.printf("[%d/%d] %s ", i + 1, chosen.size(), experiment.name).flush();
      long start = System.nanoTime();
      // A generator each, so that results do not depend on which other experiments run.
      var lab = new Lab(new SplittableRandom(seed), effort, () -> progress.append('.').flush());
      experiment.procedure.run(lab, new Output(out));
      progress.printf(" %.0f s%n", (System.nanoTime() - start) / 1e9);
    }
    progress.println("CSV files and plots are in " + out);
    return ExitCode.OK;
  }

  private Experiment named(String name) {
    for (Experiment experiment : ALL) {
      if (experiment.name.equals(name)) {
        return experiment;
      }
    }
    throw new ParameterException(
        spec.commandLine(),
        "Unknown experiment '" + name + "'. Choose from " + String.join(", ", new Names()));
  }
}
