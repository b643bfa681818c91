package io.cuckoomap.internal.segment;

import static io.cuckoomap.internal.sync.Handles.OBJECTS;
import static java.util.Objects.requireNonNull;

import io.cuckoomap.internal.collision.Group;
import io.cuckoomap.internal.sync.OutOfLine;
import io.cuckoomap.internal.sync.Reservation;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * Slots of an object key and value, side by side in one array.
 *
 * <p>A key's cell holds only a user's key or null. A value's cell may also hold a {@link Claim}, or
 * a {@link Group} of all keys with the slot's code, which then takes the key's place too: that cell
 * is cleared.
 */
public final class ObjectSegment extends Segment {
  public final @Nullable Object[] cells;

  /**
   * The hash code of each slot, so that no stored key is ever asked for it. Null in a segment whose
   * key cells hold only {@linkplain StableKeys stable keys}.
   */
  public final int @Nullable [] codes;

  /**
   * Whether a value's cell may hold a claim or a group. It is set before the first does, and spares
   * the readers of other segments a cache miss on the value.
   */
  private volatile boolean hasMarkers;

  private ObjectSegment(int slots, int depth, boolean keepsCodes) {
    super(slots, depth);
    cells = new Object[2 * slots];
    codes = keepsCodes ? new int[slots] : null;
  }

  private ObjectSegment(ObjectSegment source, long[] tags) {
    super(tags, source.slots(), 0);
    cells = source.cells.clone();
    codes = source.codes == null ? null : source.codes.clone();
    // Acquire: keeps the load of the flag behind those of the cells.
    VarHandle.acquireFence();
    if (source.hasMarkers) {
      hasMarkers = true;
    }
  }

  /** Returns a map's first segment. */
  public static Segment first(int slots, @Nullable Object key) {
    boolean keepsCodes = key != null && !StableKeys.includes(key);
    // Fewer slots pay for the codes, so that a map of one entry stays near its peer's size.
    return new ObjectSegment(keepsCodes && slots < Tags.LANES ? 2 : slots, 0, keepsCodes);
  }

  @Override
  public Segment newSegment(int slots, int depth, @Nullable Object key) {
    return new ObjectSegment(slots, depth, codes != null || (key != null && !accepts(key)));
  }

  @Override
  Segment copyWith(long[] copiedTags) {
    return new ObjectSegment(this, copiedTags);
  }

  @Override
  public boolean accepts(@Nullable Object key) {
    return codes != null || StableKeys.includes(key);
  }

  @Override
  public void prefetchSlots(int bucket) {
    Prefetch.element(cells, 2 * Tags.LANES * bucket);
  }

  @Override
  public void prefetchKeys(int firstBucket, int buckets) {
    int end = codes == null ? 2 * Tags.LANES * (firstBucket + buckets) : 0;
    for (int cell = 2 * Tags.LANES * firstBucket; cell < end; cell += 2) {
      Prefetch.header(cells[cell]);
    }
  }

  @Override
  public boolean keepsCodes() {
    return codes != null;
  }

  // Reading.

  @Override
  public int keptCodeAt(int slot) {
    return codes == null ? 0 : codes[slot];
  }

  @Override
  public @Nullable Object plainValueAt(int slot) {
    Object cell = valueCellAt(slot);
    if (!isMarker(cell)) {
      return cell;
    }
    return cell instanceof Claim claim ? claim.value : null;
  }

  /** Returns false if every value's cell of a used slot holds a user's value. */
  public boolean mayHaveMarkers() {
    return hasMarkers;
  }

  /** Returns whether what a value's cell held is a claim or a group. */
  public boolean isMarker(@Nullable Object cell) {
    return hasMarkers && (isClaim(cell) || isGroup(cell));
  }

  // With instanceof the compiler would bet on the classes of the values that it has seen, and
  // compile the caller again for each new one.

  private static boolean isClaim(@Nullable Object cell) {
    return cell != null && cell.getClass() == Claim.class;
  }

  private static boolean isGroup(@Nullable Object cell) {
    return cell != null && cell.getClass() == Group.class;
  }

  /** Returns what a value's cell holds. */
  public @Nullable Object valueCellAt(int slot) {
    Object cell = cells[2 * slot + 1];
    // Acquire: shows the value's fields, and keeps the load of hasMarkers behind.
    VarHandle.acquireFence();
    return cell;
  }

  @Override
  public @Nullable Object valueAt(int slot) {
    Object cell = valueCellAt(slot);
    return hasMarkers && isClaim(cell) ? ((Claim) requireNonNull(cell)).value : cell;
  }

  @Override
  public @Nullable Object keyAt(int slot) {
    return cells[2 * slot];
  }

  @Override
  public @Nullable Object keyToCompare(int slot) {
    return keyAt(slot);
  }

  @Override
  public boolean holds(
      int slot, @Nullable Object stored, @Nullable Object key, long code, long seen) {
    // A group's first key stays in its cell until after the bump, so the version does not tell.
    return (codes == null ? StableKeys.includes(key) : codes[slot] == code)
        && groupAt(slot) == null
        && validate(seen)
        && stored != null
        && StableKeys.equal(requireNonNull(key), stored);
  }

  @Override
  public @Nullable Object keysAt(int slot) {
    Group<?, ?> group = groupAt(slot);
    return group != null ? group : keyAt(slot);
  }

  @Override
  public long codeAt(int slot) {
    if (codes != null) {
      return codes[slot];
    }
    // A racy load is harmless: a stable key's hash code comes from final fields, or its identity.
    Object key = keyAt(slot);
    if (key != null) {
      return StableKeys.hashCode(key);
    }
    return valueCellAt(slot) instanceof Group<?, ?> group ? group.code : 0;
  }

  @Override
  public int keysIn(int slot) {
    Group<?, ?> group = groupAt(slot);
    return group == null ? 1 : group.size;
  }

  private @Nullable Group<?, ?> groupAt(int slot) {
    Object cell = valueCellAt(slot);
    return hasMarkers && isGroup(cell) ? (Group<?, ?>) cell : null;
  }

  // Writing.

  @Override
  public void setValue(int slot, Object value, long unused) {
    // Release: whoever finds the value also sees its fields.
    VarHandle.releaseFence();
    cells[2 * slot + 1] = value;
  }

  @Override
  void fill(int slot, @Nullable Object key, long code, @Nullable Object value, long unused) {
    if (codes != null) {
      codes[slot] = (int) code;
    }
    cells[2 * slot] = key;
    cells[2 * slot + 1] = value;
  }

  @Override
  void move(int from, int to) {
    fill(to, keyAt(from), codes == null ? 0 : codes[from], valueAt(from), 0);
  }

  /** Copies a slot to a new segment, where a group that has shrunk to one key is no group. */
  @Override
  int copy(int slot, long code, Segment target, int targetSlot) {
    ObjectSegment other = (ObjectSegment) target;
    Object key = keyAt(slot);
    Object value = valueAt(slot);
    if (key == null) {
      return other.fillWithGroup(targetSlot, (Group<?, ?>) requireNonNull(value));
    }
    other.fill(targetSlot, key, code, value, 0);
    return 1;
  }

  private int fillWithGroup(int slot, Group<?, ?> group) {
    if (group.size == 1 && accepts(group.keyAt(0))) {
      fill(slot, group.keyAt(0), group.code, group.valueAt(0), 0);
    } else {
      expectMarkers();
      fill(slot, null, group.code, group, 0);
    }
    return group.size;
  }

  @Override
  void forget(int slot) {
    cells[2 * slot] = null;
    cells[2 * slot + 1] = null;
  }

  @Override
  public void setGroup(int slot, Group<Object, Object> group) {
    expectMarkers();
    setValue(slot, group, 0);
    mend(slot);
  }

  @Override
  void mend(int slot) {
    if (keyAt(slot) != null && groupAt(slot) != null) {
      lock.awaitUnpinned();
      // A reader may hold the value from before the group. It must not pair that with the null.
      bump();
      cells[2 * slot] = null;
    }
  }

  private void expectMarkers() {
    if (!hasMarkers) {
      hasMarkers = true;
    }
  }

  // Claims. The accesses to their cells are volatile, as Claim explains.

  /**
   * Puts a claim in the place of its value, and returns whether it holds. If it does not, the
   * caller must still {@linkplain #endClaim end} it.
   *
   * @param seen the version at which the caller found its key in the slot
   */
  public boolean stake(int slot, Claim claim, long seen) {
    expectMarkers();
    return OBJECTS.compareAndSet(cells, 2 * slot + 1, claim.value, (Object) claim)
        && lock.state == SegmentLock.FREE
        && !lock.hasReservations()
        && version == seen
        // A writer that held the lock when the claim arrived may have stored over it.
        && OBJECTS.getVolatile(cells, 2 * slot + 1) == claim;
  }

  /** Swaps a claim for a value, and returns false if it has left the cell. */
  public boolean endClaim(int slot, Claim claim, Object value) {
    return OBJECTS.compareAndSet(cells, 2 * slot + 1, (Object) claim, value);
  }

  @Override
  public void listClaim(int slot) {
    Object cell = hasMarkers ? OBJECTS.getVolatile(cells, 2 * slot + 1) : null;
    if (isClaim(cell)) {
      Claims.list(this, slot, (Claim) requireNonNull(cell));
    }
  }

  @SuppressWarnings("serial")
  private static final class Claims extends OutOfLine {
    static void list(ObjectSegment segment, int slot, Claim claim) {
      long code = segment.codeAt(slot);
      if (segment.lock.isReserved(code)) {
        // A claim that holds is listed before any other reservation, so this one's owner will fail.
        segment.endClaim(slot, claim, claim.value);
        return;
      }
      Reservation reservation = new Reservation(segment.keyAt(slot), code, claim.owner);
      boolean isOwned = false;
      try {
        claim.reservation = reservation;
        segment.lock.list(reservation);
        // An owner that abandons its claim after this test finds the reservation, and frees it.
        isOwned = segment.endClaim(slot, claim, claim.value) && !claim.abandoned;
      } finally {
        if (!isOwned) {
          reservation.owner = null;
        }
      }
      segment.lock.dropIdle(code);
    }
  }
}
