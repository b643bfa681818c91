package io.cuckoomap.internal.store;

import static io.cuckoomap.internal.table.Buckets.NO_SLOT;
import static io.cuckoomap.internal.table.Buckets.STASHED;

import io.cuckoomap.internal.collision.Group;
import io.cuckoomap.internal.table.Hashing;
import io.cuckoomap.internal.table.LongKeyTable;
import io.cuckoomap.internal.table.Occupant;
import io.cuckoomap.internal.table.Prefetch;
import io.cuckoomap.internal.table.Table;
import org.jspecify.annotations.Nullable;

/** What the stores with long keys share. */
public abstract class LongKeyStore<V> extends Store<Long, V> {
  LongKeyStore(int expectedSize, long seed, Sizing sizing) {
    super(expectedSize, seed, sizing);
  }

  final long hash(long key) {
    return Hashing.mixKey(key, seed);
  }

  @Override
  public final long hashOf(Long key) {
    return hash(key);
  }

  @Override
  public final long hashOfStored(Long key, int code) {
    return hash(key);
  }

  @Override
  public final @Nullable V get(Object key) {
    return key instanceof Long boxed ? get(boxed.longValue()) : null;
  }

  @Override
  public final @Nullable V get(Long key, long hash) {
    return lookUp(key, hash);
  }

  /** Returns the key's value, wait-free. */
  public final @Nullable V get(long key) {
    return lookUp(key, hash(key));
  }

  private @Nullable V lookUp(long key, long hash) {
    if (root == null) {
      return null;
    }
    LongKeyTable<V> table = (LongKeyTable<V>) tableToRead(hash);
    int stripe = table.stripeIndex(hash);
    long version = table.version(stripe);
    int slot = table.find(key, hash);
    V value = slot == NO_SLOT ? null : table.valueAt(slot);
    if (!table.validate(stripe, version)) {
      return getPinned(table, key, hash);
    }
    return slot != NO_SLOT || (version & STASHED) == 0 ? value : getStashed(table, hash);
  }

  /** Returns whether the key is present, wait-free and without boxing its value. */
  public final boolean containsKey(long key) {
    if (root == null) {
      return false;
    }
    long hash = hash(key);
    LongKeyTable<V> table = (LongKeyTable<V>) tableToRead(hash);
    int stripe = table.stripeIndex(hash);
    long version = table.version(stripe);
    int slot = table.find(key, hash);
    if (!table.validate(stripe, version)) {
      return getPinned(table, key, hash) != null;
    }
    return slot != NO_SLOT || ((version & STASHED) != 0 && getStashed(table, hash) != null);
  }

  @Override
  final void prefetch(Table<Long, V> table, long hash) {
    ((LongKeyTable<V>) table).prefetch(hash);
  }

  /** Starts the cache misses of the batch of keys that begins at the index. */
  final void prefetchBatch(long[] keys, int start) {
    if (root instanceof LongKeyTable<V> table) {
      for (int i = start; i < Math.min(start + Prefetch.BATCH, keys.length); i++) {
        table.prefetch(hash(keys[i]));
      }
    }
  }

  final @Nullable V getPinned(Table<Long, V> table, long key, long hash) {
    return Occupant.readPinned(table, hash, seed).valueOf(key);
  }

  /** Returns the value that the stash has for the hash, which stands for one key only. */
  static <V> @Nullable V getStashed(Table<Long, V> table, long hash) {
    Group<Long, V> group = table.stripeFor(hash).stashed(hash);
    return group == null ? null : group.valueAt(0);
  }
}
