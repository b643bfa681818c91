package io.cuckoomap.bench.harness;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.cuckoomap.bench.harness.Batch.Fork;
import io.cuckoomap.bench.report.Metric;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

class SelectionTest {
  private static final Suite SUITE =
      new Suite(
          "suite",
          "A suite",
          List.of("us"),
          List.of("first", "second"),
          3,
          List.of(
              cell("small/read", true, "us", "first", "second"),
              cell("small/write", true, "us", "first"),
              cell("large/bytes", false, "us", "first", "second")));

  private static Cell cell(String name, boolean threaded, String... implementations) {
    Trial trial = new ProgramTrial(Void.class, List.of(), List.of(), Metric.COST, threaded, 2);
    return new Cell(name, 7, List.of(implementations), trial);
  }

  private static List<Job> jobs(String... args) {
    return CommandLine.populateCommand(new Selection(), args).jobs(List.of(SUITE));
  }

  private static List<String> names(List<Job> jobs) {
    return jobs.stream().map(job -> job.cell().name()).toList();
  }

  private static List<String> forks(Job job) {
    return new Batch(List.of(job)).forks().stream().map(Fork::implementation).toList();
  }

  private static Cell step(String data, String name, int rank, String... implementations) {
    JmhTrial fixture = new JmhTrial(Void.class, data, Map.of(), List.of(), Metric.COST, 1);
    return new Cell(data + "/" + name, 1, List.of(implementations), new Step(fixture, name, rank));
  }

  @Test
  void stepsOfOneFixtureShareForksInTheOrderOfTheirRanks() {
    List<Cell> cells =
        List.of(
            step("small", "write", 2, "us", "first"),
            step("large", "read", 1, "us", "first"),
            step("small", "read", 1, "us", "first", "second"));
    Suite suite = new Suite("suite", "A suite", SUITE.subjects(), SUITE.peers(), 1, cells);
    assertEquals(
        List.of(
            "first [small/read, small/write]",
            "us [small/read, small/write]",
            "second [small/read]",
            "first [large/read]",
            "us [large/read]"),
        Batch.of(new Selection().jobs(List.of(suite))).stream()
            .flatMap(batch -> batch.forks().stream())
            .map(fork -> fork.implementation() + " " + names(fork.jobs()))
            .toList());
  }

  @Test
  void filterMatchesAnywhereInTheName() {
    assertEquals(List.of("small/write", "large/bytes"), names(jobs("--filter=writ|^large")));
  }

  @Test
  void dropsCellsThatNoChosenPeerCanRun() {
    assertEquals(List.of("small/read", "large/bytes"), names(jobs("--peers=second")));
  }

  @Test
  void threadCountsApplyOnlyToThreadedTrials() {
    assertEquals(
        List.of(1, 4 * Cell.CORES, 7),
        jobs("--filter=read|bytes", "--threads=1,4x").stream().map(Job::threads).toList());
  }

  @Test
  void forksAlternateAndLaterPeersRunOnce() {
    Job job = jobs().get(0);
    assertEquals(List.of("first", "us", "second", "us", "first", "first", "us"), forks(job));
    assertEquals(14, PairedRunner.expectedSeconds(List.of(job), new Settings()));
  }

  @Test
  void explicitRoundsApplyToEveryPeer() {
    assertEquals(
        List.of("first", "us", "second", "second", "us", "first"),
        forks(jobs("--rounds=2").get(0)));
  }

  @Test
  void aCellKeepsToOneRoundUnlessMoreAreAskedFor() {
    List<Cell> cells = List.of(SUITE.cells().get(0).inOneRound());
    List<Suite> suites =
        List.of(new Suite("suite", "A suite", SUITE.subjects(), SUITE.peers(), 3, cells));
    assertEquals(1, new Selection().jobs(suites).get(0).rounds());
    Selection twice = CommandLine.populateCommand(new Selection(), "--rounds=2");
    assertEquals(2, twice.jobs(suites).get(0).rounds());
  }

  @Test
  void aPeerThatIsMadeTheSubjectIsNotComparedWithItself() {
    assertEquals(List.of("second"), jobs("--subjects=first").get(0).peers());
  }

  @Test
  void aForkGetsExactlyOneCollector() {
    Settings zgc = CommandLine.populateCommand(new Settings(), "--jvm-arg=-XX:+UseZGC");
    assertEquals(List.of("-XX:+UseG1GC"), new Settings().jvmArgs(List.of()));
    assertEquals(List.of("-XX:+UseZGC"), zgc.jvmArgs(List.of()));
    assertEquals(List.of("-XX:+UseSerialGC"), zgc.jvmArgs(List.of("-XX:+UseSerialGC")));
  }
}
