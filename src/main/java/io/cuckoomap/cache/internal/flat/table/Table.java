package io.cuckoomap.cache.internal.flat.table;

import static io.cuckoomap.internal.sync.Handles.LONGS;

import io.cuckoomap.internal.collision.Group;
import io.cuckoomap.internal.segment.Tags;
import java.lang.invoke.VarHandle;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A fixed number of buckets, and the protocol that keeps them readable after every single store.
 * Subclasses supply the storage behind the slots. For the sake of {@linkplain Buckets readers}, a
 * writer:
 *
 * <ul>
 *   <li>fills a slot before it sets the tag;
 *   <li>bumps the version between clearing a tag and touching that slot again;
 *   <li>bumps it between copying an entry and clearing the original;
 *   <li>starts nothing that bumps while a reader has the stripe pinned.
 * </ul>
 *
 * <p>Tags and slots are stored with release, so that these steps take effect in program order.
 * Methods that write need the stripe's lock.
 *
 * <p>The stack can overflow between any two stores. Readers do not mind, but the counts and other
 * writers do. So each public write catches every error and marks the stripe as torn, with field
 * stores that need no stack. The lock's next holder then calls {@link Repair}. No write uses a
 * lambda: an overflow while the JVM links one reaches the caller as an {@link InternalError}.
 */
public abstract class Table<K, V> extends Buckets<K, V> {
  /** The resize that is emptying this table. Cleared once its target has become the root. */
  public volatile @Nullable Resize<K, V> resize;

  /** How often memory has run out for a smaller table. A racy hint. */
  public byte failedShrinks;

  /** Whether some stripe may be torn, so that {@link #size} may be off. */
  volatile boolean hasTornStripe;

  /** Exactly one of these two is set. */
  private final @Nullable Stripe<K, V> onlyStripe;

  final @Nullable StripeArray<K, V> stripes;

  Table(Shape shape) {
    super(shape);
    onlyStripe = shape.stripes() == 1 ? new Stripe<>() : null;
    stripes = shape.stripes() == 1 ? null : new StripeArray<>(shape.stripes());
  }

  // Slot storage.

  /** Replaces the value of a used slot. It is a single store, and so cannot tear the stripe. */
  public abstract void setValue(int slot, V value);

  /** Puts a new entry in a free slot. */
  protected abstract void fill(int slot, K key, V value, long hash);

  /** Copies a slot's contents to a free slot of a table of the same kind. */
  protected abstract void copy(int slot, Table<K, V> target, int targetSlot);

  /** Drops the references of a slot that has become free. */
  protected abstract void forget(int slot);

  /** Puts a group in a slot, in place of what is there. A group of one becomes a plain entry. */
  protected abstract void setGroup(int slot, Group<K, V> group);

  /** Allocates whatever the entries of another table will need here, before any of them moves. */
  protected abstract void prepareToTake(Table<K, V> source);

  /** Undoes a {@link #setGroup} in a used slot, if it was cut short. */
  abstract void mendGroup(int slot);

  // Stripes and counts.

  @SuppressWarnings("NullAway") // A table without the array has the one stripe.
  public final Stripe<K, V> stripe(int index) {
    StripeArray<K, V> several = stripes;
    return several == null ? onlyStripe : several.get(index);
  }

  public final Stripe<K, V> stripeFor(long hash) {
    return stripe((int) (hash >>> Hashing.STRIPE_SHIFT));
  }

  /** Returns the key or group that has a hash, given the result of {@link #slotOf}. */
  public final @Nullable Object occupantAt(int slot, long hash) {
    return slot == NO_SLOT ? stripeFor(hash).stashed(hash) : keyAt(slot);
  }

  /** Returns the size of the map, provided that this table's first stripe has not moved. */
  public final long size() {
    if (stripes != null) {
      return Math.max(0, stripes.size.sum());
    }
    int entries = stripe(0).entries;
    // Acquire: pairs with count().
    VarHandle.acquireFence();
    return entries;
  }

  /** Returns the slots that the entries of every {@code step}th stripe need. */
  public final int demand(int firstStripe, int step) {
    int sum = 0;
    for (int stripe = firstStripe; stripe < stripeCount(); stripe += step) {
      sum += stripe(stripe).demand();
    }
    return sum;
  }

  /**
   * Returns whether each stripe of a smaller table could take its entries. The overall load does
   * not tell: removal in iteration order empties some stripes while others stay full.
   */
  public final boolean fitsIn(Shape shape) {
    int start = stripes == null ? 0 : stripes.crowdedUnit;
    for (int i = 0; i < shape.stripes(); i++) {
      int unit = (start + i) & (shape.stripes() - 1);
      if (demand(unit, shape.stripes()) > Shape.limitOf(shape.stripeSlots())) {
        if (stripes != null) {
          stripes.crowdedUnit = unit;
        }
        return false;
      }
    }
    return true;
  }

  /** Passes on every entry of a stripe. The caller holds the lock. */
  public final void forEach(int stripe, BiConsumer<K, V> action) {
    forEach(
        stripe,
        slot -> action.accept(plainKeyAt(slot), plainValueAt(slot)),
        group -> group.forEach(action));
  }

  /**
   * Passes on a stripe's plain slots, and its groups, stashed or not. The caller holds the lock.
   */
  public final void forEach(int stripe, IntConsumer plain, Consumer<Group<K, V>> grouped) {
    forEachUsedSlot(
        stripe,
        slot -> {
          Group<K, V> group = groupAt(slot);
          if (group == null) {
            plain.accept(slot);
          } else {
            grouped.accept(group);
          }
        });
    Stash<K, V> stash = stripe(stripe).stash;
    for (int i = 0; stash != null && i < stash.size(); i++) {
      grouped.accept(stash.get(i));
    }
  }

  final void forEachUsedSlot(int stripe, IntConsumer action) {
    for (int bucket = startOf(stripe); bucket < startOf(stripe + 1); bucket++) {
      for (long lanes = Tags.used(tagWord(bucket)); lanes != 0; lanes &= lanes - 1) {
        action.accept(Tags.firstSlot(bucket, lanes));
      }
    }
  }

  // Writes of a whole entry. Each counts last, so that whoever sees the size also finds the entry.

  /**
   * Adds an entry whose hash is new, and returns its slot, or {@link #NO_SLOT} for want of room.
   */
  public final int insert(Stripe<K, V> stripe, K key, V value, long hash) {
    try {
      int slot = PathSearch.makeRoom(this, stripe, hash);
      if (slot != NO_SLOT) {
        fill(slot, key, value, hash);
        admit(stripe, slot, hash);
      }
      return slot;
    } catch (Throwable e) {
      stripe.torn = true;
      hasTornStripe = true;
      throw e;
    }
  }

  /** Removes the entry of a slot that holds no group. */
  public final void remove(Stripe<K, V> stripe, int slot) {
    try {
      stripe.awaitUnpinned();
      retire(slot);
      stripe.usedSlots--;
      countWrite(stripe, -1);
    } catch (Throwable e) {
      stripe.torn = true;
      hasTornStripe = true;
      throw e;
    }
  }

  /**
   * Gives a hash another group, in its slot or, for {@link #NO_SLOT}, in the stash.
   *
   * @param group null only in the stash, since a slot's group dissolves before it is empty
   * @param added by how many keys the map grows
   */
  public final void regroup(int slot, long hash, @Nullable Group<K, V> group, int added) {
    Stripe<K, V> stripe = stripeFor(hash);
    Stash<K, V> stash = stripe.stash;
    try {
      if (group == null) {
        setStash(stripeIndex(hash), stash == null ? null : stash.without(hash));
      } else if (slot == NO_SLOT) {
        setStash(stripeIndex(hash), stash == null ? Stash.of(List.of(group)) : stash.with(group));
      } else {
        setGroup(slot, group);
      }
      countWrite(stripe, added);
    } catch (Throwable e) {
      stripe.torn = true;
      hasTornStripe = true;
      throw e;
    }
  }

  /** Removes every entry of a stripe. */
  public final void clear(int index) {
    Stripe<K, V> stripe = stripe(index);
    try {
      if (stripe.entries != 0) {
        wipe(index);
        countWrite(stripe, -stripe.entries);
      }
    } catch (Throwable e) {
      stripe.torn = true;
      hasTornStripe = true;
      throw e;
    }
  }

  // The steps that writes, moves and repairs are made of.

  /** Makes a new entry of a free slot that the caller has filled. */
  final void admit(Stripe<K, V> stripe, int slot, long hash) {
    publish(stripe, slot, hash);
    countWrite(stripe, 1);
  }

  /** Sets the tag of a free slot that the caller has filled. */
  final void publish(Stripe<K, V> stripe, int slot, long hash) {
    setTag(slot, Hashing.tag(hash));
    stripe.usedSlots++;
  }

  /** Counts a write that has taken effect, and so must not fail for want of memory. */
  private void countWrite(Stripe<K, V> stripe, int change) {
    try {
      count(stripe, change);
    } catch (OutOfMemoryError e) {
      stripe.torn = true;
      hasTornStripe = true;
    }
  }

  /** Changes the map's size. No call separates the two counts, so they always agree. */
  final void count(Stripe<K, V> stripe, int change) {
    if (stripes == null) {
      // Release: the stripe's count is the map's size, which must not run ahead of the entries.
      VarHandle.releaseFence();
    } else if (change != 0) {
      stripes.size.add(change);
    }
    stripe.entries += change;
  }

  /** Moves an entry to a free slot of its other bucket. */
  final void displace(Stripe<K, V> stripe, int from, int to) {
    stripe.awaitUnpinned();
    copy(from, this, to);
    setTag(to, tagAt(from));
    dropCopy(from);
  }

  /** Frees a slot whose entry is also in its other bucket. The caller has awaited the pins. */
  final void dropCopy(int slot) {
    // A reader may have passed the other bucket before the copy. It must not also pass this one.
    bump(stripeOfSlot(slot));
    retire(slot);
    // Keeps the bumps ahead of the next awaitUnpinned(), or a pinned reader could meet more than
    // two.
    VarHandle.fullFence();
  }

  /** Empties a stripe, and leaves its count of entries to the caller. */
  final void wipe(int index) {
    stripe(index).awaitUnpinned();
    for (int bucket = startOf(index); bucket < startOf(index + 1); bucket++) {
      setTagWord(bucket, 0);
    }
    forgetFreeSlots(index);
    stripe(index).usedSlots = 0;
    setStash(index, null);
  }

  /** Makes all free slots of a stripe fit for reuse. The caller has awaited the pins. */
  final void forgetFreeSlots(int index) {
    bump(index);
    int first = startOf(index) * Tags.LANES;
    for (int slot = first; slot < first + stripeSlots(); slot++) {
      if (Tags.get(tags[Tags.bucketOf(slot)], slot) == 0) {
        forget(slot);
      }
    }
  }

  /** Replaces a stripe's stash. The flag is up whenever there is one. */
  protected void setStash(int index, @Nullable Stash<K, V> stash) {
    if (stash != null) {
      setVersion(index, version(index) | STASHED);
    }
    stripe(index).stash = stash;
    if (stash == null) {
      setVersion(index, version(index) & ~STASHED);
    }
  }

  final void markMoved(int stripe) {
    setVersion(stripe, version(stripe) | MOVED);
  }

  /** Fails the attempts of all current readers of the stripe. The caller has awaited the pins. */
  final void bump(int stripe) {
    setVersion(stripe, version(stripe) + BUMP);
  }

  private void retire(int slot) {
    setTag(slot, 0);
    // A reader may have seen the tag. It must not accept what the slot holds next.
    bump(stripeOfSlot(slot));
    forget(slot);
  }

  private void setVersion(int stripe, long version) {
    // Release: stays behind the stores that it announces. Those that follow are releases too, so
    // they stay behind it, and the unlock is its fence.
    LONGS.setRelease(versions, stripe, version);
  }

  private void setTag(int slot, int tag) {
    int bucket = Tags.bucketOf(slot);
    setTagWord(bucket, Tags.set(tags[bucket], slot, tag));
  }

  private void setTagWord(int bucket, long word) {
    // Release: whoever sees the tags also sees the slots, and the bumps, that came before.
    LONGS.setRelease(tags, bucket, word);
  }
}
