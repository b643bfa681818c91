package io.cuckoomap.cache.internal.table;

import static io.cuckoomap.cache.internal.flat.table.Buckets.NO_SLOT;

import io.cuckoomap.cache.internal.flat.sync.KeyHold;
import io.cuckoomap.cache.internal.flat.table.Occupant;
import io.cuckoomap.cache.internal.flat.table.Stripe;
import io.cuckoomap.cache.internal.flat.table.Table;
import io.cuckoomap.internal.collision.Group;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Removes a {@link Candidate} for eviction or expiry. Unlike a user's write, it never waits for a
 * compute function, need not wait for the lock, and can test the bound while it holds that. It
 * finds the entry by its hash and by identity, so a key that has changed or gone bad is removed
 * too.
 */
final class Remover<K> {
  /** In place of a maximum, for a removal that is due whatever the cache weighs. */
  static final long UNCONDITIONAL = -1;

  /** A larger group is searched by its keys' own order, if the entry is not where it was seen. */
  private static final int SMALL_GROUP = 32;

  private final CacheStore<K> store;

  Remover(CacheStore<K> store) {
    this.store = store;
  }

  Removal remove(Candidate<K> entry, boolean waits, long maximum, long slack) {
    List<KeyHold> unrelated = List.of();
    while (true) {
      Table<K, Object> table =
          waits ? store.tableToWrite(entry.hash()) : store.tableToRead(entry.hash());
      Removal removal = attempt(table, entry, waits, maximum, slack, unrelated);
      if (removal == Removal.KEY_BUSY) {
        List<KeyHold> rivals = holds(table, entry.hash(), waits);
        if (rivals == null) {
          return Removal.LOCK_BUSY;
        }
        if (rivals.stream().anyMatch(rival -> mayBeKey(rival.key, entry.key()))) {
          return removal;
        }
        unrelated = rivals;
      } else if (removal != null) {
        if (removal == Removal.DONE && waits) {
          store.removed(table, entry.hash());
        }
        return removal;
      }
    }
  }

  /**
   * The short cut for {@linkplain VictimSearch#isUniform uniform} victims. It takes their lock and
   * changes the total once for all, and passes over any that is not where it was seen.
   *
   * @return those that it has evicted, without taking the total below the floor
   */
  List<Candidate<K>> evictTogether(List<Candidate<K>> victims, long floor) {
    long hash = victims.get(0).hash();
    BoundedTable<K> table = (BoundedTable<K>) store.tableToWrite(hash);
    List<Candidate<K>> present = new ArrayList<>(victims.size());
    int index = table.stripeIndex(hash);
    Stripe<K, Object> stripe = table.stripe(index);
    int count = 0;
    stripe.lock();
    try {
      if (store.isLiveStripe(table, index)) {
        for (Candidate<K> victim : victims) {
          int slot = victim.index();
          if (slot < table.slotCount()
              && table.stripeOfSlot(slot) == index
              && table.keyAt(slot) == victim.key()
              && table.valueAt(slot) == victim.stored()
              && !stripe.isHeld(victim.hash())
              && !hasSlot(present, slot)) {
            present.add(victim);
          }
        }
        count = store.accounts.tryEvictSome(present.size(), floor);
      }
      for (int i = 0; i < count; i++) {
        table.policy.remember(present.get(i).hash(), table.marks[present.get(i).index()]);
      }
      // Close together, so that readers take the line of the stripe's version away only once.
      for (int i = 0; i < count; i++) {
        table.remove(stripe, present.get(i).index());
      }
    } finally {
      stripe.locked = false;
    }
    store.removed(table, hash);
    return present.subList(0, count);
  }

  /** A sample yields a slot twice if a hit or a tick raises its worth meanwhile. */
  private boolean hasSlot(List<Candidate<K>> victims, int slot) {
    for (int i = 0; i < victims.size(); i++) {
      if (victims.get(i).index() == slot) {
        return true;
      }
    }
    return false;
  }

  /** Returns null if the table has changed, so that the attempt must be repeated. */
  @SuppressWarnings("unchecked") // A table holds only its own groups.
  private @Nullable Removal attempt(
      Table<K, Object> table,
      Candidate<K> entry,
      boolean waits,
      long maximum,
      long slack,
      List<KeyHold> unrelated) {
    long hash = entry.hash();
    Object occupant = Occupant.readKey(table, hash, store.seed);
    Group<K, Object> group = occupant instanceof Group<?, ?> ? (Group<K, Object>) occupant : null;
    int index = group == null ? 0 : indexOf(entry, group);
    boolean isThere = group == null ? isSameKey(entry.key(), occupant) : index >= 0;
    Group<K, Object> rest = group == null || !isThere ? null : group.edit(index, null);
    Stripe<K, Object> stripe = table.stripeFor(hash);
    if (!lock(stripe, waits)) {
      return Removal.LOCK_BUSY;
    }
    try {
      if (!store.isLiveStripe(table, table.stripeIndex(hash))) {
        return null;
      }
      int slot = table.slotOf(hash, store.seed);
      if (table.occupantAt(slot, hash) != occupant) {
        return null;
      }
      if (!isThere || (group == null && table.valueAt(slot) != entry.stored())) {
        return Removal.OUTDATED;
      }
      if (stripe.isHeld(hash) && !unrelated.containsAll(stripe.holds(hash))) {
        return Removal.KEY_BUSY;
      }
      if (maximum == UNCONDITIONAL) {
        store.accounts.replace(entry.stored(), null);
      } else if (!store.accounts.tryEvict(entry.stored(), maximum, slack)) {
        return Removal.NOT_NEEDED;
      }
      if (table instanceof BoundedTable<K> bounded) {
        remember(bounded, slot, hash, group == null ? null : group.keyAt(index));
      }
      if (group == null) {
        table.remove(stripe, slot);
      } else {
        table.regroup(slot, hash, rest, -1);
      }
      return Removal.DONE;
    } finally {
      stripe.locked = false;
    }
  }

  /** The policy goes on remembering a key that had a slot of its own. */
  private void remember(BoundedTable<K> table, int slot, long hash, @Nullable K member) {
    if (member != null) {
      table.policy.removeMember(BoundedTable.memberHash(hash, member));
    } else if (slot != NO_SLOT) {
      table.policy.remember(hash, table.marks[slot]);
    }
  }

  /** Returns where the group has the entry, or a negative number. */
  private int indexOf(Candidate<K> entry, Group<K, Object> group) {
    if (entry.index() < group.size && isAt(entry, group, entry.index())) {
      return entry.index();
    }
    for (int index = 0; group.size <= SMALL_GROUP && index < group.size; index++) {
      if (isAt(entry, group, index)) {
        return index;
      }
    }
    try {
      int index = group.search(entry.key());
      return index >= 0 && group.valueAt(index) == entry.stored() ? index : -1;
    } catch (RuntimeException e) {
      // A stored key that has gone bad is not this caller's problem. A later sample knows its
      // place.
      return -1;
    }
  }

  @SuppressWarnings("ReferenceEquality") // Identity needs no user code.
  private boolean isAt(Candidate<K> entry, Group<K, Object> group, int index) {
    return group.keyAt(index) == entry.key() && group.valueAt(index) == entry.stored();
  }

  private static boolean isSameKey(Object key, @Nullable Object stored) {
    try {
      return Occupant.isKey(key, stored);
    } catch (RuntimeException e) {
      // As in indexOf().
      return false;
    }
  }

  private static boolean mayBeKey(Object held, Object stored) {
    try {
      return Occupant.isKey(held, stored);
    } catch (RuntimeException e) {
      // The function's end makes up for this removal.
      return true;
    }
  }

  private static boolean lock(Stripe<?, ?> stripe, boolean waits) {
    if (waits) {
      stripe.lock();
      return true;
    }
    return stripe.tryLock();
  }

  /** Returns null if the stripe is locked and the caller may not wait. */
  private @Nullable List<KeyHold> holds(Table<K, Object> table, long hash, boolean waits) {
    Stripe<K, Object> stripe = table.stripeFor(hash);
    if (!lock(stripe, waits)) {
      return null;
    }
    try {
      return stripe.holds(hash);
    } finally {
      stripe.locked = false;
    }
  }
}
