package io.cuckoomap.bench.experiments;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.bench.experiments.plot.Estimate;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import picocli.CommandLine;

class ExperimentsTest {
  static final Iterable<String> NAMES = new ExperimentsCommand.Names();

  @TempDir Path folder;
  private final StringWriter messages = new StringWriter();

  private int run(String... args) {
    return new CommandLine(new ExperimentsCommand())
        .setErr(new PrintWriter(messages))
        .execute(
            Stream.concat(Stream.of("--out=" + folder), Stream.of(args)).toArray(String[]::new));
  }

  private List<Path> files() throws IOException {
    try (var files = Files.list(folder)) {
      return files.toList();
    }
  }

  @ParameterizedTest
  @FieldSource("NAMES")
  void writesAPlotAndValuesWithinTheirIntervals(String name) throws IOException {
    assertEquals(0, run(name, "--effort=0.001"), messages::toString);
    List<Path> tables = files().stream().filter(file -> file.toString().endsWith(".csv")).toList();
    assertFalse(tables.isEmpty());
    for (Path table : tables) {
      assertNotNull(ImageIO.read(Path.of(table.toString().replace(".csv", ".png")).toFile()));
      List<String> rows = Files.readAllLines(table);
      assertTrue(rows.size() > 5);
      for (String row : rows.subList(1, rows.size())) {
        String[] cells = row.split(",", -1);
        double measured = Double.parseDouble(cells[cells.length - 4]);
        assertTrue(Double.parseDouble(cells[cells.length - 3]) <= measured, row);
        assertTrue(Double.parseDouble(cells[cells.length - 2]) >= measured, row);
      }
    }
  }

  @Test
  void filtersAndTheMapsTagsErrAsPredicted() throws IOException {
    assertEquals(0, run("filters", "--effort=0.1"));
    for (String name : List.of("filters.csv", "filters-map.csv")) {
      List<String> rows = Files.readAllLines(folder.resolve(name));
      for (String row : rows.subList(1, rows.size())) {
        String[] cells = row.split(",", -1);
        double predicted = Double.parseDouble(cells[cells.length - 1]);
        // Four standard deviations of a count among 20,000 searches, and one stray event.
        double margin = 4 * Math.sqrt(predicted / 20_000) + 1.0 / 20_000;
        assertEquals(predicted, Double.parseDouble(cells[cells.length - 4]), margin, row);
      }
    }
  }

  @Test
  void seedAloneDecidesTheResult() throws IOException {
    assertEquals(ring(7), ring(7));
    assertNotEquals(ring(7), ring(8));
  }

  private String ring(int seed) throws IOException {
    assertEquals(0, run("ring", "--effort=0.001", "--seed=" + seed));
    return Files.readString(folder.resolve("ring.csv"));
  }

  @Test
  void refusesBadArgumentsBeforeAnyWork() throws IOException {
    assertEquals(2, run("ring", "rnig"));
    assertTrue(messages.toString().contains("Unknown experiment 'rnig'"));
    assertEquals(2, run("--effort=0"));
    assertEquals(2, run("--effort=NaN"));
    assertEquals(List.of(), files());
  }

  @Test
  void intervalsMatchTheTextbook() {
    assertEquals(2 + 4.303 / Math.sqrt(3), Estimate.mean(1, 2, 3).high(), 1e-3);
    assertEquals(3.8415 / 103.8415, Estimate.share(0, 100).high(), 1e-5);
  }

  @Test
  void predictionsMatchSimpleCases() {
    // In a nearly empty table, a failure is three keys with the same two slots.
    assertEquals(1, Theory.failureRate(1000, 1_000_000) / (1e9 / 6 / 1e24), 0.01);
    assertEquals(Theory.failureRate(48, 64), Theory.failureRate(48, 64, 0), 1e-12);
    // One bin that gets a Poisson number of keys.
    assertEquals(1, Theory.fullestBin(1, 1), 1e-6);
  }
}
