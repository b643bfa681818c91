package io.cuckoomap.internal.store;

import static io.cuckoomap.internal.store.KeyBatch.FIRST_TAG;
import static io.cuckoomap.internal.store.KeyBatch.TAGS;
import static java.util.Objects.requireNonNull;

import io.cuckoomap.internal.collision.Group;
import io.cuckoomap.internal.table.Hashing;
import io.cuckoomap.internal.table.Occupant;
import io.cuckoomap.internal.table.Table;
import org.jspecify.annotations.Nullable;

/**
 * Walks the stripes of a {@link Partition}. It copies a {@link KeyBatch} at a time under the
 * stripe's lock, so it sees no displacement half done, and holds nothing between calls.
 *
 * <p>Values are not copied. Each is read when its key's turn comes, so a loop sees what it has
 * itself removed or replaced. No user code runs: keys are recognized by identity.
 */
@SuppressWarnings("NullAway.Init") // A cursor has no entry, batch or table before it advances.
final class Traversal<K, V> implements Cursor<K, V>, Partition.Visitor<K, V> {
  /** The first batch is small, for callers that want one entry. Each is larger than the last. */
  private static final int FIRST_BATCH = 32;

  private static final int BATCH_GROWTH = 8;
  private static final int WHOLE_STRIPE = 4096;

  /** Finding a key by identity takes linear time, so a larger group is yielded as it was copied. */
  private static final int MAX_REFRESHED_GROUP = 64;

  private static final char[] NO_OFFSETS = {};

  private final Store<K, V> store;

  /** Null if the map had no table. */
  private final @Nullable Partition<K, V> partition;

  // The keys that this cursor answers for: those of its parts whose tags lie in its range.
  private int nextPart;
  private int endPart;
  private int firstTag = FIRST_TAG;
  private int endTag = TAGS;

  // The stripe that it is in, and the tag at which its next batch begins.
  private Table<K, V> table;
  private int stripe;
  private int nextTag = TAGS;
  private int wanted = FIRST_BATCH;

  // The batch that it is in.
  private KeyBatch batch;
  private char[] offsets = NO_OFFSETS;
  private int next;

  // The group that it is in, if any.
  private @Nullable Group<K, V> group;
  private int nextMember;

  private K key;
  private V value;

  Traversal(Store<K, V> store, @Nullable Partition<K, V> partition) {
    this.store = store;
    this.partition = partition;
    endPart = partition == null ? 0 : partition.parts();
  }

  @Override
  public boolean advance() {
    return (group == null && next < offsets.length && takeUnchanged()) || advanceSlowly();
  }

  /** Takes the batch's next key, if that is a plain one and no key has left its slot since. */
  @SuppressWarnings("unchecked") // What is not a group is a key.
  private boolean takeUnchanged() {
    int index = next;
    int offset = offsets[index];
    KeyBatch copied = batch;
    // Null if a group has formed in the slot.
    V found = offset == KeyBatch.GROUP ? null : table.valueAt(copied.firstSlot + offset);
    if (found == null || table.version(stripe) != copied.version) {
      return false;
    }
    key = (K) copied.keys[index];
    value = found;
    next = index + 1;
    return true;
  }

  @SuppressWarnings("unchecked") // A table holds only its own keys and groups.
  private boolean advanceSlowly() {
    while (true) {
      if (group != null) {
        if (nextMember == group.size) {
          group = null;
        } else if (takeMember(group, nextMember++)) {
          return true;
        }
      } else if (next == offsets.length) {
        if (!copyNextBatch()) {
          return false;
        }
      } else if (takeUnchanged()) {
        return true;
      } else if (offsets[next] == KeyBatch.GROUP) {
        group = (Group<K, V>) batch.keys[next++];
        nextMember = 0;
      } else {
        key = (K) batch.keys[next++];
        if (refreshCurrent(lookAt(store.hashOfStored(key, code())))) {
          return true;
        }
      }
    }
  }

  private boolean takeMember(Group<K, V> copied, int index) {
    key = copied.keyAt(index);
    value = copied.valueAt(index);
    Occupant<V> now = lookAt(copied.hash);
    return now.key() == copied
        || (now.key() instanceof Group<?, ?> changed && changed.size > MAX_REFRESHED_GROUP)
        || refreshCurrent(now);
  }

  /** Returns what the map holds for a hash now, in whichever table. */
  private Occupant<V> lookAt(long hash) {
    Table<K, V> live = store.tableToRead(hash);
    Occupant<V> occupant = Occupant.tryRead(live, hash, store.seed);
    // A disturbed read may have missed a key that was being displaced.
    return occupant != null ? occupant : Occupant.readPinned(live, hash, store.seed);
  }

  /** Takes the current key's value from what its hash has now, or returns false if it has gone. */
  @SuppressWarnings("unchecked") // A table holds only its own groups.
  private boolean refreshCurrent(Occupant<V> now) {
    if (now.key() instanceof Group<?, ?> members) {
      for (int index = 0; index < members.size; index++) {
        if (table.isSameKey(members.keyAt(index), key)) {
          value = (V) members.valueAt(index);
          return true;
        }
      }
    } else if (table.isSameKey(now.key(), key)) {
      value = requireNonNull(now.value());
      return true;
    }
    return false;
  }

  /** Returns false at the end. If memory runs out, a later call tries the same batch again. */
  private boolean copyNextBatch() {
    if (partition == null || (nextTag >= endTag && !enterNextStripe(partition))) {
      return false;
    }
    partition.visit(table, stripe, this);
    return true;
  }

  /** Copies the stripe's next batch. Passing an empty stripe allocates nothing. */
  @Override
  public void visit(Table<K, V> same, int index) {
    if (same.stripe(index).demand() == 0) {
      nextTag = endTag;
      return;
    }
    batch = new KeyBatch(same, index, nextTag, endTag, wanted);
    offsets = batch.offsets;
    next = 0;
    nextTag = batch.endTag;
    wanted = Math.min(wanted * BATCH_GROWTH, WHOLE_STRIPE);
  }

  private boolean enterNextStripe(Partition<K, V> parts) {
    if (table != null && stripe + parts.parts() < table.stripeCount()) {
      stripe += parts.parts();
    } else if (nextPart < endPart) {
      table = parts.tableOf(nextPart);
      stripe = nextPart++;
    } else {
      return false;
    }
    nextTag = firstTag;
    return true;
  }

  @Override
  public K key() {
    return key;
  }

  @Override
  public V value() {
    return value;
  }

  @Override
  public int code() {
    if (group != null) {
      return Hashing.keptCode(group.hash);
    }
    return batch.codes == null ? 0 : batch.codes[next - 1];
  }

  @Override
  public @Nullable Cursor<K, V> trySplit() {
    boolean begun = table != null;
    int parts = endPart - nextPart;
    if (parts == 0 || (parts == 1 && !begun && endTag - firstTag == 1)) {
      return null;
    }
    Traversal<K, V> other = new Traversal<>(store, partition);
    other.nextPart = nextPart;
    other.endPart = endPart;
    other.firstTag = firstTag;
    other.endTag = endTag;
    if (parts > 1 || begun) {
      endPart = (nextPart + endPart) >>> 1;
      other.nextPart = endPart;
    } else {
      endTag = (firstTag + endTag) >>> 1;
      other.firstTag = endTag;
    }
    return other;
  }
}
