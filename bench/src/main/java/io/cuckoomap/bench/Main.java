package io.cuckoomap.bench;

import io.cuckoomap.bench.experiments.ExperimentsCommand;
import io.cuckoomap.bench.harness.Job;
import io.cuckoomap.bench.harness.PairedRunner;
import io.cuckoomap.bench.harness.Selection;
import io.cuckoomap.bench.harness.Settings;
import io.cuckoomap.bench.harness.Suite;
import io.cuckoomap.bench.maps.Overview;
import io.cuckoomap.bench.report.Markdown;
import io.cuckoomap.bench.report.ResultFolder;
import io.cuckoomap.bench.report.Results;
import io.cuckoomap.bench.trace.TraceCommand;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code bench/run} command. */
@Command(
    name = "bench/run",
    subcommands = {ExperimentsCommand.class, TraceCommand.class},
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpWidth = 100,
    description = {
      "Measures the maps beside their peers, in alternating forks.",
      "With no arguments: a comparison with ConcurrentHashMap, in under three minutes."
    })
public final class Main implements Callable<Integer> {
  @Parameters(paramLabel = "SUITE", description = "Suites to run, or 'all'. See 'all --list'.")
  List<String> suiteNames = new ArrayList<>();

  @Mixin Selection selection = new Selection();
  @Mixin Settings settings = new Settings();

  @Option(
      names = "--out",
      paramLabel = "FOLDER",
      description = "Where results are merged with earlier ones. Default: bench/target/results.")
  Path out = Path.of(System.getProperty("bench.results", "results"));

  @Option(names = "--list", description = "Run nothing: list the cells and estimate their time.")
  boolean list;

  @Option(names = "--report", description = "Run nothing: remake tables and charts from the JSON.")
  boolean report;

  @Option(
      names = "--merge",
      paramLabel = "FOLDER",
      description = "Add another folder's results to those in --out, then --report. Repeatable.")
  List<Path> mergedFolders = new ArrayList<>();

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  @Spec CommandSpec spec = CommandSpec.create();

  public static void main(String[] args) {
    System.exit(commandLine().execute(args));
  }

  static CommandLine commandLine() {
    return new CommandLine(new Main()).setExecutionExceptionHandler(Main::explain);
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    ResultFolder folder = new ResultFolder(out);
    if (Files.exists(out) && !Files.isDirectory(out)) {
      throw new IllegalArgumentException("--out is not a folder: " + out);
    }
    if (report || !mergedFolders.isEmpty()) {
      remakeReports(folder);
      return ExitCode.OK;
    }
    settings.validate();
    List<Job> jobs = selection.jobs(Suites.named(suiteNames));
    if (list) {
      list(jobs);
    } else {
      run(jobs, folder);
    }
    return ExitCode.OK;
  }

  private void run(List<Job> jobs, ResultFolder folder) throws IOException, InterruptedException {
    Files.createDirectories(out);
    for (Job job : jobs) {
      folder.read(job.suite().name()); // Refuses a damaged file before any time is spent.
    }
    PrintWriter progress = spec.commandLine().getErr();
    List<Results> measured = new PairedRunner(settings, folder, progress).run(jobs);
    measured.forEach(results -> stdout().println("\n" + Markdown.of(results)));
    for (Results results : measured) {
      folder.writeReport(folder.read(results.suite()).orElseThrow(), progress);
    }
    Overview.drawIfMeasured(folder);
    progress.println("JSON, tables and charts are in " + out);
  }

  private void remakeReports(ResultFolder folder) throws IOException {
    List<Results> added = new ArrayList<>();
    for (Path other : mergedFolders) {
      added.addAll(readAll(new ResultFolder(other)));
    }
    for (Results results : added) {
      folder.merge(results);
    }
    for (Results results : readAll(folder)) {
      stdout().println(Markdown.of(results));
      folder.writeReport(results, spec.commandLine().getErr());
    }
    Overview.drawIfMeasured(folder);
  }

  private List<Results> readAll(ResultFolder folder) throws IOException {
    List<Results> found = new ArrayList<>();
    for (Suite suite : suiteNames.isEmpty() ? Suites.known() : Suites.named(suiteNames)) {
      folder.read(suite.name()).ifPresent(found::add);
    }
    if (found.isEmpty()) {
      throw new IOException("No results to report in " + folder.path());
    }
    return found;
  }

  private PrintWriter stdout() {
    return spec.commandLine().getOut();
  }

  private void list(List<Job> jobs) {
    for (Suite suite : jobs.stream().map(Job::suite).distinct().toList()) {
      List<Job> own = jobs.stream().filter(job -> job.suite().equals(suite)).toList();
      stdout().printf("%s, about %s: %s%n", suite.name(), estimate(own), suite.title());
      for (Job job : own) {
        stdout()
            .printf(
                "  %-32s threads %d, rounds %d, peers %s%n",
                job.cell().name(), job.threads(), job.rounds(), String.join(",", job.peers()));
      }
    }
    stdout().println("In all about " + estimate(jobs));
  }

  private String estimate(List<Job> jobs) {
    return PairedRunner.clock(PairedRunner.expectedSeconds(jobs, settings));
  }

  /** Reports bad input and failed files or forks in words. Anything else is a bug. */
  private static int explain(Exception e, CommandLine command, CommandLine.ParseResult unused)
      throws Exception {
    if (e instanceof IllegalArgumentException) {
      command.getErr().println(e.getMessage());
      return ExitCode.USAGE;
    }
    if (e instanceof IOException) {
      // The message of a subclass is often a bare path.
      command.getErr().println(e.getClass() == IOException.class ? e.getMessage() : e.toString());
      return ExitCode.SOFTWARE;
    }
    throw e;
  }
}
