package io.cuckoomap.bench.harness;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.cuckoomap.bench.maps.Footprint;
import io.cuckoomap.bench.maps.MapBenchmark;
import io.cuckoomap.bench.report.Metric;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class ReleaseTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"release, cuckoo", "release-long-long, long-long", "cuckoo, cuckoo", "chm, chm"})
  void aForkKnowsAReleasedMapByItsUsualName(String implementation, String name) {
    assertEquals(name, Release.nameInFork(implementation));
  }

  @Test
  void saysWhichCommitIsMissingAndKeepsNothing() {
    String commit = "1".repeat(40);
    Release release = new Release(Release.last().repository(), commit, folder);
    String message = assertThrows(IOException.class, release::classes).getMessage();
    assertTrue(message.contains("commit " + commit + ", which git cannot find"), message);
    assertEquals(List.of(), List.of(folder.toFile().list()));
  }

  @Test
  void onlyTheReleasesProgramsLoadItsClasses() throws Exception {
    List<String> args = List.of("LONG", "map", "0", "1");
    Trial trial = new ProgramTrial(Footprint.class, args, List.of(), Metric.MEMORY, false, 1);
    assertTrue(loadsTheRelease(trial, "release"));
    assertFalse(loadsTheRelease(trial, "cuckoo"));
  }

  @Test
  void theReleasesJmhForksLoadItsClasses() throws Exception {
    String classPath = System.getProperty("java.class.path");
    Map<String, String> params = Map.of("size", "100");
    JmhTrial fixture = new JmhTrial(MapBenchmark.class, "run", params, List.of(), Metric.COST, 1);
    assertTrue(loadsTheRelease(new Step(fixture, "HIT", 0), "release"));
    assertEquals(classPath, System.getProperty("java.class.path"));
  }

  private boolean loadsTheRelease(Trial trial, String implementation) throws Exception {
    Release last = Release.last();
    Process git =
        new ProcessBuilder("git", "cat-file", "-e", last.commit())
            .directory(last.repository().toFile())
            .start();
    assumeTrue(git.waitFor() == 0, "A shallow clone lacks the release");

    Path log = folder.resolve(implementation + ".log");
    String logging = "--jvm-arg=-Xlog:class+load:file=\"" + log + "\"";
    trial.measure(
        implementation,
        1,
        CommandLine.populateCommand(new Settings(), "--warmup=0", "--time=0.03", logging));
    return Files.readAllLines(log).stream()
        .filter(line -> line.contains(" io.cuckoomap.CuckooHashMap source: "))
        .findFirst()
        .orElseThrow()
        .contains(last.commit());
  }
}
