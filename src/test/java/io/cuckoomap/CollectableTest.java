package io.cuckoomap;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.Threads.FailsOnHang;
import io.cuckoomap.Variant.EverySizing;
import io.cuckoomap.internal.store.LongObjectStore;
import io.cuckoomap.internal.store.Sizing;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;

/** A map keeps no key or value alive once it is removed and any resize has ended. */
@FailsOnHang
class CollectableTest {
  private static final int SIZE = 3000;

  private final List<WeakReference<Object>> garbage = new ArrayList<>();

  @EverySizing
  void removedAndReplacedObjectsAreCollectable(Sizing sizing) {
    CuckooHashMap<Key, Object> map = Variant.objectMap(sizing);
    LongCuckooMap<Object> longs = new LongCuckooMap<>(new LongObjectStore<>(0, 1, sizing));
    fillAndDiscard(map, Key::mixed, true);
    fillAndDiscard(longs.asMap(), id -> (long) id, false);
    assertCollected(map, longs);
  }

  /** Removes too few for the table to shrink, so that the same arrays stay in use. */
  private <K> void fillAndDiscard(Map<K, Object> map, IntFunction<K> keys, boolean watchKeys) {
    for (int id = 0; id < SIZE; id++) {
      K key = keys.apply(id);
      map.put(watchKeys && id % 9 < 3 ? watch(key) : key, id % 9 < 5 ? watch(new Object()) : id);
    }
    for (int id = 0; id < SIZE; id++) {
      K key = watchKeys ? watch(keys.apply(id)) : keys.apply(id);
      switch (id % 9) {
        case 0 -> map.remove(key);
        case 1 -> map.remove(key, map.get(key));
        case 2 -> map.compute(key, (k, value) -> null);
        case 3 -> map.put(key, id);
        case 4 -> map.merge(key, id, (old, given) -> given);
        default -> assertEquals(id, map.get(key));
      }
    }
  }

  @EverySizing
  void objectsRemovedDuringAResizeAreCollectableOnceItEnds(Sizing sizing) {
    CuckooHashMap<Object, Object> map = Variant.objectMap(sizing);
    map.put(watch(Key.mixed(0)), watch(new Object()));
    int next = 0;
    while (map.stats().capacity() < 4096) {
      map.put(next++, true);
    }
    long resizes = map.stats().resizes();
    map.remove(Key.mixed(0));
    while (map.stats().resizes() == resizes) {
      map.put(next++, true);
    }
    assertCollected(map);
  }

  @Test
  void clearedObjectsAreCollectableThoughTheTableStays() {
    CuckooHashMap<Object, Object> map = new CuckooHashMap<>(SIZE);
    LongCuckooMap<Object> longs = new LongCuckooMap<>(SIZE);
    for (int id = 0; id < SIZE; id++) {
      map.put(watch(Key.mixed(id)), watch(new Object()));
      longs.put(id, watch(new Object()));
    }
    map.clear();
    longs.clear();
    assertCollected(map, longs);
  }

  @Test
  void keyOfAComputationThatAddedNothingIsCollectable() {
    CuckooHashMap<Object, Integer> map = new CuckooHashMap<>();
    map.computeIfAbsent(watch(new Object()), key -> null);
    assertThrows(
        NumberFormatException.class,
        () -> map.computeIfAbsent(watch(new Object()), key -> Integer.valueOf("none")));
    assertCollected(map);
  }

  @Test
  void idleIteratorKeepsNoLaterTableAlive() {
    CuckooHashMap<Object, Object> map = new CuckooHashMap<>(Map.of(-1, -1));
    Iterator<Object> idle = map.keySet().iterator();
    for (int id = 0; id < SIZE; id++) {
      map.put(id, id < 100 ? id : watch(new Object()));
    }
    map.clear();
    assertCollected(map, idle);
  }

  private <T> T watch(T object) {
    garbage.add(new WeakReference<>(object));
    return object;
  }

  private void assertCollected(Object... survivors) {
    assertTrue(garbage.size() > 1);
    try {
      for (int i = 0; i < 5 && !garbage.isEmpty(); i++) {
        System.gc();
        garbage.removeIf(reference -> reference.refersTo(null));
      }
    } finally {
      Reference.reachabilityFence(survivors);
    }
    assertEquals(0, garbage.size(), "objects still reachable");
  }
}
