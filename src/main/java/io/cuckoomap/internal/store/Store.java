package io.cuckoomap.internal.store;

import static io.cuckoomap.internal.segment.Segment.NO_SLOT;
import static io.cuckoomap.internal.segment.SegmentLock.FREE;
import static io.cuckoomap.internal.segment.SegmentLock.TORN;

import io.cuckoomap.internal.collision.Group;
import io.cuckoomap.internal.segment.Hashing;
import io.cuckoomap.internal.segment.Occupant;
import io.cuckoomap.internal.segment.Segment;
import io.cuckoomap.internal.segment.SegmentLock;
import io.cuckoomap.internal.sync.Reservation;
import org.jspecify.annotations.Nullable;

/**
 * A map's operations, for any kind of key. Each takes the key's {@linkplain #codeOf code}, so that
 * an operation of several steps asks for the hash code once. Subclasses add the lookups.
 *
 * <p>Every mutator is built on {@link #write}, a conditional update of one key. No user code runs
 * under a lock: a writer reads what the segment holds for its code, which is one key or one
 * immutable group, and calls {@code equals} and {@code compareTo} on that. Then it locks, and goes
 * ahead if the segment still holds that very object. So only a writer of the same code, or the
 * segment's replacement, can make it start again.
 */
public abstract class Store<K, V> extends Segments {
  /** An expectation that any state of the key meets. */
  public static final Object ANY = new Object();

  /** An expectation that any value meets. The expectation of no value is null. */
  public static final Object PRESENT = new Object();

  /** In place of a value: list the writer's new reservation, and change no entry. */
  private static final Object RESERVE = new Object();

  /** In place of a value: keep the reservation that the writer has acquired, and change no entry. */
  private static final Object HOLD = new Object();

  /** The result of a write that has changed nothing, because a key of its code is reserved. */
  private static final Object BUSY = new Object();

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
    if (before != BUSY) {
      return before;
    }
    Thread thread = Thread.currentThread();
    Reservation own = KeyLocking.acquire(this, key, code);
    try {
      return write(key, code, expected, expectedBits, value, bits, own);
    } finally {
      if (own.owner == thread) {
        own.owner = null;
        KeyLocking.tidy(this, own);
      }
    }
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
    Thread thread = Thread.currentThread();
    Reservation own = new Reservation(key, code, thread);
    try {
      Object current = write(key, code, ANY, 0, RESERVE, 0, own);
      if (current == BUSY) {
        own = KeyLocking.acquire(this, key, code);
        current = write(key, code, ANY, 0, HOLD, 0, own);
      }
      V value = remapping.apply(function, key, (V) current, given);
      commit(key, own, value);
      return value;
    } finally {
      if (own.owner == thread) {
        // A store, since a call could overflow the stack.
        own.owner = null;
        KeyLocking.tidy(this, own);
      }
    }
  }

  /**
   * Stores a function's result and gives up its reservation. A {@link #clear} meanwhile counts as
   * having come just after, so the result is then dropped.
   */
  final void commit(K key, Reservation own, @Nullable V value) {
    write(key, own.code, own, 0, value, 0, own);
  }

  /**
   * The one write. It does what {@link #update} says, but returns {@link #BUSY} instead of waiting.
   *
   * @param expected may also be {@code own}, which is met unless the map has been cleared
   * @param value may also be {@link #RESERVE} or {@link #HOLD}
   * @param own the caller's reservation of the key, if any. Any other value gives it up
   */
  @SuppressWarnings("unchecked") // Groups hold objects.
  private @Nullable Object write(
      @Nullable Object key,
      long code,
      @Nullable Object expected,
      long expectedBits,
      @Nullable Object value,
      long bits,
      @Nullable Reservation own) {
    long hash = hash(code);
    int route = Hashing.route(hash);
    boolean reads = value == RESERVE || value == HOLD;
    boolean mayAdd = value != null && (expected == ANY || expected == null || expected == own);
    if (!mayAdd && root == null) {
      return null;
    }
    while (true) {
      // 1. Without the lock, compare the key with those of its code.
      Segment segment = segmentToWrite(route, key);
      segment.prefetchSlots(segment.firstBucket(hash));
      long version = segment.version;
      int slot = segment.find(code, hash);
      Object keys = null;
      Group<Object, Object> group = null;
      int member = -1;
      boolean hasSlot = true;
      if (slot != NO_SLOT) {
        keys = segment.keysAt(slot);
        if (!segment.validate(version)) {
          keys = Occupant.readPinned(segment, code, hash).key();
        }
        if (keys instanceof Group<?, ?>) {
          group = (Group<Object, Object>) keys;
          member = group.search(key);
        } else {
          hasSlot = Occupant.isKey(key, keys);
        }
      } else if (!mayAdd && own == null && isAbsentAndFree(segment, code, hash)) {
        return null;
      }
      Group<Object, Object> edited = group == null || reads ? group : group.with(member, key, value);

      SegmentLock lock = segment.lock;
      if (!lock(segment, route)) {
        continue;
      }
      Object current = null;
      boolean fits = true;
      int change = 0;
      int state = TORN;
      try {
        // 2. See that the comparison still holds, and that no function has the key.
        lock.coolDown();
        if (slot == NO_SLOT || segment.version != version) {
          slot = segment.find(code, hash);
        }
        if (slot != NO_SLOT) {
          segment.listClaim(slot);
        }
        if ((slot == NO_SLOT ? null : segment.keysAt(slot)) != keys) {
          state = FREE;
          continue;
        }
        if ((own == null || value == RESERVE) && lock.isReserved(code)) {
          state = FREE;
          return BUSY;
        }
        if (group != null) {
          current = member < 0 ? null : group.valueAt(member);
        } else if (slot != NO_SLOT && hasSlot) {
          current = witness(segment, slot, key, expected, expectedBits);
        }

        // 3. Write.
        if (reads) {
          own.cleared = false;
          if (value == RESERVE) {
            lock.list(own);
          }
          state = FREE;
          return current;
        }
        if ((current != null || value != null) && meets(current, expected, own)) {
          change = (value == null ? 0 : 1) - (current == null ? 0 : 1);
          if (slot == NO_SLOT) {
            fits = segment.insert(key, code, hash, value, bits);
          } else if (value == null && edited == null) {
            segment.remove(slot);
          } else if (edited != null) {
            segment.setGroup(slot, edited);
          } else if (hasSlot) {
            segment.setValue(slot, value, bits);
          } else {
            segment.setGroup(slot, Group.of(code, keys, segment.valueAt(slot), key, value));
          }
        }
        if (fits && own != null) {
          own.owner = null;
          lock.dropIdle(code);
        }
        if (fits && change != 0) {
          count(segment, change);
        }
        state = FREE;
      } finally {
        lock.state = state;
        if (state == TORN) {
          mayBeTorn = true;
        }
      }

      // 4. With the lock given up, do what else the write calls for.
      if (!fits) {
        OutOfLine.grow(this, segment, route, key);
        continue;
      }
      if (own != null) {
        own.wakeFirst();
      }
      if (change < 0 && Resizer.isSparse(segment)) {
        Resizer.shrink(this, route);
      }
      return current;
    }
  }

  private static boolean meets(
      @Nullable Object current, @Nullable Object expected, @Nullable Reservation own) {
    if (own != null && expected == own) {
      return !own.cleared;
    }
    return expected == ANY || expected == current || (expected == PRESENT && current != null);
  }

  /** Returns whether a write would find nothing to change or to wait for. It takes no lock. */
  private static boolean isAbsentAndFree(Segment segment, long code, long hash) {
    // In this order: a function that was running when the write began has stored its result.
    if (segment.lock.hasReservations()) {
      return false;
    }
    long version = segment.version;
    return segment.find(code, hash) == NO_SLOT && segment.validate(version);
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
          clearLocked(segment);
          state = FREE;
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

  private void clearLocked(Segment segment) {
    for (int slot = segment.nextUsed(0); slot != NO_SLOT; slot = segment.nextUsed(slot + 1)) {
      segment.listClaim(slot);
    }
    if (segment.lock.hasReservations()) {
      for (Reservation overtaken : segment.lock.reservations()) {
        overtaken.cleared = true;
      }
    }
    if (segment.lock.entries != 0) {
      segment.clear();
      count(segment, -segment.lock.entries);
    }
  }
}
