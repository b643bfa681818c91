package io.cuckoomap.bench.trace;

import static io.cuckoomap.bench.trace.TraceFixture.assertContains;
import static io.cuckoomap.bench.trace.TraceFixture.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.bench.report.Charts;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class TraceCommandTest {
  private static final String KEYS = "a\nb\nc\na\nb\n";
  private static final long SMALL_HEAP = 34 << 20;

  @TempDir Path folder;
  private final StringWriter output = new StringWriter();
  private long heap = 1 << 30;

  private int run(String input, String... args) {
    var writer = new PrintWriter(output, true);
    return new CommandLine(new TraceCommand(new ByteArrayInputStream(input.getBytes(UTF_8)), heap))
        .setOut(writer)
        .setErr(writer)
        .execute(
            Stream.concat(Stream.of("--plot=" + folder.resolve("new/chart.png")), Stream.of(args))
                .toArray(String[]::new));
  }

  private void assertSaid(String... parts) {
    assertContains(output.toString().replaceAll(" +", " "), parts);
  }

  @Test
  void printsAndPlots() throws IOException {
    Path trace = Files.writeString(folder.resolve("trace"), KEYS);
    assertEquals(0, run("", "--capacity", "10", "2", trace.toString()));
    assertSaid(
        "5 requests for 3 distinct keys",
        "| 0.0 | 40.0 |\n| 10 | 40.0 | 40.0 | 40.0 | 40.0 | 40.0 |");
    assertEquals(Charts.canDraw(), Files.exists(folder.resolve("new/chart.png")));
  }

  @Test
  void replaysStandardInputByWeightAndSaysWhatItTook() {
    assertEquals(
        0,
        run(
            "t,key,size\n1,a,10\n2,b,80\n3,a,10\n4,c,1\n",
            "-",
            "--weight",
            "--limit=3",
            "--capacity=1KiB"));
    assertSaid(
        "Of 3 comma-separated columns, the key is number 2 ('key') and the weight is number 3",
        "3 requests for 2 distinct keys, which weigh 90",
        "| 1,024 | 33.3 | 33.3 | 33.3 | 33.3 |\n",
        "| 1,024 | 10.0 | 10.0 | 10.0 | 10.0 |\n");
  }

  @Test
  void theSeparatorCanBeGiven() {
    assertEquals(0, run("10:00,1 a\n10:00,2 a\n", "-", "--separator=space", "--key=2"));
    assertSaid("2 requests for 1 distinct");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"100,200,500|[100, 200, 500]", "50,100|[50, 100]", "1, 2k 3,4|[1, 2000, 3, 4]"})
  void readsListsOfCapacities(String values, String expected) {
    var command = new TraceCommand();
    new CommandLine(command).parseArgs(("--capacity " + values + " 2024.txt").split(" "));
    assertEquals(expected, command.capacities.toString());
    assertEquals(Path.of("2024.txt"), command.file);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--capacity 1,000|--capacity 1,000 is ambiguous",
        "--capacity 5 2,500|--capacity 2,500 is ambiguous",
        "--capacity 100,10,000|is ambiguous",
        "--capacity 1.000|whole numbers",
        "--capacity 1,,2|whole numbers",
        "--capacity 0|1 or more",
        "--capacity 5 -1|1 or more",
        "--capacity 99999999999t|too large",
        "--capacity|needs a number",
        "--limit 0|--limit must",
        "--separator x|choose from",
        "--key line --weight 2|reads no columns"
      })
  void refusesBadArguments(String args, String message) {
    assertTrue(run(KEYS, ("- " + args).split(" ")) != 0);
    assertSaid(message);
  }

  @Test
  void namesAFileThatCannotBeRead() {
    assertEquals(1, run("", folder.resolve("missing").toString()));
    assertEquals(1, run("", folder.toString()));
    assertSaid("missing: there is no such file", folder + ": it is a folder");
  }

  @Test
  void refusesWhatTheHeapCannotHold() {
    heap = SMALL_HEAP;
    assertEquals(1, run("a\n".repeat(300_000), "-"));
    assertSaid("at least 196,608 requests", "The heap has 34 MB", "-Xmx", "--limit");
    String distinct = IntStream.range(0, 20_000).mapToObj(key -> key + "\n").collect(joining());
    assertEquals(1, run(distinct, "-", "--capacity=1m"));
    assertSaid("--capacity 1000000 holds 20,000 entries");
    assertEquals(0, run(distinct, "-", "--capacity=10"));
  }

  @Test
  void aFileFarTooLongIsRefusedFromItsStart() {
    var in = new ByteArrayInputStream("a\n".repeat(2_000_000).getBytes(UTF_8));
    assertRefused(() -> read(in, SMALL_HEAP, Progress.to(new PrintWriter(output))), "has about");
    assertTrue(in.available() > 3_700_000);
  }

  @Test
  void readingShowsProgressOnOneLine() throws IOException {
    try (var progress = new Progress(new PrintWriter(output), true, Duration.ZERO)) {
      read(new ByteArrayInputStream("a\n".repeat(140_000).getBytes(UTF_8)), heap, progress);
    }
    assertSaid("Reading: 65,536 requests, ", "%\r \rReading: 131,072 requests");
    assertEquals(
        List.of(false, true),
        List.of(output.toString().contains("\n"), output.toString().endsWith(" \r")));
  }

  private static void read(ByteArrayInputStream in, long heap, Progress progress)
      throws IOException {
    var options = new ReadOptions(null, null, null, Long.MAX_VALUE);
    Trace.read(in, in.available(), options, new MemoryBudget(heap, false), progress);
  }
}
