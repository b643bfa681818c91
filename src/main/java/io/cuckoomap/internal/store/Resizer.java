package io.cuckoomap.internal.store;

import io.cuckoomap.internal.segment.Hashing;
import io.cuckoomap.internal.segment.Segment;
import io.cuckoomap.internal.segment.SegmentLock;
import io.cuckoomap.internal.segment.Tags;
import io.cuckoomap.internal.sync.OutOfLine;
import org.jspecify.annotations.Nullable;

/**
 * Decides when a segment grows, splits, shrinks or merges, each by its own load. Callers hold no
 * lock, so the counts read here may be stale, which a {@link Replacement} allows for.
 */
@SuppressWarnings("serial")
final class Resizer extends OutOfLine {
  /** A segment shrinks when no more than one in so many of its slots are used. */
  static final int SPARSE = 8;

  /** One replacement makes at most two to the power of this many segments. */
  private static final int MAX_DEEPENING = 6;

  /** A directory of up to so many places costs too little to bound. */
  private static final int FEW_PLACES = 256;

  private Resizer() {}

  /** Replaces a segment that has refused a key with one or more that may take it. */
  static void grow(Segments map, Segment full, int route, @Nullable Object key) {
    Sizing sizing = map.sizing;
    int depth = full.depth;
    int slots = full.slots();
    if (full.accepts(key)) {
      if (growToFloor(map, sizing, full, route)) {
        return;
      }
      if (slots >= sizing.splitSlots(depth) && maySplit(map, full)) {
        depth++;
      } else {
        slots = sizing.nextSlots(slots, depth);
      }
    }
    Replacement.run(map, route, full, null, depth, slots, key);
  }

  /**
   * Keys with crafted hash codes can share long routes. Their segment doubles instead, so that they
   * cannot give the directory more places than the map has entries.
   */
  private static boolean maySplit(Segments map, Segment full) {
    int places = 2 << full.depth;
    return full.depth < Hashing.ROUTE_BITS
        && (places <= FEW_PLACES
            || (map.root instanceof Directory directory && places <= directory.places())
            || places <= map.size()
            || full.slots() >= Sizing.MAX_SLOTS);
  }

  /** Takes one step towards the floor of a sizing. Returns false if the segment is there. */
  private static boolean growToFloor(Segments map, Sizing sizing, Segment segment, int route) {
    if (segment.depth >= sizing.floorDepth()) {
      long planned = sizing.plannedSlots(segment.depth);
      if (segment.slots() >= planned) {
        return false;
      }
      Replacement.run(map, route, segment, null, segment.depth, (int) planned, null);
      return true;
    }
    int depth = Math.min(sizing.floorDepth(), segment.depth + MAX_DEEPENING);
    int share = Sizing.slotsFor(segment.lock.usedSlots >> (depth - segment.depth), depth);
    int least = depth == sizing.floorDepth() ? sizing.floorSlots(depth) : Tags.LANES;
    Replacement.run(map, route, segment, null, depth, Math.max(share, least), null);
    return true;
  }

  /** Grows every segment to the floor of a sizing. */
  static void growTo(Segments map, Sizing plan) {
    for (int position = 0; position < Routes.END; ) {
      int route = Routes.reverse(position);
      Segment segment = map.segmentToWrite(route, null);
      if (!growToFloor(map, plan, segment, route)) {
        position = Routes.after(position, segment.depth);
      }
    }
  }

  /** Locks a segment whose lock was found taken, and spreads it first if that is common. */
  static boolean lockContended(Segments map, Segment segment, int route) {
    if (segment.lock.state != SegmentLock.REPLACED && segment.lock.heatUp()) {
      spread(map, segment, route);
    }
    return map.awaitLock(segment, false);
  }

  /**
   * Splits a segment for which writers contend. They spend their time taking its few cache lines
   * from each other, and finer locks alone would not help.
   */
  static void spread(Segments map, Segment hot, int route) {
    if (hot.depth < map.sizing.spreadDepth()) {
      try {
        Sizing spread = map.sizing.spread();
        map.sizing = spread;
        growToFloor(map, spread, hot, route);
      } catch (OutOfMemoryError e) {
        // The map works as it is, only more slowly.
      }
    }
  }

  /** Shrinks or merges a route's segment after a removal, which must not fail for that. */
  static void shrink(Segments map, int route) {
    try {
      while (shrinkOnce(map, route, false)) {}
    } catch (OutOfMemoryError e) {
      // The map is merely larger than it needs to be.
    }
  }

  /** Shrinks and merges all segments, tightly or else leaving room to grow. */
  static void shrinkAll(Segments map, boolean tightly) {
    for (int position = 0; position < Routes.END && map.root != null; ) {
      int route = Routes.reverse(position);
      if (!tightly) {
        shrink(map, route);
      }
      while (tightly && shrinkOnce(map, route, true)) {}
      position = Routes.after(position, map.segmentToWrite(route, null).depth);
    }
  }

  /** Returns true if it has merged a route's segment, which may then merge again. */
  private static boolean shrinkOnce(Segments map, int route, boolean tightly) {
    Sizing sizing = map.sizing;
    Segment segment = map.segmentToWrite(route, null);
    int depth = segment.depth;
    int used = segment.lock.usedSlots;
    if (depth > sizing.floorDepth()) {
      int siblingBit = 1 << (depth - 1);
      Segment sibling = map.segmentToWrite(route ^ siblingBit, null);
      int slots = slotsFor(sizing, used + sibling.lock.usedSlots, depth - 1, tightly);
      if (sibling.depth == depth && slots <= sizing.splitSlots(depth - 1)) {
        // Siblings are always locked in one order.
        return (route & siblingBit) == 0
            ? Replacement.run(map, route, segment, sibling, depth - 1, slots, null)
            : Replacement.run(map, route, sibling, segment, depth - 1, slots, null);
      }
    }
    int slots = slotsFor(sizing, used, depth, tightly);
    if (slots < segment.slots()) {
      Replacement.run(map, route, segment, null, depth, slots, null);
    }
    return false;
  }

  /** The gap between a segment that is half full and one that splits keeps it from flapping. */
  private static int slotsFor(Sizing sizing, int used, int depth, boolean tightly) {
    return tightly
        ? Math.max(Sizing.slotsFor(used, depth), Tags.LANES)
        : Math.max(Sizing.slotsFor(2 * used, depth), sizing.floorSlots(depth));
  }
}
