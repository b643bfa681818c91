package io.cuckoomap.internal.store;

import static io.cuckoomap.internal.segment.Segment.NO_SLOT;

import io.cuckoomap.internal.segment.Claim;
import io.cuckoomap.internal.segment.Hashing;
import io.cuckoomap.internal.segment.ObjectSegment;
import io.cuckoomap.internal.segment.Prefetch;
import io.cuckoomap.internal.segment.Segment;
import io.cuckoomap.internal.segment.StableKeys;
import io.cuckoomap.internal.segment.Tags;
import io.cuckoomap.internal.sync.Reservation;
import java.lang.invoke.VarHandle;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** The store of a map with object keys: its lookups, and the short cut for functions. */
public final class ObjectStore<K, V> extends Store<K, V> {
  public ObjectStore(int expectedSize) {
    this(expectedSize, ThreadLocalRandom.current().nextLong(), Sizing.DEFAULT);
  }

  /** Makes a store with a predictable layout, for tests and experiments. */
  public ObjectStore(int expectedSize, long seed, Sizing sizing) {
    super(expectedSize, seed, sizing);
  }

  @Override
  Segment firstSegment(int slots, @Nullable Object key) {
    return ObjectSegment.first(slots, key);
  }

  @Override
  public long codeOf(Object key) {
    return StableKeys.hashCode(key);
  }

  @Override
  public long codeOfStored(K key, int keptCode) {
    return StableKeys.includes(key) ? StableKeys.hashCode(key) : keptCode;
  }

  @Override
  public long hash(long code) {
    return Hashing.mixCode((int) code, seed);
  }

  // Lookups.

  @Override
  public @Nullable V get(Object key) {
    return lookUp(key, key.hashCode());
  }

  @Override
  public @Nullable V get(K key, long code) {
    return lookUp(key, (int) code);
  }

  /**
   * The first attempt, which settles a miss, or a hit on the first tag. It must stay small enough
   * to inline: the caller's declared type of key then spares {@code hashCode} and {@code equals}
   * their dispatch, however many classes of key the program has.
   */
  @SuppressWarnings("unchecked") // Only values of V are stored.
  private @Nullable V lookUp(Object key, int code) {
    long hash = Hashing.mixCode(code, seed);
    Object seen = root;
    if (seen == null) {
      return null;
    }
    ObjectSegment segment = segmentIn(seen, hash);
    long version = segment.version;
    long[] tags = segment.tags;
    long pattern = Tags.patternOf(hash);
    int bucket = Hashing.bucket(hash) & (tags.length - 1);
    long lanes = Tags.matches(tags[bucket], pattern);
    if (lanes == 0) {
      // Acquire: the other bucket is read after this one.
      VarHandle.acquireFence();
      bucket = (bucket ^ Hashing.distance(Tags.get(pattern, 0))) & (tags.length - 1);
      lanes = Tags.matches(tags[bucket], pattern);
      if (lanes == 0) {
        return segment.validate(version) ? null : (V) search(segment, key, code, hash);
      }
    }
    // Acquire: the slot is at least as new as its tag.
    VarHandle.acquireFence();
    @Nullable Object[] cells = segment.cells;
    if (segment.depth > Segment.SHALLOW) {
      // After the branch: it overlaps the load of the tags only where hits are predicted.
      Prefetch.element(cells, 2 * Tags.LANES * bucket);
    }
    // Lane n is flagged by bit 8n + 7, a quarter of which is 2n + 1: the cell of its value.
    int cell = 2 * Tags.LANES * bucket | Long.numberOfTrailingZeros(lanes) >>> 2;
    Object value = cells[cell];
    Object stored = cells[cell - 1];
    int[] codes = segment.codes;
    if ((codes == null ? StableKeys.includes(key) : codes[cell >>> 1] == code)
        && segment.validate(version)
        && !segment.isMarker(value)
        && (key == stored || key.equals(stored))) {
      return (V) value;
    }
    return (V) search(segment, key, code, hash);
  }

  private static ObjectSegment segmentIn(Object root, long hash) {
    return root.getClass() == ObjectSegment.class
        ? (ObjectSegment) root
        : (ObjectSegment) ((Directory) root).segmentAt(Hashing.route(hash));
  }

  /** Keeps the second attempt out of line, even where {@link #lookUp} is compiled on its own. */
  private static @Nullable Object search(Segment segment, Object key, int code, long hash) {
    return Search.valueOf(segment, key, code, hash);
  }

  /**
   * Looks up each key. The loads of a batch are issued in stages, so that their cache misses
   * overlap, and ordinary lookups then find everything in the processor's cache.
   */
  public void getAll(K[] keys, @Nullable V[] out) {
    int[] codes = new int[Math.min(Prefetch.BATCH, keys.length)];
    int[] slots = new int[codes.length];
    for (int start = 0; start < keys.length; start += Prefetch.BATCH) {
      int count = Math.min(Prefetch.BATCH, keys.length - start);
      for (int i = 0; i < count; i++) {
        codes[i] = StableKeys.hashCode(keys[start + i]);
      }
      if (root instanceof Directory directory) {
        prefetchBatch(directory, codes, slots, count);
      }
      for (int i = 0; i < count; i++) {
        out[start + i] = lookUp(keys[start + i], codes[i]);
      }
    }
  }

  /** Fetches the tags, then the slots, then the stored keys. Short loops keep most in flight. */
  private void prefetchBatch(Directory directory, int[] codes, int[] slots, int count) {
    for (int i = 0; i < count; i++) {
      long hash = hash(codes[i]);
      Segment segment = directory.segmentAt(Hashing.route(hash));
      Prefetch.element(segment.tags, segment.firstBucket(hash));
    }
    for (int i = 0; i < count; i++) {
      long hash = hash(codes[i]);
      // Slot 0 stands in for none: it spares a branch.
      slots[i] = Math.max(directory.segmentAt(Hashing.route(hash)).firstMatch(hash), 0);
    }
    for (int i = 0; i < count; i++) {
      @Nullable Object[] cells = cellsOf(directory, codes[i]);
      // The mask allows for a segment that has been replaced meanwhile.
      Prefetch.element(cells, (2 * slots[i]) & (cells.length - 1));
    }
    for (int i = 0; i < count; i++) {
      @Nullable Object[] cells = cellsOf(directory, codes[i]);
      Prefetch.header(cells[(2 * slots[i]) & (cells.length - 1)]);
    }
  }

  private @Nullable Object[] cellsOf(Directory directory, int code) {
    return ((ObjectSegment) directory.segmentAt(Hashing.route(hash(code)))).cells;
  }

  // Functions.

  /** The short cut for a present key: it takes a {@link Claim} on it, and no lock. */
  @Override
  @SuppressWarnings("unchecked") // Only values of V are stored.
  public @Nullable V compute(
      K key, long code, Remapping remapping, Object function, @Nullable V given) {
    long hash = hash(code);
    ObjectSegment segment = (ObjectSegment) segmentAt(Hashing.route(hash));
    if (segment == null || remapping == Remapping.IF_ABSENT) {
      return computeUnclaimed(key, code, remapping, function, given, true);
    }
    segment.prefetchForWrite(hash);
    long version = segment.version;
    int slot = segment.firstMatch(hash);
    if (slot != NO_SLOT && !segment.holds(slot, segment.keyAt(slot), key, code, version)) {
      slot = plainSlotOf(segment, key, code, hash, version);
    }
    Object current = slot == NO_SLOT ? null : segment.valueCellAt(slot);
    if (segment.isMarker(current)) {
      current = outwaitClaim(segment, slot);
    }
    if (current == null) {
      return computeUnclaimed(key, code, remapping, function, given, slot == NO_SLOT);
    }
    Claim claim = new Claim(current);
    boolean committed = false;
    try {
      if (segment.stake(slot, claim, version)) {
        V value = remapping.apply(function, key, (V) current, given);
        committed = value != null && segment.endClaim(slot, claim, value);
        if (!committed) {
          commitListed(key, code, claim, value);
        }
        return value;
      }
    } finally {
      if (!committed) {
        // Stores first, since a call could overflow the stack.
        claim.abandoned = true;
        Reservation listed = claim.reservation;
        if (listed != null && listed.owner == claim.owner) {
          listed.owner = null;
          tidy(listed);
        }
        segment.endClaim(slot, claim, claim.value);
      }
    }
    return computeUnclaimed(key, code, remapping, function, given, false);
  }

  // The rare paths of a function, which stay out of line only if they are reached through these.

  private @Nullable V computeUnclaimed(
      K key, long code, Remapping remapping, Object function, @Nullable V given, boolean absent) {
    // A merge of an absent key runs no function, and so need not reserve it.
    return absent && given != null && update(key, code, null, given) == null
        ? given
        : super.compute(key, code, remapping, function, given);
  }

  private static int plainSlotOf(Segment segment, Object key, long code, long hash, long seen) {
    return Search.plainSlotOf(segment, key, code, hash, seen);
  }

  private static @Nullable Object outwaitClaim(ObjectSegment segment, int slot) {
    return KeyLocking.outwaitClaim(segment, slot);
  }

  private void commitListed(K key, long code, Claim claim, @Nullable V value) {
    KeyLocking.commit(this, key, code, claim, value);
  }

  private void tidy(Reservation listed) {
    KeyLocking.tidy(this, listed);
  }
}
