package io.cuckoomap.internal.table;

import org.jspecify.annotations.Nullable;

/** Slots of a long key and a long value, side by side in one array. */
public final class LongLongTable extends LongKeyTable<Long> {
  public LongLongTable(Shape shape) {
    super(shape, 2);
  }

  public long longValueAt(int slot) {
    return load(2 * slot + 1);
  }

  public void setLongValue(int slot, long value) {
    store(2 * slot + 1, value);
  }

  /** Does what {@link Table#insert} says, without boxing. */
  public int insertLongs(Stripe<Long, Long> stripe, long key, long value, long hash) {
    return insertUnboxed(stripe, key, null, value, hash);
  }

  @Override
  long longKeyAt(int slot) {
    return load(2 * slot);
  }

  @Override
  void prefetchSlots(int bucket) {
    Prefetch.element(words, 2 * Tags.LANES * bucket);
    // The mask is for a tiny table, whose bucket is shorter than a cache line.
    Prefetch.element(words, (2 * Tags.LANES * bucket + Tags.LANES) & (words.length - 1));
  }

  @Override
  public Long valueAt(int slot) {
    return longValueAt(slot);
  }

  @Override
  public void setValue(int slot, Long value) {
    setLongValue(slot, value);
  }

  @Override
  protected void fill(int slot, Long key, Long value, long hash) {
    fillUnboxed(slot, key, null, value);
  }

  @Override
  void fillUnboxed(int slot, long key, @Nullable Long unused, long value) {
    store(2 * slot, key);
    setLongValue(slot, value);
  }

  @Override
  protected void copy(int slot, Table<Long, Long> target, int targetSlot) {
    ((LongLongTable) target).fillUnboxed(targetSlot, longKeyAt(slot), null, longValueAt(slot));
  }

  @Override
  protected void forget(int slot) {
    // Longs keep nothing alive.
  }
}
