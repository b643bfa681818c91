package io.cuckoomap.cache.internal.flat.store;

import io.cuckoomap.cache.internal.flat.table.Shape;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the shape of a table of each size.
 *
 * <p>A table starts as one stripe, which doubles up to {@code minOffsetBits}. Then the stripes
 * multiply, up to {@code spreadBits}, so that writers spread over locks early. Then they grow to
 * {@code maxOffsetBits}, so that they fill evenly, and from there on they multiply again.
 *
 * <p>A map that was {@linkplain #expecting presized} or has {@linkplain #spread spread} has a
 * sizing of its own. This is no record, because tools that weigh object graphs refuse records.
 */
public final class Sizing {
  /** Stripes that split at 256 slots and grow to 4,096, and tables of up to 2^29. */
  public static final Sizing DEFAULT = new Sizing(5, 6, 9, 26);

  /** The tags of a spread stripe fill one cache line. */
  private static final int SPREAD_OFFSET_BITS = 3;

  private final byte minOffsetBits;
  private final byte spreadBits;
  private final byte maxOffsetBits;
  private final byte maxOrder;
  private final byte expectedOrder;
  private final boolean isSpread;

  /** The shared sizing that this one was made from, if any. */
  private final @Nullable Sizing origin;

  /**
   * Makes a sizing.
   *
   * @param minOffsetBits log2 of the buckets in a stripe when it first splits
   * @param spreadBits log2 of the number of stripes at which they grow instead of splitting
   * @param maxOffsetBits log2 of the buckets in the largest stripe
   * @param maxOrder log2 of the buckets in the largest table
   */
  private Sizing(int minOffsetBits, int spreadBits, int maxOffsetBits, int maxOrder) {
    this.minOffsetBits = (byte) minOffsetBits;
    this.spreadBits = (byte) spreadBits;
    this.maxOffsetBits = (byte) maxOffsetBits;
    this.maxOrder = (byte) maxOrder;
    expectedOrder = Shape.TINY;
    isSpread = false;
    origin = null;
  }

  private Sizing(Sizing origin, int expectedOrder, boolean isSpread) {
    minOffsetBits = origin.minOffsetBits;
    spreadBits = origin.spreadBits;
    maxOffsetBits = origin.maxOffsetBits;
    maxOrder = origin.maxOrder;
    this.expectedOrder = (byte) expectedOrder;
    this.isSpread = isSpread;
    this.origin = origin;
  }

  /** Returns a sizing whose tables always have room for so many entries. */
  public Sizing expecting(int size) {
    return with(orderFor(size), isSpread);
  }

  /**
   * Returns a sizing for a map that writers contend for. Its smallest table has a stripe for every
   * few keys, so that writers of different keys seldom want the same cache line.
   */
  public Sizing spread() {
    return with(expectedOrder, true);
  }

  /** Returns the sizing that is neither presized nor spread. */
  public Sizing compact() {
    return origin == null ? this : origin;
  }

  private Sizing with(int order, boolean spread) {
    return order == Shape.TINY && !spread ? compact() : new Sizing(compact(), order, spread);
  }

  /** Returns the order of the table that the map was sized for. */
  public int expectedOrder() {
    return expectedOrder;
  }

  /** Returns the order of the smallest table after {@link #spread}. */
  public int spreadOrder() {
    return Math.min(spreadBits + Math.min(minOffsetBits, SPREAD_OFFSET_BITS), maxOrder);
  }

  /** Returns the order below which a table does not shrink by itself. */
  public int floorOrder() {
    return Math.max(Math.max(expectedOrder, minOffsetBits), isSpread ? spreadOrder() : 0);
  }

  public int maxOrder() {
    return maxOrder;
  }

  public Shape shape(int order) {
    if (isSpread && order >= spreadOrder()) {
      return new Shape(Math.max(Math.min(spreadBits, order), order - maxOffsetBits), order);
    }
    int spread = Math.min(Math.max(order - minOffsetBits, 0), spreadBits);
    return new Shape(Math.max(spread, order - maxOffsetBits), order);
  }

  /** Returns the number of entries from which a stripe without room makes the table grow. */
  public int growthThreshold(Shape shape) {
    // The stripes of a spread table are so small that some overflow long before the table is full.
    boolean uneven = shape.stripeBits() > 0 && shape.offsetBits() < minOffsetBits;
    return uneven ? shape.slots() / 2 : shape.ratedSize();
  }

  /** Returns the order of the smallest table that is rated for the size, or else the largest. */
  public int orderFor(long size) {
    int order = Shape.TINY;
    while (order < maxOrder && growthThreshold(shape(order)) < size) {
      order = next(order);
    }
    return order;
  }

  /** Returns the order that a full table grows to. */
  public static int next(int order) {
    return Math.max(order + 1, 0);
  }
}
