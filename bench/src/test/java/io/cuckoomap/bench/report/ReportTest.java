package io.cuckoomap.bench.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.cuckoomap.bench.report.Comparison.Match;
import io.cuckoomap.bench.report.Comparison.Round;
import io.cuckoomap.bench.report.Comparison.Row;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReportTest {
  @TempDir Path path;

  private static Comparison comparison(String cell, Metric metric, String peer, Round... rounds) {
    return new Comparison(new Row(cell, 2), metric, new Match("us", peer), List.of(rounds), "here");
  }

  private static Comparison ratio(String cell, Metric metric, double ratio) {
    return comparison(cell, metric, "peer", new Round(ratio, 1));
  }

  private static Results results(Comparison... comparisons) {
    return new Results("suite", "A suite", List.of(comparisons));
  }

  private static void assertHasLine(String line, Results results) {
    String text = Markdown.of(results);
    assertTrue(text.replaceAll(" +", " ").lines().anyMatch(line::equals), text);
  }

  @Test
  void theRatioIsTheMedianOfPairsNotTheRatioOfMedians() {
    Round[] rounds = {new Round(10, 5), new Round(20, 40), new Round(30, 10)};
    assertHasLine(
        "| a | 2 | 20.0 | 10.0 | 2.00 (0.50-3.00) |",
        results(comparison("a", Metric.THROUGHPUT, "peer", rounds)));
    rounds[0] = new Round(10, 8);
    assertHasLine(
        "| a | 2 | 20.0 | 10.0 | 1.25 (0.50-3.00) |",
        results(comparison("a", Metric.THROUGHPUT, "peer", rounds)));
  }

  @Test
  void theWorstCellDependsOnWhichWayIsBetter() {
    assertHasLine(
        "| us / peer | 2 | 2 | 2.00 | 4.25 | 0.50 | a |",
        results(ratio("a", Metric.THROUGHPUT, 0.5), ratio("b", Metric.THROUGHPUT, 8)));
    assertHasLine(
        "| us / peer | 2 | 2 | 2.00 | 4.25 | 8.00 | b |",
        results(ratio("a", Metric.MEMORY, 0.5), ratio("b", Metric.MEMORY, 8)));
  }

  @Test
  void theGeometricMeanHasTheSpreadOfItsRounds() {
    assertHasLine(
        "| us / peer | 2 | 2 | 3.00 (2.00-4.00) | 3.75 | 1.50 | a |",
        results(
            comparison("a", Metric.THROUGHPUT, "peer", new Round(1, 1), new Round(2, 1)),
            comparison("b", Metric.THROUGHPUT, "peer", new Round(4, 1), new Round(8, 1))));
  }

  @Test
  void smallRatiosKeepTwoDigits() {
    assertEquals("0.0012", Markdown.ratioWithSpread(ratio("a", Metric.LATENCY, 0.001234)));
  }

  @Test
  void aPeerThatSkippedACellLeavesAGap() {
    Comparison other = comparison("b", Metric.COST, "other", new Round(3, 6));
    assertHasLine("| b | 2 | 3.00 | | 6.00 | | 0.50 |", results(ratio("a", Metric.COST, 2), other));
  }

  @Test
  void aLaterRunReplacesOnlyWhatItMeasured() throws IOException {
    ResultFolder folder = new ResultFolder(path);
    folder.merge(results(ratio("a", Metric.COST, 1), ratio("b", Metric.COST, 2)));
    folder.merge(results(ratio("c", Metric.COST, 3), ratio("a", Metric.COST, 4)));
    assertEquals(
        results(ratio("a", Metric.COST, 4), ratio("b", Metric.COST, 2), ratio("c", Metric.COST, 3)),
        folder.read("suite").orElseThrow());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "[",
        "{'suite': 'other', 'comparisons': []}",
        "{'suite': 'suite', 'comparisons': [{}]}"
      })
  void neverOverwritesAFileThatItCannotRead(String contents) throws IOException {
    Path file = Files.writeString(path.resolve("suite.json"), contents);
    assertThrows(IOException.class, () -> new ResultFolder(path).merge(results()));
    assertEquals(contents, Files.readString(file));
  }

  @Test
  void drawsEveryKindOfChartDespiteGaps() throws IOException {
    assumeTrue(Charts.canDraw());
    for (Metric metric : List.of(Metric.THROUGHPUT, Metric.COST, Metric.MEMORY, Metric.LATENCY)) {
      Results results =
          results(ratio("a", metric, 2), comparison("b", metric, "other", new Round(3, 6)));
      new ResultFolder(path).writeReport(results, new PrintWriter(Writer.nullWriter()));
      Path chart = path.resolve("suite-" + metric.name() + ".png");
      assertEquals(900, ImageIO.read(chart.toFile()).getWidth());
    }
  }
}
