package io.cuckoomap.internal.segment;

import static io.cuckoomap.internal.segment.Segment.NO_SLOT;

import io.cuckoomap.internal.collision.Group;
import org.jspecify.annotations.Nullable;

/**
 * What a segment held for a code at one moment. Reading it is the last resort of a lookup that
 * writers have disturbed, and what makes that wait-free.
 *
 * @param key the {@linkplain Segment#keysAt stored key}, if it has to be compared
 * @param value its value, a {@link Group}, or null for nothing
 */
public record Occupant(@Nullable Object key, @Nullable Object value) {
  /** Reads it, and pins the segment only if a writer disturbs the first attempt. */
  public static Occupant read(Segment segment, long code, long hash) {
    Occupant occupant = tryRead(segment, code, hash);
    return occupant != null ? occupant : readPinned(segment, code, hash);
  }

  /**
   * Reads it with the segment pinned. Then no writer starts anything that bumps the version. One
   * that has already started bumps at most twice, so the third attempt here cannot fail.
   */
  @SuppressWarnings("NonAtomicVolatileUpdate") // The monitor makes it atomic.
  public static Occupant readPinned(Segment segment, long code, long hash) {
    SegmentLock lock = segment.lock;
    lock.pin();
    try {
      Occupant occupant;
      do {
        occupant = tryRead(segment, code, hash);
      } while (occupant == null);
      return occupant;
    } finally {
      try {
        lock.unpin();
      } catch (VirtualMachineError e) {
        // A monitor and a field need no stack or heap. The next writer takes the pin out.
        synchronized (lock) {
          lock.abandonedPins++;
        }
      }
    }
  }

  private static @Nullable Occupant tryRead(Segment segment, long code, long hash) {
    long version = segment.version;
    int slot = segment.find(code, hash);
    Object key = slot == NO_SLOT ? null : segment.keysAt(slot);
    Object value = slot == NO_SLOT ? null : segment.valueAt(slot);
    return segment.validate(version) ? new Occupant(key, value) : null;
  }

  /** Returns the value that a key of the code had. Runs user code. */
  public @Nullable Object valueOf(Object sought) {
    return valueOf(sought, key, value);
  }

  /** Does the same without an instance, for a lookup that must not allocate. */
  public static @Nullable Object valueOf(
      Object sought, @Nullable Object key, @Nullable Object value) {
    if (value instanceof Group<?, ?> group) {
      return group.get(sought);
    }
    return isKey(sought, key) ? value : null;
  }

  /**
   * Returns whether two keys of one code are equal. Null stands for a key that is its code. Runs
   * user code.
   */
  public static boolean isKey(@Nullable Object sought, @Nullable Object stored) {
    return sought == null || stored == null || StableKeys.equal(sought, stored);
  }
}
