package io.cuckoomap.internal.store;

import static io.cuckoomap.internal.store.Store.ANY;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.internal.segment.Hashing;
import io.cuckoomap.internal.segment.Segment;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** States that take knowledge of the table to arrange. */
@Timeout(60)
class RareStatesTest {
  @Test
  void keyThatHasChangedIsNoTwinUnderANeighbouringTag() {
    var store = new ObjectStore<List<Integer>, String>(0, 1, Sizing.DEFAULT);
    List<Integer> first = keyWithTag(store, 100, 0);
    List<Integer> changed = keyWithTag(store, 101, 0);
    List<Integer> victim = keyWithTag(store, 100, first.get(0) + 1);
    store.update(first, ANY, "first");
    store.update(changed, ANY, "changed");
    // Another list with the victim's hash code: 31 * (31 + 0) + x equals 31 + victim.
    changed.set(0, 0);
    changed.add(victim.get(0) - 930);
    assertEquals(victim.hashCode(), changed.hashCode());

    store.update(victim, ANY, "victim");
    store.update(first, ANY, null);
    assertEquals("victim", store.get(victim));
  }

  @Test
  void shrinkThatNoLongerFitsLosesNothing() {
    var store = new LongLongStore(0, 1, Sizing.DEFAULT);
    fill(store, 1000);
    assertTrue(Replacement.run(store, 0, store.segmentAt(0), null, 0, 8, null));
    assertHolds(store, 1000);
  }

  @Test
  void mergeOfSiblingsThatWritersHaveRefilledLosesNothing() {
    var store = new LongLongStore(0, 1, Sizing.DEFAULT);
    int size = 0;
    while (Shape.places(store) == 0) {
      store.put(size, size);
      size++;
    }
    size += size / 2;
    fill(store, size);
    assertEquals(2, Shape.places(store));
    assertTrue(Replacement.run(store, 0, store.segmentAt(0), store.segmentAt(1), 0, 8, null));
    assertEquals(0, Shape.places(store));
    assertHolds(store, size);
  }

  @Test
  void replacementIsCalledOffIfAnotherHasComeFirst() {
    var store = new LongLongStore(0, 1, Sizing.DEFAULT);
    fill(store, 10);
    Segment stale = store.segmentAt(0);
    fill(store, 1000);
    assertFalse(Replacement.run(store, 0, stale, null, 0, 64, null));
    assertHolds(store, 1000);
  }

  private static void fill(LongLongStore store, int size) {
    for (long key = 0; key < size; key++) {
      store.put(key, key);
    }
  }

  private static void assertHolds(LongLongStore store, int size) {
    assertEquals(size, store.size());
    for (long key = 0; key < size; key++) {
      assertEquals(key, store.getOrDefault(key, -1));
    }
  }

  private static List<Integer> keyWithTag(ObjectStore<?, ?> store, int tag, int from) {
    int element = from;
    while (Hashing.tag(store.hash(List.of(element).hashCode())) != tag) {
      element++;
    }
    return new ArrayList<>(List.of(element));
  }
}
