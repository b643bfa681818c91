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

  /** Segments of one bucket. */
  static final Sizing TINY = new Sizing(8, 8, 0);

  /** The same, of which a map that has spread has four. */
  static final Sizing SPREADABLE = new Sizing(8, 8, 2);

  /** Added to a key, it gives another that as an object has the same hash code, and is no box. */
  static final long TWIN = 1L << 32;

  /** The distance between the keys of a series. The hash may keep closer ones in one segment. */
  static final long STRIDE = 1021;

  private static final List<Target> TARGETS =
      Arrays.stream(System.getProperty(TARGETS_PROPERTY, "OBJECT").split(",", -1))
          .map(Target::valueOf)
          .toList();

  final Kind kind = Kind.anyOf(anyOf(TARGETS));

  private final AtomicInteger arrivals = new AtomicInteger();
  private volatile boolean anActorEnded;
  private volatile @Nullable String fault;

  static <T> T anyOf(List<T> choices) {
    return choices.get(ThreadLocalRandom.current().nextInt(choices.size()));
  }

  static boolean oneIn(int samples) {
    return ThreadLocalRandom.current().nextInt(samples) == 0;
  }

  /** Returns a key of the series that begins with the given one. */
  static long key(long first, int index) {
    return first + index * STRIDE;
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
    result.r1 = kind + " " + variant;
    result.r2 = flagged == null ? outcome : flagged;
  }
}
