package io.cuckoomap.internal.store;

import static io.cuckoomap.internal.table.Buckets.NO_SLOT;
import static io.cuckoomap.internal.table.Buckets.STASHED;

import io.cuckoomap.internal.table.LongLongTable;
import io.cuckoomap.internal.table.Prefetch;
import io.cuckoomap.internal.table.Shape;
import io.cuckoomap.internal.table.Stripe;
import io.cuckoomap.internal.table.Table;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** The store of a map from longs to longs: its lookups, and the short cut for its writes. */
public final class LongLongStore extends LongKeyStore<Long> {
  /** The unboxed writes. All but {@code ADD} answer yes or no, as 1 or 0. */
  private enum Write {
    PUT,
    PUT_IF_ABSENT,
    REMOVE,
    COMPARE_AND_SET,
    ADD;

    boolean appliesTo(boolean present, long current, long expected) {
      if (this == COMPARE_AND_SET) {
        return present && current == expected;
      }
      return present ? this != PUT_IF_ABSENT : this != REMOVE;
    }

    long newValue(long current, long operand) {
      return this == ADD ? current + operand : operand;
    }

    /** Returns the answer of a write that has taken effect. That of any other is 0. */
    long answer(boolean wasPresent, long newValue) {
      return this == ADD ? newValue : this == PUT && wasPresent ? 0 : 1;
    }
  }

  static {
    // Now, for the reason that Handles.initialize() gives.
    Write[] unused = Write.values();
  }

  public LongLongStore(int expectedSize) {
    this(expectedSize, ThreadLocalRandom.current().nextLong(), Sizing.DEFAULT);
  }

  /** Makes a store with a predictable layout, for tests. */
  public LongLongStore(int expectedSize, long seed, Sizing sizing) {
    super(expectedSize, seed, sizing);
  }

  @Override
  protected Table<Long, Long> allocate(Shape shape) {
    return new LongLongTable(shape);
  }

  @Override
  boolean isSame(Long current, Object expected) {
    return current.equals(expected);
  }

  /** Returns the key's value or the default, wait-free. */
  public long getOrDefault(long key, long absent) {
    if (root == null) {
      return absent;
    }
    long hash = hash(key);
    LongLongTable table = (LongLongTable) tableToRead(hash);
    int stripe = table.stripeIndex(hash);
    long version = table.version(stripe);
    int slot = table.find(key, hash);
    long value = slot == NO_SLOT ? absent : table.longValueAt(slot);
    if (!table.validate(stripe, version)) {
      return unbox(getPinned(table, key, hash), absent);
    }
    return slot != NO_SLOT || (version & STASHED) == 0
        ? value
        : unbox(getStashed(table, hash), absent);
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

  @Override
  public @Nullable Long update(
      Long key, long hash, @Nullable Object expected, @Nullable Long value) {
    return writeOrWait(key, hash, expected, value);
  }

  public boolean put(long key, long value) {
    return apply(Write.PUT, key, 0, value) != 0;
  }

  public boolean putIfAbsent(long key, long value) {
    return !containsKey(key) && apply(Write.PUT_IF_ABSENT, key, 0, value) != 0;
  }

  public boolean remove(long key) {
    return apply(Write.REMOVE, key, 0, 0) != 0;
  }

  public boolean compareAndSet(long key, long expected, long value) {
    return apply(Write.COMPARE_AND_SET, key, expected, value) != 0;
  }

  public long addAndGet(long key, long delta) {
    return apply(Write.ADD, key, 0, delta);
  }

  private long apply(Write write, long key, long expected, long operand) {
    long hash = hash(key);
    LongLongTable table = (LongLongTable) root;
    if (table == null) {
      return applyBoxed(write, key, expected, operand);
    }
    table.prefetch(hash);
    boolean present = false;
    long value = operand;
    int slot = NO_SLOT;
    Stripe<Long, Long> stripe = lock(table, hash);
    try {
      if (isOrdinary(table, stripe) && !stripe.isReserved(hash)) {
        slot = table.find(key, hash);
        present = slot != NO_SLOT;
        long current = present ? table.longValueAt(slot) : 0;
        if (!write.appliesTo(present, current, expected)) {
          return 0;
        }
        if (write == Write.REMOVE) {
          table.remove(stripe, slot);
        } else if (present) {
          value = write.newValue(current, operand);
          table.setLongValue(slot, value);
        } else {
          slot = table.insertLongs(stripe, key, value, hash);
        }
      }
    } finally {
      stripe.locked = false;
    }
    if (slot == NO_SLOT) {
      return applyBoxed(write, key, expected, operand);
    }
    if (write == Write.REMOVE) {
      afterRemoval(table, stripe);
    }
    return write.answer(present, value);
  }

  /** Does the write as a compare-and-set loop. It starts by guessing that the key is absent. */
  private long applyBoxed(Write write, Long key, long expected, long operand) {
    Long current = null;
    while (true) {
      boolean applies = write.appliesTo(current != null, unbox(current, 0), expected);
      long value = write.newValue(unbox(current, 0), operand);
      Long stored = !applies ? current : write == Write.REMOVE ? null : Long.valueOf(value);
      Long witness = update(key, current, stored);
      if (meets(witness, current)) {
        return applies ? write.answer(current != null, value) : 0;
      }
      current = witness;
    }
  }

  private static long unbox(@Nullable Long value, long absent) {
    return value == null ? absent : value;
  }
}
