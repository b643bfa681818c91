package io.cuckoomap.internal.store;

import static io.cuckoomap.internal.segment.Segment.NO_SLOT;

import io.cuckoomap.internal.segment.Hashing;
import io.cuckoomap.internal.segment.LongObjectSegment;
import io.cuckoomap.internal.segment.Prefetch;
import io.cuckoomap.internal.segment.Segment;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** The store of a map from longs to objects. */
public final class LongObjectStore<V> extends LongKeyStore<V> {
  public LongObjectStore(int expectedSize) {
    this(expectedSize, ThreadLocalRandom.current().nextLong(), Sizing.DEFAULT);
  }

  /** Makes a store with a predictable layout, for tests. */
  public LongObjectStore(int expectedSize, long seed, Sizing sizing) {
    super(expectedSize, seed, sizing);
  }

  @Override
  Segment firstSegment(int slots, @Nullable Object key) {
    return new LongObjectSegment(slots, 0);
  }

  @Override
  @SuppressWarnings("unchecked") // Only values of V are stored.
  public @Nullable V get(long key) {
    long hash = hash(key);
    LongObjectSegment segment = (LongObjectSegment) segmentAt(Hashing.route(hash));
    if (segment == null) {
      return null;
    }
    long version = segment.version;
    int slot = segment.findQuickly(key, hash);
    Object value = slot == NO_SLOT ? null : segment.valueAt(slot);
    return segment.validate(version) ? (V) value : getPinned(segment, key, hash);
  }

  /** Looks up each key, overlapping the cache misses of a batch. */
  public void getAll(long[] keys, @Nullable V[] out) {
    for (int i = 0; i < keys.length; i++) {
      if (i % Prefetch.BATCH == 0) {
        prefetchBatch(keys, i);
      }
      out[i] = get(keys[i]);
    }
  }

  /** Does what {@link Store#update} says, without boxing the key. */
  public @Nullable V updateUnboxed(long key, @Nullable Object expected, @Nullable V value) {
    return update(null, key, expected, value);
  }
}
