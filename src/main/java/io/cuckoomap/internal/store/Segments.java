package io.cuckoomap.internal.store;

import static io.cuckoomap.internal.segment.SegmentLock.FREE;
import static io.cuckoomap.internal.segment.SegmentLock.HELD;
import static io.cuckoomap.internal.segment.SegmentLock.REPLACED;
import static io.cuckoomap.internal.segment.SegmentLock.TORN;
import static java.util.Objects.requireNonNull;

import io.cuckoomap.internal.collision.Group;
import io.cuckoomap.internal.collision.OrderedSearch;
import io.cuckoomap.internal.segment.Claim;
import io.cuckoomap.internal.segment.Occupant;
import io.cuckoomap.internal.segment.Segment;
import io.cuckoomap.internal.segment.SegmentLock;
import io.cuckoomap.internal.segment.Tags;
import io.cuckoomap.internal.sync.Backoff;
import io.cuckoomap.internal.sync.Handles;
import io.cuckoomap.internal.sync.Reservation;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A map's segments: finding, locking, counting and publishing them. {@link Resizer} decides which
 * there should be.
 *
 * <p>A segment is replaced as a whole, and never changes afterwards. Its successors take no write
 * until it is out of the directory. So whatever segment a lookup finds had the map's current
 * contents at some moment of that lookup, and a reader never looks at a second one.
 */
public abstract class Segments {
  private static final VarHandle ROOT = Handles.field(MethodHandles.lookup(), "root", Object.class);

  static {
    Handles.initialize(
        Reservation.class,
        LockSupport.class,
        LongAdder.class,
        OrderedSearch.class,
        Remapping.class,
        Segment.class,
        SegmentLock.class,
        Tags.class);
    Handles.initializeIfPresent("java.util.concurrent.atomic.Striped64$Cell");
    // Loading a class takes a lock and memory, which no lookup or removal may need.
    Class<?>[] unused = {Claim.class, Group.class, Occupant.class, Resizer.class, Search.class};
  }

  public final long seed;

  /** Null until the first write, then the only {@link Segment}, or a {@link Directory}. */
  volatile @Nullable Object root;

  /**
   * Of two threads that change it at once one loses, which only leaves some segments a size off.
   */
  volatile Sizing sizing;

  /** Whether some segment may be {@linkplain SegmentLock#TORN torn}, and so the size be off. */
  volatile boolean mayBeTorn;

  /** Whether a caller of {@link #size} has lowered that flag, and has yet to repair. */
  private volatile boolean isRepairing;

  Segments(int expectedSize, long seed, Sizing sizing) {
    if (expectedSize < 0) {
      throw new IllegalArgumentException("expectedSize is negative: " + expectedSize);
    }
    this.seed = seed;
    this.sizing = sizing.expecting(expectedSize);
  }

  /** Returns the hash of a key's code. */
  public abstract long hash(long code);

  /** Returns an empty segment of depth 0 that accepts the key. */
  abstract Segment firstSegment(int slots, @Nullable Object key);

  /** Returns the segment of a route, or null if the map has never had an entry. */
  public final @Nullable Segment segmentAt(int route) {
    Object seen = root;
    // With instanceof the compiler would bet on the class that it has seen, and compile again.
    return seen != null && seen.getClass() == Directory.class
        ? ((Directory) seen).segmentAt(route)
        : (Segment) seen;
  }

  /**
   * Returns the segment of a route, and first gives the map one that accepts the key if need be.
   */
  final Segment segmentToWrite(int route, @Nullable Object key) {
    Segment segment = segmentAt(route);
    return segment != null ? segment : start(route, key);
  }

  /** Gives the map its first segment, unless another thread is faster, and returns the route's. */
  final Segment start(int route, @Nullable Object key) {
    Segment first = firstSegment(sizing.firstSlots(), key);
    return ROOT.compareAndSet(this, (Object) null, (Object) first)
        ? first
        : requireNonNull(segmentAt(route));
  }

  // Locking.

  /**
   * Locks a segment for a write, or returns false if it has been replaced. If it throws, it has not
   * locked.
   */
  final boolean lock(Segment segment, int route) {
    return segment.lock.tryLock(FREE) || Resizer.lockContended(this, segment, route);
  }

  /** Locks a segment, and repairs it if it is torn. Returns false if it has been replaced. */
  final boolean awaitLock(Segment segment, boolean holdsAnother) {
    int round = 0;
    for (int state = segment.lock.state; state != REPLACED; state = segment.lock.state) {
      if (state == HELD) {
        round = holdsAnother ? Backoff.pauseHoldingLock(round) : Backoff.pause(round);
      } else if (state == FREE ? segment.lock.tryLock(FREE) : tryLockTorn(segment)) {
        return true;
      }
    }
    return false;
  }

  private boolean tryLockTorn(Segment segment) {
    SegmentLock lock = segment.lock;
    if (!lock.tryLock(TORN)) {
      return false;
    }
    try {
      if (!count(segment, segment.repair() - lock.entries)) {
        throw new OutOfMemoryError("No memory for the map's size");
      }
    } catch (Throwable e) {
      lock.state = TORN;
      mayBeTorn = true;
      throw e;
    }
    return true;
  }

  // Counting.

  /**
   * Changes the map's size, after the entries: whoever sees the size also finds those. No call
   * separates the two counts, so they always agree. The caller holds the lock.
   *
   * @return false if memory has run out. The write stands, and the caller leaves the segment torn
   */
  final boolean count(Segment segment, int change) {
    if (segment.depth > 0 && root instanceof Directory directory) {
      try {
        directory.size.add(change);
      } catch (OutOfMemoryError e) {
        return false;
      }
    } else {
      // Release: the only segment's count is the map's size.
      VarHandle.releaseFence();
    }
    segment.lock.entries += change;
    return true;
  }

  /** Returns the number of entries, which is exact when no write is in progress. */
  public final long size() {
    if (mayBeTorn || isRepairing) {
      repairCounts();
    }
    Object seen = root;
    if (seen instanceof Directory directory) {
      return Math.max(0, directory.size.sum());
    }
    int entries = seen == null ? 0 : ((Segment) seen).lock.entries;
    // Acquire: pairs with count().
    VarHandle.acquireFence();
    return entries;
  }

  /** Returns true only if no key was present throughout the call. It allocates nothing. */
  public final boolean isSurelyEmpty() {
    if (root instanceof Directory directory && directory.size.sum() > 0) {
      return false;
    }
    // That sum is no snapshot, so the segments have to confirm it.
    for (int position = 0; position < Routes.END; ) {
      Segment segment = segmentAt(Routes.reverse(position));
      if (segment == null) {
        return true;
      }
      // The state first: a write that has ended has counted its entry.
      if (segment.lock.state != FREE || segment.lock.entries != 0) {
        return false;
      }
      position = Routes.after(position, segment.depth);
    }
    return true;
  }

  /**
   * Repairs the torn segments that no other thread holds. It only tries their locks, since a holder
   * may be waiting for this monitor to publish.
   */
  private synchronized void repairCounts() {
    boolean whole = false;
    try {
      // A writer that tears a segment after the walk has passed it raises the flag again.
      isRepairing = true;
      mayBeTorn = false;
      for (int position = 0; position < Routes.END; ) {
        Segment segment = segmentToWrite(Routes.reverse(position), null);
        if (segment.lock.state == TORN && tryLockTorn(segment)) {
          segment.lock.state = FREE;
        }
        position = Routes.after(position, segment.depth);
      }
      whole = true;
    } catch (OutOfMemoryError e) {
      // The size stays a little off until there is memory for the counter.
    } finally {
      if (!whole) {
        mayBeTorn = true;
      }
      isRepairing = false;
    }
  }

  // Publishing.

  /**
   * Puts new segments in the place of a locked one, or of two siblings. It either does so, or
   * throws with nothing changed. The caller then marks the old ones as replaced.
   */
  final void publish(int route, Segment old, Segment[] parts) {
    if (parts[0].depth == 0) {
      root = parts[0];
      return;
    }
    // Locked until the last store, so that no write lands while a reader can still reach the old.
    for (Segment part : parts) {
      part.lock.state = HELD;
    }
    synchronized (this) {
      Directory directory = root instanceof Directory current ? current : new Directory(old);
      root = directory.replace(route, old.depth, parts);
    }
    for (Segment part : parts) {
      part.lock.state = FREE;
    }
  }

  // Operations on all segments.

  /** Grows now, as far as the entries of another map will need. */
  public final void makeRoom(long additionalEntries) {
    long size = size();
    // Unless the other map is much the larger, its keys may well be this map's over again.
    Resizer.growTo(
        this, sizing.expecting(additionalEntries + (size <= additionalEntries / 4 ? size : 0)));
  }

  /** Shrinks and merges the segments as far as their entries allow, presized and spread or not. */
  public final void trim() {
    forgetExpectedSize();
    Resizer.shrinkAll(this, true);
  }

  /** Lets the map shrink below the size that it was made for, or has spread to. */
  public final void forgetExpectedSize() {
    sizing = sizing.compact();
  }

  /** Splits a route's segment as contention for its lock does, for tests. */
  public final void spread(int route) {
    Resizer.spread(this, segmentToWrite(route, null), route);
  }

  /** Returns the map's statistics, gathered a segment at a time. */
  public final TableStatistics statistics() {
    return new TableStatistics(this);
  }
}
