package io.cuckoomap.internal.store;

import io.cuckoomap.internal.segment.Hashing;

/**
 * Puts all routes in an order in which those of any segment are adjacent: by their bits, read from
 * the lowest. A walk that notes the <em>position</em> it has reached, and not a segment, neither
 * repeats nor skips a key when segments split or merge.
 */
final class Routes {
  /** The position after the last. */
  static final int END = 1 << Hashing.ROUTE_BITS;

  private Routes() {}

  /** Returns the route at a position. It also returns the position of a route. */
  static int reverse(int bits) {
    return Integer.reverse(bits) >>> (Integer.SIZE - Hashing.ROUTE_BITS);
  }

  /** Returns the number of positions that a segment of the depth covers. */
  static int span(int depth) {
    return END >>> depth;
  }

  /** Returns the first position beyond the segment of the depth that covers the given one. */
  static int after(int position, int depth) {
    return (position | (span(depth) - 1)) + 1;
  }
}
