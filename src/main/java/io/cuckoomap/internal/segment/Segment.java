package io.cuckoomap.internal.segment;

import io.cuckoomap.internal.collision.Group;
import io.cuckoomap.internal.sync.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * A small cuckoo table of a fixed size, and the protocol that keeps it readable after every single
 * store. Subclasses supply the storage behind the slots.
 *
 * <p>An entry exists exactly while its tag is set, and all keys of one {@linkplain Hashing code}
 * share one slot. A reader loads the version, then tags, then a slot, and trusts what it saw if the
 * version is still the same. For its sake a writer, who holds the {@link #lock}:
 *
 * <ul>
 *   <li>fills a slot before it sets the tag;
 *   <li><em>bumps</em> the version between clearing a tag and touching that slot again;
 *   <li>bumps it between copying an entry and clearing the original;
 *   <li>starts nothing that bumps while a reader has the segment {@linkplain Occupant pinned}.
 * </ul>
 *
 * <p>Arrays are accessed plainly and ordered by fences, as in {@code StampedLock}'s optimistic
 * reads. That gives the interpreter and the compilers far less to do than array handles would.
 *
 * <p>The stack can overflow between any two stores. Readers do not mind, and the next writer calls
 * {@link #repair}.
 */
public abstract class Segment {
  public static final int NO_SLOT = -1;

  /** A map of segments up to this depth fits in the processor's cache, and needs no prefetch. */
  public static final int SHALLOW = 3;

  /** Only its size, and not contention, splits a map beyond this depth. */
  private static final int LARGE = 6;

  private static final VarHandle VERSION =
      Handles.field(MethodHandles.lookup(), "version", long.class);

  /** A {@linkplain Tags word} for each bucket. */
  public final long[] tags;

  public final SegmentLock lock;

  /** How many low bits of their {@linkplain Hashing#route routes} all keys here have in common. */
  public final byte depth;

  private final byte slotBits;
  private final byte spareShift;

  public volatile long version;

  /** Makes a segment of a power of two slots. One of fewer than eight has part of a bucket. */
  Segment(int slots, int depth) {
    this(new long[Math.max(slots / Tags.LANES, 1)], slots, depth);
  }

  Segment(long[] tags, int slots, int depth) {
    this.tags = tags;
    this.lock = depth == 0 ? new SegmentLock() : SegmentLock.Padded.create();
    this.depth = (byte) depth;
    this.slotBits = (byte) Integer.numberOfTrailingZeros(slots);
    this.spareShift = (byte) spareShift(slots, depth);
  }

  // Slot storage. Without the lock any answer may be stale, and needs validating.

  /** Returns the code of a slot's key or group. */
  public abstract long codeAt(int slot);

  /** Returns the key of a slot that holds no group, boxed if need be. */
  public abstract @Nullable Object keyAt(int slot);

  /** Returns a slot's value or group, boxed if need be. */
  public abstract @Nullable Object valueAt(int slot);

  /**
   * Returns the key or group that a key of the slot's code must be compared with, or null if equal
   * codes mean equal keys.
   */
  public @Nullable Object keysAt(int slot) {
    return null;
  }

  /** Does what {@link #keysAt} does, but may return null for a group. */
  public @Nullable Object keyToCompare(int slot) {
    return null;
  }

  /**
   * Returns whether a slot held a plain entry of the key, while the segment had the version. A
   * false answer proves nothing. This alone may run user code.
   *
   * @param stored what {@link #keyToCompare} has returned
   */
  public boolean holds(
      int slot, @Nullable Object stored, @Nullable Object key, long code, long seen) {
    return codeAt(slot) == code;
  }

  /** Returns a slot's value, or null if it holds a group. */
  public @Nullable Object plainValueAt(int slot) {
    return valueAt(slot);
  }

  /** Returns a slot's code if the segment keeps it for the key's sake, and otherwise 0. */
  public int keptCodeAt(int slot) {
    return 0;
  }

  /** Returns whether it keeps a code for each slot, and so accepts any key. */
  public boolean keepsCodes() {
    return false;
  }

  /** Starts the cache misses that {@link #codeAt} will take in so many buckets. */
  public void prefetchKeys(int firstBucket, int buckets) {}

  /** Returns whether the segment has what it takes to hold the key. */
  public boolean accepts(@Nullable Object key) {
    return true;
  }

  /** Starts the cache misses on the slots of a whole bucket. */
  public abstract void prefetchSlots(int bucket);

  /** Replaces the value of a used slot, from whichever of its two forms this segment stores. */
  public abstract void setValue(int slot, Object value, long bits);

  /** Puts an entry in a free slot. */
  abstract void fill(int slot, @Nullable Object key, long code, Object value, long bits);

  /** Copies a slot, whose code is given, to a free one of the same class. Returns its keys. */
  abstract int copy(int slot, long code, Segment target, int targetSlot);

  /** Drops the references of a slot that has become free. */
  abstract void forget(int slot);

  /** Returns an empty segment of this class that can take these entries, and the key if given. */
  public abstract Segment newSegment(int slots, int depth, @Nullable Object key);

  /** Returns a private segment with the given tags, and a copy of all else. */
  abstract Segment copyWith(long[] copiedTags);

  /**
   * Turns a slot's {@link Claim}, if it has one, into a listed reservation. Whoever is about to
   * change or move the slot calls this first.
   */
  public void listClaim(int slot) {}

  // Addressing.

  public final int slots() {
    return 1 << slotBits;
  }

  /** Returns how many of so many slots may be used. Displacements get long beyond. */
  public static int limitOf(int slots, int depth) {
    return slots - (slots >> spareShift(slots, depth));
  }

  /**
   * Small maps, which get most of a program's calls, trade a few bytes for keys that are nearly
   * always in their first bucket. The smallest segments have too few buckets for that to help.
   */
  private static int spareShift(int slots, int depth) {
    return slots <= 32 ? 5 : slots <= 1024 && depth == 0 ? 2 : 4;
  }

  /**
   * The length of the tags would do, but in a large map that is one more cache miss to wait for.
   */
  private int bucketMask() {
    return ~(-1 << slotBits) >>> Tags.LANE_BITS;
  }

  public final int firstBucket(long hash) {
    return Hashing.bucket(hash) & bucketMask();
  }

  /** Returns the other bucket of an entry, which needs no key to find. */
  public final int otherBucket(int bucket, int tag) {
    return (bucket ^ Hashing.distance(tag)) & bucketMask();
  }

  // Reading.

  public final long tagWord(int bucket) {
    long word = tags[bucket];
    // Acquire: a slot is at least as new as its tag, and the other bucket is read after this one.
    VarHandle.acquireFence();
    return word;
  }

  public final int tagAt(int slot) {
    return Tags.get(tagWord(Tags.bucketOf(slot)), slot);
  }

  /** Returns the code's slot, or {@link #NO_SLOT}. It looks at 16 at most, whatever writers do. */
  public final int find(long code, long hash) {
    int tag = Hashing.tag(hash);
    int bucket = firstBucket(hash);
    int slot = findIn(bucket, tag, code);
    return slot != NO_SLOT ? slot : findIn(otherBucket(bucket, tag), tag, code);
  }

  private int findIn(int bucket, int tag, long code) {
    long lanes = Tags.matches(tagWord(bucket), Tags.pattern(tag));
    for (; lanes != 0; lanes &= lanes - 1) {
      int slot = Tags.firstSlot(bucket, lanes);
      if (codeAt(slot) == code) {
        return slot;
      }
    }
    return NO_SLOT;
  }

  /**
   * Does what {@link #find} does, in a straight line where the first matching tag decides. It is
   * for segments in which codes are cheap to load.
   */
  public final int findQuickly(long code, long hash) {
    int slot = firstMatch(hash);
    if (slot == NO_SLOT) {
      return NO_SLOT;
    }
    if (depth > SHALLOW) {
      // Where hits are predicted, this runs beside the load of the tags.
      prefetchSlots(firstBucket(hash));
    }
    return codeAt(slot) == code ? slot : find(code, hash);
  }

  /** Starts the cache misses of a write, if the map is large or contended. */
  public final void prefetchForWrite(long hash) {
    if (depth > 0) {
      prefetchSlots(firstBucket(hash));
    }
    // Not in a map that has only spread: loading a line that another core has just written, before
    // taking it, costs a second trip.
    if (depth > LARGE) {
      Prefetch.header(lock);
    }
  }

  /** Returns the first slot whose tag matches the hash's, or {@link #NO_SLOT}. */
  public final int firstMatch(long hash) {
    long pattern = Tags.patternOf(hash);
    int bucket = firstBucket(hash);
    long lanes = Tags.matches(tagWord(bucket), pattern);
    if (lanes == 0) {
      bucket = otherBucket(bucket, Tags.get(pattern, 0));
      lanes = Tags.matches(tagWord(bucket), pattern);
    }
    return lanes == 0 ? NO_SLOT : Tags.firstSlot(bucket, lanes);
  }

  /** Returns the first used slot from the given one on, or {@link #NO_SLOT}. */
  public final int nextUsed(int from) {
    for (int slot = from; slot < slots(); slot++) {
      if (tagAt(slot) != 0) {
        return slot;
      }
    }
    return NO_SLOT;
  }

  /** Returns whether all that was read since the segment had the version is consistent. */
  public final boolean validate(long seen) {
    // Acquire: keeps those loads ahead of this one, and shows the fields of the objects they found.
    VarHandle.acquireFence();
    return version == seen;
  }

  /**
   * Returns a private copy. It is whole if the caller holds the lock, or no writer came between.
   */
  public final Segment snapshot() {
    long[] copiedTags = tags.clone();
    // Acquire: the slots are at least as new as their tags.
    VarHandle.acquireFence();
    return copyWith(copiedTags);
  }

  // Writing. The caller holds the lock, and counts the entries.

  /** Adds an entry whose code is new. Returns false, with no entry changed, for want of room. */
  public final boolean insert(@Nullable Object key, long code, long hash, Object value, long bits) {
    int slot =
        lock.usedSlots < slots() - (slots() >> spareShift) && accepts(key)
            ? makeRoom(hash)
            : NO_SLOT;
    if (slot == NO_SLOT) {
      return false;
    }
    fill(slot, key, code, value, bits);
    setTag(slot, Hashing.tag(hash));
    lock.usedSlots++;
    return true;
  }

  /** Adds a slot of another segment to this unpublished one. Returns false for want of room. */
  public final boolean adopt(Segment source, int sourceSlot, long code, long hash) {
    int slot = lock.usedSlots < slots() ? makeRoom(hash) : NO_SLOT;
    if (slot == NO_SLOT) {
      return false;
    }
    lock.entries += source.copy(sourceSlot, code, this, slot);
    lock.usedSlots++;
    tags[Tags.bucketOf(slot)] |= Tags.set(0, slot, Hashing.tag(hash));
    return true;
  }

  /** Returns the number of keys in a used slot. */
  public int keysIn(int slot) {
    return 1;
  }

  /** Replaces a used slot's entry or group with a group. */
  public void setGroup(int slot, Group<Object, Object> group) {
    throw new UnsupportedOperationException("These keys have no code in common");
  }

  /** Frees a used slot. */
  public final void remove(int slot) {
    lock.awaitUnpinned();
    retire(slot);
    lock.usedSlots--;
  }

  /** Frees all slots. */
  public final void clear() {
    lock.awaitUnpinned();
    for (int bucket = 0; bucket < tags.length; bucket++) {
      tags[bucket] = 0;
    }
    lock.usedSlots = 0;
    forgetFreeSlots();
  }

  /** Returns a free slot in one of the hash's buckets, or {@link #NO_SLOT} with nothing changed. */
  private int makeRoom(long hash) {
    int first = firstBucket(hash);
    int slot = freeSlot(first);
    if (slot != NO_SLOT) {
      return slot;
    }
    int second = otherBucket(first, Hashing.tag(hash));
    slot = freeSlot(second);
    return slot != NO_SLOT ? slot : PathSearch.vacate(this, first, second);
  }

  /** Returns a bucket's first free slot. A partial bucket's exists unless all slots are used. */
  final int freeSlot(int bucket) {
    long lanes = Tags.free(tags[bucket]);
    return lanes == 0 ? NO_SLOT : Tags.firstSlot(bucket, lanes);
  }

  /** Moves an entry to a free slot of its other bucket. */
  final void displace(int from, int to) {
    listClaim(from);
    lock.awaitUnpinned();
    move(from, to);
    setTag(to, tagAt(from));
    dropCopy(from);
  }

  /** Copies a slot to a free one of this segment. */
  void move(int from, int to) {
    copy(from, codeAt(from), this, to);
  }

  /** Frees a slot whose entry is also in its other bucket. The caller has awaited the pins. */
  private void dropCopy(int slot) {
    // A reader may have passed the other bucket before the copy. It must not also pass this one.
    bump();
    retire(slot);
    // Keeps the bumps ahead of the next awaitUnpinned(), or a pinned reader could meet more than
    // two.
    VarHandle.fullFence();
  }

  private void retire(int slot) {
    setTag(slot, 0);
    // A reader may have seen the tag. It must not accept what the slot holds next.
    bump();
    forget(slot);
  }

  private void forgetFreeSlots() {
    bump();
    for (int slot = 0; slot < slots(); slot++) {
      if (tagAt(slot) == 0) {
        forget(slot);
      }
    }
    // As in dropCopy().
    VarHandle.fullFence();
  }

  /** Fails the attempts of all current readers. The caller has awaited the pins. */
  final void bump() {
    // Release: stays behind the stores that it announces.
    VERSION.setRelease(this, version + 1);
    // Keeps the stores that it warns of behind it.
    VarHandle.storeStoreFence();
  }

  private void setTag(int slot, int tag) {
    int bucket = Tags.bucketOf(slot);
    long word = Tags.set(tags[bucket], slot, tag);
    // Release: whoever sees the tag also sees the slot, and the fields of its key and value.
    VarHandle.releaseFence();
    tags[bucket] = word;
  }

  /**
   * Finishes or undoes a write that an error has cut short, and returns the number of keys. What
   * readers see stays as it is. A repair that is itself cut short is simply done again.
   */
  public final int repair() {
    int used = 0;
    int keys = 0;
    lock.awaitUnpinned();
    forgetFreeSlots();
    for (int slot = nextUsed(0); slot != NO_SLOT; slot = nextUsed(slot + 1)) {
      int tag = tagAt(slot);
      if (findIn(otherBucket(Tags.bucketOf(slot), tag), tag, codeAt(slot)) > slot) {
        // A displacement has left the entry in both of its buckets.
        lock.awaitUnpinned();
        dropCopy(slot);
      } else {
        mend(slot);
        used++;
        keys += keysIn(slot);
      }
    }
    lock.usedSlots = used;
    return keys;
  }

  /** Finishes a {@link #setGroup} in a used slot, if it was cut short. */
  void mend(int slot) {}
}
