package io.cuckoomap.internal.segment;

import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * Slots of a long key and an object value, in parallel arrays. A key is its own code, and the tag
 * alone says whether a slot is used, so every long is a valid key.
 */
public final class LongObjectSegment extends Segment {
  private final long[] keys;
  private final @Nullable Object[] values;

  public LongObjectSegment(int slots, int depth) {
    super(slots, depth);
    keys = new long[slots];
    values = new Object[slots];
  }

  private LongObjectSegment(LongObjectSegment source, long[] tags) {
    super(tags, source.slots(), 0);
    keys = source.keys.clone();
    values = source.values.clone();
  }

  @Override
  public Segment newSegment(int slots, int depth, @Nullable Object key) {
    return new LongObjectSegment(slots, depth);
  }

  @Override
  Segment copyWith(long[] copiedTags) {
    return new LongObjectSegment(this, copiedTags);
  }

  @Override
  public void prefetchSlots(int bucket) {
    Prefetch.element(keys, Tags.LANES * bucket);
    Prefetch.element(values, Tags.LANES * bucket);
  }

  @Override
  public long codeAt(int slot) {
    return keys[slot];
  }

  @Override
  public Long keyAt(int slot) {
    return keys[slot];
  }

  @Override
  public @Nullable Object valueAt(int slot) {
    return values[slot];
  }

  @Override
  public void setValue(int slot, Object value, long unused) {
    // Release: whoever finds the value, and validates, also sees its fields.
    VarHandle.releaseFence();
    values[slot] = value;
  }

  @Override
  void fill(int slot, @Nullable Object key, long code, @Nullable Object value, long unused) {
    keys[slot] = code;
    values[slot] = value;
  }

  @Override
  int copy(int slot, long code, Segment target, int targetSlot) {
    ((LongObjectSegment) target).fill(targetSlot, null, code, values[slot], 0);
    return 1;
  }

  @Override
  void forget(int slot) {
    values[slot] = null;
  }
}
