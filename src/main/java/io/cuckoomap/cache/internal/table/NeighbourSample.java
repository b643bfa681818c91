package io.cuckoomap.cache.internal.table;

import static io.cuckoomap.cache.internal.policy.EvictionPolicy.SHARED;

import io.cuckoomap.cache.internal.policy.EvictionPolicy;
import io.cuckoomap.internal.segment.Prefetch;
import io.cuckoomap.internal.segment.Tags;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * The slots of some neighbouring buckets, from where their stripe's last sample ended, in order of
 * worth. It takes no lock, and reads only tags, marks and weights.
 */
final class NeighbourSample {
  /** What {@link #takeLowest} returns at the end. */
  static final int NONE = Integer.MAX_VALUE;

  /** A rank is a worth above a slot's position in the sample. */
  private static final int POSITION_BITS = 15;

  private static final int POSITION_MASK = (1 << POSITION_BITS) - 1;

  private final BoundedTable<?> table;
  private final @Nullable WeightIndex weights;
  private final int stripeStart;
  private final int offsetMask;
  private final int firstOffset;

  /** Scrambles positions, to break ties differently each time. No rank can reach NONE. */
  private final int salt = ThreadLocalRandom.current().nextInt(POSITION_MASK >> 1);

  /** For each bucket of the sample, its lowest rank that has not been taken. */
  private final int[] lowest;

  /**
   * Takes a sample of about so many entries. Were it a number of slots, sparse regions would lose
   * as many entries as dense ones, and nothing would even them out.
   */
  NeighbourSample(BoundedTable<?> table, int stripe, int entries) {
    this.table = table;
    weights = table.weights();
    stripeStart = table.startOf(stripe);
    offsetMask = table.startOf(stripe + 1) - stripeStart - 1;
    firstOffset = table.hands[stripe];
    int buckets = 0;
    for (int left = entries; left > 0 && buckets <= offsetMask; buckets++) {
      Prefetch.element(table.marks, bucket(buckets) * Tags.LANES);
      left -= Long.bitCount(Tags.used(table.tagWord(bucket(buckets))));
    }
    table.hands[stripe] = (firstOffset + buckets) & offsetMask;
    lowest = new int[buckets];
    for (int index = 0; index < buckets; index++) {
      lowest[index] = lowestAbove(-1, index);
    }
  }

  /** Returns how many of the sample's slots can be evicted from, given an index of the weights. */
  int countWeighing(WeightIndex index) {
    int count = 0;
    for (int i = 0; i < lowest.length; i++) {
      for (int lane = 0; lane < Tags.LANES; lane++) {
        count += Integer.signum(index.get(bucket(i) * Tags.LANES + lane));
      }
    }
    return count;
  }

  /** Returns the next rank, or {@link #NONE}. The slot of a group is worth 0. */
  int takeLowest() {
    int rank = NONE;
    for (int each : lowest) {
      rank = Math.min(rank, each);
    }
    if (rank != NONE) {
      int index = Tags.bucketOf(position(rank));
      lowest[index] = lowestAbove(rank, index);
    }
    return rank;
  }

  int slot(int rank) {
    return bucket(Tags.bucketOf(position(rank))) * Tags.LANES + position(rank) % Tags.LANES;
  }

  static int worth(int rank) {
    return rank >>> POSITION_BITS;
  }

  /** Returns a bucket's next rank, or {@link #NONE}. Arithmetic stands in for every branch. */
  private int lowestAbove(int floor, int index) {
    if (weights != null) {
      return lowestWeighingAbove(floor, index, weights);
    }
    int bucket = bucket(index);
    long word = table.tagWord(bucket);
    int least = NONE;
    for (int lane = 0; lane < Tags.LANES; lane++) {
      int rank = rank(table.policy.worth(table.marks[bucket * Tags.LANES + lane]), index, lane);
      int isFreeOrTaken = ((Tags.get(word, lane) - 1) | (rank - floor - 1)) >> 31;
      least = Math.min(least, rank | (isFreeOrTaken >>> 1));
    }
    return least;
  }

  private int lowestWeighingAbove(int floor, int index, WeightIndex weightIndex) {
    int least = NONE;
    for (int lane = 0; lane < Tags.LANES; lane++) {
      int slot = bucket(index) * Tags.LANES + lane;
      int weight = weightIndex.get(slot);
      char mark = table.marks[slot];
      if (weight > 0) {
        int worth = mark == SHARED ? 0 : EvictionPolicy.perWeight(table.policy.worth(mark), weight);
        int rank = rank(worth, index, lane);
        least = rank > floor ? Math.min(least, rank) : least;
      }
    }
    return least;
  }

  private int rank(int worth, int index, int lane) {
    return (worth << POSITION_BITS) | ((index * Tags.LANES + lane) ^ salt);
  }

  private int position(int rank) {
    return (rank & POSITION_MASK) ^ salt;
  }

  private int bucket(int index) {
    return stripeStart + ((firstOffset + index) & offsetMask);
  }
}
