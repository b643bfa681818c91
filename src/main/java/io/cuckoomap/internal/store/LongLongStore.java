package io.cuckoomap.internal.store;

import static io.cuckoomap.internal.segment.Segment.NO_SLOT;

import io.cuckoomap.internal.segment.Hashing;
import io.cuckoomap.internal.segment.LongLongSegment;
import io.cuckoomap.internal.segment.Prefetch;
import io.cuckoomap.internal.segment.Segment;
import io.cuckoomap.internal.segment.SegmentLock;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** The store of a map from longs to longs. Its unboxed writes pass no key, and get no box back. */
public final class LongLongStore extends LongKeyStore<Long> {
  /** As a value or an expectation: the bits that come with it. */
  private static final Object BITS = new Object();

  /** What an unboxed write is told of a value that it did not expect. */
  private static final Object OTHER_BITS = new Object();

  public LongLongStore(int expectedSize) {
    this(expectedSize, ThreadLocalRandom.current().nextLong(), Sizing.DEFAULT);
  }

  /** Makes a store with a predictable layout, for tests. */
  public LongLongStore(int expectedSize, long seed, Sizing sizing) {
    super(expectedSize, seed, sizing);
  }

  @Override
  Segment firstSegment(int slots, @Nullable Object key) {
    return new LongLongSegment(slots, 0);
  }

  @Override
  Object witness(
      Segment segment, int slot, @Nullable Object key, @Nullable Object expected, long bits) {
    long current = ((LongLongSegment) segment).bitsAt(slot);
    if (key == null) {
      return current == bits ? BITS : OTHER_BITS;
    }
    return expected instanceof Long boxed && boxed == current ? boxed : Long.valueOf(current);
  }

  @Override
  public @Nullable Long get(long key) {
    long hash = hash(key);
    Segment segment = segmentAt(Hashing.route(hash));
    if (segment == null) {
      return null;
    }
    long version = segment.version;
    int slot = segment.findQuickly(key, hash);
    Long value = slot == NO_SLOT ? null : (Long) segment.valueAt(slot);
    return segment.validate(version) ? value : getPinned(segment, key, hash);
  }

  /** Returns the key's value or the default, wait-free. */
  public long getOrDefault(long key, long absent) {
    long hash = hash(key);
    LongLongSegment segment = (LongLongSegment) segmentAt(Hashing.route(hash));
    if (segment == null) {
      return absent;
    }
    long version = segment.version;
    int slot = segment.findQuickly(key, hash);
    long value = slot == NO_SLOT ? absent : segment.bitsAt(slot);
    if (segment.validate(version)) {
      return value;
    }
    Long pinned = getPinned(segment, key, hash);
    return pinned == null ? absent : pinned;
  }

  /** Looks up each key, overlapping the cache misses of a batch. */
  public void getAll(long[] keys, long[] out, long absent) {
    for (int i = 0; i < keys.length; i++) {
      if (i % Prefetch.BATCH == 0) {
        prefetchBatch(keys, i);
      }
      out[i] = getOrDefault(keys[i], absent);
    }
  }

  public boolean put(long key, long value) {
    return update(null, key, ANY, 0, BITS, value) == null;
  }

  public boolean putIfAbsent(long key, long value) {
    return !containsKey(key) && update(null, key, null, 0, BITS, value) == null;
  }

  public boolean remove(long key) {
    return update(null, key, ANY, 0, null, 0) != null;
  }

  public boolean compareAndSet(long key, long expected, long value) {
    return update(null, key, BITS, expected, BITS, value) == BITS;
  }

  /**
   * The short cut for a present key. The write returns no unboxed value, so adding through it takes
   * a lookup first, and nearly twice the time.
   */
  public long addAndGet(long key, long delta) {
    long hash = hash(key);
    if (segmentAt(Hashing.route(hash)) instanceof LongLongSegment segment) {
      segment.prefetchForWrite(hash);
      long version = segment.version;
      int slot = segment.findQuickly(key, hash);
      SegmentLock lock = segment.lock;
      if (slot != NO_SLOT && lock(segment, Hashing.route(hash))) {
        try {
          lock.coolDown();
          if (segment.version == version && !lock.isReserved(key)) {
            long sum = segment.bitsAt(slot) + delta;
            // A single store, which cannot leave the segment torn.
            segment.setValue(slot, BITS, sum);
            return sum;
          }
        } finally {
          lock.state = SegmentLock.FREE;
        }
      }
    }
    return addByWriting(key, delta);
  }

  private long addByWriting(long key, long delta) {
    while (true) {
      long current = getOrDefault(key, 0);
      // A 0 may mean that the key is absent, which is the likelier.
      if ((current == 0 && update(null, key, null, 0, BITS, delta) == null)
          || compareAndSet(key, current, current + delta)) {
        return current + delta;
      }
    }
  }
}
