package io.cuckoomap.cache.internal.flat.table;

import static io.cuckoomap.internal.sync.Handles.INTS;
import static io.cuckoomap.internal.sync.Handles.OBJECTS;

import io.cuckoomap.internal.collision.Group;
import io.cuckoomap.internal.segment.StableKeys;
import io.cuckoomap.internal.segment.Tags;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Slots of an object key and value, side by side in one array.
 *
 * <p>A slot may hold a {@link Group} in place of its key, with null as its value. Readers load the
 * value before the key, so that a plain key vouches for the value they have.
 *
 * <p>With the first key that is not {@linkplain StableKeys stable}, the table begins to keep a hash
 * code for each slot that it fills. So it never asks such a key again.
 */
public class ObjectTable<K, V> extends Table<K, V> {
  public final @Nullable Object[] cells;

  /** The {@linkplain Hashing#keptCode kept codes}. A stable key or a group may have 0 instead. */
  private volatile int @Nullable [] codes;

  public ObjectTable(Shape shape) {
    super(shape);
    cells = new Object[2 * shape.slots()];
  }

  /** Returns the hash of a stored key, given its {@linkplain #codeAt kept code}. */
  public static long hashOfStored(@Nullable Object key, int code, long seed) {
    return code == 0 && key != null && StableKeys.includes(key)
        ? Hashing.mixCode(StableKeys.hashCode(key), seed)
        : Hashing.mixKeptCode(code, seed);
  }

  /** Returns the index of a bucket's first cell. */
  public static int firstCell(int bucket) {
    return bucket << (Tags.LANE_BITS + 1);
  }

  /**
   * Returns the index of the value cell of the first of the bucket's lanes. Its key precedes it.
   */
  public static int firstValueCell(int bucket, long lanes) {
    // Lane n is flagged by bit 8n + 7, a quarter of which is 2n + 1.
    return firstCell(bucket) | (Long.numberOfTrailingZeros(lanes) >>> 2);
  }

  @Override
  public final @Nullable Object keyAt(int slot) {
    return load(cells, 2 * slot);
  }

  /**
   * Returns the stored key if a slot holds a plain entry of the given key, and null if it does not
   * or if a writer leaves that in doubt. It needs no lock, and may run user code.
   */
  public final @Nullable Object storedKeyOf(int slot, Object key, long hash) {
    Object cell = load(cells, 2 * slot);
    return isStableAndEqual(key, cell) || isKeptKey(slot, key, hash, cell) ? cell : null;
  }

  /** Runs no user code. */
  private static boolean isStableAndEqual(Object key, @Nullable Object other) {
    return StableKeys.includes(key) && StableKeys.equal(key, other);
  }

  private boolean isKeptKey(int slot, Object key, long hash, @Nullable Object cell) {
    if (key == cell) {
      return hasCodeOf(slot, hash);
    }
    int stripe = stripeIndex(hash);
    long version = version(stripe);
    // The tag and the version vouch that the code is this key's, and not that of its successor.
    return tagAt(slot) != 0
        && load(cells, 2 * slot) == cell
        && hasCodeOf(slot, hash)
        && isKey(cell)
        && validate(stripe, version)
        && key.equals(cell);
  }

  private static boolean isKey(@Nullable Object cell) {
    return cell != null && !(cell instanceof Group<?, ?>);
  }

  @Override
  @SuppressWarnings("unchecked") // Odd cells hold values.
  public final @Nullable V valueAt(int slot) {
    return (V) load(cells, 2 * slot + 1);
  }

  @Override
  public final int codeAt(int slot) {
    int[] kept = codes;
    // Acquire: the validation comes after.
    return kept == null ? 0 : (int) INTS.getAcquire(kept, slot);
  }

  /** Returns whether the slot's kept code shows that its key or group has the hash. */
  private boolean hasCodeOf(int slot, long hash) {
    int code = codeAt(slot);
    return code != 0 && code == Hashing.keptCode(hash);
  }

  /**
   * Returns whether a key's {@code equals} may be shown what a slot held, once the version has been
   * validated: the two have one hash code, or nobody can tell.
   */
  public final boolean mayCompare(int slot, Object key, long hash, @Nullable Object stored) {
    return hasCodeOf(slot, hash) ? isKey(stored) : StableKeys.includesRarer(key);
  }

  @Override
  public final boolean keepsCodes() {
    return codes != null;
  }

  @Override
  public @Nullable Object[] copyPairs(int stripe) {
    int first = firstCell(startOf(stripe));
    return Arrays.copyOfRange(cells, first, first + 2 * stripeSlots());
  }

  @Override
  public final int @Nullable [] copyCodes(int stripe) {
    int[] kept = codes;
    int first = startOf(stripe) * Tags.LANES;
    return kept == null ? null : Arrays.copyOfRange(kept, first, first + stripeSlots());
  }

  @Override
  public final long hashAt(int slot, long seed) {
    int code = codeAt(slot);
    // With a code, the key stays where it is: out of the processor's cache.
    Object key = code == 0 ? keyAt(slot) : null;
    return key instanceof Group<?, ?> group ? group.code : hashOfStored(key, code, seed);
  }

  @Override
  @SuppressWarnings("unchecked") // Only setGroup() leaves a used slot without a value.
  public final @Nullable Group<K, V> groupAt(int slot) {
    return valueAt(slot) == null ? (Group<K, V>) keyAt(slot) : null;
  }

  /** Returns the group that a slot holds, if any. Without the lock, it may be stale. */
  @SuppressWarnings("unchecked") // The table holds only its own groups.
  public final @Nullable Group<K, V> peekGroup(int slot) {
    return keyAt(slot) instanceof Group<?, ?> group ? (Group<K, V>) group : null;
  }

  /** Hears that a lookup which asked to be noticed has found the slot's entry. */
  public void use(int slot) {}

  /** Hears that such a lookup has found the stored key in the hash's group. */
  public void useMember(long hash, Object storedKey) {}

  @Override
  public void setValue(int slot, V value) {
    store(2 * slot + 1, value);
  }

  @Override
  protected void fill(int slot, K key, V value, long hash) {
    keepCode(slot, key, hash);
    store(2 * slot, key);
    store(2 * slot + 1, value);
  }

  @Override
  protected void copy(int slot, Table<K, V> target, int targetSlot) {
    ObjectTable<K, V> other = (ObjectTable<K, V>) target;
    int[] kept = keepsCodes() ? other.allocateCodes() : other.codes;
    if (kept != null) {
      storeCode(kept, targetSlot, codeAt(slot));
    }
    other.store(2 * targetSlot, keyAt(slot));
    other.store(2 * targetSlot + 1, valueAt(slot));
  }

  @Override
  protected void forget(int slot) {
    store(2 * slot, null);
    store(2 * slot + 1, null);
  }

  @Override
  protected void setGroup(int slot, Group<K, V> group) {
    K first = group.keyAt(0);
    keepCode(slot, first, group.code);
    if (group.size > 1) {
      store(2 * slot, group);
      store(2 * slot + 1, null);
      return;
    }
    int stripe = stripeOfSlot(slot);
    stripe(stripe).awaitUnpinned();
    // An iterator may have copied the group beside the value that the slot had before. It must not
    // find that value here again, and take the two for a plain entry.
    bump(stripe);
    setValue(slot, group.valueAt(0));
    // A reader may hold the group's null, or an older value. It must not pair that with the key.
    bump(stripe);
    store(2 * slot, first);
  }

  @Override
  final void mendGroup(int slot) {
    if (peekGroup(slot) != null) {
      store(2 * slot + 1, null);
    }
  }

  @Override
  protected void prepareToTake(Table<K, V> source) {
    if (source.keepsCodes()) {
      allocateCodes();
    }
  }

  private void keepCode(int slot, K key, long hash) {
    int[] kept = codes;
    if (kept != null || !StableKeys.includes(key)) {
      storeCode(kept == null ? allocateCodes() : kept, slot, Hashing.keptCode(hash));
    }
  }

  private int[] allocateCodes() {
    int[] kept = codes;
    return kept != null ? kept : allocateCodesOnce();
  }

  private synchronized int[] allocateCodesOnce() {
    int[] kept = codes;
    if (kept == null) {
      kept = new int[slotCount()];
      codes = kept;
    }
    return kept;
  }

  public static @Nullable Object load(@Nullable Object[] cells, int cell) {
    // Acquire: the object is safely published, and the validation comes after.
    return OBJECTS.getAcquire(cells, cell);
  }

  private void store(int cell, @Nullable Object content) {
    // Release: publishes the object, and stays behind any bump that came before.
    OBJECTS.setRelease(cells, cell, content);
  }

  private static void storeCode(int[] kept, int slot, int code) {
    // Release: stays behind any bump that came before.
    INTS.setRelease(kept, slot, code);
  }
}
