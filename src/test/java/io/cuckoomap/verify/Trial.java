package io.cuckoomap.verify;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.LincheckSubjects;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.regex.Pattern;

/** A scenario on one kind of map. It is run many times, each time on a new map. */
public final class Trial {
  /** Multiplies the work of every test. */
  public static final int DEPTH = Integer.getInteger("verify.depth", 1);

  /** Keeps only the trials in whose description this is found. */
  private static final Pattern ONLY = Pattern.compile(System.getProperty("verify.only", ""));

  /** Whether to try less, and each scenario on only one map, as a plain {@code mvn verify} does. */
  static final boolean BRIEF =
      Boolean.getBoolean("verify.brief") && DEPTH == 1 && ONLY.pattern().isEmpty();

  private static final long SEED = Long.getLong("verify.seed", 1);

  public final Kind kind;
  public final Scenario scenario;

  private final Layout layout;
  private final boolean clears;
  private volatile boolean tookPath;

  Trial(Kind kind, Scenario scenario) {
    this.kind = kind;
    this.scenario = scenario;
    clears = scenario.clears();
    Start start = scenario.start();
    layout = new Layout(emptyMap(new LincheckSubjects()));
    start.plan.accept(layout);
    Subject.Facts facts = begin(new LincheckSubjects()).subject.facts();
    assertTrue(start.isAsMeant.test(facts), () -> start + " is not as meant: " + facts);
  }

  /** Returns the aimed trials of every map and start state, and so many random ones of each. */
  public static List<Trial> all(int randomCount) {
    Random random = new Random(SEED);
    return of(
        start -> {
          List<Scenario> scenarios = new ArrayList<>(Scenarios.aimedAt(start));
          scenarios.addAll(Scenario.random(start, start == Start.LARGE ? 0 : randomCount, random));
          return scenarios;
        });
  }

  /** Returns so many random trials for each map, in which segments split and merge all the time. */
  public static List<Trial> churning(int count) {
    Random random = new Random(SEED);
    return of(start -> Scenario.churning(start, start == Start.FIRST_SPLIT ? count : 0, random));
  }

  /** Returns a trial of each start state's scenarios on every map that has that state. */
  static List<Trial> of(Function<Start, List<Scenario>> scenarios) {
    List<Trial> trials = new ArrayList<>();
    for (Kind kind : Kind.values()) {
      for (Start start : Start.values()) {
        for (Scenario scenario : scenarios.apply(start)) {
          if (start.existsIn(kind) && ONLY.matcher(kind + " " + scenario).find()) {
            trials.add(new Trial(kind, scenario));
          }
        }
      }
    }
    return trials;
  }

  /** In a brief run, returns one trial of each scenario, on each map in turn. Else returns all. */
  static List<Trial> sample(List<Trial> trials) {
    if (!BRIEF) {
      return trials;
    }
    Map<Object, List<Trial>> byScenario = new LinkedHashMap<>();
    for (Trial trial : trials) {
      // Each map has random scenarios of its own, which count as one.
      Object scenario = trial.scenario.aimed() ? trial.scenario : trial.scenario.start();
      byScenario.computeIfAbsent(scenario, unused -> new ArrayList<>()).add(trial);
    }
    List<Trial> sample = new ArrayList<>();
    for (List<Trial> same : byScenario.values()) {
      // Only the first two kinds, those of object keys, compute by claiming a key in its cell.
      Scenario scenario = same.get(0).scenario;
      int kinds = scenario.aimed() && scenario.computes() ? 2 : same.size();
      sample.add(same.get(sample.size() % Math.min(kinds, same.size())));
    }
    return sample;
  }

  /** Returns the entries of the start state. */
  Map<Key, Long> firstEntries() {
    Map<Key, Long> entries = new HashMap<>(layout.bystanders);
    Long[] values = layout.values();
    for (int key = 0; key < Call.KEYS; key++) {
      if (values[key] != null) {
        entries.put(layout.named.get(key), values[key]);
      }
    }
    return entries;
  }

  /** Returns the value of each named key in the start state. */
  public Long[] firstValues() {
    return layout.values();
  }

  /** Makes a map in the start state. */
  public Run begin(Subject.Factory factory) {
    Subject subject = emptyMap(factory);
    layout.replay(subject);
    return new Run(subject);
  }

  /** Returns whether the scenario is aimed at a path that no run has taken yet. */
  public boolean missesPath() {
    return scenario.aimed() && !tookPath;
  }

  /** Fails unless some run has taken the path that the scenario is aimed at. */
  public void assertTookPath() {
    assertTrue(!missesPath(), () -> this + " never took its path");
  }

  private Subject emptyMap(Subject.Factory factory) {
    Start start = scenario.start();
    return factory.create(kind, start.minSlots, start.splitSlots, start.expectedSize());
  }

  @Override
  public String toString() {
    return kind + " " + scenario;
  }

  /** One execution. */
  public final class Run {
    public final Subject subject;
    private final Key[] keys = layout.named.toArray(new Key[0]);

    private Run(Subject subject) {
      this.subject = subject;
    }

    Key keyOf(Call call) {
      return keys[call.key()];
    }

    public Object perform(Call call) {
      Key key = keyOf(call);
      if (call.op() != Op.ITERATE && call.op() != Op.SPLIT) {
        return subject.apply(call.op(), key, Call.firstValue(call.key()), call.value());
      }
      List<Map.Entry<Key, Long>> seen = new ArrayList<>();
      BiConsumer<Key, Long> note = (each, value) -> seen.add(Map.entry(each, value));
      if (call.op() == Op.ITERATE) {
        subject.forEach(note);
      } else {
        subject.forEachInPieces(note);
      }
      return checkIteration(seen).get(key);
    }

    /** Looks whether the path has been taken. It may be called while other threads write. */
    public void observe() {
      if (!tookPath && scenario.start().hasTakenPath.test(subject.facts())) {
        tookPath = true;
      }
    }

    /** Validates the structure at rest, and that lookups find exactly what is in it. */
    public void validate() {
      Map<Key, Long> entries = subject.validate();
      entries.forEach((key, value) -> assertEquals(value, subject.apply(Op.GET, key, 0, 0)));
      assertEquals(clears ? Map.of() : layout.bystanders, unnamed(entries), "bystanders");
    }

    private Map<Key, Long> checkIteration(List<Map.Entry<Key, Long>> seen) {
      Map<Key, Long> entries = new HashMap<>();
      seen.forEach(entry -> entries.put(entry.getKey(), entry.getValue()));
      assertEquals(entries.size(), seen.size(), () -> "an iteration repeats a key: " + seen);
      assertEquals(layout.bystanders, unnamed(entries), "bystanders that an iteration saw");
      return entries;
    }

    private Map<Key, Long> unnamed(Map<Key, Long> entries) {
      Map<Key, Long> rest = new HashMap<>(entries);
      layout.named.forEach(rest::remove);
      return rest;
    }
  }
}
