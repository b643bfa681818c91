package io.cuckoomap.internal.store;

import static io.cuckoomap.internal.segment.Segment.NO_SLOT;

import io.cuckoomap.internal.segment.Hashing;
import io.cuckoomap.internal.segment.Occupant;
import io.cuckoomap.internal.segment.Prefetch;
import io.cuckoomap.internal.segment.Segment;
import org.jspecify.annotations.Nullable;

/** What the stores with long keys share. Such a key is its own code. */
public abstract class LongKeyStore<V> extends Store<Long, V> {
  LongKeyStore(int expectedSize, long seed, Sizing sizing) {
    super(expectedSize, seed, sizing);
  }

  @Override
  public final long hash(long key) {
    return Hashing.mixKey(key, seed);
  }

  @Override
  public final long codeOf(Long key) {
    return key;
  }

  @Override
  public final long codeOfStored(Long key, int unused) {
    return key;
  }

  @Override
  public final @Nullable V get(Object key) {
    return key instanceof Long boxed ? get(boxed.longValue()) : null;
  }

  @Override
  public final @Nullable V get(Long key, long code) {
    return get(code);
  }

  /** Returns the key's value, wait-free. */
  public abstract @Nullable V get(long key);

  /** Returns whether the key is present, wait-free and without boxing its value. */
  public final boolean containsKey(long key) {
    long hash = hash(key);
    Segment segment = segmentAt(Hashing.route(hash));
    if (segment == null) {
      return false;
    }
    long version = segment.version;
    int slot = segment.findQuickly(key, hash);
    return segment.validate(version) ? slot != NO_SLOT : getPinned(segment, key, hash) != null;
  }

  /** Starts the cache misses of the batch of keys that begins at the index. */
  final void prefetchBatch(long[] keys, int start) {
    if (root instanceof Directory directory) {
      for (int i = start; i < Math.min(start + Prefetch.BATCH, keys.length); i++) {
        long hash = hash(keys[i]);
        Segment segment = directory.segmentAt(Hashing.route(hash));
        int bucket = segment.firstBucket(hash);
        Prefetch.element(segment.tags, bucket);
        segment.prefetchSlots(bucket);
      }
    }
  }

  @SuppressWarnings("unchecked") // Only values of V are stored.
  final @Nullable V getPinned(Segment segment, long key, long hash) {
    return (V) Occupant.readPinned(segment, key, hash).value();
  }
}
