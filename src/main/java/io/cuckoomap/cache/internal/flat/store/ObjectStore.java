package io.cuckoomap.cache.internal.flat.store;

import static io.cuckoomap.cache.internal.flat.table.Buckets.MOVED;
import static io.cuckoomap.cache.internal.flat.table.Buckets.NO_SLOT;
import static io.cuckoomap.cache.internal.flat.table.Buckets.STASHED;

import io.cuckoomap.cache.internal.flat.table.Buckets;
import io.cuckoomap.cache.internal.flat.table.Hashing;
import io.cuckoomap.cache.internal.flat.table.ObjectTable;
import io.cuckoomap.cache.internal.flat.table.Occupant;
import io.cuckoomap.cache.internal.flat.table.Stripe;
import io.cuckoomap.cache.internal.flat.table.Table;
import io.cuckoomap.internal.collision.Group;
import io.cuckoomap.internal.segment.Prefetch;
import io.cuckoomap.internal.segment.StableKeys;
import io.cuckoomap.internal.segment.Tags;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** A store's lookups, and the short cut for its writes. */
public abstract class ObjectStore<K, V> extends Store<K, V> {
  /** So few cells stay in the processor's cache, and a prefetch only adds instructions. */
  private static final int FEW_CELLS = 1 << 16;

  protected ObjectStore(int expectedSize) {
    super(expectedSize, ThreadLocalRandom.current().nextLong(), Sizing.DEFAULT);
  }

  @Override
  public final long hashOf(Object key) {
    return Hashing.mixCode(StableKeys.hashCode(key), seed);
  }

  @Override
  public final long hashOfStored(K key, int code) {
    return ObjectTable.hashOfStored(key, code, seed);
  }

  // Lookups.

  /**
   * Returns the key's value, wait-free.
   *
   * @param use whether to {@linkplain ObjectTable#use tell the table} of a hit; a constant
   */
  public final @Nullable V get(Object key, boolean use) {
    return lookUp(key, Hashing.mixCode(key.hashCode(), seed), use);
  }

  @Override
  public final @Nullable V get(K key, long hash) {
    return lookUp(key, hash, false);
  }

  /**
   * The first attempt, which settles a miss, or a hit on the first tag. It must stay small enough
   * to inline: the caller's declared type of key then spares {@code hashCode} and {@code equals}
   * their dispatch, however many classes of key the program has.
   *
   * @param use whether to {@linkplain ObjectTable#use tell the table} of a hit; a constant
   */
  @SuppressWarnings("unchecked") // Odd cells hold values.
  public final @Nullable V lookUp(Object key, long hash, boolean use) {
    ObjectTable<K, V> table = (ObjectTable<K, V>) root;
    if (table == null) {
      return null;
    }
    long[] versions = table.versions;
    int stripe = table.stripeIndex(hash);
    long version = Buckets.version(versions, stripe);
    int bucket = table.firstBucket(hash);
    long pattern = Tags.patternOf(hash);
    long lanes = Tags.matches(table.tagWord(bucket), pattern);
    if (lanes == 0) {
      bucket = table.otherBucket(bucket, Tags.get(pattern, 0));
      lanes = Tags.matches(table.tagWord(bucket), pattern);
      if (lanes == 0) {
        // With the flags masked on one side, this also fails if either of them is up.
        boolean absent = Buckets.version(versions, stripe) == (version & ~(MOVED | STASHED));
        return absent ? null : OutOfLine.getThoroughly(this, key, hash, use);
      }
    }
    @Nullable Object[] cells = table.cells;
    if (cells.length > FEW_CELLS) {
      // After the branch: it overlaps the load of the tags only where hits are predicted.
      Prefetch.element(cells, ObjectTable.firstCell(bucket));
    }
    int cell = ObjectTable.firstValueCell(bucket, lanes);
    Object value = ObjectTable.load(cells, cell);
    Object stored = ObjectTable.load(cells, cell ^ 1);
    if ((StableKeys.isCommon(key) || OutOfLine.mayCompare(table, cell >>> 1, key, hash, stored))
        && Buckets.version(versions, stripe) == (version & ~MOVED)
        && (key == stored || key.equals(stored))) {
      if (use) {
        table.use(cell >>> 1);
      }
      return (V) value;
    }
    return OutOfLine.getThoroughly(this, key, hash, use);
  }

  /** The second attempt: every candidate, groups, the stash, and the next table of a resize. */
  final @Nullable V getThoroughly(Object key, long hash, boolean use) {
    ObjectTable<K, V> table = (ObjectTable<K, V>) tableToRead(hash);
    int stripe = table.stripeIndex(hash);
    long version = table.version(stripe);
    int slot = table.slotOf(hash, seed);
    V value = slot == NO_SLOT ? null : table.valueAt(slot);
    // The flag keeps a miss off the stripe's cache line, which writers take away.
    Object occupant =
        slot == NO_SLOT && (version & STASHED) == 0 ? null : table.occupantAt(slot, hash);
    if (!table.validate(stripe, version)) {
      return Occupant.readPinned(table, hash, seed).valueOf(key);
    }
    if (use && occupant instanceof Group<?, ?> group) {
      return useMember(table, group, key);
    }
    V found = Occupant.valueOf(key, occupant, value);
    if (use && found != null) {
      table.use(slot);
    }
    return found;
  }

  @SuppressWarnings("unchecked") // A table holds only its own groups.
  private @Nullable V useMember(ObjectTable<K, V> table, Group<?, ?> group, Object key) {
    int index = group.search(key);
    if (index < 0) {
      return null;
    }
    table.useMember(group.code, group.keyAt(index));
    return (V) group.valueAt(index);
  }

  // Writes.

  @Override
  final void prefetch(Table<K, V> table, long hash) {
    int bucket = table.firstBucket(hash);
    Prefetch.element(((ObjectTable<K, V>) table).cells, ObjectTable.firstCell(bucket));
    Prefetch.element(table.tags, bucket);
  }

  @Override
  public final @Nullable Object tryUpdate(
      K key, long hash, @Nullable Object expected, @Nullable V value) {
    Object result = updateSimply(key, hash, expected, value);
    return result != AGAIN ? result : super.tryUpdate(key, hash, expected, value);
  }

  /** The short cut. Returns the key's earlier value, or {@link #AGAIN} with nothing changed. */
  private @Nullable Object updateSimply(
      K key, long hash, @Nullable Object expected, @Nullable V value) {
    ObjectTable<K, V> table = (ObjectTable<K, V>) root;
    if (table == null) {
      return AGAIN;
    }
    Prefetch.element(table.cells, ObjectTable.firstCell(table.firstBucket(hash)));
    if (value == null) {
      Prefetch.element(table.versions, table.stripeIndex(hash));
    }
    int slot = table.firstCandidate(hash);
    Object stored = slot == NO_SLOT ? null : table.storedKeyOf(slot, key, hash);
    if (slot != NO_SLOT && stored == null) {
      return AGAIN;
    }
    if (slot == NO_SLOT && value == null) {
      return isAbsentAndIdle(table, hash) ? null : AGAIN;
    }
    V current;
    Stripe<K, V> stripe = lock(table, hash);
    try {
      // What the search found must still hold.
      if (!isOrdinary(table, stripe)
          || stripe.isHeld(hash)
          || (slot == NO_SLOT ? table.firstCandidate(hash) != slot : table.keyAt(slot) != stored)) {
        return AGAIN;
      }
      current = slot == NO_SLOT ? null : table.valueAt(slot);
      if (!meets(current, expected)) {
        return current;
      }
      if (!writeSlot(table, stripe, slot, key, hash, current, value)) {
        return AGAIN;
      }
    } finally {
      stripe.locked = false;
    }
    if (value == null) {
      afterRemoval(table, stripe);
    }
    return current;
  }

  /** Returns whether a removal would find nothing to remove or to wait for. It takes no lock. */
  private boolean isAbsentAndIdle(Table<K, V> table, long hash) {
    // In this order: a function that was running when the removal began has stored its result.
    if (table.stripeFor(hash).hasHolds()) {
      return false;
    }
    int stripe = table.stripeIndex(hash);
    long version = table.version(stripe);
    return table.firstCandidate(hash) == NO_SLOT
        && table.version(stripe) == (version & ~(MOVED | STASHED));
  }
}
