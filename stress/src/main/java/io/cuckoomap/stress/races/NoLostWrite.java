package io.cuckoomap.stress.races;

import static io.cuckoomap.stress.subject.Subject.ABSENT;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.cuckoomap.internal.store.Sizing;
import io.cuckoomap.stress.subject.MapSubject;
import io.cuckoomap.stress.subject.Write;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressMeta;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LL_Result;

/** Two writers, and segments that change under them. */
@Outcome(id = ".*, all kept", expect = ACCEPTABLE, desc = "Every write took effect.")
@Outcome(id = ".*, lost update", expect = FORBIDDEN, desc = "An update of the shared key was lost.")
@Outcome(id = ".*, lost key", expect = FORBIDDEN, desc = "An insertion was lost.")
@Outcome(id = ".*, revived key", expect = FORBIDDEN, desc = "A removal was lost.")
@Outcome(id = ".*, wrong size", expect = FORBIDDEN, desc = "The size is not that of the contents.")
public abstract class NoLostWrite extends Race {
  static final int BATCH = 12;
  static final long COUNTER = 99;

  static void insert(MapSubject<?, ?> map, long firstKey) {
    for (long key = firstKey; key < key(firstKey, BATCH); key += STRIDE) {
      map.put(key, key);
    }
  }

  final void checkBatch(MapSubject<?, ?> map, long firstKey, boolean present) {
    for (long key = firstKey; key < key(firstKey, BATCH); key += STRIDE) {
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

  /** Both count one key up, with merge and its kin, between insertions that make segments split. */
  @JCStressTest
  @JCStressMeta(NoLostWrite.class)
  @State
  public static class OfMerges extends NoLostWrite {
    private final MapSubject<?, ?> map = kind.newMap(TINY);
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
      for (long key = firstKey; key < key(firstKey, BATCH); key += STRIDE) {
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
      judge(result, map, firstWay + " " + secondWay, map.stats().stripes() > 1);
    }
  }

  /** Both compute keys of one segment, which as objects have one hash code too, and nest. */
  @JCStressTest
  @JCStressMeta(NoLostWrite.class)
  @State
  public static class OfNestedFunctions extends NoLostWrite {
    private final MapSubject<?, ?> map = kind.newMap(Sizing.DEFAULT);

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

    private final MapSubject<?, ?> map = kind.newMap(Sizing.DEFAULT);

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

  /** One merges into the stable keys, as objects without a lock, while the other moves them. */
  abstract static class OfMovingMerges extends NoLostWrite {
    final Upheaval upheaval;
    private int merges;

    OfMovingMerges(Function<Kind, Upheaval> factory) {
      upheaval = factory.apply(kind);
    }

    final void mergeOnce() {
      long[] keys = upheaval.keysAtRisk;
      upheaval.map.merge(keys[merges++ % keys.length], 1, Long::sum);
    }

    final void judgeMerges(LL_Result result) {
      long kept = 0;
      for (long key : upheaval.stableKeys) {
        kept += upheaval.map.get(key) - Upheaval.valueOf(key);
      }
      if (kept != merges) {
        flag("lost update");
      }
      judge(result, upheaval.map, upheaval, upheaval.reachedPath());
    }
  }

  /** The keys move between their two buckets. */
  @JCStressTest
  @JCStressMeta(NoLostWrite.class)
  @State
  public static class OfDisplacedMerges extends OfMovingMerges {
    public OfDisplacedMerges() {
      super(Upheaval.Displacement::new);
    }

    @Actor
    public void mover() {
      act(upheaval::run);
    }

    @Actor
    public void merger() {
      watch(this::mergeOnce);
    }

    @Arbiter
    public void arbiter(LL_Result result) {
      judgeMerges(result);
    }
  }

  /** The keys move to other segments, or into groups. */
  @JCStressTest
  @JCStressMeta(NoLostWrite.class)
  @State
  public static class OfCopiedMerges extends OfMovingMerges {
    public OfCopiedMerges() {
      super(Upheaval::anyResize);
    }

    @Actor
    public void mover() {
      act(upheaval::run);
    }

    @Actor
    public void merger() {
      watch(this::mergeOnce);
    }

    @Arbiter
    public void arbiter(LL_Result result) {
      judgeMerges(result);
    }
  }

  /** Each splits and merges a segment of its own, so that both double and halve the directory. */
  @JCStressTest
  @JCStressMeta(NoLostWrite.class)
  @State
  public static class InTheDirectory extends NoLostWrite {
    private static final int ROUNDS = 8;

    private final MapSubject<?, ?> map = Start.SPREAD.newMap(kind);
    private final long resizesBefore = map.stats().resizes();
    private final long[] firstKeys = crowd(key -> map.shareSegment(key, 100));
    private final long[] secondKeys = crowd(this::isWithSecond);

    private boolean isWithSecond(long key) {
      long leader = 200;
      while (map.shareSegment(leader, 100)) {
        leader += STRIDE;
      }
      return map.shareSegment(key, leader);
    }

    /** Returns one key more than a segment holds. */
    private static long[] crowd(LongPredicate belongs) {
      return LongStream.iterate(100, key -> key + STRIDE).filter(belongs).limit(9).toArray();
    }

    @Actor
    public void first() {
      act(() -> ebbAndFlow(firstKeys));
    }

    @Actor
    public void second() {
      act(() -> ebbAndFlow(secondKeys));
    }

    private void ebbAndFlow(long[] keys) {
      for (int round = 0; round < ROUNDS; round++) {
        jitter();
        for (long key : keys) {
          if (!map.put(key, key)) {
            flag("revived key");
          }
        }
        for (long key : keys) {
          if (!map.remove(key, key)) {
            flag("lost key");
          }
        }
      }
    }

    @Arbiter
    public void arbiter(LL_Result result) {
      judge(result, map, "PUT REMOVE", map.stats().resizes() >= resizesBefore + 2 * ROUNDS);
    }
  }

  /** A removal that finds no tag takes no lock. It must not miss a key that is being displaced. */
  @JCStressTest
  @JCStressMeta(NoLostWrite.class)
  @State
  public static class OfRemoval extends NoLostWrite {
    private final Upheaval upheaval = new Upheaval.Displacement(kind);

    @Actor
    public void displacer() {
      act(upheaval::run);
    }

    @Actor
    public void remover() {
      watch(
          () -> {
            long key = upheaval.keysAtRisk[0];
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

  /** A segment splits under a claim or a reservation. A write of its key must still wait. */
  @JCStressTest
  @JCStressMeta(NoLostWrite.class)
  @State
  public static class OfComputation extends NoLostWrite {
    private final MapSubject<?, ?> map = Start.FULL.newMap(kind);
    private final long resizesBefore = map.stats().resizes();
    private final boolean present = oneIn(2);
    private volatile boolean computing;
    private volatile boolean moved;

    public OfComputation() {
      if (present) {
        map.remove(Start.OLD_KEY);
        map.put(COUNTER, 1);
      }
    }

    @Actor
    public void computer() {
      act(() -> map.compute(COUNTER, this::doubleOnceMoved));
    }

    private long doubleOnceMoved(long old) {
      computing = true;
      await(() -> moved);
      jitter();
      return old == ABSENT ? 3 : 2 * old;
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
      checkCounter(map, present ? 12 : 13);
      checkBatch(map, 100, true);
      judge(result, map, present ? "present" : "absent", computing);
    }
  }

  /** One inserts and removes, while the other trims a sparse map. */
  @JCStressTest
  @JCStressMeta(NoLostWrite.class)
  @State
  public static class DuringTrim extends NoLostWrite {
    private final MapSubject<?, ?> map = kind.newMap(new Sizing(8, 8, 4));
    private final long capacityBefore;

    public DuringTrim() {
      insert(map, 100);
      map.spread();
      capacityBefore = map.stats().capacity();
    }

    @Actor
    public void trimmer() {
      act(map::trim);
    }

    @Actor
    public void writer() {
      act(
          () -> {
            for (long key = 100; key < key(100, BATCH); key += STRIDE) {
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

  /** One clears a map, which merges its segments, while the other's insertions split them. */
  @JCStressTest
  @JCStressMeta(NoLostWrite.class)
  @State
  public static class OfClear extends NoLostWrite {
    private final MapSubject<?, ?> map = Start.CROWDED.newMap(kind);
    private final long resizesBefore = map.stats().resizes();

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
      if (map.keys().anyMatch(key -> key % STRIDE == Start.OLD_KEY)) {
        flag("revived key");
      }
      checkBatch(map, 200, true);
      judge(result, map, "CLEAR", map.stats().resizes() > resizesBefore);
    }
  }
}
