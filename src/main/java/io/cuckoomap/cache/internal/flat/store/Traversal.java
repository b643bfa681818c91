package io.cuckoomap.cache.internal.flat.store;

import static io.cuckoomap.cache.internal.flat.store.KeyBatch.RANKS;
import static java.util.Objects.requireNonNull;

import io.cuckoomap.cache.internal.flat.table.Buckets;
import io.cuckoomap.cache.internal.flat.table.Hashing;
import io.cuckoomap.cache.internal.flat.table.Occupant;
import io.cuckoomap.cache.internal.flat.table.Stripe;
import io.cuckoomap.cache.internal.flat.table.Table;
import io.cuckoomap.internal.collision.Group;
import io.cuckoomap.internal.segment.Tags;
import io.cuckoomap.internal.store.Cursor;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * Walks the stripes of a {@link Partition}. It copies a {@link KeyBatch} at a time, with no
 * displacement half done, and holds nothing between calls.
 *
 * <p>Each entry is looked at again when its turn comes, unless it is in a large group, so a loop
 * sees what it has itself removed or replaced. No user code runs: keys are recognized by identity.
 */
@SuppressWarnings("NullAway.Init") // A cursor has no entry, batch or table before it advances.
final class Traversal<K, V> implements Cursor<K, V>, Partition.Visitor<K, V> {
  /** About so many keys of a large stripe come first, for callers that want only one. */
  private static final int FIRST_KEYS = 8;

  /** A stripe of up to so many slots is copied whole in less time than a few keys are selected. */
  private static final int SMALL_STRIPE = 256;

  /** Finding a key by identity takes linear time, so a larger group is yielded as it was copied. */
  private static final int MAX_REFRESHED_GROUP = 64;

  private final Store<K, V> store;

  /** Null if the map had no table. */
  private final @Nullable Partition<K, V> partition;

  // The keys that this cursor answers for: those of its parts whose ranks lie in its range.
  private int nextPart;
  private int endPart;
  private int firstRank;
  private int endRank = RANKS;

  // The stripe that it is in, and the rank at which its next batch begins.
  private Table<K, V> table;
  private int stripe;
  private int nextRank = RANKS;

  // The batch that it is in. The fields that each step needs are copied here.
  private KeyBatch batch;
  private @Nullable Object[] pairs;
  private long[] versions;

  /** While the stripe has this version, no key has left its slot since the copy. */
  private long version;

  private int firstSlot;

  /** The word of the batch's members that it is in, and the members that are left in that. */
  private int word;

  private long remaining;

  /** The pair that holds the current entry. */
  private int index;

  // The group that it is in, if any.
  private @Nullable Group<K, V> group;
  private int nextMember;

  /**
   * What {@link #remaining} will be after the group. Until then that is 0, to stop the short cut.
   */
  private long remainingAfterGroup;

  Traversal(Store<K, V> store, @Nullable Partition<K, V> partition) {
    this.store = store;
    this.partition = partition;
    endPart = partition == null ? 0 : partition.parts();
  }

  @Override
  public boolean advance() {
    return (remaining != 0 && takeIfUnchanged()) || OutOfLine.advance(this);
  }

  /** Goes to the next pair if that is a plain entry whose slot still holds what was copied. */
  private boolean takeIfUnchanged() {
    long members = remaining;
    int pair = word * Long.SIZE + Long.numberOfTrailingZeros(members);
    // Null for a group, and in a batch that has no values.
    Object copied = pairs[2 * pair + 1];
    V value = copied == null ? null : table.valueAt(firstSlot + pair);
    if (value == null || value != copied || Buckets.version(versions, stripe) != version) {
      return false;
    }
    index = pair;
    remaining = members & (members - 1);
    return true;
  }

  /** Goes to the next pair, and returns whether that has yielded an entry. */
  @SuppressWarnings("unchecked") // A table holds only its own groups.
  private boolean takeChangedKey() {
    index = word * Long.SIZE + Long.numberOfTrailingZeros(remaining);
    if (pairs[2 * index] instanceof Group<?, ?> members) {
      group = (Group<K, V>) members;
      nextMember = 0;
      remainingAfterGroup = remaining & (remaining - 1);
      remaining = 0;
      return false;
    }
    boolean present = refreshCurrent(lookAt(store.hashOfStored(key(), code())));
    // Only now, so that an error above does not skip the key.
    remaining &= remaining - 1;
    return present;
  }

  boolean advanceSlowly() {
    while (true) {
      if (group != null) {
        if (nextMember == group.size) {
          group = null;
          remaining = remainingAfterGroup;
        } else {
          boolean present = takeMember(group, nextMember);
          nextMember++;
          if (present) {
            return true;
          }
        }
      } else if (remaining != 0) {
        if (takeIfUnchanged() || takeChangedKey()) {
          return true;
        }
      } else if (batch != null && word + 1 < batch.members().length) {
        remaining = batch.members()[++word];
      } else if (!copyNextBatch()) {
        return false;
      }
    }
  }

  /** Puts a member of a group in the group's pair, and returns whether it is still in the map. */
  private boolean takeMember(Group<K, V> copied, int member) {
    pairs[2 * index] = copied.keyAt(member);
    setValue(copied.valueAt(member));
    Occupant<V> now = lookAt(copied.code);
    return now.key() == copied
        || (now.key() instanceof Group<?, ?> changed && changed.size > MAX_REFRESHED_GROUP)
        || refreshCurrent(now);
  }

  private void setValue(V value) {
    pairs[2 * index + 1] = value;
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
      for (int member = 0; member < members.size; member++) {
        if (members.keyAt(member) == key()) {
          setValue((V) members.valueAt(member));
          return true;
        }
      }
    } else if (now.key() == key()) {
      setValue(requireNonNull(now.value()));
      return true;
    }
    return false;
  }

  /** Returns false at the end. If memory runs out, a later call tries the same batch again. */
  private boolean copyNextBatch() {
    if (partition == null || (nextRank >= endRank && !enterNextStripe(partition))) {
      return false;
    }
    if (!takesBlocks() || !tryCopyUnlocked()) {
      partition.visit(table, stripe, this);
    }
    return true;
  }

  private boolean takesBlocks() {
    return batch != null || table.stripeSlots() <= SMALL_STRIPE;
  }

  /** Copies a block without the lock, so that threads which only iterate write nothing. */
  private boolean tryCopyUnlocked() {
    Stripe<K, V> source = table.stripe(stripe);
    long before = table.version(stripe);
    if (!source.isAtRest()) {
      return false;
    }
    KeyBatch copy =
        source.demand() == 0 ? null : KeyBatch.ofBlock(table, stripe, nextRank, endRank);
    // Acquire: keeps the copy's plain loads ahead of the validation.
    VarHandle.acquireFence();
    // The lock first: a displacement shows its entry twice before it bumps the version.
    if (!source.isAtRest() || table.version(stripe) != before) {
      return false;
    }
    enter(copy, endRank, before);
    return true;
  }

  /** Copies the stripe's next batch under its lock. */
  @Override
  public void visit(Table<K, V> same, int locked) {
    int demand = table.stripe(stripe).demand();
    int end = endRank;
    KeyBatch copy;
    if (demand == 0) {
      copy = null;
    } else if (takesBlocks() && table.stripe(stripe).stash() == null) {
      copy = KeyBatch.ofBlock(table, stripe, nextRank, end);
    } else {
      if (!takesBlocks()) {
        // A loop that removes the first key again and again empties the low ranks.
        int first = KeyBatch.lowestRank(table, stripe, nextRank, end);
        end = Math.min(first + Math.max(1, RANKS * FIRST_KEYS / demand), end);
      }
      copy = KeyBatch.ofSelection(table, stripe, nextRank, end);
    }
    enter(copy, end, table.version(stripe));
  }

  /** Begins a batch that ends at a rank. An empty stripe has none, and so allocates nothing. */
  private void enter(@Nullable KeyBatch copy, int end, long copiedVersion) {
    if (copy != null) {
      int first = table.startOf(stripe) * Tags.LANES;
      pairs = copy.pairs();
      firstSlot = first;
      versions = table.versions;
      version = copiedVersion & ~Buckets.MOVED;
      batch = copy;
      word = -1;
    }
    nextRank = end;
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
    nextRank = firstRank;
    return true;
  }

  @Override
  @SuppressWarnings({"unchecked", "NullAway"}) // The current pair holds an entry.
  public K key() {
    return (K) pairs[2 * index];
  }

  @Override
  @SuppressWarnings({"unchecked", "NullAway"}) // The current pair holds an entry.
  public V value() {
    return (V) pairs[2 * index + 1];
  }

  @Override
  public int code() {
    if (group != null) {
      return Hashing.keptCode(group.code);
    }
    int[] codes = batch.codes();
    return codes == null ? 0 : codes[index];
  }

  @Override
  public @Nullable Cursor<K, V> trySplit() {
    boolean begun = table != null;
    int parts = endPart - nextPart;
    if (parts == 0 || (parts == 1 && !begun && endRank - firstRank == 1)) {
      return null;
    }
    Traversal<K, V> other = new Traversal<>(store, partition);
    other.nextPart = nextPart;
    other.endPart = endPart;
    other.firstRank = firstRank;
    other.endRank = endRank;
    if (parts > 1 || begun) {
      endPart = (nextPart + endPart) >>> 1;
      other.nextPart = endPart;
    } else {
      endRank = (firstRank + endRank) >>> 1;
      other.firstRank = endRank;
    }
    return other;
  }
}
