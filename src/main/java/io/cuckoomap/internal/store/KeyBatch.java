package io.cuckoomap.internal.store;

import io.cuckoomap.internal.collision.Group;
import io.cuckoomap.internal.collision.Stash;
import io.cuckoomap.internal.table.Buckets;
import io.cuckoomap.internal.table.Hashing;
import io.cuckoomap.internal.table.Table;
import io.cuckoomap.internal.table.Tags;
import org.jspecify.annotations.Nullable;

/**
 * A copy of those keys of a stripe whose tags lie in a range. A displacement changes a key's slot,
 * but never its stripe or its tag. So the batches of ranges that do not overlap have each key once,
 * whenever they are made, and an iterator can begin with a small one.
 */
final class KeyBatch {
  /** One more than the highest tag. */
  static final int TAGS = 256;

  /** The lowest tag. The range below it holds the free slots. */
  static final int FIRST_TAG = 2;

  /** In place of an offset: what was copied is a group. */
  static final char GROUP = Character.MAX_VALUE;

  /** Keys and groups. */
  final Object[] keys;

  /** The slot of each key, counted from {@link #firstSlot}. */
  final char[] offsets;

  /** The kept code of each key, if the table keeps any. */
  final int @Nullable [] codes;

  final int firstSlot;

  /** While the stripe has this version, every key is still in its slot. */
  final long version;

  /** Where the range ends, and the next should begin. */
  final int endTag;

  /**
   * Copies about so many keys, from the first tag on. The caller holds the lock.
   *
   * @param lastEnd the tag at which the range must end at the latest
   */
  KeyBatch(Table<?, ?> table, int stripe, int firstTag, int lastEnd, int wanted) {
    int demand = table.stripe(stripe).demand();
    int width = demand <= 2 * wanted ? TAGS : Math.max(1, TAGS * wanted / demand);
    int end = Math.min(firstTag + width, lastEnd);
    int count = end - firstTag == TAGS - FIRST_TAG ? demand : count(table, stripe, firstTag, end);
    // A loop that removes what it finds first empties the low tags, and leaves the rest crowded.
    int emptyEnd = firstTag;
    while (count == 0 && end < lastEnd) {
      emptyEnd = end;
      end = Math.min(2 * end - firstTag, lastEnd);
      count = count(table, stripe, firstTag, end);
    }
    while (count > 2 * wanted && end - emptyEnd > 1) {
      int middle = (emptyEnd + end) >>> 1;
      int below = count(table, stripe, firstTag, middle);
      if (below == 0) {
        emptyEnd = middle;
      } else {
        end = middle;
        count = below;
      }
    }
    keys = new Object[count];
    offsets = new char[count];
    codes = table.keepsCodes() ? new int[count] : null;
    firstSlot = table.startOf(stripe) * Tags.LANES;
    version = table.version(stripe) & ~Buckets.MOVED;
    endTag = end;
    if (count > 0) {
      copyStash(table.stripe(stripe).stash(), firstTag, copySlots(table, stripe, firstTag));
    }
  }

  private static int count(Table<?, ?> table, int stripe, int firstTag, int endTag) {
    long[] tags = table.tags;
    int count = 0;
    for (int bucket = table.startOf(stripe), end = table.startOf(stripe + 1); bucket < end; ) {
      count += Long.bitCount(Tags.between(tags[bucket++], firstTag, endTag));
    }
    Stash<?, ?> stash = table.stripe(stripe).stash();
    for (int i = 0; stash != null && i < stash.size(); i++) {
      count += isBetween(stash.get(i), firstTag, endTag) ? 1 : 0;
    }
    return count;
  }

  private int copySlots(Table<?, ?> table, int stripe, int firstTag) {
    long[] tags = table.tags;
    int count = 0;
    for (int bucket = table.startOf(stripe), end = table.startOf(stripe + 1); bucket < end; ) {
      long lanes = Tags.between(tags[bucket], firstTag, endTag);
      for (; lanes != 0; lanes &= lanes - 1) {
        int slot = Tags.firstSlot(bucket, lanes);
        keys[count] = table.plainKeyAt(slot);
        offsets[count] = table.groupAt(slot) == null ? (char) (slot - firstSlot) : GROUP;
        if (codes != null) {
          codes[count] = table.codeAt(slot);
        }
        count++;
      }
      bucket++;
    }
    return count;
  }

  private void copyStash(@Nullable Stash<?, ?> stash, int firstTag, int count) {
    for (int i = 0; stash != null && i < stash.size(); i++) {
      if (isBetween(stash.get(i), firstTag, endTag)) {
        keys[count] = stash.get(i);
        offsets[count++] = GROUP;
      }
    }
  }

  private static boolean isBetween(Group<?, ?> group, int firstTag, int endTag) {
    int tag = Hashing.tag(group.hash);
    return tag >= firstTag && tag < endTag;
  }
}
