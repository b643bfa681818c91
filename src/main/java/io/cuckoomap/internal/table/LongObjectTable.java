package io.cuckoomap.internal.table;

import static io.cuckoomap.internal.sync.Handles.OBJECTS;

import org.jspecify.annotations.Nullable;

/** Slots of a long key and an object value, in parallel arrays. */
public final class LongObjectTable<V> extends LongKeyTable<V> {
  private final @Nullable Object[] values;

  public LongObjectTable(Shape shape) {
    super(shape, 1);
    values = new Object[shape.slots()];
  }

  /** Does what {@link Table#insert} says, without boxing. */
  public int insertLongKey(Stripe<Long, V> stripe, long key, V value, long hash) {
    return insertUnboxed(stripe, key, value, 0, hash);
  }

  @Override
  long longKeyAt(int slot) {
    return load(slot);
  }

  @Override
  void prefetchSlots(int bucket) {
    Prefetch.element(words, Tags.LANES * bucket);
    Prefetch.element(values, Tags.LANES * bucket);
  }

  @Override
  @SuppressWarnings("unchecked") // Only setValue() stores anything but null.
  public @Nullable V valueAt(int slot) {
    // Acquire: the value is safely published, and the validation comes after.
    return (V) OBJECTS.getAcquire(values, slot);
  }

  @Override
  public void setValue(int slot, @Nullable V value) {
    // Release: publishes the value, and stays behind any bump that came before.
    OBJECTS.setRelease(values, slot, value);
  }

  @Override
  protected void fill(int slot, Long key, V value, long hash) {
    fillUnboxed(slot, key, value, 0);
  }

  @Override
  void fillUnboxed(int slot, long key, @Nullable V value, long unused) {
    store(slot, key);
    setValue(slot, value);
  }

  @Override
  protected void copy(int slot, Table<Long, V> target, int targetSlot) {
    ((LongObjectTable<V>) target).fillUnboxed(targetSlot, longKeyAt(slot), valueAt(slot), 0);
  }

  @Override
  protected void forget(int slot) {
    setValue(slot, null);
  }
}
