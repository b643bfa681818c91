package io.cuckoomap.stress.races;

import io.cuckoomap.internal.store.Sizing;
import io.cuckoomap.stress.subject.MapSubject;
import io.cuckoomap.stress.subject.Target;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.LongStream;

/** A map with some stable keys, and a series of writes to other keys that moves them about. */
abstract class Upheaval {
  private static final long FIRST_FILLER = 100;

  final MapSubject<?, ?> map;
  final long[] stableKeys;
  final int steps;

  private Upheaval(MapSubject<?, ?> map, long[] stableKeys, int steps) {
    this.map = map;
    this.stableKeys = stableKeys;
    this.steps = steps;
    for (long key : stableKeys) {
      insert(key);
    }
  }

  /** Returns one of the upheavals that resize the table. */
  static Upheaval anyResize(Target target) {
    return switch (ThreadLocalRandom.current().nextInt(4)) {
      case 0 -> new Growth(target);
      case 1 -> new Shrinking(target);
      case 2 -> new Spreading(target);
      default -> new Stash(target);
    };
  }

  static long valueOf(long key) {
    return -key;
  }

  abstract void step(int index);

  /** Returns whether the steps did what they are meant to. */
  abstract boolean reachedPath();

  /** Returns the stable keys that are most worth looking up just now. */
  long[] keysAtRisk() {
    return stableKeys;
  }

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
      insert(FIRST_FILLER + index);
    }
  }

  @Override
  public final String toString() {
    return getClass().getSimpleName();
  }

  private static MapSubject<?, ?> newMap(Target target, int expectedSize, int offsetBits) {
    return target.newMap(expectedSize, Race.SEED, Sizing.withStripesOf(offsetBits));
  }

  private static long[] firstKeys(int count) {
    long[] keys = new long[count];
    Arrays.setAll(keys, index -> index + 1);
    return keys;
  }

  /**
   * Keeps 31 of a stripe's 32 slots in use, so that most insertions displace. A move lasts a few
   * nanoseconds, so a rehearsal finds out which key each step moves, for the reader to dwell on.
   */
  static final class Displacement extends Upheaval {
    private static final int FILLERS = 11;
    private static final int STEPS = 48;

    /** For each map and step, the stable keys that the step moves. */
    private static final List<long[][]> MOVED =
        Target.MAPS.stream().map(target -> new Displacement(target).rehearse()).toList();

    private final Target target;
    private final long displacementsBefore;
    private volatile long[] atRisk = stableKeys;

    Displacement(Target target) {
      super(newMap(target, 26, 2), firstKeys(31 - FILLERS), STEPS);
      this.target = target;
      insertFillers(FILLERS);
      displacementsBefore = map.stats().displacements();
    }

    /** A key has moved if it alone accounts for a change in the order of iteration. */
    private long[][] rehearse() {
      long[][] moved = new long[STEPS][];
      for (int index = 0; index < STEPS; index++) {
        long[] before = map.keys().filter(key -> key < FIRST_FILLER).toArray();
        replaceFiller(index);
        long[] after = map.keys().filter(key -> key < FIRST_FILLER).toArray();
        moved[index] =
            LongStream.of(stableKeys)
                .filter(key -> Arrays.equals(without(before, key), without(after, key)))
                .toArray();
      }
      return moved;
    }

    private static long[] without(long[] keys, long key) {
      return LongStream.of(keys).filter(other -> other != key).toArray();
    }

    private void replaceFiller(int index) {
      map.remove(FIRST_FILLER + index);
      insert(FIRST_FILLER + FILLERS + index);
    }

    @Override
    void step(int index) {
      long[] moved = MOVED.get(Target.MAPS.indexOf(target))[index];
      if (moved.length > 0 && moved.length < stableKeys.length) {
        atRisk = moved;
      }
      replaceFiller(index);
    }

    @Override
    long[] keysAtRisk() {
      return atRisk;
    }

    @Override
    boolean reachedPath() {
      return map.stats().displacements() >= displacementsBefore + 4;
    }
  }

  /** Doubles the table at least three times. */
  static final class Growth extends Upheaval {
    Growth(Target target) {
      super(newMap(target, 0, 1), firstKeys(6), 48);
    }

    @Override
    void step(int index) {
      insert(FIRST_FILLER + index);
    }

    @Override
    boolean reachedPath() {
      return map.stats().capacity() >= 64;
    }
  }

  /** Spreads a small map over four stripes and trims it to one, again and again. */
  static final class Spreading extends Upheaval {
    private static final int STEPS = 8;

    Spreading(Target target) {
      super(target.newMap(0, Race.SEED, Race.SPREADABLE), firstKeys(3), STEPS);
    }

    @Override
    void step(int index) {
      if (index % 2 == 0) {
        map.spread();
        insert(FIRST_FILLER);
      } else {
        map.trim();
      }
    }

    @Override
    boolean reachedPath() {
      return map.stats().resizes() > STEPS;
    }
  }

  /** Displaces keys in a stripe so large that an iterator copies it in several batches. */
  static final class Stirring extends Upheaval {
    private static final int FILLERS = 35;

    private final long displacementsBefore;

    Stirring(Target target) {
      super(newMap(target, 100, 4), firstKeys(90), 100);
      insertFillers(FILLERS);
      displacementsBefore = map.stats().displacements();
    }

    @Override
    void step(int index) {
      map.remove(FIRST_FILLER + index);
      insert(FIRST_FILLER + FILLERS + index);
    }

    @Override
    boolean reachedPath() {
      return map.stats().displacements() >= displacementsBefore + 4;
    }
  }

  /** Removes keys until the table shrinks by itself, and then trims it. */
  static final class Shrinking extends Upheaval {
    private static final int FILLERS = 40;

    private final long capacityBefore;
    private long capacityUntrimmed;

    Shrinking(Target target) {
      super(newMap(target, 0, 1), firstKeys(3), FILLERS + 1);
      insertFillers(FILLERS);
      capacityBefore = map.stats().capacity();
    }

    @Override
    void step(int index) {
      if (index < FILLERS) {
        map.remove(FIRST_FILLER + index);
      } else {
        capacityUntrimmed = map.stats().capacity();
        map.trim();
      }
    }

    @Override
    boolean reachedPath() {
      return capacityUntrimmed < capacityBefore && map.stats().capacity() < capacityUntrimmed;
    }
  }

  /** Overflows a stripe of 8 slots, changes its stash, and grows the table, which drains that. */
  static final class Stash extends Upheaval {
    private static final int STABLE = 10;
    private static final int STASH_STEPS = 8;

    /** For each map, keys that start in one stripe. */
    private static final List<long[]> CROWDS = Target.MAPS.stream().map(Stash::crowd).toList();

    private final long visitor;
    private final boolean stashed = map.hasStash();

    Stash(Target target) {
      this(target, CROWDS.get(Target.MAPS.indexOf(target)));
    }

    private Stash(Target target, long[] crowd) {
      super(newMap(target, 26, 0), Arrays.copyOf(crowd, STABLE), STASH_STEPS + 40);
      visitor = crowd[STABLE];
    }

    private static long[] crowd(Target target) {
      MapSubject<?, ?> map = newMap(target, 26, 0);
      return LongStream.range(1, FIRST_FILLER).filter(key -> map.stripeOf(key) == 0).toArray();
    }

    @Override
    void step(int index) {
      if (index < STASH_STEPS) {
        insert(visitor);
        map.remove(visitor);
      } else {
        insert(FIRST_FILLER + index);
      }
    }

    @Override
    boolean reachedPath() {
      return stashed && map.stats().resizes() > 0;
    }
  }

  /** Adds and removes keys with the hash code of the stable one, so that a group comes and goes. */
  static final class Grouping extends Upheaval {
    private boolean grouped;

    Grouping(Target target) {
      super(newMap(target, 0, 0), firstKeys(1), 16);
    }

    @Override
    void step(int index) {
      long twin = stableKeys[0] + (1L << 32);
      insert(twin);
      grouped = grouped || map.stats().keysInGroups() == 2;
      map.remove(twin);
    }

    @Override
    boolean reachedPath() {
      return grouped && map.stats().keysInGroups() == 0;
    }
  }
}
