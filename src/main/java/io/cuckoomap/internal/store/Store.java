package io.cuckoomap.internal.store;

import static io.cuckoomap.internal.segment.Segment.NO_SLOT;
import static io.cuckoomap.internal.segment.SegmentLock.FREE;
import static io.cuckoomap.internal.segment.SegmentLock.TORN;
import static java.util.Objects.requireNonNull;

import io.cuckoomap.internal.segment.Hashing;
import io.cuckoomap.internal.segment.Segment;
import io.cuckoomap.internal.segment.SegmentLock;
import io.cuckoomap.internal.sync.Reservation;
import org.jspecify.annotations.Nullable;

/**
 * A map's operations, for any kind of key. Each takes the key's {@linkplain #codeOf code}, so that
 * an operation of several steps asks for the hash code once. Subclasses add the lookups.
 *
 * <p>Every mutator of one key is built on {@link #write}, a conditional update of one key. No user
 * code runs under a lock: a writer reads what the segment holds for its code, which is one key or
 * one immutable group, and calls {@code equals} and {@code compareTo} on that. Then it locks, and
 * goes ahead if the segment still holds that very object. So only a writer of the same code, or the
 * segment's replacement, can make it start again.
 */
public abstract class Store<K, V> extends Segments {
  /** An expectation that any state of the key meets. */
  public static final Object ANY = new Object();

  /** An expectation that any value meets. The expectation of no value is null. */
  public static final Object PRESENT = new Object();

  /** In place of a value: list the writer's new reservation, and change no entry. */
  static final Object RESERVE = new Object();

  /**
   * In place of a value: keep the reservation that the writer has acquired, and change no entry.
   */
  static final Object HOLD = new Object();

  /** The result of a write that has changed nothing, because a key of its code is reserved. */
  static final Object BUSY = new Object();

  /** The result of an attempt that has changed nothing, and must be repeated. */
  private static final Object AGAIN = new Object();

  /** No segment has this version. */
  private static final long UNSURE = -1;

  Store(int expectedSize, long seed, Sizing sizing) {
    super(expectedSize, seed, sizing);
  }

  /** Returns a key's hash code, or the {@code long} that it is. */
  public abstract long codeOf(K key);

  /** Returns the code of a key that a cursor gave, from its {@link Cursor#code}. */
  public abstract long codeOfStored(K key, int keptCode);

  /** Returns the value of any object that equals a key, wait-free. */
  public abstract @Nullable V get(Object key);

  public abstract @Nullable V get(K key, long code);

  /**
   * Returns a used slot's value as a write sees it. That is the expectation itself if the two are
   * the same value.
   */
  @Nullable Object witness(
      Segment segment, int slot, @Nullable Object key, @Nullable Object expected, long bits) {
    return segment.valueAt(slot);
  }

  public final @Nullable V update(K key, @Nullable Object expected, @Nullable V value) {
    return update(key, codeOf(key), expected, value);
  }

  /**
   * Gives the key the value, or removes it if that is null, provided that its current value meets
   * the expectation: {@link #ANY}, {@link #PRESENT}, null, or a value that {@link #get} returned.
   *
   * @param key null for a key that is its code
   * @return the value before the call, which is the expectation itself if that is a value and met
   */
  @SuppressWarnings("unchecked") // Only values of V are stored.
  public final @Nullable V update(
      @Nullable K key, long code, @Nullable Object expected, @Nullable V value) {
    return (V) update(key, code, expected, 0, value, 0);
  }

  /** Does the same for values that may be unboxed, in the bits beside each. */
  final @Nullable Object update(
      @Nullable Object key,
      long code,
      @Nullable Object expected,
      long expectedBits,
      @Nullable Object value,
      long bits) {
    Object before = write(key, code, expected, expectedBits, value, bits, null);
    return before != BUSY
        ? before
        : KeyLocking.writeInTurn(this, key, code, expected, expectedBits, value, bits);
  }

  /**
   * Replaces the key's value, null for none, with the function's result, and returns that. The
   * function runs once, outside any lock, while other writers of the key wait.
   *
   * @param given the value to merge, or else null
   */
  @SuppressWarnings("unchecked") // Only values of V are stored.
  public @Nullable V compute(
      K key, long code, Remapping remapping, Object function, @Nullable V given) {
    return (V) KeyLocking.compute(this, key, code, remapping, function, given);
  }

  /**
   * Stores a function's result and gives up its reservation. A {@link #clear} meanwhile counts as
   * having come just after, so the result is then dropped.
   */
  final void commit(Object key, Reservation own, @Nullable Object value) {
    write(key, own.code, own, 0, value, 0, own);
  }

  /**
   * The one write. It does what {@link #update} says, but returns {@link #BUSY} instead of waiting.
   *
   * @param expected may also be {@code own}, which is met unless the map has been cleared
   * @param value may also be {@link #RESERVE} or {@link #HOLD}
   * @param own the caller's reservation of the key, if any. Any other value gives it up
   */
  final @Nullable Object write(
      @Nullable Object key,
      long code,
      @Nullable Object expected,
      long expectedBits,
      @Nullable Object value,
      long bits,
      @Nullable Reservation own) {
    Object before;
    do {
      before = attempt(key, code, expected, expectedBits, value, bits, own);
    } while (before == AGAIN);
    return before;
  }

  /** It has no loop, and calls out for all that is rare, so that it compiles quickly. */
  private @Nullable Object attempt(
      @Nullable Object key,
      long code,
      @Nullable Object expected,
      long expectedBits,
      @Nullable Object value,
      long bits,
      @Nullable Reservation own) {
    long hash = hash(code);
    int route = Hashing.route(hash);
    Segment segment = segmentAt(route);
    if (segment == null) {
      if (value == null || !meets(null, expected, own)) {
        return null;
      }
      segment = start(route, key);
    }

    // 1. Without the lock, compare the key with those of its code.
    segment.prefetchForWrite(hash);
    long version = segment.version;
    int slot = segment.firstMatch(hash);
    Object compared = null;
    Collision collision = null;
    if (slot != NO_SLOT) {
      compared = segment.keyToCompare(slot);
      if (!segment.holds(slot, compared, key, code, version)) {
        compared = compare(segment, key, code, hash, value);
        collision = compared instanceof Collision found ? found : null;
        version = UNSURE;
      }
    }
    if (value == null && own == null && isAbsentAndFree(segment, slot, version, code, hash)) {
      return null;
    }

    if (!lock(segment, route)) {
      return AGAIN;
    }
    SegmentLock lock = segment.lock;
    Object current = null;
    boolean fits = true;
    boolean isCounted = true;
    int state = TORN;
    try {
      // 2. See that the comparison still holds, and that no function has the key.
      lock.coolDown();
      if (slot == NO_SLOT ? segment.firstMatch(hash) != NO_SLOT : segment.version != version) {
        slot = slotOf(segment, code, hash, compared);
      }
      if (slot >= 0) {
        segment.listClaim(slot);
        current =
            collision != null
                ? collision.current()
                : witness(segment, slot, key, expected, expectedBits);
      }
      if (slot == Search.CHANGED || ((own == null || value == RESERVE) && lock.isReserved(code))) {
        state = FREE;
        return slot == Search.CHANGED ? AGAIN : BUSY;
      }

      // 3. Write.
      if (own != null && (value == RESERVE || value == HOLD)) {
        own.cleared = false;
        if (value == RESERVE) {
          lock.list(own);
        }
        state = FREE;
        return current;
      }
      if ((current != null || value != null) && meets(current, expected, own)) {
        if (collision != null) {
          collision.store(segment, slot, requireNonNull(key), code, value);
        } else if (value == null) {
          segment.remove(slot);
        } else if (current != null) {
          segment.setValue(slot, value, bits);
        } else {
          fits = segment.insert(key, code, hash, value, bits);
        }
        if (fits && (value == null || current == null)) {
          isCounted = count(segment, value == null ? -1 : 1);
        }
      }
      if (fits && own != null) {
        lock.release(own);
      }
      state = isCounted ? FREE : TORN;
    } finally {
      lock.state = state;
      if (state == TORN) {
        mayBeTorn = true;
      }
    }

    // 4. With the lock given up, do what else the write calls for.
    if (!fits) {
      grow(segment, route, key);
      return AGAIN;
    }
    if (own != null && own.hasHadWaiter()) {
      wakeFirst(own);
    }
    if (value == null && current != null) {
      shrinkIfSparse(segment, route);
    }
    return current;
  }

  // The rare paths of a write, which stay out of line only if they are reached through these.

  private static @Nullable Object compare(
      Segment segment, @Nullable Object key, long code, long hash, @Nullable Object value) {
    return Search.compare(segment, key, code, hash, value);
  }

  private static int slotOf(Segment segment, long code, long hash, @Nullable Object compared) {
    return Search.slotOf(segment, code, hash, compared);
  }

  private static boolean isAbsentAndFree(
      Segment segment, int slot, long version, long code, long hash) {
    return (slot == NO_SLOT || version == UNSURE) && Search.isAbsentAndFree(segment, code, hash);
  }

  private static void wakeFirst(Reservation left) {
    KeyLocking.wakeFirst(left);
  }

  private void grow(Segment full, int route, @Nullable Object key) {
    Resizer.grow(this, full, route, key);
  }

  /** Tries each time that a sparse segment's entries halve, since a failure may be costly. */
  private void shrinkIfSparse(Segment segment, int route) {
    int used = segment.lock.usedSlots;
    if (used <= segment.slots() / Resizer.SPARSE && (used & (used - 1)) == 0) {
      Resizer.shrink(this, route);
    }
  }

  private static boolean meets(
      @Nullable Object current, @Nullable Object expected, @Nullable Reservation own) {
    if (own != null && expected == own) {
      return !own.cleared;
    }
    return expected == ANY || expected == current || (expected == PRESENT && current != null);
  }

  /** Returns a cursor that yields every key that stays in the map exactly once. */
  public final Cursor<K, V> cursor() {
    return new Traversal<>(this);
  }

  /** Removes all entries, a segment at a time, and gives back the memory. */
  public final void clear() {
    for (int position = 0; position < Routes.END && root != null; ) {
      Segment segment = segmentToWrite(Routes.reverse(position), null);
      if (awaitLock(segment, false)) {
        int state = TORN;
        try {
          state = clearLocked(segment) ? FREE : TORN;
        } finally {
          segment.lock.state = state;
          if (state == TORN) {
            mayBeTorn = true;
          }
        }
        position = Routes.after(position, segment.depth);
      }
    }
    Resizer.shrinkAll(this, false);
  }

  /** Returns whether the map's size has followed. */
  private boolean clearLocked(Segment segment) {
    for (int slot = segment.nextUsed(0); slot != NO_SLOT; slot = segment.nextUsed(slot + 1)) {
      segment.listClaim(slot);
    }
    Reservation[] open = segment.lock.reservations().toArray(new Reservation[0]);
    try {
      if (segment.lock.usedSlots != 0) {
        segment.clear();
      }
    } finally {
      // Without a call, so that the results are dropped exactly if the entries have gone.
      for (Reservation overtaken : open) {
        overtaken.cleared |= segment.lock.usedSlots == 0;
      }
    }
    return count(segment, -segment.lock.entries);
  }
}
