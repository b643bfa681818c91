package io.cuckoomap.internal.table;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import io.cuckoomap.internal.collision.Group;
import io.cuckoomap.internal.collision.Stash;
import io.cuckoomap.internal.store.Roots;
import io.cuckoomap.internal.store.Store;
import io.cuckoomap.internal.sync.Reservation;
import io.cuckoomap.verify.Subject.Facts;
import io.cuckoomap.verify.Subject.Place;
import java.lang.reflect.Field;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.ObjIntConsumer;

/** Looks inside a store: where keys belong, which paths it has taken, and whether it is sound. */
public final class Structure<K, V> {
  private final Store<K, V> store;
  private Table<K, V> ruler;
  private boolean afterOverflow;

  public Structure(Store<K, V> store) {
    this.store = store;
  }

  /** Returns the key's place in a table of four stripes. The stripe size must not vary. */
  public Place placeOf(K key, int offsetBits) {
    if (ruler == null) {
      ruler = new ObjectTable<>(new Shape(2, 2 + offsetBits));
    }
    long hash = store.hashOf(key);
    int tag = Hashing.tag(hash);
    int stripe = ruler.stripeIndex(hash);
    int first = ruler.firstBucket(hash);
    int start = ruler.startOf(stripe);
    return new Place(stripe, first - start, ruler.otherBucket(first, tag) - start, tag);
  }

  public long version() {
    return store.table().version(0);
  }

  /** Gives the first stripe a history of contention. */
  public void heatUp() {
    try {
      field("heat").setShort(store.table().stripe(0), (short) 30_000);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Stripe has changed", e);
    }
  }

  private static Field field(String name) throws NoSuchFieldException {
    Field field = Stripe.class.getDeclaredField(name);
    field.setAccessible(true);
    return field;
  }

  private static int pinsOf(Stripe<?, ?> stripe) {
    try {
      return field("pins").getInt(stripe);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Stripe has changed", e);
    }
  }

  /** Gathers facts without a lock, so beside writers they are only roughly of one moment. */
  public Facts facts() {
    Table<K, V> root = Roots.of(store);
    if (root == null) {
      return new Facts(0, 0, 0, 0, 0, 0, 0, 0);
    }
    Resize<K, V> resize = root.resize;
    int torn = 0;
    int moved = 0;
    int longestPath = 0;
    int grouped = 0;
    int stashed = 0;
    for (int index = 0; index < root.stripeCount(); index++) {
      Stripe<K, V> stripe = root.stripe(index);
      torn += stripe.torn ? 1 : 0;
      moved += root.isMoved(index) ? 1 : 0;
      longestPath = Math.max(longestPath, stripe.longestPath);
      stashed += stripe.demand() - stripe.usedSlots;
      grouped += keysInGroups(root, index);
    }
    int targetSlots = resize == null ? 0 : resize.target.slotCount();
    return new Facts(
        root.slotCount(), targetSlots, moved, longestPath, sameTag(root), grouped, stashed, torn);
  }

  /**
   * Does what {@link #validate} does, after a call of {@code size()}. It allows what an overflow
   * may leave for later writers: a unit half filled or half marked, a finished reservation or
   * claim, and a pin that is noted as abandoned.
   */
  public Map<K, V> validateAfterOverflow() {
    afterOverflow = true;
    try {
      return validate();
    } finally {
      afterOverflow = false;
    }
  }

  /**
   * Checks everything that must hold while no operation is running, and returns the entries. Keys
   * must have kept their hash codes.
   */
  public Map<K, V> validate() {
    Map<K, V> entries = new HashMap<>();
    Table<K, V> root = store.table();
    Resize<K, V> resize = root.resize;
    forEachStripe(
        root,
        (table, index) -> {
          boolean unitMoved = resize != null && root.isMoved(index % resize.units);
          if (!(unitMoved && afterOverflow && root.stripe(index).torn)) {
            assertEquals(unitMoved, root.isMoved(index), "a stripe moves with its unit");
          }
          if (!unitMoved) {
            collect(root, index, entries);
          }
        });
    if (resize != null) {
      assertSame(root, resize.source, "the source of the resize");
      assertNull(resize.target.resize, "a resize of a table that is not yet the root");
      forEachStripe(
          resize.target,
          (target, index) -> {
            assertFalse(target.isMoved(index), "a stripe moved before its table was the root");
            if (root.isMoved(index % resize.units)) {
              collect(target, index, entries);
            } else if (!afterOverflow) {
              assertEquals(0, target.stripe(index).demand(), "entries ahead of their unit");
            }
          });
    }
    assertEquals(entries.size(), store.size(), "the size");
    return entries;
  }

  private void forEachStripe(Table<K, V> table, ObjIntConsumer<Table<K, V>> check) {
    for (int index = 0; index < table.stripeCount(); index++) {
      Stripe<K, V> stripe = table.stripe(index);
      assertFalse(stripe.locked, "a lock is left");
      if (afterOverflow) {
        assertEquals(stripe.abandonedPins, stripe.isPinned() ? pinsOf(stripe) : 0, "a pin is left");
        stripe.reservations().forEach(open -> fail("a reservation is left"));
      } else {
        assertFalse(stripe.isPinned(), "a pin is left");
        // A stripe that has moved keeps those that it had then.
        assertFalse(!table.isMoved(index) && stripe.hasReservations(), "a reservation is left");
        assertFalse(stripe.torn, "a stripe is torn");
      }
      check.accept(table, index);
    }
  }

  private void collect(Table<K, V> table, int index, Map<K, V> entries) {
    Stripe<K, V> stripe = table.stripe(index);
    Set<Long> hashes = new HashSet<>();
    int used = 0;
    int before = entries.size();
    int firstSlot = table.startOf(index) * Tags.LANES;
    for (int slot = firstSlot; slot < firstSlot + table.stripeSlots(); slot++) {
      if (table.tagAt(slot) == 0) {
        checkFree(table, slot);
      } else {
        used++;
        collect(checkUsed(table, slot), hashes, entries);
      }
    }
    Stash<K, V> stash = stripe.stash;
    for (int i = 0; stash != null && i < stash.size(); i++) {
      Group<K, V> group = stash.get(i);
      assertEquals(index, table.stripeIndex(group.hash), "the stripe of a stashed key");
      assertSame(group, stash.find(group.hash), "the order of the stash");
      collect(group, hashes, entries);
    }
    assertEquals(stash != null, (table.version(index) & Table.STASHED) != 0, "the stash flag");
    assertEquals(used, stripe.usedSlots, "the count of used slots");
    assertEquals(entries.size() - before, stripe.entries, "the count of entries");
  }

  /** Adds a group's entries. */
  private void collect(Group<K, V> group, Set<Long> hashes, Map<K, V> entries) {
    assertTrue(hashes.add(group.hash), "one hash is in two places");
    int before = entries.size();
    group.forEach(
        (key, value) -> {
          assertEquals(group.hash, store.hashOf(key), "the hash of a key in a group");
          assertNull(entries.put(key, value), "a key is there twice");
        });
    assertEquals(entries.size() - before, group.size, "the size of a group");
  }

  /** Returns what a used slot holds, as a group even if it is a plain entry. */
  private Group<K, V> checkUsed(Table<K, V> table, int slot) {
    assertNotNull(table.keyAt(slot), "the key of a used slot");
    if (table instanceof ObjectTable<K, V> objects
        && objects.keyCellAt(slot) instanceof Reservation claim) {
      assertTrue(afterOverflow && claim.isFinished(), "a claim is left");
    }
    Group<K, V> group = table.groupAt(slot);
    if (group == null) {
      assertFalse(table.keyAt(slot) instanceof Group, "a group has a value beside it");
      assertNotNull(table.valueAt(slot), "the value of a used slot");
      K key = table.plainKeyAt(slot);
      group = Group.of(store.hashOf(key), key, table.plainValueAt(slot));
    } else {
      assertTrue(group.size > 1, "a group of one is in a slot");
    }
    assertEquals(group.hash, table.hashAt(slot, store.seed), "the kept hash code");
    int tag = Hashing.tag(group.hash);
    int first = table.firstBucket(group.hash);
    int bucket = Tags.bucketOf(slot);
    assertEquals(tag, table.tagAt(slot), "the tag");
    assertTrue(
        bucket == first || bucket == table.otherBucket(first, tag), "a key is in neither bucket");
    return group;
  }

  private static int keysInGroups(Table<?, ?> table, int index) {
    int keys = 0;
    int firstSlot = table.startOf(index) * Tags.LANES;
    for (int slot = firstSlot; slot < firstSlot + table.stripeSlots(); slot++) {
      keys += table.keyAt(slot) instanceof Group<?, ?> group ? group.size : 0;
    }
    Stash<?, ?> stash = table.stripe(index).stash;
    for (int i = 0; stash != null && i < stash.size(); i++) {
      keys += stash.get(i).size > 1 ? stash.get(i).size : 0;
    }
    return keys;
  }

  private static void checkFree(Table<?, ?> table, int slot) {
    if (table instanceof ObjectTable) {
      assertNull(table.keyAt(slot), "a free slot keeps a key alive");
    }
    if (!(table instanceof LongLongTable)) {
      assertNull(table.valueAt(slot), "a free slot keeps a value alive");
    }
  }

  private static int sameTag(Table<?, ?> table) {
    int most = 0;
    for (int slot = 0; slot < table.slotCount(); slot++) {
      int tag = table.tagAt(slot);
      int same = 0;
      for (int other = Tags.bucketOf(slot) * Tags.LANES; tag != 0 && other <= slot; other++) {
        same += table.tagAt(other) == tag ? 1 : 0;
      }
      most = Math.max(most, same);
    }
    return most;
  }
}
