package io.cuckoomap.cache.internal.table;

import static java.util.Objects.requireNonNull;

import io.cuckoomap.cache.internal.entry.Box;
import io.cuckoomap.cache.internal.entry.Kinds;
import io.cuckoomap.cache.internal.entry.Lifetimes;
import io.cuckoomap.cache.internal.flat.table.ObjectTable;
import io.cuckoomap.cache.internal.flat.table.Shape;
import io.cuckoomap.cache.internal.flat.table.Stash;
import io.cuckoomap.cache.internal.flat.table.Table;
import io.cuckoomap.internal.collision.Group;
import io.cuckoomap.internal.segment.Tags;
import org.jspecify.annotations.Nullable;

/** The table of a cache. If entries expire, it keeps a {@link DeadlineTree} as they move about. */
class CacheTable<K> extends ObjectTable<K, Object> {
  private final Lifetimes<K, ?> lifetimes;
  private final @Nullable DeadlineTree deadlines;

  CacheTable(Shape shape, Lifetimes<K, ?> lifetimes, boolean expires) {
    super(shape);
    this.lifetimes = lifetimes;
    deadlines = expires ? new DeadlineTree(shape.buckets(), lifetimes.clock) : null;
  }

  /** Returns the tree of a table whose entries expire. */
  final DeadlineTree deadlines() {
    return requireNonNull(deadlines);
  }

  /**
   * Hears of a change to one key. The caller holds the lock.
   *
   * @param slot the slot that the key has or had to itself, or else {@code NO_SLOT}
   */
  void changed(int slot, K key, long hash, long seed, @Nullable Object before, Object after) {
    Box.Timed box = deadlines == null ? null : Kinds.timed(after);
    if (deadlines != null && box != null) {
      int home = slot == NO_SLOT ? slotOf(hash, seed) : slot;
      int bucket = home == NO_SLOT ? startOf(stripeIndex(hash)) : Tags.bucketOf(home);
      deadlines.file(bucket, lifetimes.deadline(box));
    }
  }

  /** Restores what is kept beside the slots, after an error. The caller holds every lock. */
  void reindex() {
    for (int bucket = 0; deadlines != null && bucket < tags.length; bucket++) {
      deadlines.makeDue(bucket);
    }
  }

  /** Forgets the deadlines of a stripe that has been emptied. The caller holds the lock. */
  final void cleared(int stripe) {
    for (int bucket = startOf(stripe);
        deadlines != null && bucket < startOf(stripe + 1);
        bucket++) {
      if (deadlines.get(bucket) != DeadlineTree.NONE) {
        deadlines.clear(bucket);
        deadlines.raise(bucket);
      }
    }
  }

  @Override
  protected void copy(int slot, Table<K, Object> target, int targetSlot) {
    super.copy(slot, target, targetSlot);
    if (deadlines == null) {
      return;
    }
    DeadlineTree theirs = ((CacheTable<K>) target).deadlines();
    int bucket = Tags.bucketOf(targetSlot);
    long bound = deadlines.get(Tags.bucketOf(slot));
    // Often the bucket's time settles it, which spares a cache miss on the entry.
    if (!theirs.isEarlier(bound, theirs.get(bucket))) {
      return;
    }
    Group<K, Object> group = groupAt(slot);
    if (group == null) {
      file(theirs, bucket, valueAt(slot));
    } else if (group.size <= Deadlines.MEMBERS_PER_VISIT) {
      group.forEach((key, stored) -> file(theirs, bucket, stored));
    } else {
      // Not for every entry, or each resize would spread an early time over twice as many buckets.
      theirs.file(bucket, bound);
    }
  }

  private void file(DeadlineTree tree, int bucket, @Nullable Object stored) {
    Box.Timed box = Kinds.timed(stored);
    if (box != null) {
      tree.file(bucket, lifetimes.deadline(box));
    }
  }

  @Override
  protected void setGroup(int slot, Group<K, Object> group) {
    if (deadlines != null && tagAt(slot) == 0) {
      // A resize has brought it from a stash.
      deadlines.makeDue(Tags.bucketOf(slot));
    }
    super.setGroup(slot, group);
  }

  @Override
  protected final void setStash(int stripe, @Nullable Stash<K, Object> stash) {
    if (deadlines != null && stash != null && stripe(stripe).stash() == null) {
      // A resize may have put entries there, which no change announces.
      deadlines.makeDue(startOf(stripe));
    }
    super.setStash(stripe, stash);
  }
}
