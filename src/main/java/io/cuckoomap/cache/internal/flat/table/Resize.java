package io.cuckoomap.cache.internal.flat.table;

import java.util.concurrent.atomic.AtomicInteger;

/**
 * The progress of moving one table's entries to another, a unit at a time.
 *
 * <p>Unit {@code u} is the stripes of both tables whose index is {@code u} modulo the number of
 * units: one stripe and those that it splits into, or the siblings that merge into one. No key
 * leaves its unit. Any thread may move any unit, so a slow one holds up nothing but its locks.
 */
public final class Resize<K, V> {
  public final Table<K, V> source;
  public final Table<K, V> target;
  public final int units;
  final long seed;

  /** Whether a move of each unit has begun. Guarded by the locks of the unit's source stripes. */
  final boolean[] begun;

  private final AtomicInteger nextUnit = new AtomicInteger();

  /** All units below this have moved. A lost update is harmless: they are looked at again. */
  private volatile int firstUnmoved;

  /** Prepares a resize to a new, empty table. */
  public Resize(Table<K, V> source, Table<K, V> target, long seed) {
    this.source = source;
    this.target = target;
    this.seed = seed;
    units = Math.min(source.stripeCount(), target.stripeCount());
    begun = new boolean[units];
    target.prepareToTake(source);
    if (source.stripes != null && target.stripes != null) {
      target.stripes.size = source.stripes.size;
    }
  }

  /** Does one write's share: moves the hash's unit, or another if that has moved. */
  public void help(long hash) {
    int stripe = source.stripeIndex(hash);
    if (source.isMoved(stripe)) {
      moveAny(false);
    } else {
      move(stripe & (units - 1));
    }
  }

  /**
   * Moves a unit that no other thread has taken, or else one that is overdue.
   *
   * @param waits whether to wait for an overdue unit that is locked, perhaps by a stalled mover
   */
  public void moveAny(boolean waits) {
    while (nextUnit.get() < units) {
      int unit = nextUnit.getAndIncrement();
      if (unit < units && !source.isMoved(unit)) {
        move(unit);
        return;
      }
    }
    int overdue = skipMovedUnits();
    if (overdue < units && (waits || !source.stripe(overdue).locked)) {
      move(overdue);
    }
  }

  public boolean isComplete() {
    return skipMovedUnits() == units;
  }

  /** Marks a unit's source stripes as moved, in ascending order. The first mark decides. */
  void mark(int unit) {
    for (int stripe = unit; stripe < source.stripeCount(); stripe += units) {
      source.markMoved(stripe);
    }
  }

  /**
   * Adds the marks that the move of a torn stripe's unit was stopped from making. The caller holds
   * only that stripe's lock, but the others are torn too: whoever locks one comes here before it
   * writes anything.
   */
  void finishMarking(int stripe) {
    int unit = stripe & (units - 1);
    if (source.isMoved(unit)) {
      mark(unit);
    }
  }

  private int skipMovedUnits() {
    int start = firstUnmoved;
    int unit = start;
    // A unit's stripes are marked in ascending order, so its last one speaks for all.
    while (unit < units && source.isMoved(source.stripeCount() - units + unit)) {
      unit++;
    }
    if (unit != start) {
      firstUnmoved = unit;
    }
    return unit;
  }

  private void move(int unit) {
    new UnitMove<>(this, unit).run();
  }
}
