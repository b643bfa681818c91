package io.cuckoomap.internal.segment;

import static io.cuckoomap.internal.sync.Handles.LONGS;

import org.jspecify.annotations.Nullable;

/** Slots of a long key and a long value, side by side in one array. A key is its own code. */
public final class LongLongSegment extends Segment {
  private final long[] words;

  public LongLongSegment(int slots, int depth) {
    super(slots, depth);
    words = new long[2 * slots];
  }

  private LongLongSegment(LongLongSegment source, long[] tags) {
    super(tags, source.slots(), 0);
    words = source.words.clone();
  }

  @Override
  public Segment newSegment(int slots, int depth, @Nullable Object key) {
    return new LongLongSegment(slots, depth);
  }

  @Override
  Segment copyWith(long[] copiedTags) {
    return new LongLongSegment(this, copiedTags);
  }

  @Override
  public void prefetchSlots(int bucket) {
    Prefetch.element(words, 2 * Tags.LANES * bucket);
    Prefetch.element(words, 2 * Tags.LANES * bucket + Tags.LANES);
  }

  @Override
  public long codeAt(int slot) {
    return words[2 * slot];
  }

  @Override
  public Long keyAt(int slot) {
    return codeAt(slot);
  }

  public long bitsAt(int slot) {
    // Acquire, and so atomic: a value is replaced without a bump, and pairs with setValue().
    return (long) LONGS.getAcquire(words, 2 * slot + 1);
  }

  @Override
  public Long valueAt(int slot) {
    return bitsAt(slot);
  }

  /** Stores the value if that is a {@code Long}, and otherwise the bits. */
  @Override
  public void setValue(int slot, Object value, long bits) {
    // Release: whoever finds the value also sees what its writer did before.
    LONGS.setRelease(words, 2 * slot + 1, value instanceof Long boxed ? (long) boxed : bits);
  }

  @Override
  void fill(int slot, @Nullable Object key, long code, Object value, long bits) {
    words[2 * slot] = code;
    setValue(slot, value, bits);
  }

  @Override
  int copy(int slot, long code, Segment target, int targetSlot) {
    long[] other = ((LongLongSegment) target).words;
    other[2 * targetSlot] = code;
    other[2 * targetSlot + 1] = words[2 * slot + 1];
    return 1;
  }

  @Override
  void forget(int slot) {
    // Longs keep nothing alive.
  }
}
