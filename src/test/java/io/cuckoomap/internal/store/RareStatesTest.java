package io.cuckoomap.internal.store;

import static io.cuckoomap.internal.store.WritingStore.ANY;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.internal.table.Hashing;
import io.cuckoomap.internal.table.Resize;
import io.cuckoomap.internal.table.Table;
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
  void shrinkIsCalledOffIfWritersHaveRefilledTheTable() throws InterruptedException {
    var store = new LongLongStore(10_000, 1, Sizing.DEFAULT);
    Thread trimmer = new Thread(store::trim);
    Table<Long, Long> root = store.table();
    synchronized (root) {
      trimmer.start();
      while (trimmer.getState() != Thread.State.BLOCKED) {
        Thread.sleep(1);
      }
      fill(store);
    }
    trimmer.join();
    assertTrue(store.statistics().capacity >= 5000);
  }

  @Test
  void shrinkThatNoLongerFitsLosesNothing() {
    var store = new LongLongStore(10_000, 1, Sizing.DEFAULT);
    fill(store);
    Table<Long, Long> root = store.table();
    root.resize = new Resize<>(root, store.allocate(Sizing.DEFAULT.shape(6)), store.seed);
    store.trim();
    assertEquals(512, store.statistics().capacity);
    for (long key = 0; key < 5000; key++) {
      assertEquals(key, store.getOrDefault(key, -1));
    }
  }

  private static void fill(LongLongStore store) {
    for (long key = 0; key < 5000; key++) {
      store.put(key, key);
    }
  }

  private static List<Integer> keyWithTag(ObjectStore<?, ?> store, int tag, int from) {
    int element = from;
    while (Hashing.tag(store.hashOf(List.of(element))) != tag) {
      element++;
    }
    return new ArrayList<>(List.of(element));
  }
}
