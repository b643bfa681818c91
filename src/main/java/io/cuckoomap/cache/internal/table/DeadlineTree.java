package io.cuckoomap.cache.internal.table;

import io.cuckoomap.cache.internal.entry.Clock;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * For each bucket of a table, a time before which none of its entries expires. These are the leaves
 * of a tree whose other nodes have the earliest time below them.
 *
 * <p>Any thread may lower a leaf. Only one that holds the bucket's lock raises it, by clearing it,
 * reading the entries and lowering it again. A removal leaves the leaf too early, which costs one
 * visit later. So most writes only read their leaf.
 */
final class DeadlineTree {
  /** No deadline. One that happens to be this number is filed a nanosecond later. */
  static final long NONE = Long.MIN_VALUE + 0x5EED;

  static final int NO_BUCKET = -1;

  /** A node's children are as large as a cache line. */
  private static final int FAN_OUT = 8;

  private final Clock clock;
  private final int firstLeaf;
  private final AtomicLongArray nodes;

  DeadlineTree(int buckets, Clock clock) {
    this.clock = clock;
    firstLeaf = (buckets + FAN_OUT - 3) / (FAN_OUT - 1);
    long[] empty = new long[firstLeaf + buckets];
    Arrays.fill(empty, NONE);
    nodes = new AtomicLongArray(empty);
  }

  static boolean isDue(long time, long now) {
    return time != NONE && time - now <= 0;
  }

  /** Returns whether the first time is a deadline, and the second is a later one or none. */
  boolean isEarlier(long first, long second) {
    return first != NONE && (second == NONE || clock.isBefore(first, second));
  }

  long earliest() {
    return nodes.get(0);
  }

  long get(int bucket) {
    return nodes.get(firstLeaf + bucket);
  }

  /** Makes the bucket's time no later than a deadline. */
  void file(int bucket, long deadline) {
    lower(firstLeaf + bucket, deadline == NONE ? deadline + 1 : deadline);
  }

  /** Has the bucket visited soon, for entries whose deadlines would take long to read. */
  void makeDue(int bucket) {
    file(bucket, clock.past());
  }

  /** Forgets the bucket's time. The caller files its entries again, then calls {@link #raise}. */
  void clear(int bucket) {
    nodes.set(firstLeaf + bucket, NONE);
  }

  /** Brings the nodes above a bucket up to date. */
  void raise(int bucket) {
    if (firstLeaf > 0) {
      recompute(parent(firstLeaf + bucket));
    }
  }

  private void lower(int start, long time) {
    for (int node = start; node >= 0; ) {
      long seen = nodes.get(node);
      if (!isEarlier(time, seen)) {
        return;
      }
      node = nodes.compareAndSet(node, seen, time) ? parent(node) : node;
    }
  }

  private void recompute(int start) {
    for (int node = start; node >= 0; ) {
      long seen = nodes.get(node);
      long time = nodes.get(earliestChild(node));
      if (time == seen) {
        return;
      }
      if (nodes.compareAndSet(node, seen, time)) {
        // A thread that lowered a child meanwhile may have stopped at this node's old time.
        lower(node, nodes.get(earliestChild(node)));
        node = parent(node);
      }
    }
  }

  /**
   * Returns a bucket that is due. It is picked at random, so that threads do not meet, and so that
   * one which cannot be cleared holds up no other. Returns {@link #NO_BUCKET} if the way ends at an
   * outdated node, which this has then mended.
   */
  int pickDue(long now) {
    int random = ThreadLocalRandom.current().nextInt();
    int node = 0;
    while (node < firstLeaf) {
      int child = dueChild(node, random, now);
      if (child < 0) {
        recompute(node);
        return NO_BUCKET;
      }
      node = child;
      random >>>= 3;
    }
    return node - firstLeaf;
  }

  int earliestBucket() {
    int node = 0;
    while (node < firstLeaf) {
      node = earliestChild(node);
    }
    return node - firstLeaf;
  }

  private int dueChild(int node, int first, long now) {
    for (int i = 0; i < FAN_OUT; i++) {
      int child = firstChild(node) + ((first + i) & (FAN_OUT - 1));
      if (child < nodes.length() && isDue(nodes.get(child), now)) {
        return child;
      }
    }
    return -1;
  }

  private int earliestChild(int node) {
    int best = firstChild(node);
    long bestTime = nodes.get(best);
    int end = Math.min(best + FAN_OUT, nodes.length());
    for (int child = best + 1; child < end; child++) {
      long time = nodes.get(child);
      if (isEarlier(time, bestTime)) {
        best = child;
        bestTime = time;
      }
    }
    return best;
  }

  private static int firstChild(int node) {
    return FAN_OUT * node + 1;
  }

  /** Returns -1 for the root. */
  private static int parent(int node) {
    return Math.floorDiv(node - 1, FAN_OUT);
  }
}
