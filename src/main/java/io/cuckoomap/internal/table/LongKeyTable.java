package io.cuckoomap.internal.table;

import static io.cuckoomap.internal.sync.Handles.LONGS;

import io.cuckoomap.internal.collision.Group;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A table whose keys are unboxed longs. The hash is one-to-one, so no two keys share it and a slot
 * never holds a group. The tag alone says whether a slot is used, so every long is a valid key.
 */
public abstract class LongKeyTable<V> extends Table<Long, V> {
  /** The keys, each followed by its value where that is a long too. */
  final long[] words;

  LongKeyTable(Shape shape, int wordsPerSlot) {
    super(shape);
    words = new long[wordsPerSlot * shape.slots()];
  }

  abstract long longKeyAt(int slot);

  /** Fills a free slot, from whichever of the two forms of a value this table stores. */
  abstract void fillUnboxed(int slot, long key, @Nullable V value, long longValue);

  /** Starts the cache misses of a bucket's keys and values. */
  abstract void prefetchSlots(int bucket);

  /** Returns the key's slot, or {@link #NO_SLOT}. Without the lock, it needs validating. */
  public final int find(long key, long hash) {
    int slot = firstCandidate(hash);
    if (slot != NO_SLOT) {
      // Where hits are predicted, this runs beside the load of the tags.
      prefetchSlots(firstBucket(hash));
    }
    while (slot != NO_SLOT && longKeyAt(slot) != key) {
      slot = nextCandidate(hash, slot);
    }
    return slot;
  }

  /** Starts the cache misses that finding a key of the hash will take. */
  public final void prefetch(long hash) {
    int bucket = firstBucket(hash);
    Prefetch.element(tags, bucket);
    prefetchSlots(bucket);
  }

  /** Does what {@link Table#insert} says, without boxing. */
  final int insertUnboxed(
      Stripe<Long, V> stripe, long key, @Nullable V value, long longValue, long hash) {
    try {
      int slot = PathSearch.makeRoom(this, stripe, hash);
      if (slot != NO_SLOT) {
        fillUnboxed(slot, key, value, longValue);
        admit(stripe, slot, hash);
      }
      return slot;
    } catch (Throwable e) {
      stripe.torn = true;
      hasTornStripe = true;
      throw e;
    }
  }

  @Override
  public final Long keyAt(int slot) {
    return longKeyAt(slot);
  }

  @Override
  public final @Nullable Object[] copyPairs(int stripe) {
    Object[] pairs = new Object[2 * stripeSlots()];
    int first = startOf(stripe) * Tags.LANES;
    forEachUsedSlot(
        stripe,
        slot -> {
          pairs[2 * (slot - first)] = keyAt(slot);
          pairs[2 * (slot - first) + 1] = valueAt(slot);
        });
    return pairs;
  }

  @Override
  public final long hashAt(int slot, long seed) {
    return Hashing.mixKey(longKeyAt(slot), seed);
  }

  @Override
  public final boolean isSameKey(@Nullable Object first, @Nullable Object second) {
    return Objects.equals(first, second);
  }

  @Override
  protected final void setGroup(int slot, Group<Long, V> group) {
    fill(slot, group.keyAt(0), group.valueAt(0), group.hash);
  }

  final long load(int word) {
    // Acquire: the validation comes after.
    return (long) LONGS.getAcquire(words, word);
  }

  final void store(int word, long content) {
    // Release: stays behind any bump that came before, and orders the writer's earlier work.
    LONGS.setRelease(words, word, content);
  }
}
