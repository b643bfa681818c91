package io.cuckoomap.cache.internal.flat.store;

import io.cuckoomap.cache.internal.flat.table.Hashing;
import io.cuckoomap.cache.internal.flat.table.Stash;
import io.cuckoomap.cache.internal.flat.table.Table;
import io.cuckoomap.internal.segment.Tags;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * A copy of those keys of a stripe whose <em>ranks</em> lie in a range. A key's rank is its tag,
 * counted down from 255, so that tag 2, which has three times its share of keys, is in no first
 * batch. A displacement changes a key's slot, but never its stripe or its tag. So the batches of
 * ranges that do not overlap have each key once, whenever they are made, and an iterator can begin
 * with a small one.
 *
 * <p>Whoever makes a batch holds the stripe's lock, or else validates a block afterwards.
 *
 * @param pairs a key or group at each even index. In a block, a plain key's value follows it, and
 *     pair {@code n} is a copy of the stripe's slot {@code n}
 * @param members a bit for each pair that belongs to the batch
 * @param codes the kept code of each pair, if the table keeps any
 */
@SuppressWarnings("ArrayRecordComponent") // A cursor's own, and never compared.
record KeyBatch(@Nullable Object[] pairs, long[] members, int @Nullable [] codes) {
  /** One for each tag from 255 to 2. Free slots lie beyond them. */
  static final int RANKS = 254;

  private static final long LOW_BITS = 0x0101010101010101L;
  private static final long HIGH_BITS = 0x8080808080808080L;

  /** Copies a stripe that has no stash as one block, which is fastest for each key. */
  static KeyBatch ofBlock(Table<?, ?> table, int stripe, int firstRank, int endRank) {
    int start = table.startOf(stripe);
    int buckets = table.startOf(stripe + 1) - start;
    long[] tags = table.tags;
    long[] members = new long[(buckets + Long.BYTES - 1) / Long.BYTES];
    for (int i = 0; i < buckets; i++) {
      long lanes = lanesOf(tags[start + i], firstRank, endRank);
      members[i / Long.BYTES] |= Tags.packed(lanes) << (i * Tags.LANES);
    }
    // Acquire: for a caller without the lock, the slots are at least as new as their tags.
    VarHandle.acquireFence();
    return new KeyBatch(table.copyPairs(stripe), members, table.copyCodes(stripe));
  }

  /** Copies just the keys of the range, which is fastest if they are few. */
  static KeyBatch ofSelection(Table<?, ?> table, int stripe, int firstRank, int endRank) {
    long[] tags = table.tags;
    int start = table.startOf(stripe);
    int end = table.startOf(stripe + 1);
    Stash<?, ?> stash = table.stripe(stripe).stash();
    int room = stash == null ? 0 : stash.size();
    for (int bucket = start; bucket < end; bucket++) {
      room += Long.bitCount(lanesOf(tags[bucket], firstRank, endRank));
    }
    Object[] pairs = new Object[2 * room];
    int[] codes = table.keepsCodes() ? new int[room] : null;
    int count = 0;
    for (int bucket = start; bucket < end && count < room; bucket++) {
      long lanes = lanesOf(tags[bucket], firstRank, endRank);
      for (; lanes != 0; lanes &= lanes - 1) {
        int slot = Tags.firstSlot(bucket, lanes);
        if (codes != null) {
          codes[count] = table.codeAt(slot);
        }
        pairs[2 * count++] = table.plainKeyAt(slot);
      }
    }
    for (int i = 0; stash != null && i < stash.size(); i++) {
      int rank = ~Hashing.tag(stash.get(i).code) & 0xFF;
      if (rank >= firstRank && rank < endRank) {
        pairs[2 * count++] = stash.get(i);
      }
    }
    long[] members = new long[(count + Long.SIZE - 1) / Long.SIZE];
    for (int i = 0; i < count; i++) {
      members[i / Long.SIZE] |= 1L << i;
    }
    return new KeyBatch(pairs, members, codes);
  }

  /** Returns the lowest rank of the range that a slot has, or else the range's end. */
  static int lowestRank(Table<?, ?> table, int stripe, int firstRank, int endRank) {
    int lowest = endRank;
    int end = table.startOf(stripe + 1);
    for (int bucket = table.startOf(stripe); bucket < end && lowest > firstRank; bucket++) {
      long word = table.tags[bucket];
      for (long lanes = lanesOf(word, firstRank, lowest); lanes != 0; lanes &= lanes - 1) {
        lowest = Math.min(lowest, Tags.get(~word, Tags.firstSlot(bucket, lanes)));
      }
    }
    return lowest;
  }

  private static long lanesOf(long tagWord, int firstRank, int endRank) {
    return between(~tagWord, firstRank, endRank);
  }

  /** Returns the lanes whose tag is at least the first and less than the end, which may be 256. */
  static long between(long word, int first, int end) {
    return atLeast(word, first) & ~atLeast(word, end);
  }

  private static long atLeast(long word, int bound) {
    // Lanes carry into their top bit from the lower seven, so that none spills into the next.
    long lowCarries = (word & ~HIGH_BITS) + ((0x80 - (bound & 0x7F)) * LOW_BITS);
    long lanes = bound < 0x80 ? lowCarries | word : lowCarries & word;
    return bound > 0xFF ? 0 : lanes & HIGH_BITS;
  }
}
