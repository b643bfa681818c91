package io.cuckoomap.verify;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.cuckoomap.verify.Scheduler.Actor;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Runs a trial under every schedule that stops a running thread at most so many times. A switch
 * away from a thread that waits or has finished is free. The search is depth-first: each run
 * repeats the choices of the last, up to the latest that has an untried option.
 */
public final class Explorer implements Scheduler.Policy {
  private record Choice(int taken, int options) {}

  private final List<Choice> choices = new ArrayList<>();

  /** The thread beside which all others only look up, or -1. */
  private final int onlyWriter;

  /** Whether a thread may write to a slot without its lock, as a computation does. */
  private final boolean claimsCells;

  private int position;
  private int preemptionsLeft;

  private Explorer(int onlyWriter, boolean claimsCells) {
    this.onlyWriter = onlyWriter;
    this.claimsCells = claimsCells;
  }

  private static int onlyWriter(Scenario scenario) {
    List<List<Call>> threads = scenario.threads();
    int[] writers =
        IntStream.range(0, threads.size())
            .filter(i -> threads.get(i).stream().anyMatch(call -> !call.op().isLookup()))
            .toArray();
    return writers.length == 1 ? writers[0] : -1;
  }

  static void explore(Trial trial, int preemptions) {
    new Explorer(onlyWriter(trial.scenario), trial.scenario.computes())
        .search(
            () -> new MapScript(trial, trial.begin(SteppingLoader.SUBJECTS), new History(trial)),
            preemptions);
  }

  /** Does the same for any script, of which each run needs a new one. */
  public static void explore(Supplier<? extends Script<?>> scripts, int preemptions) {
    new Explorer(-1, /* claimsCells= */ false).search(scripts, preemptions);
  }

  /** Returns the copy of a class that uses the instrumented library. */
  public static Class<?> instrumented(Class<?> type) throws ClassNotFoundException {
    return SteppingLoader.SUBJECTS.getClass().getClassLoader().loadClass(type.getName());
  }

  private void search(Supplier<? extends Script<?>> scripts, int preemptions) {
    do {
      position = 0;
      preemptionsLeft = preemptions;
      Dice.reset();
      new Scheduler(scripts.get(), this).runAndCheck();
    } while (backtrack());
  }

  @Override
  public Actor beforeAccess(Actor actor, Access access, String site) {
    if (preemptionsLeft == 0 || isRedundant(actor, access, site)) {
      return actor;
    }
    Actor next = pick(actor.ready());
    preemptionsLeft -= next == actor ? 0 : 1;
    return next;
  }

  @Override
  public Actor pick(List<Actor> ready) {
    if (position == choices.size()) {
      choices.add(new Choice(0, ready.size()));
    }
    Choice choice = choices.get(position++);
    assertEquals(choice.options, ready.size(), "The same choices gave another run");
    return ready.get(choice.taken);
  }

  /** Returns whether a stop here shows other threads nothing that a neighbouring one does not. */
  private boolean isRedundant(Actor actor, Access access, String site) {
    if (actor.accesses == 0) {
      return !site.equals(Scheduler.BETWEEN_CALLS);
    }
    if (access != Access.STORE && onlyWriter == actor.index) {
      // Lookups store nothing but pins.
      return !site.endsWith("(pins)");
    }
    // Nobody else stores to a locked segment, but for the claims in its values' cells.
    return (access == Access.ARRAY_LOAD || access == Access.SEGMENT_LOAD)
        && actor.locksHeld > 0
        && !(claimsCells && site.startsWith("ObjectSegment.") && !loadsKey(site));
  }

  private static boolean loadsKey(String site) {
    return site.endsWith(".keyAt") || site.endsWith(".codeAt");
  }

  private boolean backtrack() {
    while (!choices.isEmpty()) {
      Choice last = choices.remove(choices.size() - 1);
      if (last.taken + 1 < last.options) {
        choices.add(new Choice(last.taken + 1, last.options));
        return true;
      }
    }
    return false;
  }
}
