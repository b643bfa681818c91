package io.cuckoomap.cache.internal.flat.store;

import io.cuckoomap.cache.internal.flat.sync.KeyHold;
import io.cuckoomap.cache.internal.flat.table.Repair;
import io.cuckoomap.cache.internal.flat.table.Resize;
import io.cuckoomap.cache.internal.flat.table.Shape;
import io.cuckoomap.cache.internal.flat.table.Stash;
import io.cuckoomap.cache.internal.flat.table.Stripe;
import io.cuckoomap.cache.internal.flat.table.Table;
import io.cuckoomap.internal.collision.OrderedSearch;
import io.cuckoomap.internal.segment.Prefetch;
import io.cuckoomap.internal.segment.Tags;
import io.cuckoomap.internal.sync.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Objects;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Holds a map's current table, the <em>root</em>, and decides when to replace it. */
public abstract class TableHolder<K, V> {
  private static final VarHandle ROOT = Handles.field(MethodHandles.lookup(), "root", Table.class);

  /** A table shrinks when fewer than one in so many of its slots are used. */
  private static final int SPARSE = 8;

  /** A stash this long makes a table grow early, provided that a quarter of it is in use. */
  static final int CROWDED_STASH = 8;

  static {
    Handles.initialize(
        KeyHold.class,
        LockSupport.class,
        LongAdder.class,
        OrderedSearch.class,
        Prefetch.class,
        Stripe.class,
        Tags.class);
  }

  public final long seed;

  /** Null until the first write, since programs keep many maps that stay empty. */
  protected volatile @Nullable Table<K, V> root;

  /** Of two threads that change it at once one loses, which only leaves the table a size off. */
  private volatile Sizing sizing;

  TableHolder(int expectedSize, long seed, Sizing sizing) {
    if (expectedSize < 0) {
      throw new IllegalArgumentException("expectedSize is negative: " + expectedSize);
    }
    this.seed = seed;
    this.sizing = sizing.expecting(expectedSize);
  }

  /** Returns an empty table of this map's kind. */
  protected abstract Table<K, V> allocate(Shape shape);

  /** Returns the root, which it allocates if there is none yet. */
  public final Table<K, V> table() {
    Table<K, V> table = root;
    return table != null ? table : allocateFirst();
  }

  /** Returns the number of entries, which is exact when no write is in progress. */
  public final long size() {
    Table<K, V> table = root;
    if (table == null) {
      return 0;
    }
    Repair.counts(table, seed);
    Resize<K, V> resize = table.resize;
    if (resize != null) {
      Repair.counts(resize.target, seed);
    }
    return tableToRead(0).size();
  }

  /** Divides the keys as they lie now. */
  public final Partition<K, V> partition() {
    while (true) {
      Table<K, V> table = table();
      Resize<K, V> resize = table.resize;
      // A null may also mean that the resize has ended, but then the root has changed.
      if (resize != null || table == root) {
        return new Partition<>(table, resize, seed);
      }
    }
  }

  /** Returns whether the table is the root and has no resize, so that no stripe of it has moved. */
  public final boolean isSettled(Table<K, V> table) {
    // In this order: a resize that has ended is cleared only after the root has changed.
    return table.resize == null && table == root;
  }

  /**
   * Returns a table in which the hash's stripe was live at some moment of this call. That takes one
   * hop at most: no stripe of the next table moves before it is the root, which it was not yet.
   */
  public final Table<K, V> tableToRead(long hash) {
    Table<K, V> table = table();
    if (!table.isMoved(table.stripeIndex(hash))) {
      return table;
    }
    Resize<K, V> resize = table.resize;
    return resize == null ? table() : resize.target;
  }

  /**
   * Does a share of any resize, and returns the table that has the hash's stripe. The caller checks
   * under the lock that the stripe has not moved since.
   */
  public final Table<K, V> tableToWrite(long hash) {
    Table<K, V> table = table();
    Resize<K, V> resize = table.resize;
    if (resize == null) {
      return table;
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

  // Growing.

  /**
   * Starts to move a small map to a table with many stripes. Writers that contend for few cache
   * lines spend their time taking those from each other.
   */
  public void spread() {
    Table<K, V> table = table();
    int order = sizing.spreadOrder();
    if (table.order() < order) {
      try {
        sizing = sizing.spread();
        startResize(table, order);
      } catch (OutOfMemoryError e) {
        // The map works as it is, only more slowly.
      }
    }
  }

  /** Returns whether a stripe that has no room should wait for a larger table, or else stash. */
  final boolean shouldGrow(Table<K, V> table, Stripe<K, V> stripe) {
    if (!isSettled(table)) {
      return false;
    }
    Stash<K, V> stash = stripe.stash();
    boolean crowded =
        stash != null
            && stash.size() >= CROWDED_STASH
            && table.order() > sizing.expectedOrder()
            && table.order() < sizing.maxOrder();
    int threshold = crowded ? table.slotCount() / 4 : sizing.growthThreshold(table.shape());
    return table.size() >= threshold && table.demand(0, 1) >= threshold;
  }

  /** Starts to grow a table, unless another thread has. The caller holds no lock. */
  final void grow(Table<K, V> full) {
    if (full.order() >= sizing.maxOrder()) {
      throw new IllegalStateException(
          "The map is full: "
              + size()
              + " entries in its maximum of "
              + full.slotCount()
              + " slots");
    }
    startResize(full, Sizing.next(full.order()));
  }

  // Shrinking.

  /** Lets the table shrink below the size that it was made for, or has spread to. */
  public final void forgetExpectedSize() {
    sizing = sizing.compact();
  }

  /** Gives back the memory of a map that has been emptied. */
  protected final void shrinkAfterClearing() {
    try {
      shrinkToFit(sizing.floorOrder());
    } catch (OutOfMemoryError e) {
      // The map is empty as asked, and merely larger than it needs to be.
    }
  }

  /** Sees, now and then, whether the table could shrink. The caller holds no lock. */
  protected final void afterRemoval(Table<K, V> table, Stripe<K, V> stripe) {
    int used = stripe.usedSlots();
    // A table can be sparse while the stripe being emptied is full, hence the second test.
    if ((used <= table.stripeSlots() / SPARSE || used % 32 == 0)
        && table.order() > sizing.floorOrder()) {
      shrinkIfSparse(table);
    }
  }

  private void shrinkIfSparse(Table<K, V> table) {
    int failed = table.failedShrinks;
    if (isSettled(table) && table.size() < (table.slotCount() / SPARSE) >> failed) {
      try {
        if (table.fitsIn(sizing.shape(table.order() - 1))) {
          startResize(table, table.order() - 1);
        }
      } catch (OutOfMemoryError e) {
        // The removal has succeeded. Each try costs a collection, so wait until the size halves.
        table.failedShrinks = (byte) (failed + 1);
      }
    }
  }

  private void shrinkToFit(int minOrder) {
    if (root == null) {
      return;
    }
    finishResize();
    Table<K, V> table = table();
    int order = Math.max(minOrder, sizing.orderFor(table.demand(0, 1)));
    for (; order < table.order(); order = Sizing.next(order)) {
      if (table.fitsIn(sizing.shape(order))) {
        startResize(table, order);
        finishResize();
        return;
      }
    }
  }

  // Replacing the root. One thread allocates, and only others that want to as well wait for it.

  private Table<K, V> allocateFirst() {
    if (root == null) {
      synchronized (this) {
        if (root == null) {
          root = allocate(sizing.shape(sizing.expectedOrder()));
        }
      }
    }
    return Objects.requireNonNull(root);
  }

  private void startResize(Table<K, V> table, int order) {
    synchronized (table) {
      if (isSettled(table)) {
        Table<K, V> target = allocate(sizing.shape(order));
        // Writers may have refilled the table since the caller looked.
        if (order > table.order() || table.fitsIn(target.shape())) {
          table.resize = new Resize<>(table, target, seed);
        }
      }
    }
  }

  /** Moves what any resize has left to move. The caller holds no lock. */
  protected final void finishResize() {
    Resize<K, V> resize = table().resize;
    if (resize != null) {
      while (!resize.isComplete()) {
        resize.moveAny(true);
      }
      promote(resize);
    }
  }

  private void promote(Resize<K, V> resize) {
    if (ROOT.compareAndSet(this, resize.source, resize.target)) {
      // Or an idle iterator of the old table would keep every later one alive.
      resize.source.resize = null;
    }
  }
}
