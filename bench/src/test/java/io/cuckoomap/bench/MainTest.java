package io.cuckoomap.bench;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.bench.report.Comparison;
import io.cuckoomap.bench.report.Metric;
import io.cuckoomap.bench.report.ResultFolder;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MainTest {
  @TempDir Path folder;
  private final StringWriter output = new StringWriter();

  private int run(String... args) {
    PrintWriter writer = new PrintWriter(output, true);
    return Main.commandLine().setOut(writer).setErr(writer).execute(args);
  }

  private void assertSaid(String text) {
    assertTrue(output.toString().contains(text), output::toString);
  }

  @ParameterizedTest
  @CsvSource({
    "nonesuch, Unknown suite 'nonesuch'",
    "--peers=nonesuch, Unknown implementation 'nonesuch'",
    "--filter=nonesuch, No cell matches",
    "--filter=(, --filter",
    "--threads=0, --threads takes",
    "--threads=many, --threads takes",
    "--rounds=0, at least 1",
    "--other-rounds=0, at least 1",
    "--time=0, --time more than 0",
    "--warmup=NaN, --warmup must",
    "--jvm=nonesuch, java executable",
    "--prof=nonesuch, Cannot use --prof nonesuch"
  })
  void refusesBadArguments(String argument, String message) {
    assertEquals(2, run(argument, "--list"));
    assertSaid(message);
  }

  @Test
  void listsTheHeadlineCells() {
    assertEquals(0, run("headline", "--list"));
    assertEquals(36, output.toString().lines().filter(line -> line.startsWith("  ")).count());
  }

  @Test
  void runsACellOnceForEachChosenThreadCount() {
    assertEquals(0, run("threads", "--threads=3", "--list"));
    assertEquals(1, output.toString().lines().filter(line -> line.startsWith("  ")).count());
  }

  @Test
  void workloadsThatShareAForkEachGetTheirOwnReadings() throws IOException {
    String[] args = {
      "headline",
      "--filter=long100/(miss|merge|toggle)",
      "--peers=chm",
      "--rounds=1",
      "--warmup=0.02",
      "--time=0.06",
      "--out=" + folder
    };
    assertEquals(0, run(args), output::toString);
    Map<String, Double> peerBytes = new HashMap<>();
    for (Comparison comparison :
        new ResultFolder(folder).read("headline").orElseThrow().comparisons()) {
      if (comparison.metric().equals(Metric.ALLOCATION)) {
        peerBytes.put(comparison.row().name(), comparison.rounds().get(0).peer());
      }
    }
    // A miss allocates nothing, a merge one Integer, and every second toggle one node of 32 bytes.
    assertEquals(0, peerBytes.get("long100/miss"), 4);
    assertEquals(16, peerBytes.get("long100/merge"), 8);
    assertEquals(16, peerBytes.get("long100/toggle"), 8);
  }

  @Test
  void measuresPresizedMaps() throws IOException {
    assertEquals(0, run("tiny", "--filter=long-presized", "--out=" + folder), output::toString);
    Comparison bytes = new ResultFolder(folder).read("tiny").orElseThrow().comparisons().get(0);
    // The map takes 64 bytes, its 512 bins 2,064, and each of eight nodes 32.
    assertEquals(2384, bytes.rounds().get(0).peer(), 8);
  }

  @Test
  void refusesAFileAsTheFolder() throws IOException {
    assertEquals(2, run("--out", Files.createFile(folder.resolve("file")).toString()));
    assertSaid("not a folder");
  }

  @Test
  void leavesADamagedFileAloneAndRunsNothing() throws IOException {
    Path file = Files.writeString(folder.resolve("quick.json"), "{broken");
    assertEquals(1, run("--out", folder.toString()));
    assertTrue(output.toString().startsWith(file + " does not hold"), output::toString);
    assertEquals("{broken", Files.readString(file));
  }

  @Test
  void saysWhenThereIsNothingToReport() {
    assertEquals(1, run("--report", "--out", folder.toString()));
    assertSaid("No results");
  }

  @Test
  void mergesRunsFromSeparateFolders() throws IOException {
    String first = folder.resolve("first").toString();
    String second = folder.resolve("second").toString();
    assertEquals(0, run("memory", "--filter=small", "--out", first), output::toString);
    assertEquals(
        0, run("memory", "--filter=small", "--peers=nbhm", "--out", second), output::toString);
    assertEquals(0, run("--merge", second, "--out", first));

    String report = Files.readString(Path.of(first, "memory.md"));
    assertTrue(report.contains("cuckoo / chm") && report.contains("cuckoo / nbhm"), report);
  }
}
