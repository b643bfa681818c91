package io.cuckoomap.lincheck;

import static java.util.stream.Collectors.toCollection;
import static org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt.forClasses;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.cuckoomap.LincheckSubjects;
import io.cuckoomap.verify.Call;
import io.cuckoomap.verify.Kind;
import io.cuckoomap.verify.Op;
import io.cuckoomap.verify.Subject;
import io.cuckoomap.verify.Trial;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jetbrains.kotlinx.lincheck.Actor;
import org.jetbrains.kotlinx.lincheck.execution.ExecutionScenario;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Options;
import org.jetbrains.lincheck.datastructures.StressOptions;
import org.jetbrains.lincheck.datastructures.Validate;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Has Lincheck look for a run that no sequential map explains, or in which a lookup waits. All
 * trials go into one check, because each check instruments and compiles the classes anew.
 *
 * <p>It needs a JVM of its own. A stress check redefines every loaded class in one step, and if the
 * JVM refuses one of them, as it does after the other tests have run, it redefines them one at a
 * time, each with a pause of the whole JVM.
 */
@Tag("lincheck")
class MapLincheckTest {
  private static final int RANDOM_SCENARIOS = Trial.DEPTH;
  private static final int CHURNING_SCENARIOS = 4 * Trial.DEPTH;
  private static final int RUNS = 60 * Trial.DEPTH;

  /** Whether to check only a sample of the trials, as a plain {@code mvn verify} does. */
  private static final boolean BRIEF =
      Boolean.getBoolean("verify.brief")
          && Trial.DEPTH == 1
          && System.getProperty("verify.only") == null;

  private static final int EXTRA_ROUNDS = 3;

  /** Longer than any loop over a segment's slots, which Lincheck would else take for a wait. */
  private static final int LONGEST_LOOP = 100;

  /** Classes that share nothing that matters. A thread switch in them would be wasted. */
  private static final String[] UNSHARED =
      Stream.of(
              "internal.segment.Hashing",
              "internal.segment.Prefetch",
              "internal.store.Routes",
              "internal.segment.StableKeys",
              "internal.store.Sizing",
              "internal.segment.Tags",
              "verify.Call",
              "verify.Key")
          .map(MapLincheckTest::className)
          .toArray(String[]::new);

  private static final AtomicReference<List<Subject>> SAMPLES = new AtomicReference<>();

  @Test
  void modelChecking() {
    // A run costs a hundred of InterleavingTest's, so by default one aimed scenario of each start
    // state has to do, and the map with mixed keys gets no random ones.
    Set<Object> seen = new HashSet<>();
    check(
        trial ->
            Trial.DEPTH > 1
                || (trial.scenario.aimed() ? seen.add(startOf(trial)) : trial.kind != Kind.MIXED),
        () ->
            new ModelCheckingOptions()
                .checkObstructionFreedom(true)
                .loopIterationsBeforeThreadSwitch(LONGEST_LOOP)
                .loopBound(10 * LONGEST_LOOP)
                .addGuarantee(forClasses(UNSHARED).allMethods().ignore())
                .addGuarantee(
                    forClasses(Trial.class.getCanonicalName(), Trial.Run.class.getCanonicalName())
                        .methods("begin", "observe", "validate", "checkIteration")
                        .ignore()));
  }

  @Test
  void stress() {
    check(trial -> true, StressOptions::new);
  }

  private static void check(Predicate<Trial> wanted, Supplier<Options<?, ?>> options) {
    List<Trial> trials =
        Trial.all(RANDOM_SCENARIOS).stream()
            .filter(trial -> !trial.scenario.clears() && !trial.scenario.start().needsCollision())
            .filter(wanted)
            .filter(BRIEF ? sample() : trial -> true)
            .collect(toCollection(ArrayList::new));
    trials.addAll(Trial.churning(BRIEF ? 1 : CHURNING_SCENARIOS));
    assumeFalse(trials.isEmpty(), "no trial is selected");
    run(trials, options.get(), BRIEF ? RUNS / 3 : RUNS, false);
    // Some paths need one thread to win a race, which free-running threads may seldom let it do.
    for (int round = 1; round <= EXTRA_ROUNDS; round++) {
      List<Trial> missing = trials.stream().filter(Trial::missesPath).toList();
      if (!missing.isEmpty()) {
        run(missing, options.get(), 10 * RUNS, round % 2 == 1);
      }
    }
    trials.forEach(Trial::assertTookPath);
  }

  /** Selects the first aimed trial of each start state, and that of each kind of map. */
  private static Predicate<Trial> sample() {
    Set<Object> seen = new HashSet<>();
    return trial ->
        trial.scenario.aimed() && seen.addAll(List.of(trial.kind, trial.scenario.start()));
  }

  private static void run(List<Trial> trials, Options<?, ?> options, int runs, boolean reversed) {
    Map<Object, Subject> samples = new HashMap<>();
    for (Trial trial : trials) {
      options.addCustomScenario(translate(trial, reversed));
      samples.put(startOf(trial), trial.begin(new LincheckSubjects()).subject);
    }
    SAMPLES.set(new ArrayList<>(samples.values()));
    options.iterations(0);
    options.invocationsPerIteration(runs);
    // Minimizing would drop the call that makes the map.
    options.minimizeFailedScenario(false);
    options.sequentialSpecification(Sequential.class);
    options.check(Concurrent.class);
  }

  /** Fails for a class that is gone, which Lincheck would pass over in silence. */
  private static String className(String relativeName) {
    String name = "io.cuckoomap." + relativeName;
    assertNotNull(MapLincheckTest.class.getResource("/" + name.replace('.', '/') + ".class"), name);
    return name;
  }

  private static Object startOf(Trial trial) {
    return List.of(trial.kind, trial.scenario.start());
  }

  private static ExecutionScenario translate(Trial trial, boolean reversed) {
    List<List<Actor>> threads = new ArrayList<>();
    for (List<Call> calls : trial.scenario.threads()) {
      threads.add(
          reversed ? 0 : threads.size(), calls.stream().map(MapLincheckTest::actor).toList());
    }
    return new ExecutionScenario(
        List.of(actor("begin", trial, false)),
        threads,
        IntStream.range(0, Call.KEYS).mapToObj(key -> actor(new Call(Op.GET, key, 0))).toList(),
        null);
  }

  private static Actor actor(Call call) {
    return call.op().isLookup() ? actor("lookUp", call, false) : actor("write", call, true);
  }

  private static Actor actor(String method, Object argument, boolean blocking) {
    try {
      return new Actor(
          Concurrent.class.getMethod(method, argument.getClass()),
          List.of(argument),
          /* cancelOnSuspension= */ false,
          blocking);
    } catch (NoSuchMethodException e) {
      throw new LinkageError(method, e);
    }
  }

  /** The map under test. */
  public static final class Concurrent {
    /**
     * Lincheck instruments the classes that it can reach from a new instance, and overlooks those
     * first met while it ignores the making of the map. So the first instance shows it each start
     * state.
     */
    public final List<Subject> samples = SAMPLES.getAndSet(null);

    private Trial.Run run;

    public void begin(Trial trial) {
      run = trial.begin(new LincheckSubjects());
    }

    public Object lookUp(Call call) {
      return run.perform(call);
    }

    public Object write(Call call) {
      Object answer = run.perform(call);
      run.observe();
      return answer;
    }

    @Validate
    public void validate() {
      run.validate();
    }
  }

  /** What it must behave like. */
  public static final class Sequential {
    private Kind kind;
    private Long[] values;

    public void begin(Trial trial) {
      kind = trial.kind;
      values = trial.firstValues();
    }

    public Object lookUp(Call call) {
      return call.answer(kind, values[call.key()]);
    }

    public Object write(Call call) {
      Object answer = lookUp(call);
      values[call.key()] = call.after(values[call.key()]);
      return answer;
    }
  }
}
