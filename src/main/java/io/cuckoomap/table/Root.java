package io.cuckoomap.table;

import io.cuckoomap.internal.store.Cursor;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Holds a map's current table and its size, and decides when to replace the table. */
abstract class Root<K, V> {
  private static final VarHandle TABLE =
      Handles.field(MethodHandles.lookup(), "table", Table.class);
  private static final VarHandle BASE_SIZE =
      Handles.field(MethodHandles.lookup(), "baseSize", long.class);

  private static final VarHandle RESIZES =
      Handles.field(MethodHandles.lookup(), "resizes", int.class);

  /** A table shrinks when fewer than one in so many of its slots are used. */
  private static final int SPARSE = 8;

  /** A stash this long makes a table grow early, provided that a quarter of it is in use. */
  static final int CROWDED_STASH = 8;

  final long seed;
  volatile Table<K, V> table;

  private final Sizing sizing;

  /** The order of the table that the map was sized for, or -1. */
  private volatile int presize;

  private volatile int resizes;
  private volatile long baseSize;

  /** Takes over the counting once there are several stripes. Small maps save its bytes. */
  private volatile @Nullable LongAdder addedSize;

  Root(int expectedSize, long seed, Sizing sizing, Function<Shape, Table<K, V>> allocator) {
    if (expectedSize < 0) {
      throw new IllegalArgumentException("expectedSize is negative: " + expectedSize);
    }
    int order = sizing.orderFor(expectedSize);
    this.seed = seed;
    this.sizing = sizing;
    this.presize = expectedSize == 0 ? -1 : order;
    this.table = allocator.apply(sizing.shape(order));
    prepareToCount(table);
  }

  /** Returns the number of entries, which is exact when no write is in progress. */
  public final long size() {
    LongAdder added = addedSize;
    return Math.max(0, added == null ? baseSize : baseSize + added.sum());
  }

  /** Finishes any resize, forgets the expected size, and moves to the smallest table that fits. */
  public final void trim() {
    forgetExpectedSize();
    shrinkToFit(0);
  }

  /** Grows the table in one step to a size that takes so many more entries. */
  public final void makeRoom(long additionalEntries) {
    int order = sizing.orderFor(size() + additionalEntries);
    if (order > table.shape().order()) {
      finishResize();
      Table<K, V> root = table;
      if (order > root.shape().order()) {
        startResize(root, order);
        finishResize();
      }
    }
  }

  /** Lets the table shrink below the size that it was made for. */
  public final void forgetExpectedSize() {
    presize = -1;
  }

  /** Removes all entries, a stripe at a time, and gives back the memory. */
  public final void clear() {
    boolean done = false;
    while (!done) {
      done = cover().visitAll(this::clear);
    }
    try {
      shrinkToFit(floor());
    } catch (OutOfMemoryError e) {
      // The map is empty as asked, and merely larger than it needs to be.
    }
  }

  private void clear(Table<K, V> owner, int stripe) {
    if (!owner.isMoved(stripe)) {
      Reservation.clearAll(owner.stripe(stripe));
      count(-owner.wipe(stripe));
    }
  }

  /** Returns the map's statistics, gathered a stripe at a time. */
  public final Census census() {
    return new Census(cover(), size(), resizes);
  }

  /** Returns a cursor that yields every key that stays in the map exactly once. */
  public final Cursor<K, V> cursor() {
    return new Traversal<>(cover());
  }

  final Cover<K, V> cover() {
    while (true) {
      Table<K, V> root = table;
      Resize<K, V> resize = root.resize;
      // A null may also mean that the resize has ended, but then the root has changed.
      if (resize != null || root == table) {
        return new Cover<>(root, resize);
      }
    }
  }

  /** Returns whether the table is the root and has no resize, so that no stripe of it has moved. */
  final boolean isSettled(Table<K, V> candidate) {
    // In this order: a resize that has ended is cleared only after the root has changed.
    return candidate.resize == null && candidate == table;
  }

  /**
   * Returns a table in which the hash's stripe was live at some moment of this call. That takes one
   * hop at most: no stripe of the next table moves before it is the root, which it was not yet.
   */
  final Table<K, V> tableToRead(long hash) {
    Table<K, V> root = table;
    return root.isMoved(root.stripeIndex(hash)) ? successorOf(root) : root;
  }

  /**
   * Does a share of any resize, and returns the table that has the hash's stripe. The caller checks
   * under the lock that the stripe has not moved since.
   */
  final Table<K, V> tableToWrite(long hash) {
    Table<K, V> root = table;
    Resize<K, V> resize = root.resize;
    if (resize == null) {
      return root;
    }
    try {
      resize.help(hash);
    } catch (OutOfMemoryError e) {
      // The stripe stays where it is. This write may be a removal that frees the memory.
    }
    if (resize.isComplete()) {
      promote(resize);
    }
    return tableToRead(hash);
  }

  final void count(long change) {
    LongAdder added = addedSize;
    if (added == null) {
      BASE_SIZE.getAndAdd(this, change);
    } else {
      added.add(change);
    }
  }

  /** Counts a removal from the stripe, and now and then sees whether the table could shrink. */
  final void countRemoval(Table<K, V> owner, Stripe<K, V> stripe) {
    count(-1);
    // A table can be sparse while the stripe being emptied is full, hence the second test.
    if (stripe.usedSlots <= owner.stripeSlots() / SPARSE || (stripe.changes() & 63) < 2) {
      shrinkIfSparse();
    }
  }

  /** Returns whether a stripe that has no room should wait for a larger table, or else stash. */
  final boolean shouldGrow(Table<K, V> owner, Stripe<K, V> stripe) {
    if (!isSettled(owner)) {
      return false;
    }
    Shape shape = owner.shape();
    boolean crowded =
        stripe.stash.size() >= CROWDED_STASH
            && shape.order() > presize
            && shape.order() < sizing.maxOrder();
    int threshold = crowded ? shape.slots() / 4 : shape.ratedSize();
    return size() >= threshold && demand(owner, 0, 1) >= threshold;
  }

  /** Starts doubling the table, unless another thread has. The caller holds no lock. */
  final void grow(Table<K, V> full) {
    int order = full.shape().order();
    if (order >= sizing.maxOrder()) {
      throw new IllegalStateException(
          "The map is full: "
              + size()
              + " entries in its maximum of "
              + full.slotCount()
              + " slots");
    }
    startResize(full, order + 1);
  }

  private void shrinkIfSparse() {
    Table<K, V> root = table;
    // Not through shape(), which would make a removal allocate.
    int order = Integer.numberOfTrailingZeros(root.slotCount() / Tags.LANES);
    int failed = root.failedShrinks;
    if (order > floor()
        && root.resize == null
        && size() < (root.slotCount() / SPARSE) >> failed
        && fits(root, order - 1)) {
      try {
        startResize(root, order - 1);
      } catch (OutOfMemoryError e) {
        // The removal has succeeded. Each try costs a collection, so wait until the size halves.
        root.failedShrinks = failed + 1;
      }
    }
  }

  private void shrinkToFit(int minOrder) {
    finishResize();
    Table<K, V> root = table;
    int order = Math.max(minOrder, sizing.orderFor(demand(root, 0, 1)));
    for (; order < root.shape().order(); order++) {
      if (fits(root, order)) {
        startResize(root, order);
        finishResize();
        return;
      }
    }
  }

  /** Returns the order below which the table does not shrink by itself. */
  private int floor() {
    return Math.max(presize, sizing.minOffsetBits());
  }

  /**
   * Returns whether each stripe of a smaller table could take its entries. The overall load does
   * not tell: removal in iteration order empties some stripes while others stay full.
   */
  private boolean fits(Table<K, V> root, int order) {
    Shape shape = sizing.shape(order);
    int start = root.crowdedUnit;
    for (int i = 0; i < shape.stripes(); i++) {
      int unit = (start + i) & (shape.stripes() - 1);
      if (demand(root, unit, shape.stripes()) > Shape.limitOf(shape.stripeSlots())) {
        root.crowdedUnit = unit;
        return false;
      }
    }
    return true;
  }

  private static int demand(Table<?, ?> owner, int firstStripe, int step) {
    int sum = 0;
    for (int stripe = firstStripe; stripe < owner.stripeCount(); stripe += step) {
      sum += owner.stripe(stripe).demand();
    }
    return sum;
  }

  private void startResize(Table<K, V> root, int order) {
    // One thread allocates. Only others that want to resize too wait for it.
    synchronized (root) {
      if (isSettled(root)) {
        Table<K, V> target = root.allocate(sizing.shape(order));
        // Writers may have refilled the table since the caller looked.
        if (target.slotCount() < root.slotCount() && !fits(root, order)) {
          return;
        }
        prepareToCount(target);
        root.resize = new Resize<>(root, target, seed);
      }
    }
  }

  private void finishResize() {
    Resize<K, V> resize = table.resize;
    if (resize != null) {
      while (!resize.isComplete()) {
        resize.moveAny();
      }
      promote(resize);
    }
  }

  private void promote(Resize<K, V> resize) {
    if (TABLE.compareAndSet(this, resize.source, resize.target)) {
      // Or an idle iterator of the old table would keep every later one alive.
      resize.source.resize = null;
      RESIZES.getAndAdd(this, 1);
    }
  }

  private Table<K, V> successorOf(Table<K, V> moved) {
    Resize<K, V> resize = moved.resize;
    return resize == null ? table : resize.target;
  }

  private void prepareToCount(Table<K, V> next) {
    if (next.stripeCount() > 1 && addedSize == null) {
      addedSize = new LongAdder();
    }
  }
}
