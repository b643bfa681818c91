package io.cuckoomap.stress.soak;

import io.cuckoomap.stress.subject.Target;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.LongFunction;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code stress/run soak} command. */
@Command(
    name = "soak",
    description = "Checks invariants while many threads use each map, and the cache, in turn.")
public final class SoakCommand implements Callable<Integer> {
  private static final int MAX_THREADS = 64;
  private static final int MIN_KEYS = 1024;
  private static final long SHIFT_NANOS = TimeUnit.SECONDS.toNanos(1);

  /** How much longer a round may run to reach its paths, as on a busy machine. */
  private static final int OVERTIME_SHIFTS = 20;

  /** A round that is yet to be made from its seed. */
  private record Entry(Target target, Object variant, LongFunction<Round> factory) {
    String name() {
      return target + "/" + variant;
    }
  }

  @Option(
      names = "--on",
      split = ",",
      paramLabel = "TARGET",
      description = "What to test: ${COMPLETION-CANDIDATES}. Default: all.")
  List<Target> targets = List.of(Target.values());

  @Option(names = "--seconds", description = "The length of the whole run. Default: 60.")
  int seconds = 60;

  @Option(names = "--threads", description = "From 1 to 64. Default: 8.")
  int threads = 8;

  @Option(
      names = "--virtual",
      description = "Use virtual threads. Needs JDK 21 or newer in JAVA_HOME.")
  boolean virtual;

  @Option(names = "--keys", description = "At least 1024; rounded down to 128s. Default: 4096.")
  int keys = 4096;

  @Option(
      names = "--mix",
      split = ",",
      paramLabel = "OPERATION=WEIGHT",
      description =
          "Weights that replace these: read=40, sequence=15, transfer=5, churn=39, fault=1,"
              + " iterate=0.01, trim=0.002.")
  Map<Operation, Double> weights = new EnumMap<>(Operation.class);

  @Option(names = "--seed", description = "Fixes layouts and draws, not timing. Default: random.")
  long seed = ThreadLocalRandom.current().nextLong();

  @Spec CommandSpec spec = CommandSpec.create();

  @Override
  public Integer call() throws InterruptedException {
    Plan plan = plan();
    List<Entry> entries = entries(plan);
    PrintWriter out = spec.commandLine().getOut();
    out.printf(
        "Seed %d, %d %s threads, %d keys, JDK %s%n",
        seed, threads, virtual ? "virtual" : "platform", plan.keys(), Runtime.version());
    for (Entry entry : entries) {
      try {
        run(entry, plan, TimeUnit.SECONDS.toNanos(seconds) / entries.size(), out);
      } catch (AssertionError | RuntimeException e) {
        PrintWriter err = spec.commandLine().getErr();
        e.printStackTrace(err);
        err.printf("FAILED in %s with --seed %d: %s%n", entry.name(), seed, e.getMessage());
        return ExitCode.SOFTWARE;
      }
    }
    out.println("Passed " + entries.size() + " rounds");
    return ExitCode.OK;
  }

  private Plan plan() {
    checkRange("--seconds", seconds, 1, Integer.MAX_VALUE);
    checkRange("--threads", threads, 1, MAX_THREADS);
    checkRange("--keys", keys, MIN_KEYS, KeySpace.MAX_SIZE);
    if (virtual) {
      Crew.virtualThreads();
    }
    return new Plan(threads, keys - keys % KeySpace.BLOCK, new Mix(weights), virtual);
  }

  private static void checkRange(String flag, int value, int min, int max) {
    if (value < min || value > max) {
      throw new IllegalArgumentException(
          flag + " must be from " + min + " to " + max + ", not " + value);
    }
  }

  private List<Entry> entries(Plan plan) {
    List<Entry> entries = new ArrayList<>();
    for (Target target : targets.stream().distinct().toList()) {
      if (target == Target.CACHE) {
        for (CacheRound.Limit limit : CacheRound.Limit.values()) {
          entries.add(new Entry(target, limit, unused -> new CacheRound(limit, plan)));
        }
        entries.add(new Entry(target, "refresh", unused -> new CacheRefreshRound(plan)));
      } else {
        for (MapRound.Segments segments : MapRound.Segments.values()) {
          entries.add(new Entry(target, segments, s -> new MapRound(target, segments, plan, s)));
        }
      }
    }
    if (entries.isEmpty()) {
      throw new IllegalArgumentException("--on names nothing to test");
    }
    return entries;
  }

  private void run(Entry entry, Plan plan, long nanos, PrintWriter out)
      throws InterruptedException {
    // By name, so that a round gets the same seed when --on selects it alone.
    SplittableRandom seeds = new SplittableRandom(seed + entry.name().hashCode());
    Round round = entry.factory().apply(seeds.nextLong());
    Crew crew = new Crew(round, plan, seeds);
    long shifts = (nanos + SHIFT_NANOS - 1) / SHIFT_NANOS;
    for (long shift = 1; shift <= shifts; shift++) {
      crew.runShift(nanos / shifts);
      round.audit();
      if (shift % 10 == 0 && shift < shifts) {
        out.println(progress(entry, crew) + ", " + 100 * shift / shifts + "% of the round");
      }
    }
    for (int extra = 0; extra < OVERTIME_SHIFTS && round.paths().containsValue(false); extra++) {
      crew.runShift(SHIFT_NANOS);
      round.audit();
    }
    round
        .paths()
        .forEach(
            (path, reached) ->
                Violation.check(
                    reached, "It never reached " + path + ". Try more --seconds or fewer --keys"));
    out.println(progress(entry, crew) + ", " + round.finish());
  }

  private static String progress(Entry entry, Crew crew) {
    return String.format(Locale.ROOT, "%-18s %,13d operations", entry.name(), crew.operations());
  }
}
