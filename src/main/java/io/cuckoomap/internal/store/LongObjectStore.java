package io.cuckoomap.internal.store;

import static io.cuckoomap.internal.table.Buckets.NO_SLOT;

import io.cuckoomap.internal.table.LongObjectTable;
import io.cuckoomap.internal.table.Prefetch;
import io.cuckoomap.internal.table.Shape;
import io.cuckoomap.internal.table.Stripe;
import io.cuckoomap.internal.table.Table;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * The store of a map from longs to objects: its batched lookup, and the short cut for its writes.
 */
public final class LongObjectStore<V> extends LongKeyStore<V> {
  public LongObjectStore(int expectedSize) {
    this(expectedSize, ThreadLocalRandom.current().nextLong(), Sizing.DEFAULT);
  }

  /** Makes a store with a predictable layout, for tests. */
  public LongObjectStore(int expectedSize, long seed, Sizing sizing) {
    super(expectedSize, seed, sizing);
  }

  @Override
  protected Table<Long, V> allocate(Shape shape) {
    return new LongObjectTable<>(shape);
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

  @Override
  public @Nullable V update(Long key, long hash, @Nullable Object expected, @Nullable V value) {
    return updateUnboxed(key, expected, value);
  }

  /** Does what {@link Store#update} says, without boxing the key. */
  public @Nullable V updateUnboxed(long key, @Nullable Object expected, @Nullable V value) {
    long hash = hash(key);
    LongObjectTable<V> table = (LongObjectTable<V>) root;
    if (table == null) {
      return writeOrWait(key, hash, expected, value);
    }
    table.prefetch(hash);
    V current = null;
    int slot = NO_SLOT;
    Stripe<Long, V> stripe = lock(table, hash);
    try {
      if (isOrdinary(table, stripe) && !stripe.isReserved(hash)) {
        slot = table.find(key, hash);
        current = slot == NO_SLOT ? null : table.valueAt(slot);
        if (!meets(current, expected) || (current == null && value == null)) {
          return current;
        }
        if (value == null) {
          table.remove(stripe, slot);
        } else if (current != null) {
          table.setValue(slot, value);
        } else {
          slot = table.insertLongKey(stripe, key, value, hash);
        }
      }
    } finally {
      stripe.locked = false;
    }
    if (slot == NO_SLOT) {
      return writeOrWait(key, hash, expected, value);
    }
    if (value == null) {
      afterRemoval(table, stripe);
    }
    return current;
  }
}
