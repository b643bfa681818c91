package io.cuckoomap.table;

import static io.cuckoomap.table.Table.NO_SLOT;

import io.cuckoomap.internal.store.Cursor;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Walks the parts of a {@link Cover}. It copies one part at a time under its locks, so it sees no
 * displacement half done, and holds nothing between calls.
 *
 * <p>A copy ages while the caller works through it. So each entry is looked at again when its turn
 * comes, and a loop that removes or replaces entries ahead of itself sees that, unless the stripe
 * has moved or the entry is in a group.
 */
final class Traversal<K, V> implements Cursor<K, V> {
  /** The place of an entry in a group. No real place is 0, because no tag is. */
  private static final long GROUPED = 0;

  private final Cover<K, V> cover;
  private int nextPart;
  private int endPart;

  /** The table that the copy was made of. */
  private Table<K, V> table;

  /** The copied keys and values, alternating. */
  private Object[] pairs = {};

  /** For each copied entry, a hash that leads to its buckets and needs no user code. */
  private long[] places = {};

  private int copied;

  /** The range of the copy that this cursor has yet to yield. */
  private int next;

  private int end;

  Traversal(Cover<K, V> cover) {
    this(cover, 0, cover.parts());
  }

  private Traversal(Cover<K, V> cover, int nextPart, int endPart) {
    this.cover = cover;
    this.table = cover.root();
    this.nextPart = nextPart;
    this.endPart = endPart;
  }

  @Override
  public boolean advance() {
    while (next < end || refill()) {
      next++;
      if (refreshCurrent()) {
        return true;
      }
    }
    return false;
  }

  @Override
  @SuppressWarnings("unchecked") // Even indexes hold keys.
  public K key() {
    return (K) pairs[2 * next - 2];
  }

  @Override
  @SuppressWarnings("unchecked") // Odd indexes hold values.
  public V value() {
    return (V) pairs[2 * next - 1];
  }

  @Override
  public int code() {
    return 0;
  }

  @Override
  public @Nullable Cursor<K, V> trySplit() {
    int partsToKeep = next == end ? 1 : 0;
    if (endPart - nextPart > partsToKeep) {
      int middle = (nextPart + endPart) >>> 1;
      Traversal<K, V> other = new Traversal<>(cover, middle, endPart);
      endPart = middle;
      return other;
    }
    if ((next == end && !refill()) || end - next == 1) {
      return null;
    }
    // Neither half has a part left to copy, so they can share the arrays.
    Traversal<K, V> other = new Traversal<>(cover, 0, 0);
    other.table = table;
    other.pairs = pairs;
    other.places = places;
    other.next = (next + end) >>> 1;
    other.end = end;
    end = other.next;
    return other;
  }

  /**
   * Brings the current value up to date, or returns false if the key has gone. One attempt is
   * enough: in any doubt, the copy is still a lawful answer.
   */
  private boolean refreshCurrent() {
    long place = places[next - 1];
    if (place == GROUPED) {
      return true;
    }
    int stripe = table.stripeIndex(place);
    long version = table.version(stripe);
    for (int slot = table.firstCandidate(place);
        slot != NO_SLOT;
        slot = table.nextCandidate(place, slot)) {
      V value = table.valueAt(slot);
      Object stored = table.keyAt(slot);
      if (table.isSameKey(key(), stored)) {
        if (value != null && table.validate(stripe, version)) {
          pairs[2 * next - 1] = value;
        }
        return true;
      }
      if (stored instanceof Group<?, ?>) {
        return true;
      }
    }
    return !table.validate(stripe, version);
  }

  /** Copies the next part that has entries. If memory runs out, a later call starts it afresh. */
  private boolean refill() {
    while (next == end && nextPart < endPart) {
      copied = 0;
      // A fresh array is young, and the collector's barriers let stores to it pass.
      pairs = new Object[0];
      cover.visit(nextPart, this::copy);
      nextPart++;
      next = 0;
      end = copied;
    }
    return next < end;
  }

  private void copy(Table<K, V> owner, int index) {
    table = owner;
    Stripe<K, V> stripe = owner.stripe(index);
    int room = copied + stripe.demand() + stripe.keysInGroups;
    if (2 * room > pairs.length) {
      pairs = Arrays.copyOf(pairs, 2 * Math.max(room, 2 * copied));
    }
    if (room > places.length) {
      places = Arrays.copyOf(places, pairs.length / 2);
    }
    owner.forEach(
        index,
        slot -> add(owner.plainKeyAt(slot), owner.plainValueAt(slot), owner.forceInto(slot, 0)),
        (key, value) -> add(key, value, GROUPED));
  }

  private void add(K key, V value, long place) {
    pairs[2 * copied] = key;
    pairs[2 * copied + 1] = value;
    places[copied++] = place;
  }
}
