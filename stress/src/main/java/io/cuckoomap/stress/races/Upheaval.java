package io.cuckoomap.stress.races;

import io.cuckoomap.internal.segment.Segment;
import io.cuckoomap.internal.store.Sizing;
import io.cuckoomap.stress.subject.MapSubject;
import io.cuckoomap.stress.subject.Target;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** A map with some stable keys, and a series of writes to other keys that moves them about. */
abstract class Upheaval {
  final MapSubject<?, ?> map;
  final long[] stableKeys;
  final int steps;

  /** The stable keys that are most worth looking up just now. */
  volatile long[] keysAtRisk;

  private Upheaval(MapSubject<?, ?> map, int stable, int steps) {
    this.map = map;
    this.steps = steps;
    stableKeys = new long[stable];
    Arrays.setAll(stableKeys, index -> Race.key(1, index));
    keysAtRisk = stableKeys;
    for (long key : stableKeys) {
      insert(key);
    }
  }

  /** Returns one of the upheavals in which insertions replace segments. */
  static Upheaval anyGrowth(Kind kind) {
    return kind.boxes() && Race.oneIn(2) ? new GainingCodes(kind) : new Growth(kind);
  }

  /** Returns one of the upheavals that merge segments. */
  static Upheaval anyShrinking(Kind kind) {
    return Race.oneIn(2) ? new Shrinking(kind) : new Spreading(kind);
  }

  /** Returns one of the upheavals that replace segments. */
  static Upheaval anyResize(Kind kind) {
    if (kind.target() == Target.OBJECT && Race.oneIn(5)) {
      return new Grouping(kind);
    }
    return Race.oneIn(2) ? anyGrowth(kind) : anyShrinking(kind);
  }

  static long valueOf(long key) {
    return -key;
  }

  private static long filler(int index) {
    return Race.key(300, index);
  }

  abstract void step(int index);

  /** Returns whether the steps did what they are meant to. */
  abstract boolean reachedPath();

  final void run() {
    for (int index = 0; index < steps; index++) {
      step(index);
    }
  }

  final void insert(long key) {
    map.put(key, valueOf(key));
  }

  final void insertFillers(int count) {
    for (int index = 0; index < count; index++) {
      insert(filler(index));
    }
  }

  @Override
  public String toString() {
    return getClass().getSimpleName();
  }

  /**
   * Keeps one segment as full as it may be, and replaces its fillers in turn. A move lasts a few
   * nanoseconds, so a rehearsal finds fillers that move stable keys, for the reader to dwell on.
   */
  static final class Displacement extends Upheaval {
    private static final int FILLERS = 11;
    private static final int STEPS = 48;
    private static final int CANDIDATES = 64;

    private record Stage(Kind kind, int slots) {}

    /** The fillers in the order of their insertion, and the stable keys that each step moves. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Script(long[] fillers, long[][] moved) {}

    private static final Map<Stage, Script> SCRIPTS = new ConcurrentHashMap<>();

    private final int slots;
    private final Script script;
    private final long displacementsBefore;

    Displacement(Kind kind) {
      this(kind, 32);
    }

    Displacement(Kind kind, int slots) {
      this(kind, slots, SCRIPTS.computeIfAbsent(new Stage(kind, slots), Displacement::rehearse));
    }

    private Displacement(Kind kind, int slots, Script script) {
      super(kind.newMap(new Sizing(slots, slots, 0)), Segment.limitOf(slots, 0) - FILLERS, STEPS);
      this.slots = slots;
      this.script = script;
      insertFillers(FILLERS);
      displacementsBefore = map.stats().displacements();
    }

    private static Script rehearse(Stage stage) {
      Script script = new Script(new long[FILLERS + STEPS], new long[STEPS][]);
      Arrays.setAll(script.fillers(), Upheaval::filler);
      Displacement rehearsal = new Displacement(stage.kind(), stage.slots(), script);
      for (int index = 0; index < STEPS; index++) {
        rehearsal.chooseFiller(index);
      }
      return script;
    }

    private void chooseFiller(int index) {
      map.remove(script.fillers()[index]);
      int[] before = LongStream.of(stableKeys).mapToInt(map::slotOf).toArray();
      long displacements = map.stats().displacements();
      for (int tried = 1; ; tried++) {
        long candidate = filler(FILLERS + index * CANDIDATES + tried);
        insert(candidate);
        if (tried == CANDIDATES || map.stats().displacements() > displacements) {
          script.fillers()[FILLERS + index] = candidate;
          break;
        }
        // It took a free slot, so this leaves no trace.
        map.remove(candidate);
      }
      script.moved()[index] =
          IntStream.range(0, before.length)
              .filter(i -> map.slotOf(stableKeys[i]) != before[i])
              .mapToLong(i -> stableKeys[i])
              .toArray();
    }

    @Override
    void step(int index) {
      if (script.moved()[index].length > 0) {
        keysAtRisk = script.moved()[index];
      }
      map.remove(script.fillers()[index]);
      insert(script.fillers()[FILLERS + index]);
    }

    @Override
    boolean reachedPath() {
      return keysAtRisk != stableKeys && map.stats().displacements() >= displacementsBefore + 4;
    }

    @Override
    public String toString() {
      return "Displacement in " + slots;
    }
  }

  /** Splits one segment into seven or more, so that the directory appears and doubles twice. */
  static final class Growth extends Upheaval {
    Growth(Kind kind) {
      super(kind.newMap(Race.TINY), 6, 48);
    }

    @Override
    void step(int index) {
      insert(filler(index));
    }

    @Override
    boolean reachedPath() {
      return map.stats().stripes() > 4;
    }
  }

  /** Adds keys that are no boxes to segments of boxes, which then begin to keep hash codes. */
  static final class GainingCodes extends Upheaval {
    private final boolean keptCodesBefore = keepsCodes();

    GainingCodes(Kind kind) {
      super(kind.newMap(Race.TINY), 16, 12);
    }

    private boolean keepsCodes() {
      return LongStream.of(stableKeys).anyMatch(map::keepsCodeOf);
    }

    @Override
    void step(int index) {
      long key = filler(index) + Race.TWIN;
      insert(key);
      map.remove(key);
    }

    @Override
    boolean reachedPath() {
      return !keptCodesBefore && keepsCodes();
    }
  }

  /** Spreads a small map over four segments and trims it to one, again and again. */
  static final class Spreading extends Upheaval {
    private static final int STEPS = 8;

    Spreading(Kind kind) {
      super(kind.newMap(Race.SPREADABLE), 3, STEPS);
    }

    @Override
    void step(int index) {
      if (index % 2 == 0) {
        map.spread();
        insert(filler(0));
      } else {
        map.trim();
      }
    }

    @Override
    boolean reachedPath() {
      return map.stats().resizes() > STEPS;
    }
  }

  /** Removes keys until segments merge by themselves, and then trims the directory away. */
  static final class Shrinking extends Upheaval {
    private static final int FILLERS = 40;

    private final int segmentsBefore;
    private int segmentsUntrimmed;

    Shrinking(Kind kind) {
      super(kind.newMap(Race.TINY), 3, FILLERS + 1);
      insertFillers(FILLERS);
      segmentsBefore = map.stats().stripes();
    }

    @Override
    void step(int index) {
      if (index < FILLERS) {
        map.remove(filler(index));
      } else {
        segmentsUntrimmed = map.stats().stripes();
        map.trim();
      }
    }

    @Override
    boolean reachedPath() {
      return segmentsUntrimmed < segmentsBefore && map.stats().stripes() == 1;
    }
  }

  /**
   * Gives each stable key a twin for a moment, so that a group takes its value's cell. A group
   * lasts as long as its segment, which is therefore replaced after each round.
   */
  static final class Grouping extends Upheaval {
    private static final int STABLE = 4;

    private boolean grouped;

    Grouping(Kind kind) {
      super(kind.newMap(Race.SPREADABLE), STABLE, 4 * STABLE);
    }

    @Override
    void step(int index) {
      long key = stableKeys[index % STABLE];
      keysAtRisk = new long[] {key};
      insert(key + Race.TWIN);
      grouped = grouped || map.stats().keysInGroups() == 2;
      map.remove(key + Race.TWIN);
      if (index % STABLE == STABLE - 1) {
        map.spread();
        map.trim();
      }
    }

    @Override
    boolean reachedPath() {
      return grouped && LongStream.of(stableKeys).noneMatch(map::isInGroup);
    }
  }
}
