package io.cuckoomap.cache.internal.write;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.jspecify.annotations.Nullable;

/**
 * Tells a bulk load which keys may have been written while it ran. The keys that it was asked for
 * have a load in the table for that, but it may return any others too.
 *
 * <p>Bulk loads are numbered. A writer stamps its hash's cell with the latest number, which costs
 * the same however many are running. It does so before it writes, and a bulk load puts a
 * placeholder in the table before it asks. So either it sees the stamp, or the write supersedes the
 * placeholder.
 */
public final class WriteWatch {
  private static final int CELLS = 2048;

  /** The cell of writes to all keys. */
  private static final int ALL = CELLS;

  private final AtomicInteger latest = new AtomicInteger();
  private final AtomicInteger running = new AtomicInteger();

  /** Made for the first bulk load. */
  private volatile @Nullable AtomicIntegerArray stamps;

  /** One bulk load's view of the writes since it began. It may err towards seeing one. */
  public final class Watcher implements AutoCloseable {
    private final AtomicIntegerArray cells;
    private final int number;
    private final AtomicBoolean isClosed = new AtomicBoolean();

    private Watcher(AtomicIntegerArray cells) {
      this.cells = cells;
      running.incrementAndGet();
      number = latest.incrementAndGet();
    }

    public boolean saw(long hash) {
      return cells.get(cell(hash)) - number >= 0 || cells.get(ALL) - number >= 0;
    }

    @Override
    public void close() {
      if (isClosed.compareAndSet(false, true)) {
        running.decrementAndGet();
      }
    }
  }

  public Watcher start() {
    AtomicIntegerArray cells = stamps;
    return new Watcher(cells == null ? allocate() : cells);
  }

  private synchronized AtomicIntegerArray allocate() {
    AtomicIntegerArray cells = stamps;
    if (cells == null) {
      cells = new AtomicIntegerArray(CELLS + 1);
      stamps = cells;
    }
    return cells;
  }

  public void report(long hash) {
    stamp(cell(hash));
  }

  public void reportAll() {
    stamp(ALL);
  }

  private void stamp(int cell) {
    AtomicIntegerArray cells = stamps;
    while (cells != null && running.get() != 0) {
      // In this order, so that a slow writer never puts a stamp back.
      int seen = cells.get(cell);
      int number = latest.get();
      if (seen == number || cells.compareAndSet(cell, seen, number)) {
        return;
      }
    }
  }

  private static int cell(long hash) {
    return (int) (hash >>> 40) & (CELLS - 1);
  }
}
