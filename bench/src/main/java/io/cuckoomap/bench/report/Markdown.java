package io.cuckoomap.bench.report;

import io.cuckoomap.bench.report.Comparison.Match;
import io.cuckoomap.bench.report.Comparison.Row;
import io.cuckoomap.bench.report.Metric.Display;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/** Writes results as Markdown tables, aligned so that they read well in a terminal too. */
public final class Markdown {
  private Markdown() {}

  public static String of(Results results) {
    StringBuilder text = new StringBuilder("## " + results.title() + "\n\n");
    for (Grid grid : results.grids()) {
      text.append("Median ").append(grid.metric().caption()).append(".\n\n");
      text.append(align(cells(grid)));
      if (grid.metric().display() != Display.VALUES_ONLY) {
        text.append(align(summary(grid)));
      }
    }
    text.append("A ratio is the median over paired forks, with the lowest and the highest.\n");
    results.comparisons().stream()
        .map(Comparison::environment)
        .distinct()
        .forEach(environment -> text.append("Measured on ").append(environment).append(".\n"));
    return text.toString();
  }

  private static List<List<String>> cells(Grid grid) {
    List<Match> matches =
        grid.metric().display() == Display.VALUES_ONLY ? List.of() : grid.matches();
    List<String> header = new ArrayList<>(List.of("Cell", "Threads"));
    header.addAll(grid.implementations());
    matches.forEach(match -> header.add(match.label()));

    List<List<String>> table = new ArrayList<>(List.of(header));
    for (Row row : grid.rows()) {
      List<String> line = new ArrayList<>(List.of(row.name(), Integer.toString(row.threads())));
      for (String implementation : grid.implementations()) {
        line.add(grid.value(row, implementation).map(Markdown::value).orElse(""));
      }
      for (Match match : matches) {
        line.add(grid.find(row, match).map(Markdown::ratioWithSpread).orElse(""));
      }
      table.add(line);
    }
    return table;
  }

  /** Sums up the cells of each peer. Percentiles of one distribution have no useful mean. */
  private static List<List<String>> summary(Grid grid) {
    List<List<String>> table = new ArrayList<>();
    table.add(
        List.of("Ratio", "Threads", "Cells", "Geometric mean", "Mean", "Worst", "Worst cell"));
    Comparator<Comparison> byRatio = Comparator.comparingDouble(Comparison::medianRatio);
    Comparator<Comparison> byMerit = grid.metric().higherIsBetter() ? byRatio : byRatio.reversed();
    for (int threads : grid.threadCounts()) {
      for (Match match : grid.matches()) {
        List<Comparison> cells =
            grid.comparisons().stream()
                .filter(c -> c.match().equals(match) && c.row().threads() == threads)
                .toList();
        if (cells.size() > 1 && !grid.metric().equals(Metric.LATENCY)) {
          double[] ratios = cells.stream().mapToDouble(Comparison::medianRatio).toArray();
          Comparison worst = Collections.min(cells, byMerit);
          table.add(
              List.of(
                  match.label(),
                  Integer.toString(threads),
                  Integer.toString(cells.size()),
                  ratio(StatUtils.geometricMean(ratios)) + spreadOfGeometricMean(cells),
                  ratio(StatUtils.mean(ratios)),
                  ratio(worst.medianRatio()),
                  worst.row().name()));
        }
      }
    }
    return table;
  }

  /** Returns the lowest and highest geometric mean of the rounds that all cells took part in. */
  private static String spreadOfGeometricMean(List<Comparison> cells) {
    int rounds = cells.stream().mapToInt(cell -> cell.rounds().size()).min().orElseThrow();
    DescriptiveStatistics means = new DescriptiveStatistics();
    for (int i = 0; i < rounds; i++) {
      int round = i;
      means.addValue(
          StatUtils.geometricMean(
              cells.stream().mapToDouble(cell -> cell.ratios().getElement(round)).toArray()));
    }
    return spread(means);
  }

  /** Returns a comparison's ratio as the tables show it. */
  public static String ratioWithSpread(Comparison comparison) {
    return ratio(comparison.medianRatio()) + spread(comparison.ratios());
  }

  private static String spread(DescriptiveStatistics ratios) {
    return ratios.getN() == 1
        ? ""
        : " (%s-%s)".formatted(ratio(ratios.getMin()), ratio(ratios.getMax()));
  }

  private static String ratio(double ratio) {
    return ratio < 0.1
        ? new BigDecimal(ratio, new MathContext(2)).toPlainString()
        : String.format(Locale.ROOT, "%.2f", ratio);
  }

  private static String value(double value) {
    return String.format(Locale.ROOT, value < 10 ? "%.2f" : "%,.1f", value);
  }

  /** Returns the table, or nothing if it is only a header. */
  public static String align(List<List<String>> table) {
    if (table.size() == 1) {
      return "";
    }
    int[] widths =
        IntStream.range(0, table.get(0).size())
            .map(i -> table.stream().mapToInt(line -> line.get(i).length()).max().orElseThrow())
            .toArray();
    List<List<String>> lines = new ArrayList<>(table);
    lines.add(1, IntStream.of(widths).mapToObj("-"::repeat).toList());
    StringBuilder text = new StringBuilder();
    for (List<String> line : lines) {
      for (int i = 0; i < widths.length; i++) {
        text.append("| ")
            .append(line.get(i))
            .append(" ".repeat(widths[i] - line.get(i).length() + 1));
      }
      text.append("|\n");
    }
    return text.append('\n').toString();
  }
}
