package io.cuckoomap.internal.store;

import static io.cuckoomap.internal.segment.SegmentLock.FREE;
import static io.cuckoomap.internal.segment.SegmentLock.REPLACED;

import io.cuckoomap.internal.segment.Hashing;
import io.cuckoomap.internal.segment.Prefetch;
import io.cuckoomap.internal.segment.Segment;
import io.cuckoomap.internal.segment.SegmentLock;
import io.cuckoomap.internal.segment.Tags;
import io.cuckoomap.internal.sync.Reservation;
import org.jspecify.annotations.Nullable;

/**
 * The one way in which a map changes its shape: the entries of a segment, or of two siblings, are
 * copied to new segments, and those are published. Until then nothing has changed, so an error
 * loses nothing. It runs no user code.
 */
final class Replacement {
  private Replacement() {}

  /**
   * Replaces a segment with as many as its routes need at the depth. Returns false if another
   * thread has replaced it first. The caller holds no lock.
   *
   * @param sibling the segment to merge it with, if the depth is less than its own
   * @param slots the size of each new segment, unless its entries need more
   * @param key a key that the new segments must accept
   */
  static boolean run(
      Segments map,
      int route,
      Segment old,
      @Nullable Segment sibling,
      int depth,
      int slots,
      @Nullable Object key) {
    if (!map.awaitLock(old, false)) {
      return false;
    }
    int state = FREE;
    SegmentLock alsoHeld = null;
    try {
      if (sibling != null) {
        if (!map.awaitLock(sibling, true)) {
          return false;
        }
        alsoHeld = sibling.lock;
      }
      Segment[] parts = new Segment[1 << Math.max(depth - old.depth, 0)];
      Segment model = sibling != null && sibling.keepsCodes() ? sibling : old;
      do {
        for (int i = 0; i < parts.length; i++) {
          parts[i] = model.newSegment(slots, depth, key);
        }
        slots *= 2;
      } while (!copy(map, old, parts) || (sibling != null && !copy(map, sibling, parts)));
      if (isResize(map, old, parts[0])) {
        parts[0].lock.resizes++;
      }
      map.publish(route, old, parts);
      state = REPLACED;
      return true;
    } finally {
      old.lock.state = state;
      if (alsoHeld != null) {
        alsoHeld.state = state;
      }
    }
  }

  /** Taking up the room that the map was presized to is no resize, nor is keeping hash codes. */
  private static boolean isResize(Segments map, Segment old, Segment part) {
    return old.slots() >= map.sizing.plannedSlots(old.depth)
        && (part.depth != old.depth || part.slots() != old.slots());
  }

  /** Copies a locked segment to the parts, and returns false if one of them has no room. */
  private static boolean copy(Segments map, Segment source, Segment[] parts) {
    long[] tags = source.tags;
    for (int bucket = 0; bucket < tags.length; bucket++) {
      if (bucket % Prefetch.BUCKETS == 0 && tags.length > Prefetch.BUCKETS) {
        source.prefetchKeys(bucket, Prefetch.BUCKETS);
      }
      for (long lanes = Tags.used(tags[bucket]); lanes != 0; lanes &= lanes - 1) {
        int slot = Tags.firstSlot(bucket, lanes);
        long code = source.codeAt(slot);
        long hash = map.hash(code);
        source.listClaim(slot);
        if (!partOf(hash, source, parts).adopt(source, slot, code, hash)) {
          return false;
        }
      }
    }
    if (source.lock.hasReservations()) {
      for (Reservation open : source.lock.reservations()) {
        partOf(map.hash(open.code), source, parts).lock.list(open);
      }
    }
    SegmentLock heir = parts[0].lock;
    heir.resizes += source.lock.resizes;
    heir.displacements += source.lock.displacements;
    heir.longestPath = (byte) Math.max(heir.longestPath, source.lock.longestPath);
    return true;
  }

  private static Segment partOf(long hash, Segment source, Segment[] parts) {
    return parts[(Hashing.route(hash) >>> source.depth) & (parts.length - 1)];
  }
}
