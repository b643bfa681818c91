package io.cuckoomap.stress.races;

import static io.cuckoomap.stress.subject.Subject.ABSENT;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.cuckoomap.stress.subject.MapSubject;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LL_Result;

/**
 * One actor waits for the other's function, which splits their segment and ends. Its owner comes
 * straight back for the key, and so competes with the waiter for the reservation.
 */
@JCStressTest
@Outcome(id = ".*, in turn", expect = ACCEPTABLE, desc = "Each function got the last one's result.")
@Outcome(id = ".*, overlapped", expect = FORBIDDEN, desc = "Two functions had the key at once.")
@Outcome(id = ".*, lost update", expect = FORBIDDEN, desc = "A function's result was lost.")
@State
public class Handover extends Race {
  private enum Ending {
    STORES,
    REMOVES,
    THROWS
  }

  private final MapSubject<?, ?> map = Start.FULL.newMap(kind);
  private final long key = anyOf(List.of(Start.OLD_KEY, Start.NEW_KEY));
  private final long before = map.get(key);
  private final Ending ending = anyOf(List.of(Ending.values()));

  /** Whether the first function lasts until the waiter sleeps, which is slow. */
  private final boolean outlastsSpinning = oneIn(8);

  private final AtomicInteger running = new AtomicInteger();
  private volatile boolean computing;
  private volatile @Nullable Thread waiter;

  @Actor
  public void owner() {
    act(
        () -> {
          try {
            map.compute(key, this::splitAndEnd);
          } catch (CancellationException e) {
            requirePath(ending == Ending.THROWS);
          }
          map.compute(key, old -> addAlone(old, 100));
        });
  }

  @Actor
  public void waiter() {
    act(
        () -> {
          await(() -> computing);
          waiter = Thread.currentThread();
          map.compute(key, old -> addAlone(old, 1000));
        });
  }

  private long splitAndEnd(long old) {
    running.incrementAndGet();
    computing = true;
    await(this::isAwaited);
    jitter();
    map.spread();
    running.decrementAndGet();
    return switch (ending) {
      case STORES -> sum(old, 10);
      case REMOVES -> ABSENT;
      case THROWS -> throw new CancellationException();
    };
  }

  private boolean isAwaited() {
    Thread other = waiter;
    return other != null && (!outlastsSpinning || other.getState() != Thread.State.RUNNABLE);
  }

  private long addAlone(long old, long delta) {
    if (running.incrementAndGet() > 1) {
      flag("overlapped");
    }
    jitter();
    running.decrementAndGet();
    return sum(old, delta);
  }

  private static long sum(long old, long delta) {
    return old == ABSENT ? delta : old + delta;
  }

  @Arbiter
  public void arbiter(LL_Result result) {
    long first = ending == Ending.STORES ? sum(before, 10) : ending == Ending.THROWS ? before : 0;
    if (map.get(key) != sum(first, 1100)) {
      flag("lost update");
    }
    requirePath(map.stats().stripes() > 1);
    report(result, (before == ABSENT ? "absent " : "present ") + ending, "in turn");
  }
}
