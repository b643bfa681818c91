package io.cuckoomap.cache.internal.flat.table;

import static io.cuckoomap.internal.sync.Handles.LONGS;

import io.cuckoomap.internal.collision.Group;
import io.cuckoomap.internal.segment.Tags;
import org.jspecify.annotations.Nullable;

/**
 * The half of a {@link Table} that readers use: where a hash belongs, and what is there. None of it
 * needs a lock or runs user code.
 *
 * <p>An entry exists exactly while its tag is set. A reader loads the stripe's version, then tags,
 * then slots, and trusts what it saw if the version is still the same. Tags and slots are loaded
 * with acquire, so that those loads take effect in that order.
 */
public abstract class Buckets<K, V> {
  public static final int NO_SLOT = -1;

  /** In a version: the stripe's entries are now in the next table, and it will never change. */
  public static final long MOVED = 1;

  /** In a version: the stripe's stash may hold something. */
  public static final long STASHED = 2;

  /** What a bump adds to a version. */
  static final long BUMP = 4;

  /** Public so that a lookup can keep them in locals: fields are reloaded after an ordered load. */
  public final long[] versions;

  public final long[] tags;

  private final char offsetMask;
  private final byte bucketShift;
  private final byte order;

  Buckets(Shape shape) {
    tags = new long[shape.buckets()];
    versions = new long[shape.stripes()];
    offsetMask = (char) ((1 << shape.offsetBits()) - 1);
    bucketShift = (byte) (Hashing.STRIPE_SHIFT - shape.offsetBits());
    order = (byte) shape.order();
  }

  // Slot storage. Without the lock, any answer may be stale.

  /** Returns a slot's key or group, or null. */
  public abstract @Nullable Object keyAt(int slot);

  /** Returns a slot's value, which is null beside a group. */
  public abstract @Nullable V valueAt(int slot);

  /** Returns the hash of a slot's key or group. */
  public abstract long hashAt(int slot, long seed);

  /** Returns the group in a used slot, if it holds one. The caller holds the lock. */
  public abstract @Nullable Group<K, V> groupAt(int slot);

  /** Returns the {@linkplain Hashing#keptCode kept code} of a slot's key, or 0 if there is none. */
  public abstract int codeAt(int slot);

  /** Returns whether {@link #codeAt} can be anything but 0. */
  public abstract boolean keepsCodes();

  /**
   * Returns {@link #keyAt} and {@link #valueAt} for each slot of a stripe in turn. The caller holds
   * the lock.
   */
  public abstract @Nullable Object[] copyPairs(int stripe);

  /** Returns the kept codes of a stripe's slots, if there are any. The caller holds the lock. */
  public abstract int @Nullable [] copyCodes(int stripe);

  /** Returns the key of a used slot that holds no group. The caller holds the lock. */
  @SuppressWarnings({"unchecked", "NullAway"}) // Such a slot has a key.
  public final K plainKeyAt(int slot) {
    return (K) keyAt(slot);
  }

  /** Returns the value of a used slot that holds no group. The caller holds the lock. */
  @SuppressWarnings("NullAway") // Such a slot has a value.
  public final V plainValueAt(int slot) {
    return valueAt(slot);
  }

  // Addressing. Masking with an array's length spares the check of its bounds.

  public final Shape shape() {
    return new Shape(Integer.numberOfTrailingZeros(versions.length), order);
  }

  public final int order() {
    return order;
  }

  public final int stripeCount() {
    return versions.length;
  }

  public final int stripeSlots() {
    return Math.min(Tags.LANES << offsetBits(), slotCount());
  }

  public final int slotCount() {
    return Shape.slotsOf(order);
  }

  public final int stripeIndex(long hash) {
    return (int) (hash >>> Hashing.STRIPE_SHIFT) & (versions.length - 1);
  }

  public final int stripeOfSlot(int slot) {
    return Tags.bucketOf(slot) >>> offsetBits();
  }

  /** Returns a stripe's first bucket. Its buckets end where the next stripe's begin. */
  public final int startOf(int stripe) {
    return stripe << offsetBits();
  }

  public final int firstBucket(long hash) {
    return (int) (hash >>> bucketShift) & (tags.length - 1);
  }

  /** Returns the other bucket of an entry. It is in the same stripe, and needs no key to find. */
  public final int otherBucket(int bucket, int tag) {
    return bucket ^ (Hashing.distance(tag) & offsetMask);
  }

  private int offsetBits() {
    return Hashing.STRIPE_SHIFT - bucketShift;
  }

  // Versions.

  public final long version(int stripe) {
    return version(versions, stripe);
  }

  public static long version(long[] versions, int stripe) {
    return (long) LONGS.getVolatile(versions, stripe);
  }

  /** Returns whether the stripe has not been bumped since it had the version. */
  public final boolean validate(int stripe, long version) {
    return (version(stripe) ^ version) < BUMP;
  }

  public final boolean isMoved(int stripe) {
    return (version(stripe) & MOVED) != 0;
  }

  // Searching.

  public final long tagWord(int bucket) {
    // Acquire: a slot is at least as new as its tag, and the validation comes after.
    return (long) LONGS.getAcquire(tags, bucket);
  }

  public final int tagAt(int slot) {
    return Tags.get(tagWord(Tags.bucketOf(slot)), slot);
  }

  /** Returns the first slot of the hash's two buckets whose tag matches, or {@link #NO_SLOT}. */
  public final int firstCandidate(long hash) {
    long pattern = Tags.patternOf(hash);
    int bucket = firstBucket(hash);
    long lanes = Tags.matches(tagWord(bucket), pattern);
    if (lanes == 0) {
      bucket = otherBucket(bucket, Tags.get(pattern, 0));
      lanes = Tags.matches(tagWord(bucket), pattern);
    }
    return lanes == 0 ? NO_SLOT : Tags.firstSlot(bucket, lanes);
  }

  /**
   * Returns the candidate after the given one, or {@link #NO_SLOT}. It only ever moves forwards, so
   * there are at most 16 whatever writers do.
   */
  public final int nextCandidate(long hash, int slot) {
    long pattern = Tags.patternOf(hash);
    int bucket = Tags.bucketOf(slot);
    // Only the lanes that come after the slot's.
    long lanes = Tags.matches(tagWord(bucket), pattern) & (-256L << (slot << 3));
    if (lanes == 0 && bucket == firstBucket(hash) && offsetMask != 0) {
      bucket = otherBucket(bucket, Tags.get(pattern, 0));
      lanes = Tags.matches(tagWord(bucket), pattern);
    }
    return lanes == 0 ? NO_SLOT : Tags.firstSlot(bucket, lanes);
  }

  /**
   * Returns the slot of the key or group that has the hash, or {@link #NO_SLOT}. All keys of a hash
   * are in one place: such a slot, or else a group in the stash.
   */
  public final int slotOf(long hash, long seed) {
    int slot = firstCandidate(hash);
    while (slot != NO_SLOT && hashAt(slot, seed) != hash) {
      slot = nextCandidate(hash, slot);
    }
    return slot;
  }
}
