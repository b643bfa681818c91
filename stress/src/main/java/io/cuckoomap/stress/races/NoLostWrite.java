package io.cuckoomap.stress.races;

import static io.cuckoomap.stress.subject.Subject.ABSENT;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.cuckoomap.internal.store.Sizing;
import io.cuckoomap.stress.subject.MapSubject;
import io.cuckoomap.stress.subject.Write;
import java.util.List;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressMeta;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LL_Result;

/** Two writers, and a table that is resized under them. */
@Outcome(id = ".*, all kept", expect = ACCEPTABLE, desc = "Every write took effect.")
@Outcome(id = ".*, lost update", expect = FORBIDDEN, desc = "An update of the shared key was lost.")
@Outcome(id = ".*, lost key", expect = FORBIDDEN, desc = "An insertion was lost.")
@Outcome(id = ".*, revived key", expect = FORBIDDEN, desc = "A removal was lost.")
@Outcome(id = ".*, wrong size", expect = FORBIDDEN, desc = "The size is not that of the contents.")
public abstract class NoLostWrite extends Race {
  static final int BATCH = 12;
  static final long COUNTER = 99;

  static void insert(MapSubject<?, ?> map, long firstKey) {
    for (long key = firstKey; key < firstKey + BATCH; key++) {
      map.put(key, key);
    }
  }

  final void checkBatch(MapSubject<?, ?> map, long firstKey, boolean present) {
    for (long key = firstKey; key < firstKey + BATCH; key++) {
      if (map.get(key) != (present ? key : ABSENT)) {
        flag(present ? "lost key" : "revived key");
      }
    }
  }

  final void checkCounter(MapSubject<?, ?> map, long expected) {
    if (map.get(COUNTER) != expected) {
      flag("lost update");
    }
  }

  final void judge(LL_Result result, MapSubject<?, ?> map, Object variant, boolean reached) {
    if (map.size() != map.keys().count()) {
      flag("wrong size");
    }
    requirePath(reached);
    report(result, variant, "all kept");
  }

  /** Both count one key up, with merge and its kin, between insertions that make the table grow. */
  @JCStressTest
  @JCStressMeta(NoLostWrite.class)
  @State
  public static class OfMerges extends NoLostWrite {
    private final MapSubject<?, ?> map = target.newMap(0, SEED, Sizing.withStripesOf(0));
    private final Write firstWay = anyWay();
    private final Write secondWay = anyWay();

    private static Write anyWay() {
      return anyOf(List.of(Write.ADD, Write.MERGE, Write.COMPUTE));
    }

    @Actor
    public void first() {
      act(() -> count(firstWay, 100));
    }

    @Actor
    public void second() {
      act(() -> count(secondWay, 200));
    }

    private void count(Write way, long firstKey) {
      for (long key = firstKey; key < firstKey + BATCH; key++) {
        switch (way) {
          case ADD -> map.add(COUNTER, 1);
          case MERGE -> map.merge(COUNTER, 1, Long::sum);
          default -> map.compute(COUNTER, old -> old == ABSENT ? 1 : old + 1);
        }
        map.put(key, key);
      }
    }

    @Arbiter
    public void arbiter(LL_Result result) {
      checkCounter(map, 2 * BATCH);
      checkBatch(map, 100, true);
      checkBatch(map, 200, true);
      judge(result, map, firstWay + " " + secondWay, map.stats().capacity() > 8);
    }
  }

  /** Both compute keys of one stripe, which as objects have one hash code too, and nest. */
  @JCStressTest
  @JCStressMeta(NoLostWrite.class)
  @State
  public static class OfNestedFunctions extends NoLostWrite {
    private static final long TWIN = 1L << 32;

    private final MapSubject<?, ?> map = target.newMap(0, SEED, Sizing.DEFAULT);

    @Actor
    public void first() {
      act(() -> count(COUNTER + TWIN));
    }

    @Actor
    public void second() {
      act(() -> count(COUNTER + 2 * TWIN));
    }

    /** Adds and removes its own key in turn, and counts from within the function. */
    private void count(long own) {
      for (int round = 0; round < BATCH; round++) {
        long expected = round % 2 == 0 ? ABSENT : own;
        map.compute(
            own,
            old -> {
              map.merge(COUNTER, 1, Long::sum);
              if (old != expected) {
                flag("lost update");
              }
              return old == ABSENT ? own : ABSENT;
            });
      }
    }

    @Arbiter
    public void arbiter(LL_Result result) {
      checkCounter(map, 2 * BATCH);
      if (map.size() != 1) {
        flag("revived key");
      }
      judge(result, map, "COMPUTE", true);
    }
  }

  /** Both count in a small map of the default sizing, for long enough that it may spread. */
  @JCStressTest
  @JCStressMeta(NoLostWrite.class)
  @State
  public static class UnderContention extends NoLostWrite {
    private static final int ROUNDS = 200;

    private final MapSubject<?, ?> map = target.newMap(0, SEED, Sizing.DEFAULT);

    @Actor
    public void first() {
      act(() -> count(100));
    }

    @Actor
    public void second() {
      act(() -> count(200));
    }

    private void count(long firstKey) {
      for (int round = 0; round < ROUNDS; round++) {
        insert(map, firstKey);
        map.add(COUNTER, 1);
      }
    }

    @Arbiter
    public void arbiter(LL_Result result) {
      checkCounter(map, 2 * ROUNDS);
      checkBatch(map, 100, true);
      checkBatch(map, 200, true);
      judge(result, map, map.stats().stripes() > 1 ? "spread" : "compact", true);
    }
  }

  /** A merge of an object key takes no lock. It must not be lost when that key is displaced. */
  @JCStressTest
  @JCStressMeta(NoLostWrite.class)
  @State
  public static class OfDisplacedMerges extends NoLostWrite {
    private final Upheaval upheaval = new Upheaval.Displacement(target);
    private long merges;

    @Actor
    public void displacer() {
      act(upheaval::run);
    }

    @Actor
    public void merger() {
      watch(
          () -> {
            upheaval.map.merge(upheaval.keysAtRisk()[0], 1, Long::sum);
            merges++;
          });
    }

    @Arbiter
    public void arbiter(LL_Result result) {
      for (long key : upheaval.stableKeys) {
        merges -= upheaval.map.get(key) - Upheaval.valueOf(key);
      }
      if (merges != 0) {
        flag("lost update");
      }
      judge(result, upheaval.map, "MERGE", upheaval.reachedPath());
    }
  }

  /** A removal that finds no tag takes no lock. It must not miss a key that is being displaced. */
  @JCStressTest
  @JCStressMeta(NoLostWrite.class)
  @State
  public static class OfRemoval extends NoLostWrite {
    private final Upheaval upheaval = new Upheaval.Displacement(target);

    @Actor
    public void displacer() {
      act(upheaval::run);
    }

    @Actor
    public void remover() {
      watch(
          () -> {
            long key = upheaval.keysAtRisk()[0];
            if (!upheaval.map.remove(key)) {
              flag("revived key");
            }
            upheaval.insert(key);
          });
    }

    @Arbiter
    public void arbiter(LL_Result result) {
      judge(result, upheaval.map, "REMOVE", upheaval.map.stats().displacements() > 0);
    }
  }

  /** A function runs while its stripe moves. A write of its key must still wait for it. */
  @JCStressTest
  @JCStressMeta(NoLostWrite.class)
  @State
  public static class OfComputation extends NoLostWrite {
    private final MapSubject<?, ?> map = Start.FULL.newMap(target);
    private final long resizesBefore = map.stats().resizes();
    private volatile boolean computing;
    private volatile boolean moved;

    public OfComputation() {
      map.remove(1);
      map.put(COUNTER, 1);
    }

    @Actor
    public void computer() {
      act(() -> map.compute(COUNTER, this::doubleOnceMoved));
    }

    private long doubleOnceMoved(long old) {
      computing = true;
      await(() -> moved);
      jitter();
      return 2 * old;
    }

    @Actor
    public void mover() {
      act(
          () -> {
            await(() -> computing);
            insert(map, 100);
            moved = map.stats().resizes() > resizesBefore;
            if (moved) {
              map.add(COUNTER, 10);
            }
          });
    }

    @Arbiter
    public void arbiter(LL_Result result) {
      requirePath(moved);
      checkCounter(map, 12);
      checkBatch(map, 100, true);
      judge(result, map, "COMPUTE", computing);
    }
  }

  /** One inserts and removes, while the other trims a sparse table. */
  @JCStressTest
  @JCStressMeta(NoLostWrite.class)
  @State
  public static class DuringTrim extends NoLostWrite {
    private final MapSubject<?, ?> map = target.newMap(200, SEED, Sizing.withStripesOf(1));
    private final long capacityBefore = map.stats().capacity();

    public DuringTrim() {
      insert(map, 100);
    }

    @Actor
    public void trimmer() {
      act(map::trim);
    }

    @Actor
    public void writer() {
      act(
          () -> {
            for (long key = 100; key < 100 + BATCH; key++) {
              map.remove(key);
              map.put(key + 100, key + 100);
            }
          });
    }

    @Arbiter
    public void arbiter(LL_Result result) {
      checkBatch(map, 100, false);
      checkBatch(map, 200, true);
      judge(result, map, "TRIM", map.stats().capacity() < capacityBefore);
    }
  }

  /** One clears a table in mid-resize, while the other's insertions move its stripes. */
  @JCStressTest
  @JCStressMeta(NoLostWrite.class)
  @State
  public static class OfClear extends NoLostWrite {
    private final MapSubject<?, ?> map = Start.RESIZING.newMap(target);

    @Actor
    public void clearer() {
      act(
          () -> {
            map.clear();
            insert(map, 200);
          });
    }

    @Actor
    public void writer() {
      act(() -> insert(map, 100));
    }

    @Arbiter
    public void arbiter(LL_Result result) {
      if (map.keys().anyMatch(key -> key < 100)) {
        flag("revived key");
      }
      checkBatch(map, 200, true);
      judge(result, map, "CLEAR", map.stats().resizes() > 0);
    }
  }
}
