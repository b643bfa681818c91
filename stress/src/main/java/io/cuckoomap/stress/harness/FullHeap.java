package io.cuckoomap.stress.harness;

import static io.cuckoomap.stress.subject.Subject.ABSENT;

import io.cuckoomap.internal.store.Sizing;
import io.cuckoomap.stress.subject.MapSubject;
import io.cuckoomap.stress.subject.Target;
import org.jspecify.annotations.Nullable;

/**
 * Runs one map out of heap, first as a large segment splits and then at each allocation of many
 * small splits. A write that throws must change nothing, and the map must work on when there is
 * room.
 */
final class FullHeap {
  private static final long SEED = 0x5EED;

  /** Keys are consecutive, from here. None is a cached {@code Long}. */
  private static final long FIRST_KEY = 1000;

  private final Target target;
  private final @Nullable Object[] ballast = new Object[4096];
  private int pieces;

  private FullHeap(Target target) {
    this.target = target;
  }

  public static void main(String[] args) {
    FullHeap test = new FullHeap(Target.valueOf(args[0]));
    test.refuseSplit();
    int failures = test.starveSplits();
    System.out.printf(
        "ok     %s: intact after a refused split, and %d failed writes among small ones%n",
        test.target, failures);
  }

  /** Leaves room for many entries, but not for a segment. */
  private void refuseSplit() {
    int size = sizeBeforeGrowth(1 << 16);
    MapSubject<?, ?> map = filled(size, Sizing.DEFAULT);
    long capacity = map.stats().capacity();
    fillHeap(256 << 10, 1, 16 << 10);
    release(1);
    for (int attempt = 0; attempt < 3; attempt++) {
      check(!tryPut(map, size), "A segment split in a full heap");
    }
    // These allocate too, so it was the segments that did not fit.
    check(map.stats().capacity() == capacity, "A failed split changed the capacity");
    check(map.remove(FIRST_KEY) && map.put(FIRST_KEY, FIRST_KEY), "A full map refused a write");
    verifyLookups(map, size);
    release(pieces);
    verify(map, size);
    recover(map, size, capacity);
  }

  /**
   * Frees a few bytes after each failure, so that one allocation after another is the last. The map
   * starts as one full bucket, so those of its directory are among them.
   */
  private int starveSplits() {
    int size = 8;
    MapSubject<?, ?> map = filled(size, new Sizing(size, size, 0));
    int end = size + 256;
    int failures = 0;
    fillHeap(256 << 10, 200, 48);
    // Nothing else here may allocate, not even a string for a message.
    while (size < end && pieces > 0) {
      if (tryPut(map, size)) {
        size++;
      } else {
        failures++;
        release(1);
        if (map.size() != size) {
          break;
        }
      }
    }
    release(pieces);
    verify(map, size);
    check(failures > 0, "No write ran out of heap");
    check(map.stats().stripes() > 2, "The directory did not grow in the full heap");
    recover(map, size, map.stats().capacity());
    return failures;
  }

  private void recover(MapSubject<?, ?> map, int size, long oldCapacity) {
    int end = size + 2048;
    for (int index = size; index < end; index++) {
      check(tryPut(map, index), "A write failed although there is room");
    }
    check(map.stats().capacity() > oldCapacity, "The map did not grow");
    verify(map, end);
  }

  /** Returns the most keys that a map takes before it outgrows the capacity. */
  private int sizeBeforeGrowth(int capacity) {
    MapSubject<?, ?> map = filled(capacity * 3 / 4, Sizing.DEFAULT);
    int size = map.size();
    while (map.stats().capacity() <= capacity) {
      check(tryPut(map, size++), "The heap is too small");
    }
    return size - 1;
  }

  private MapSubject<?, ?> filled(int size, Sizing sizing) {
    MapSubject<?, ?> map = target.newMap(0, SEED, sizing);
    for (int index = 0; index < size; index++) {
      check(tryPut(map, index), "The heap is too small");
    }
    return map;
  }

  private static boolean tryPut(MapSubject<?, ?> map, int index) {
    try {
      map.put(FIRST_KEY + index, FIRST_KEY + index);
      return true;
    } catch (OutOfMemoryError e) {
      return false;
    }
  }

  private static void verify(MapSubject<?, ?> map, int size) {
    verifyLookups(map, size);
    check(map.keys().count() == size, "Iteration disagrees with the size");
  }

  /** Needs no room for the copy of a segment, as iteration does. */
  private static void verifyLookups(MapSubject<?, ?> map, int size) {
    check(map.size() == size, "The size is wrong");
    for (long key = FIRST_KEY; key < FIRST_KEY + size; key++) {
      check(map.get(key) == key, "An entry was lost");
    }
    check(map.get(FIRST_KEY + size) == ABSENT, "A write that threw took effect");
  }

  /** Fills the heap with pieces. The small ones, if any, are the first to be released. */
  private void fillHeap(int largeBytes, int smallCount, int smallBytes) {
    byte[][] small = new byte[smallCount][smallBytes];
    for (int bytes = largeBytes; bytes >= 1; bytes /= 8) {
      try {
        while (true) {
          ballast[pieces] = new byte[bytes];
          pieces++;
        }
      } catch (OutOfMemoryError e) {
        // No more of this size fit.
      }
    }
    System.arraycopy(small, 0, ballast, pieces, smallCount);
    pieces += smallCount;
  }

  private void release(int count) {
    for (int i = 0; i < count; i++) {
      ballast[--pieces] = null;
    }
  }

  private static void check(boolean holds, String otherwise) {
    if (!holds) {
      throw new AssertionError(otherwise);
    }
  }
}
