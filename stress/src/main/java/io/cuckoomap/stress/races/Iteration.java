package io.cuckoomap.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.cuckoomap.LongLongCuckooMap.EntryConsumer;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressMeta;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LL_Result;

/** Iterations over a map in which a writer moves the keys that stay. */
@Outcome(id = ".*, each once", expect = ACCEPTABLE, desc = "Each stable key was yielded once.")
@Outcome(id = ".*, skipped", expect = FORBIDDEN, desc = "A stable key was not yielded.")
@Outcome(id = ".*, repeated", expect = FORBIDDEN, desc = "A stable key was yielded twice.")
@Outcome(id = ".*, wrong value", expect = FORBIDDEN, desc = "A value that the key never had.")
public abstract class Iteration extends Race {
  private enum Method {
    FOR_EACH,
    ITERATOR,
    KEY_STREAM
  }

  final Upheaval upheaval;
  private final Method method = anyOf(List.of(Method.values()));

  Iteration(Function<Kind, Upheaval> factory) {
    upheaval = factory.apply(kind);
  }

  final void look() {
    int[] counts = new int[upheaval.stableKeys.length];
    EntryConsumer count =
        (key, value) -> {
          int index = Arrays.binarySearch(upheaval.stableKeys, key);
          if (index >= 0) {
            counts[index]++;
          }
          if (value != Upheaval.valueOf(key)) {
            flag("wrong value");
          }
        };
    switch (method) {
      case FOR_EACH -> upheaval.map.forEach(count);
      case ITERATOR -> upheaval.map.iterate(count);
      case KEY_STREAM ->
          upheaval.map.keys().forEach(key -> count.accept(key, Upheaval.valueOf(key)));
    }
    for (int times : counts) {
      if (times != 1) {
        flag(times == 0 ? "skipped" : "repeated");
      }
    }
  }

  final void judge(LL_Result result) {
    requirePath(upheaval.reachedPath());
    report(result, upheaval + " " + method, "each once");
  }

  /**
   * The keys move between their two buckets. In the larger segment an iterator takes its first key
   * before it copies the others.
   */
  @JCStressTest
  @JCStressMeta(Iteration.class)
  @State
  public static class DuringDisplacement extends Iteration {
    public DuringDisplacement() {
      super(kind -> new Upheaval.Displacement(kind, oneIn(4) ? 512 : 32));
    }

    @Actor
    public void writer() {
      act(upheaval::run);
    }

    @Actor
    public void reader() {
      watch(this::look);
    }

    @Arbiter
    public void arbiter(LL_Result result) {
      judge(result);
    }
  }

  /** The keys move to other segments, or into groups. */
  @JCStressTest
  @JCStressMeta(Iteration.class)
  @State
  public static class DuringResize extends Iteration {
    public DuringResize() {
      super(Upheaval::anyResize);
    }

    @Actor
    public void writer() {
      act(upheaval::run);
    }

    @Actor
    public void reader() {
      watch(this::look);
    }

    @Arbiter
    public void arbiter(LL_Result result) {
      judge(result);
    }
  }
}
