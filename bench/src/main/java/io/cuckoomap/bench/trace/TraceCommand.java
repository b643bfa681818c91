package io.cuckoomap.bench.trace;

import com.google.common.collect.Maps;
import io.cuckoomap.bench.cache.Replay;
import io.cuckoomap.bench.cache.Replay.HitRate;
import io.cuckoomap.bench.report.Charts;
import io.cuckoomap.bench.report.Markdown;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code bench/run trace} command. */
@Command(
    name = "trace",
    sortOptions = false,
    usageHelpWidth = 100,
    description =
        "Replays a trace through CuckooCache, Caffeine, cache2k, LRU and the optimal offline"
            + " policy, and prints and plots hit rate by capacity.")
public final class TraceCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "FILE",
      description =
          "One key a line, a table such as CSV, or JSON Lines. It may be compressed with gzip, xz,"
              + " zstd, bzip2 or zip. '-' is standard input.")
  Path file = Path.of("");

  @Option(
      names = "--capacity",
      arity = "1..*",
      paramLabel = "N",
      parameterConsumer = Capacities.class,
      description =
          "Maximum sizes or weights, as in 100,200,500 or 20k 64MiB. Default: from 1%% to 50%% of"
              + " what would hold every key.")
  List<Long> capacities = new ArrayList<>();

  @Option(
      names = "--key",
      paramLabel = "NAME|NUMBER",
      description =
          "The key's column or field, counted from 1, or 'line' for the whole line. Default: the"
              + " one that the header calls a key.")
  @Nullable String key;

  @Option(
      names = "--weight",
      arity = "0..1",
      paramLabel = "NAME|NUMBER",
      description =
          "Bound the caches by the sum of this column. Alone: the one that the header calls a size.")
  @Nullable String weight;

  @Option(
      names = "--separator",
      paramLabel = "NAME",
      converter = Separator.Converter.class,
      description = "One of ${COMPLETION-CANDIDATES}. Default: what fits the first lines.")
  @Nullable Separator separator;

  @Option(names = "--limit", paramLabel = "N", description = "Replay only the first N requests.")
  long limit = Long.MAX_VALUE;

  @Option(
      names = "--plot",
      paramLabel = "PNG",
      description = "Where the chart goes. Default: bench/target/results/trace.png.")
  Path plot = Path.of(System.getProperty("bench.results", "results"), "trace.png");

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  @Spec CommandSpec spec = CommandSpec.create();

  private final InputStream standardInput;
  private final long heapBytes;

  public TraceCommand() {
    this(System.in, Runtime.getRuntime().maxMemory());
  }

  TraceCommand(InputStream standardInput, long heapBytes) {
    this.standardInput = standardInput;
    this.heapBytes = heapBytes;
  }

  @Override
  public Integer call() throws IOException {
    validate();
    var budget = new MemoryBudget(heapBytes, weight != null);
    try {
      Trace trace = read(budget);
      List<Long> sizes = sizes(trace.fullCapacity());
      checkRoom(trace, sizes.get(sizes.size() - 1), budget);
      // Before the replay, which can be long, so that a wrong column shows at once.
      printNotes(trace);
      report(trace, sizes, replay(trace, sizes));
    } catch (OutOfMemoryError e) {
      // The budget cannot foresee everything: one line may be as long as the file.
      throw new IOException(
          "Out of memory for the trace " + name() + ". " + budget.advice(heapBytes), e);
    }
    return ExitCode.OK;
  }

  private void validate() throws IOException {
    if (limit < 1) {
      throw new IllegalArgumentException("--limit must be 1 or more: " + limit);
    }
    if (ReadOptions.WHOLE_LINE.equals(key) && (weight != null || separator != null)) {
      throw new IllegalArgumentException(
          "--key line reads no columns, so it goes with neither --weight nor --separator");
    }
    if (!plot.toString().endsWith(".png") || Files.isDirectory(plot)) {
      throw new IllegalArgumentException("--plot must name a .png file: " + plot);
    }
    if (Files.exists(plot) && Files.exists(file) && Files.isSameFile(plot, file)) {
      throw new IllegalArgumentException("--plot would overwrite the trace: " + plot);
    }
  }

  private boolean readsStandardInput() {
    return file.toString().equals("-");
  }

  private String name() {
    return readsStandardInput() ? "on standard input" : file.toString();
  }

  private Trace read(MemoryBudget budget) throws IOException {
    var options = new ReadOptions(key, weight, separator, limit);
    try (InputStream in = readsStandardInput() ? standardInput : open(file);
        Progress progress = Progress.to(spec.commandLine().getErr())) {
      long length = !readsStandardInput() && Files.isRegularFile(file) ? Files.size(file) : 0;
      return Trace.read(in, length, options, budget, progress);
    } catch (IOException e) {
      throw new IOException("Cannot read the trace " + name() + ": " + e.getMessage(), e);
    }
  }

  private static InputStream open(Path file) throws IOException {
    if (!Files.exists(file)) {
      throw new BadTraceException("there is no such file");
    }
    if (Files.isDirectory(file)) {
      throw new BadTraceException("it is a folder");
    }
    if (!Files.isReadable(file)) {
      throw new BadTraceException("permission denied");
    }
    // Files.newInputStream would try to seek, which a pipe cannot.
    return new FileInputStream(file.toFile());
  }

  private List<Long> sizes(long fullCapacity) {
    LongStream sizes =
        capacities.isEmpty()
            ? LongStream.of(100, 50, 20, 10, 5, 2).map(part -> Math.max(1, fullCapacity / part))
            : capacities.stream().mapToLong(Long::longValue);
    return sizes.sorted().distinct().boxed().toList();
  }

  private void checkRoom(Trace trace, long capacity, MemoryBudget budget) throws IOException {
    double share = Math.min(1, (double) capacity / trace.fullCapacity());
    long entries = Math.round(share * trace.distinctKeys());
    try {
      budget.require(
          trace.size(),
          trace.distinctKeys(),
          entries,
          "--capacity %s holds %s entries".formatted(capacity, label(entries)));
    } catch (BadTraceException e) {
      throw new IOException("Cannot replay the trace " + name() + ": " + e.getMessage(), e);
    }
  }

  private void printNotes(Trace trace) {
    PrintWriter out = spec.commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    if (!trace.notes().choices().isEmpty()) {
      out.println(String.join(" ", trace.notes().choices()));
    }
    trace.notes().warnings().forEach(warning -> err.println("Warning: " + warning));
    if (trace.distinctKeys() == trace.size()) {
      err.println("Warning: No key comes twice. If a time or a counter is part of it, see --key.");
    }
    out.flush();
    err.flush();
  }

  /** Returns each policy's hit rate at each size. */
  private Map<String, List<HitRate>> replay(Trace trace, List<Long> sizes) {
    var replay = new Replay(trace.requests(), trace.weights());
    Map<String, List<HitRate>> rates = new LinkedHashMap<>();
    int runs = replay.policies().size() * sizes.size();
    int started = 0;
    try (Progress progress = Progress.to(spec.commandLine().getErr())) {
      for (String policy : replay.policies()) {
        List<HitRate> column = new ArrayList<>();
        for (long size : sizes) {
          String run =
              "Replay %s of %s, %s at %s: ".formatted(++started, runs, policy, label(size));
          column.add(
              replay.run(
                  policy,
                  size,
                  done -> progress.update(() -> run + 100L * done / trace.size() + "%")));
        }
        rates.put(policy, column);
      }
    }
    return rates;
  }

  private void report(Trace trace, List<Long> sizes, Map<String, List<HitRate>> rates)
      throws IOException {
    Map<String, List<Double>> ofRequests = select(rates, HitRate::ofRequests);
    PrintWriter out = spec.commandLine().getOut();
    out.printf(
        "%s requests for %s distinct keys%s. Hit rate in percent:%n%n",
        label(trace.size()),
        label(trace.distinctKeys()),
        weight == null ? "" : ", which weigh " + label(trace.fullCapacity()));
    out.print(Markdown.align(table(sizes, ofRequests)));
    if (weight != null) {
      out.printf("Percent of the requested weight that hit:%n%n");
      out.print(Markdown.align(table(sizes, select(rates, HitRate::ofWeight))));
    }
    out.flush();
    draw(sizes, ofRequests);
  }

  private static Map<String, List<Double>> select(
      Map<String, List<HitRate>> rates, Function<HitRate, Double> part) {
    return Maps.transformValues(rates, column -> column.stream().map(part).toList());
  }

  private static List<List<String>> table(List<Long> sizes, Map<String, List<Double>> rates) {
    List<String> header = new ArrayList<>(List.of("Capacity"));
    header.addAll(rates.keySet());
    List<List<String>> table = new ArrayList<>(List.of(header));
    for (int i = 0; i < sizes.size(); i++) {
      List<String> row = new ArrayList<>(List.of(label(sizes.get(i))));
      for (List<Double> column : rates.values()) {
        row.add(String.format(Locale.ROOT, "%.1f", column.get(i)));
      }
      table.add(row);
    }
    return table;
  }

  private static String label(long size) {
    return String.format(Locale.ROOT, "%,d", size);
  }

  private void draw(List<Long> sizes, Map<String, List<Double>> rates) throws IOException {
    PrintWriter notes = spec.commandLine().getErr();
    if (!Charts.canDraw()) {
      notes.println("No chart: this JDK cannot render fonts.");
      return;
    }
    Path folder = plot.toAbsolutePath().getParent();
    if (folder != null && !Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    List<String> labels = sizes.stream().map(TraceCommand::label).toList();
    Charts.drawLines("Hit rate in percent, by capacity", labels, rates, plot);
    notes.println("The chart is in " + plot);
  }
}
