package io.cuckoomap.internal.store;

import io.cuckoomap.internal.segment.Hashing;
import io.cuckoomap.internal.segment.Segment;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.concurrent.atomic.LongAdder;

/**
 * Leads from a {@linkplain Hashing#route route} to its segment, in a map that has several
 * (extendible hashing). It has a <em>place</em> for each value of as many low bits as its deepest
 * segment needs. A segment of depth {@code d} fills every {@code 2^d}th place.
 */
final class Directory {
  private final Segment[] places;

  /** The map's size. It and the next array pass from each directory of a map to the next. */
  final LongAdder size;

  private final int[] segmentsOfDepth;

  /**
   * The route at which iterators begin: that of the latest split. A program that keeps removing
   * their first keys then drains the crowded segments, and cannot pile its keys up in the others.
   * Any value is correct, so the race on it is harmless.
   */
  int origin;

  /** Makes the directory of a map whose only segment is about to split. */
  Directory(Segment only) {
    this(new Segment[] {only}, new LongAdder(), new int[Hashing.ROUTE_BITS + 1]);
    size.add(only.lock.entries);
    segmentsOfDepth[0] = 1;
  }

  private Directory(Segment[] places, LongAdder size, int[] segmentsOfDepth) {
    this.places = places;
    this.size = size;
    this.segmentsOfDepth = segmentsOfDepth;
  }

  Segment segmentAt(int route) {
    Segment segment = places[route & (places.length - 1)];
    // Acquire: pairs with replace(), and shows all that the segment was filled with.
    VarHandle.acquireFence();
    return segment;
  }

  int places() {
    return places.length;
  }

  /**
   * Puts new segments of one depth in the place of a segment, or of two siblings if that depth is
   * less than theirs. Returns the directory that has them: this one, or a longer or shorter copy.
   * It either does all that, or throws with nothing changed.
   *
   * <p>The caller holds the map's monitor, and the locks of the old and the new segments.
   */
  Directory replace(int route, int oldDepth, Segment[] parts) {
    int depth = parts[0].depth;
    int replaced = depth < oldDepth ? 2 : 1;
    int deepest = Hashing.ROUTE_BITS;
    while (deepest > depth && segmentsOfDepth[deepest] == (deepest == oldDepth ? replaced : 0)) {
      deepest--;
    }
    Directory next = 1 << deepest == places.length ? this : resized(1 << deepest);
    int common = Math.min(depth, oldDepth);
    // Release: whoever finds a part also sees its contents.
    VarHandle.releaseFence();

    // No call from here on, so that an overflow of the stack cannot leave the change half made.
    Segment[] all = next.places;
    for (int place = route & ((1 << common) - 1); place < all.length; place += 1 << common) {
      all[place] = parts[(place >>> common) & (parts.length - 1)];
    }
    segmentsOfDepth[oldDepth] -= replaced;
    segmentsOfDepth[depth] += parts.length;
    next.origin = depth > oldDepth ? route : origin;
    return next;
  }

  private Directory resized(int length) {
    Segment[] copy = Arrays.copyOf(places, length);
    for (int filled = places.length; filled < length; filled *= 2) {
      System.arraycopy(copy, 0, copy, filled, filled);
    }
    return new Directory(copy, size, segmentsOfDepth);
  }
}
