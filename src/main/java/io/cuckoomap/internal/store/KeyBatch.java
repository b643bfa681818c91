package io.cuckoomap.internal.store;

import io.cuckoomap.internal.collision.Stash;
import io.cuckoomap.internal.table.Buckets;
import io.cuckoomap.internal.table.Hashing;
import io.cuckoomap.internal.table.Table;
import io.cuckoomap.internal.table.Tags;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A copy of those keys of a stripe whose tags lie in a range. A displacement changes a key's slot,
 * but never its stripe or its tag. So the batches of ranges that do not overlap have each key once,
 * whenever they are made, and an iterator can begin with a small one.
 *
 * <p>Whoever makes a batch holds the stripe's lock.
 *
 * @param pairs a key or group at each even index, followed by its value if that was copied
 * @param members a bit for each pair that belongs to the batch
 * @param codes the kept code of each pair, if the table keeps any
 * @param version while the stripe has this version, the key of pair {@code n}, if that has a value,
 *     is still in the stripe's {@code n}th slot
 */
@SuppressWarnings("ArrayRecordComponent") // A cursor's own, and never compared.
record KeyBatch(@Nullable Object[] pairs, long[] members, int @Nullable [] codes, long version) {
  /** One more than the highest tag. */
  static final int TAGS = 256;

  /** The lowest tag. The range below it holds the free slots. */
  static final int FIRST_TAG = 2;

  /** Copies the stripe as one block, which is fastest for each key. */
  static KeyBatch ofBlock(Table<?, ?> table, int stripe, int firstTag, int endTag) {
    if (table.stripe(stripe).stash() != null) {
      return ofSelection(table, stripe, firstTag, endTag);
    }
    int start = table.startOf(stripe);
    int buckets = table.startOf(stripe + 1) - start;
    long[] tags = table.tags;
    long[] members = new long[(buckets + Long.BYTES - 1) / Long.BYTES];
    for (int i = 0; i < buckets; i++) {
      long lanes = Tags.between(tags[start + i], firstTag, endTag);
      members[i / Long.BYTES] |= Tags.packed(lanes) << (i * Tags.LANES);
    }
    return new KeyBatch(
        table.copyPairs(stripe),
        members,
        table.copyCodes(stripe),
        table.version(stripe) & ~Buckets.MOVED);
  }

  /** Copies just the keys of the range, which is fastest if they are few. */
  static KeyBatch ofSelection(Table<?, ?> table, int stripe, int firstTag, int endTag) {
    int[] slots = slotsBetween(table, stripe, firstTag, endTag);
    Stash<?, ?> stash = table.stripe(stripe).stash();
    int room = slots.length + (stash == null ? 0 : stash.size());
    Object[] pairs = new Object[2 * room];
    int[] codes = table.keepsCodes() ? new int[room] : null;
    int count = 0;
    for (; count < slots.length; count++) {
      pairs[2 * count] = table.plainKeyAt(slots[count]);
      if (codes != null) {
        codes[count] = table.codeAt(slots[count]);
      }
    }
    for (int i = 0; stash != null && i < stash.size(); i++) {
      int tag = Hashing.tag(stash.get(i).hash);
      if (tag >= firstTag && tag < endTag) {
        pairs[2 * count++] = stash.get(i);
      }
    }
    long[] members = new long[(count + Long.SIZE - 1) / Long.SIZE];
    for (int i = 0; i < count; i++) {
      members[i / Long.SIZE] |= 1L << i;
    }
    return new KeyBatch(pairs, members, codes, table.version(stripe));
  }

  /** Returns the lowest tag of the range that a slot has, or else the range's end. */
  static int lowestTag(Table<?, ?> table, int stripe, int firstTag, int endTag) {
    int lowest = endTag;
    int end = table.startOf(stripe + 1);
    for (int bucket = table.startOf(stripe); bucket < end && lowest > firstTag; bucket++) {
      long word = table.tags[bucket];
      for (long lanes = Tags.between(word, firstTag, lowest); lanes != 0; lanes &= lanes - 1) {
        lowest = Math.min(lowest, Tags.get(word, Tags.firstSlot(bucket, lanes)));
      }
    }
    return lowest;
  }

  private static int[] slotsBetween(Table<?, ?> table, int stripe, int firstTag, int endTag) {
    long[] tags = table.tags;
    int[] slots = new int[3 * Tags.LANES];
    int count = 0;
    for (int bucket = table.startOf(stripe), end = table.startOf(stripe + 1);
        bucket < end;
        bucket++) {
      long lanes = Tags.between(tags[bucket], firstTag, endTag);
      for (; lanes != 0; lanes &= lanes - 1) {
        if (count == slots.length) {
          slots = Arrays.copyOf(slots, 2 * count);
        }
        slots[count++] = Tags.firstSlot(bucket, lanes);
      }
    }
    return Arrays.copyOf(slots, count);
  }
}
