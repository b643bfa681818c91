package io.cuckoomap.bench.maps;

import io.cuckoomap.bench.harness.Cell;
import io.cuckoomap.bench.report.BarPanels;
import io.cuckoomap.bench.report.BarPanels.Bar;
import io.cuckoomap.bench.report.BarPanels.Panel;
import io.cuckoomap.bench.report.Charts;
import io.cuckoomap.bench.report.Comparison;
import io.cuckoomap.bench.report.Comparison.Match;
import io.cuckoomap.bench.report.Comparison.Round;
import io.cuckoomap.bench.report.Metric;
import io.cuckoomap.bench.report.ResultFolder;
import io.cuckoomap.bench.report.Results;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/** The README's chart: the speed and memory of CuckooHashMap beside ConcurrentHashMap's. */
public final class Overview {
  private static final Match MATCH = new Match("cuckoo", "chm");

  private Overview() {}

  /**
   * Draws {@code overview.png} if the folder holds every headline cell on all cores and both
   * doubling suites. Part of the cells would give means that the chart's words do not describe.
   */
  public static void drawIfMeasured(ResultFolder folder) throws IOException {
    List<Comparison> speed =
        read(folder, "headline", Metric.THROUGHPUT).stream()
            .filter(cell -> cell.row().threads() == Cell.CORES)
            .toList();
    List<Comparison> boxes = read(folder, "doubling", Metric.MEMORY);
    List<Comparison> records = read(folder, "doubling-records", Metric.MEMORY);
    boolean isWhole = speed.size() == Shape.HEADLINE.size() * Workload.HEADLINE.size();
    if (isWhole && !boxes.isEmpty() && !records.isEmpty() && Charts.canDraw()) {
      BarPanels.draw(
          List.of(speed(speed), memory(boxes, records)), folder.path().resolve("overview.png"));
    }
  }

  private static List<Comparison> read(ResultFolder folder, String suite, Metric metric)
      throws IOException {
    return folder.read(suite).map(Results::comparisons).orElse(List.of()).stream()
        .filter(cell -> cell.match().equals(MATCH) && cell.metric().equals(metric))
        .toList();
  }

  static Panel speed(List<Comparison> cells) {
    List<Bar> bars = new ArrayList<>();
    for (Workload workload : Workload.HEADLINE) {
      DescriptiveStatistics ratios = new DescriptiveStatistics();
      cells.stream()
          .filter(cell -> cell.row().name().endsWith("/" + workload.label()))
          .forEach(cell -> ratios.addValue(cell.medianRatio()));
      double mean = ratios.getGeometricMean();
      String text = String.format(Locale.ROOT, "%.2f ×", mean);
      bars.add(new Bar(inWords(workload), mean, ratios.getMin(), ratios.getMax(), text, false));
    }
    List<String> notes =
        List.of(
            "Longer is faster, and the upright line is a tie. " + Cell.CORES + " threads.",
            "Mean and range over four maps of 100 to 3 million entries.");
    return new Panel("Speed, as a multiple of ConcurrentHashMap's", notes, 560, bars, 1);
  }

  private static String inWords(Workload workload) {
    return switch (workload) {
      case HIT -> "get, with an equal key";
      case SAME -> "get, with the stored key";
      case DEPENDENT -> "get, each awaiting the last";
      case MISS -> "get, of an absent key";
      case MIXED -> "90% get, 10% put";
      case PUT -> "put, replacing a value";
      case MERGE -> "merge, as a counter";
      case TOGGLE -> "remove or put";
      case COMPUTE_TOGGLE -> "remove or computeIfAbsent";
      default -> throw new IllegalArgumentException(workload + " is not in the chart");
    };
  }

  private static Panel memory(List<Comparison> boxes, List<Comparison> records) {
    List<Bar> bars =
        List.of(
            bytes("String or boxed keys", boxes, Round::subject, /* isPeer= */ false),
            bytes("Other keys", records, Round::subject, /* isPeer= */ false),
            bytes("ConcurrentHashMap", boxes, Round::peer, /* isPeer= */ true));
    List<String> notes =
        List.of(
            "Shorter is smaller. Keys and values are not counted.",
            "Mean and range while a map doubles in size.");
    return new Panel("Memory for each entry", notes, 380, bars, 0);
  }

  private static Bar bytes(
      String label, List<Comparison> sizes, ToDoubleFunction<Round> side, boolean isPeer) {
    DescriptiveStatistics bytes = new DescriptiveStatistics();
    sizes.stream()
        .flatMap(size -> size.rounds().stream())
        .mapToDouble(side)
        .forEach(bytes::addValue);
    String text = String.format(Locale.ROOT, "%.0f B", bytes.getMean());
    return new Bar(label, bytes.getMean(), bytes.getMin(), bytes.getMax(), text, isPeer);
  }
}
