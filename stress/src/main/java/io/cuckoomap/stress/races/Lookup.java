package io.cuckoomap.stress.races;

import static io.cuckoomap.stress.subject.Subject.ABSENT;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.cuckoomap.stress.subject.Target;
import java.util.List;
import java.util.function.Function;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressMeta;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LL_Result;

/** Lookups of keys that stay in the map, while a writer moves them. */
@Outcome(id = ".*, found", expect = ACCEPTABLE, desc = "Every lookup found its key's value.")
@Outcome(id = ".*, missed", expect = FORBIDDEN, desc = "A false miss.")
@Outcome(id = ".*, wrong value", expect = FORBIDDEN, desc = "A value that the key never had.")
public abstract class Lookup extends Race {
  private enum Method {
    GET,
    CONTAINS_KEY,
    GET_ALL
  }

  final Upheaval upheaval;
  private final Method method = anyOf(List.of(Method.values()));

  Lookup(Function<Kind, Upheaval> factory) {
    upheaval = factory.apply(kind);
  }

  final void look() {
    long[] keys = upheaval.keysAtRisk;
    if (method == Method.GET_ALL) {
      long[] values = upheaval.map.getAll(keys);
      for (int i = 0; i < keys.length; i++) {
        check(keys[i], values[i]);
      }
      return;
    }
    for (long key : keys) {
      if (method == Method.GET) {
        check(key, upheaval.map.get(key));
      } else if (!upheaval.map.containsKey(key)) {
        flag("missed");
      }
    }
  }

  private void check(long key, long value) {
    if (value != Upheaval.valueOf(key)) {
      flag(value == ABSENT ? "missed" : "wrong value");
    }
  }

  final void judge(LL_Result result) {
    requirePath(upheaval.reachedPath());
    report(result, upheaval + " " + method, "found");
  }

  /** The keys move between their two buckets. */
  @JCStressTest
  @JCStressMeta(Lookup.class)
  @State
  public static class DuringDisplacement extends Lookup {
    public DuringDisplacement() {
      super(Upheaval.Displacement::new);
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

  /** Their segments split and the directory grows, or they begin to keep hash codes. */
  @JCStressTest
  @JCStressMeta(Lookup.class)
  @State
  public static class DuringGrowth extends Lookup {
    public DuringGrowth() {
      super(Upheaval::anyGrowth);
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

  /** Their segments merge, and the directory shrinks and goes. */
  @JCStressTest
  @JCStressMeta(Lookup.class)
  @State
  public static class DuringShrinking extends Lookup {
    public DuringShrinking() {
      super(Upheaval::anyShrinking);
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

  /** The keys move into and out of collision groups. */
  @JCStressTest
  @JCStressMeta(Lookup.class)
  @State
  @On(Target.OBJECT)
  public static class DuringGrouping extends Lookup {
    public DuringGrouping() {
      super(Upheaval.Grouping::new);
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
