package io.cuckoomap.internal.store;

import static io.cuckoomap.internal.table.Buckets.MOVED;
import static io.cuckoomap.internal.table.Buckets.NO_SLOT;
import static io.cuckoomap.internal.table.Buckets.STASHED;

import io.cuckoomap.internal.collision.Group;
import io.cuckoomap.internal.sync.Reservation;
import io.cuckoomap.internal.table.Buckets;
import io.cuckoomap.internal.table.Hashing;
import io.cuckoomap.internal.table.KeyClaims;
import io.cuckoomap.internal.table.ObjectTable;
import io.cuckoomap.internal.table.Occupant;
import io.cuckoomap.internal.table.Prefetch;
import io.cuckoomap.internal.table.Shape;
import io.cuckoomap.internal.table.StableKeys;
import io.cuckoomap.internal.table.Stripe;
import io.cuckoomap.internal.table.Table;
import io.cuckoomap.internal.table.Tags;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** The store of a map with object keys: its lookups, and the short cut for its writes. */
public class ObjectStore<K, V> extends Store<K, V> {
  /** So few cells stay in the processor's cache, and a prefetch only adds instructions. */
  private static final int FEW_CELLS = 1 << 16;

  public ObjectStore(int expectedSize) {
    this(expectedSize, ThreadLocalRandom.current().nextLong(), Sizing.DEFAULT);
  }

  /** Makes a store with a predictable layout, for tests and experiments. */
  public ObjectStore(int expectedSize, long seed, Sizing sizing) {
    super(expectedSize, seed, sizing);
  }

  @Override
  protected Table<K, V> allocate(Shape shape) {
    return new ObjectTable<>(shape);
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

  @Override
  public final @Nullable V get(Object key) {
    return get(key, false);
  }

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
    long pattern = Tags.pattern(hash);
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
    table.useMember(group.hash, group.keyAt(index));
    return (V) group.valueAt(index);
  }

  /**
   * Looks up each key. The loads of a batch are issued in stages, so that their cache misses
   * overlap, and ordinary lookups then find everything in the processor's cache.
   */
  public final void getAll(K[] keys, @Nullable V[] out) {
    long[] hashes = new long[Math.min(Prefetch.BATCH, keys.length)];
    int[] slots = new int[hashes.length];
    for (int start = 0; start < keys.length; start += Prefetch.BATCH) {
      int count = Math.min(Prefetch.BATCH, keys.length - start);
      for (int i = 0; i < count; i++) {
        hashes[i] = hashOf(keys[start + i]);
      }
      if (root instanceof ObjectTable<K, V> table) {
        prefetchBatch(table, hashes, slots, count);
      }
      for (int i = 0; i < count; i++) {
        out[start + i] = lookUp(keys[start + i], hashes[i], false);
      }
    }
  }

  /** Fetches the tags, then the slots, then the stored keys. Short loops keep most in flight. */
  private void prefetchBatch(ObjectTable<K, V> table, long[] hashes, int[] slots, int count) {
    long[] tags = table.tags;
    @Nullable Object[] cells = table.cells;
    for (int i = 0; i < count; i++) {
      Prefetch.element(tags, table.firstBucket(hashes[i]));
    }
    for (int i = 0; i < count; i++) {
      // Slot 0 stands in for none: it is soon cached, and spares a branch.
      slots[i] = Math.max(table.firstCandidate(hashes[i]), 0);
    }
    for (int i = 0; i < count; i++) {
      Prefetch.element(cells, 2 * slots[i]);
    }
    for (int i = 0; i < count; i++) {
      Prefetch.header(cells[2 * slots[i]]);
    }
  }

  // Writes.

  @Override
  final void prefetch(Table<K, V> table, long hash) {
    int bucket = table.firstBucket(hash);
    Prefetch.element(((ObjectTable<K, V>) table).cells, ObjectTable.firstCell(bucket));
    Prefetch.element(table.tags, bucket);
  }

  @Override
  @SuppressWarnings("unchecked") // Any other result is a value.
  public final @Nullable V update(K key, long hash, @Nullable Object expected, @Nullable V value) {
    Object result = updateSimply(key, hash, expected, value);
    return result != AGAIN ? (V) result : writeOrWait(key, hash, expected, value);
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
          || stripe.isReserved(hash)
          || (slot == NO_SLOT
              ? table.firstCandidate(hash) != slot
              : table.keyCellAt(slot) != stored)) {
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
    if (table.stripeFor(hash).hasReservations()) {
      return false;
    }
    int stripe = table.stripeIndex(hash);
    long version = table.version(stripe);
    return table.firstCandidate(hash) == NO_SLOT
        && table.version(stripe) == (version & ~(MOVED | STASHED));
  }

  /** The short cut for a present key: it {@linkplain KeyClaims claims} it, and takes no lock. */
  @Override
  public final @Nullable V compute(
      K key, long hash, Remapping remapping, Object function, @Nullable V given) {
    ObjectTable<K, V> table = (ObjectTable<K, V>) table();
    Prefetch.element(table.cells, ObjectTable.firstCell(table.firstBucket(hash)));
    int slot = table.firstCandidate(hash);
    Object stored = slot == NO_SLOT ? null : table.storedKeyOf(slot, key, hash);
    if (stored == null && slot != NO_SLOT) {
      stored = outwaitClaim(table, slot, key, hash);
    }
    if (stored != null) {
      Reservation claim = Reservation.forCell(stored, hash);
      try {
        V current = KeyClaims.stake(table, slot, claim);
        if (current != null && isSettled(table)) {
          V value = remapping.apply(function, key, current, given);
          if (value == null || !KeyClaims.commit(table, slot, claim, value)) {
            write(key, hash, current, value, claim);
          }
          return value;
        }
      } finally {
        // Only write() has finished it by now, and that has unlisted it too.
        boolean written = claim.finished;
        try {
          KeyClaims.withdraw(table, slot, claim);
        } finally {
          // Set without a call, which could overflow the stack. Being volatile, it also keeps the
          // new value ahead of this thread's next lookup.
          claim.finished = true;
        }
        claim.wakeWaiters();
        if (!written && claim.isListed()) {
          unlist(claim);
        }
      }
    }
    return reserveAndCompute(key, hash, remapping, function, given);
  }

  /** Gives another thread's claim on a slot a moment to end, as listing it would slow both down. */
  private @Nullable Object outwaitClaim(ObjectTable<K, V> table, int slot, K key, long hash) {
    if (!(table.keyCellAt(slot) instanceof Reservation rival) || rival.hash != hash) {
      return null;
    }
    return rival.awaitBriefly() ? table.storedKeyOf(slot, key, hash) : null;
  }
}
