package io.cuckoomap.stress.soak;

import static io.cuckoomap.stress.soak.Violation.check;
import static io.cuckoomap.stress.soak.Violation.checkEqual;
import static io.cuckoomap.stress.subject.Subject.ABSENT;

import io.cuckoomap.CuckooStats;
import io.cuckoomap.internal.store.Sizing;
import io.cuckoomap.stress.soak.KeySpace.Role;
import io.cuckoomap.stress.subject.MapSubject;
import io.cuckoomap.stress.subject.Target;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.LongAdder;

/** A map that its workers fill and drain in tides, with the model that they share. */
final class MapRound implements Round {
  /** The size of a map's segments. */
  enum Segments {
    /** One bucket, so that segments split and merge all the time. */
    TINY,
    /** Four buckets, so that lookups often meet a displacement. */
    SMALL,
    DEFAULT;

    Sizing sizing() {
      return this == DEFAULT ? Sizing.DEFAULT : new Sizing(8, this == TINY ? 8 : 32, 2);
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  final MapSubject<?, ?> map;
  final KeySpace keys;

  /** The value of each stable and owned key. Only a key's owner uses its element in a shift. */
  final long[] model;

  /** The highest count that any finished call has seen in each block's sequence key. */
  final AtomicLongArray floors;

  final AtomicLongArray increments;
  final LongAdder faults = new LongAdder();
  final LongAdder iterations = new LongAdder();
  volatile boolean rising = true;

  private final Target target;
  private final Segments segments;
  private final Plan plan;

  // What the turns of the tide have seen. Guarded by this.
  private long tides;
  private long highCapacity;
  private int highSegments;
  private boolean shrank;
  private boolean grouped;
  private boolean merged;

  MapRound(Target target, Segments segments, Plan plan, long seed) {
    this.target = target;
    this.segments = segments;
    this.plan = plan;
    map = target.newMap(0, seed, segments.sizing());
    keys = new KeySpace(plan.keys());
    model = new long[keys.size()];
    floors = new AtomicLongArray(keys.blocks());
    increments = new AtomicLongArray(keys.blocks());
    Arrays.fill(model, ABSENT);
    for (int block = 0; block < keys.blocks(); block++) {
      for (Role role : new Role[] {Role.STABLE, Role.SEQUENCE}) {
        int index = role.indexIn(block);
        model[index] = KeySpace.value(index, 0);
        map.put(KeySpace.key(index), model[index]);
      }
    }
  }

  @Override
  public Worker newWorker(int index, SplittableRandom random) {
    return new MapWorker(this, index, plan.threads(), random);
  }

  /** Turns the tide if the workers have inserted, or removed, nearly all their keys. */
  void watchTide() {
    if (isTurning()) {
      turn();
    }
  }

  private boolean isTurning() {
    int slack = plan.threads() + keys.blocks();
    return rising ? map.size() >= keys.size() - 2 * slack : map.size() <= 2 * keys.blocks() + slack;
  }

  private synchronized void turn() {
    if (!isTurning()) {
      return;
    }
    CuckooStats stats = map.stats();
    if (rising) {
      highCapacity = stats.capacity();
      highSegments = stats.stripes();
      grouped |= stats.keysInGroups() > 0;
    } else {
      shrank |= stats.capacity() < highCapacity;
      merged |= stats.stripes() < highSegments;
      tides++;
    }
    rising = !rising;
  }

  @Override
  public void audit() {
    BitSet seen = new BitSet();
    map.forEach(
        (key, value) -> {
          check(!seen.get(KeySpace.indexOf(key)), "A resting map holds a key twice", key);
          seen.set(KeySpace.indexOf(key));
          checkEqual(map.get(key), value, "The lookup of an iterated key", key);
        });
    checkEqual(map.size(), seen.cardinality(), "The size");
    long balance = 0;
    for (int index = 0; index < keys.size(); index++) {
      long key = KeySpace.key(index);
      long value = map.get(key);
      check(seen.get(index) == (value != ABSENT), "Iteration and lookup disagree", key);
      switch (KeySpace.roleOf(index)) {
        case STABLE, OWNED -> checkEqual(value, model[index], "The value at rest", key);
        case ACCOUNT -> balance += value == ABSENT ? 0 : value;
        case SEQUENCE -> {
          int block = index / KeySpace.BLOCK;
          checkEqual(KeySpace.countOf(index, value), increments.get(block), "The count", key);
        }
      }
    }
    checkEqual(balance, 0, "The sum of the accounts");
  }

  @Override
  public synchronized Map<String, Boolean> paths() {
    boolean still = !plan.mix().has(Operation.CHURN);
    return Map.of(
        "growing and shrinking", still || shrank,
        "displacement", still || segments == Segments.TINY || map.stats().displacements() > 0,
        "splitting and merging", still || segments == Segments.DEFAULT || merged,
        "a collision group", still || target != Target.OBJECT || grouped,
        "a fault", !plan.mix().has(Operation.FAULT) || faults.sum() > 0,
        "an iteration", !plan.mix().has(Operation.ITERATE) || iterations.sum() > 0);
  }

  @Override
  public synchronized String finish() {
    CuckooStats stats = map.stats();
    map.clear();
    checkEqual(map.size() + map.keys().count(), 0, "The size after clear");
    return String.format(
        Locale.ROOT,
        "%,d tides, %,d resizes, %,d displacements, %,d iterations, %,d faults",
        tides,
        stats.resizes(),
        stats.displacements(),
        iterations.sum(),
        faults.sum());
  }
}
