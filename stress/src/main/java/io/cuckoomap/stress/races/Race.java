package io.cuckoomap.stress.races;

import io.cuckoomap.internal.store.Sizing;
import io.cuckoomap.stress.subject.Target;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.openjdk.jcstress.infra.results.LL_Result;

/**
 * One sample of a test. The actors start together, because jcstress lets them drift apart over a
 * stride, and a lookup is so much quicker than a write that they would seldom overlap.
 *
 * <p>A result is the target and variant, and then the outcome. Besides those that a test lists, the
 * outcome may be "threw ..." or "path not reached", which are always forbidden.
 */
@On({Target.OBJECT, Target.LONG, Target.LONG_LONG})
public abstract class Race {
  /** The system property with the targets among which a fork's samples choose. */
  public static final String TARGETS_PROPERTY = "stress.targets";

  static final long SEED = 0x5EED;

  /** Stripes of 8 slots, of which a map that has spread has four. */
  static final Sizing SPREADABLE = new Sizing(0, 2, 0, 10);

  private static final List<Target> TARGETS =
      Arrays.stream(System.getProperty(TARGETS_PROPERTY, "OBJECT").split(",", -1))
          .map(Target::valueOf)
          .toList();

  final Target target = anyOf(TARGETS);

  private final AtomicInteger arrivals = new AtomicInteger();
  private volatile boolean anActorEnded;
  private volatile @Nullable String fault;

  static <T> T anyOf(List<T> choices) {
    return choices.get(ThreadLocalRandom.current().nextInt(choices.size()));
  }

  /** Waits a moment of random length, to vary how the actors line up. */
  static void jitter() {
    for (int spins = ThreadLocalRandom.current().nextInt(32); spins > 0; spins--) {
      Thread.onSpinWait();
    }
  }

  /** Runs an actor's part, as soon as the other is there too. */
  final void act(Runnable part) {
    arrivals.incrementAndGet();
    await(() -> arrivals.get() == 2);
    try {
      part.run();
    } catch (RuntimeException | AssertionError e) {
      // As an outcome, or the other actor would wait for ever at the next sample.
      flag("threw " + e);
    } finally {
      anActorEnded = true;
    }
  }

  /** Runs a look over and over, until the other actor has ended, and then once more. */
  final void watch(Runnable look) {
    act(
        () -> {
          do {
            look.run();
          } while (!anActorEnded);
          look.run();
        });
  }

  /** Spins until the condition holds, or the other actor has ended. */
  final void await(BooleanSupplier condition) {
    while (!condition.getAsBoolean() && !anActorEnded) {
      Thread.onSpinWait();
    }
  }

  /** Notes a forbidden observation, which becomes the outcome unless an earlier one has. */
  final void flag(String observation) {
    if (fault == null) {
      fault = observation;
    }
  }

  final void requirePath(boolean reached) {
    if (!reached) {
      flag("path not reached");
    }
  }

  final void report(LL_Result result, Object variant, String outcome) {
    String flagged = fault;
    result.r1 = target + " " + variant;
    result.r2 = flagged == null ? outcome : flagged;
  }
}
