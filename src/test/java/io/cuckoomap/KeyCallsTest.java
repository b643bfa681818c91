package io.cuckoomap;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.Threads.FailsOnHang;
import io.cuckoomap.Variant.EverySizing;
import io.cuckoomap.internal.store.Sizing;
import io.cuckoomap.internal.store.Structure;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A map asks a key for its hash code once, and compares only keys whose codes are equal. */
@FailsOnHang
// What counts is the calls that a map makes, and not its answers.
@SuppressWarnings({"ReturnValueIgnored", "ModifiedButNotUsed"})
class KeyCallsTest {
  private static final List<BiConsumer<CuckooHashMap<Key, Integer>, Key>> OPERATIONS =
      List.of(
          Map::get,
          Map::containsKey,
          Map::remove,
          (map, key) -> map.getOrDefault(key, 0),
          (map, key) -> map.getAll(new Key[] {key}, new Integer[1]),
          (map, key) -> map.put(key, 1),
          (map, key) -> map.putIfAbsent(key, 1),
          (map, key) -> map.putAll(Collections.singletonMap(key, 1)),
          (map, key) -> map.replace(key, 2),
          (map, key) -> map.replace(key, 1, 2),
          (map, key) -> map.remove(key, 1),
          (map, key) -> map.compute(key, (k, old) -> old == null ? (Integer) 1 : null),
          (map, key) -> map.computeIfAbsent(key, k -> 1),
          (map, key) -> map.computeIfAbsent(key, k -> null),
          (map, key) -> map.computeIfPresent(key, (k, old) -> old == 1 ? (Integer) 2 : null),
          (map, key) -> map.merge(key, 1, Integer::sum),
          (map, key) -> map.keySet().contains(key),
          (map, key) -> map.keySet().containsAll(List.of(key)),
          (map, key) -> map.keySet().remove(key),
          (map, key) -> map.keySet().removeAll(List.of(key)),
          (map, key) -> map.keySet(1).add(key),
          (map, key) -> map.keySet(1).addAll(List.of(key)),
          (map, key) -> map.entrySet().contains(Map.entry(key, 1)),
          (map, key) -> map.entrySet().add(Map.entry(key, 1)),
          (map, key) -> map.entrySet().remove(Map.entry(key, 1)));

  /** What walks the map, and so is given no key. */
  private static final List<Consumer<CuckooHashMap<Key, Integer>>> WALKS =
      List.of(
          Map::clear,
          CuckooHashMap::trim,
          CuckooHashMap::stats,
          map -> map.containsValue(-1),
          map -> map.forEach((key, value) -> {}),
          map -> map.replaceAll((key, value) -> -value),
          map -> map.keySet().toArray(),
          map -> map.keySet().removeIf(key -> key.id % 50 > 0),
          map -> map.values().removeIf(value -> value % 50 > 0),
          map -> map.entrySet().removeIf(entry -> entry.getValue() % 50 > 0),
          map -> map.values().remove(77),
          map -> map.values().removeAll(Set.of(1, 2, 3, 4)),
          map -> map.values().retainAll(Set.of(1, 2, 3, 4)),
          map -> map.entrySet().forEach(entry -> entry.setValue(0)),
          map -> drain(map.keySet().iterator()),
          map -> drain(map.values().iterator()),
          map -> drain(map.entrySet().iterator()),
          map -> Collections.list(map.keys()),
          map -> Collections.list(map.elements()),
          map -> assertEquals(map.size(), map.entrySet().parallelStream().toList().size()),
          map -> map.forEach(1, (key, value) -> {}),
          map -> map.forEachEntry(1, entry -> {}),
          map -> map.searchKeys(1, key -> null),
          map -> map.reduceEntries(1, (first, second) -> first),
          map -> map.reduceToLong(1, (key, value) -> value, 0, Long::sum),
          // The walk must find its copied keys again, in a table that keeps changing.
          map -> map.forEach((key, value) -> map.merge(Key.mixed(~key.id), 1, (a, b) -> null)));

  private static void drain(Iterator<?> iterator) {
    while (iterator.hasNext()) {
      iterator.next();
      iterator.remove();
    }
  }

  /** The map fills and drains, with keys in slots, arrays and trees. */
  @EverySizing
  void everyOperationHashesItsOwnKeyOnceAndNoOther(Sizing sizing) {
    Key.Counter calls = new Key.Counter();
    CuckooHashMap<Key, Integer> map = Variant.objectMap(sizing);
    map.put(Key.mixed(0, calls), 1);
    Random random = new Random(1);
    for (int step = 0; step < 40_000; step++) {
      int index = random.nextInt(OPERATIONS.size());
      calls.reset();
      OPERATIONS.get(index).accept(map, Key.mixed(random.nextInt(2000), calls));
      assertEquals(1, calls.hashes, () -> "operation " + index);
      if (step % 10_000 == 9999) {
        map.values().removeIf(value -> random.nextInt(50) > 0);
      }
    }
    assertTrue(map.stats().resizes() > 10, map.stats().toString());
  }

  @Test
  void everyPutOfTwoHundredThousandHashesOnce() {
    Key.Counter calls = new Key.Counter();
    CuckooHashMap<Key, Integer> map = new CuckooHashMap<>();
    for (int id = 0; id < 200_000; id++) {
      map.put(new Key(id, id, calls), 0);
      assertEquals(id + 1, calls.hashes);
    }
    assertEquals(0, calls.comparisons);
  }

  @EverySizing
  void noWalkHashesAStoredKey(Sizing sizing) {
    for (int index = 0; index < WALKS.size(); index++) {
      AtomicBoolean hashed = new AtomicBoolean();
      Key.Listener listener = call -> hashed.compareAndSet(false, call == Key.Call.HASH_CODE);
      CuckooHashMap<Key, Integer> map = Variant.objectMap(sizing);
      IntStream.range(0, 1000).forEach(id -> map.put(Key.mixed(id, listener), id));
      hashed.set(false);
      WALKS.get(index).accept(map);
      assertFalse(hashed.get(), "walk " + index);
    }
  }

  /** As with entities after their session has closed. */
  @EverySizing
  void keysWhoseHashCodeLaterThrowsAreAllFoundByEqualKeys(Sizing sizing) {
    CuckooHashMap<Key, Integer> map = Variant.objectMap(sizing);
    for (int id = 0; id < 1000; id++) {
      Key key = Key.mixed(id);
      map.put(key, id);
      key.listener = call -> assertTrue(call != Key.Call.HASH_CODE, "a stored key was hashed");
    }
    IntStream.range(1000, 101_000).forEach(id -> map.put(new Key(id, id, Key.Listener.NONE), id));
    IntStream.range(0, 1000).forEach(id -> assertEquals(id, map.get(Key.mixed(id))));
    map.values().removeIf(id -> id >= 1000);
    map.trim();
    IntStream.range(0, 1000).forEach(id -> assertEquals(id, map.remove(Key.mixed(id))));
  }

  @Test
  void heldMonitorOfAStoredKeyBlocksNoOtherKey() {
    Map<Object, Integer> map = new CuckooHashMap<>();
    // Its hashCode and equals are synchronized.
    List<Integer> stored = Collections.synchronizedList(List.of(-1000));
    map.put(stored, 0);
    synchronized (stored) {
      Threads.run(
              () -> {
                IntStream.range(0, 50_000).forEach(id -> map.put(List.of(id), id));
                map.values().removeIf(id -> id > 0);
              })
          .join();
    }
    assertEquals(0, map.get(stored));
  }

  @EverySizing
  void noOperationComparesKeysWhoseHashCodesDiffer(Sizing sizing) {
    Key.Counter calls = new Key.Counter();
    CuckooHashMap<Key, Integer> map = Variant.objectMap(sizing);
    IntStream.range(0, 50_000).forEach(id -> map.put(new Key(id, id, calls), id));
    for (int id = 50_000; id < 150_000; id++) {
      assertNull(map.get(new Key(id, id, calls)));
      OPERATIONS.get(id % OPERATIONS.size()).accept(map, new Key(id, id, calls));
    }
    assertEquals(0, calls.comparisons);
  }

  /**
   * A table keeps codes only from its first key of a user's class on. That key comes here at every
   * size of a table of the JDK's keys, and so at every stage of its resizes too.
   */
  @EverySizing
  void firstKeyOfAnotherClassMayComeAtAnyTime(Sizing sizing) {
    for (int size = 0; size < 500; size += size < 130 ? 1 : 7) {
      CuckooHashMap<Object, Integer> map = Variant.objectMap(sizing);
      Map<Object, Integer> model = new HashMap<>();
      List<Strict> strict = new ArrayList<>();
      for (int id = 0; id < 2 * size + 20; id++) {
        // Every other one has the hash code of a key of the JDK's.
        int code = id % 2 == 0 ? jdkKey(id - size).hashCode() : ~id;
        Object key = id >= size && (id - size) % 9 == 0 ? new Strict(id, code) : jdkKey(id);
        model.put(key, id);
        assertNull(map.put(key, id));
        if (key instanceof Strict stored) {
          stored.isStored = true;
          strict.add(stored);
        }
      }
      map.values().removeIf(id -> id % 3 == 1);
      model.values().removeIf(id -> id % 3 == 1);
      map.trim();
      strict.forEach(key -> key.isStored = false);
      Subject.assertSameEntries(model, map);
      assertEquals(model, new Structure<>(map.store()).validate());
    }
  }

  @EverySizing
  void keysOfTheJdkAndOfUsersMayProbeEachOthersTables(Sizing sizing) {
    IntFunction<Object> jdk = KeyCallsTest::jdkKey;
    IntFunction<Object> own = id -> new Strict(id, id % 10 == 0 ? jdkKey(id).hashCode() : ~id);
    for (boolean storesOwn : new boolean[] {false, true}) {
      Map<Object, Integer> map = Variant.objectMap(sizing);
      IntStream.range(0, 5000).forEach(id -> map.put((storesOwn ? own : jdk).apply(id), id));
      map.keySet().stream()
          .filter(Strict.class::isInstance)
          .forEach(key -> ((Strict) key).isStored = true);
      for (int id = 0; id < 10_000; id++) {
        Object probe = (storesOwn ? jdk : own).apply(id);
        assertNull(map.get(probe));
        assertNull(map.remove(probe));
        assertNull(map.replace(probe, 0));
        assertNull(map.computeIfPresent(probe, (key, value) -> 0));
      }
      assertEquals(5000, map.size());
    }
  }

  /** A kept code of 0 also stands for none, so the key that has it takes other paths. */
  @EverySizing
  void keyWhoseKeptCodeIsZeroIsNotHashedAgainEither(Sizing sizing) {
    CuckooHashMap<Object, Integer> map = Variant.objectMap(sizing);
    Strict key = new Strict(0, (int) Variant.SEED);
    map.put(key, 1);
    key.isStored = true;
    IntStream.range(0, 30_000).forEach(id -> map.put(id, 0));
    map.replaceAll((each, value) -> 2 * value);
    assertEquals(2, map.get(new Strict(0, (int) Variant.SEED)));
    map.values().removeIf(value -> value == 0);
    map.trim();
    assertEquals(2, map.remove(new Strict(0, (int) Variant.SEED)));
    assertTrue(map.isEmpty());
  }

  /** No lock is held while they run, and no other key's method runs within them. */
  @EverySizing
  void methodsOfKeysMayWriteToAndIterateOverTheirOwnMap(Sizing sizing) {
    CuckooHashMap<Object, Integer> map = Variant.objectMap(sizing);
    int[] calls = {0};
    Key.Listener meddling =
        call -> {
          map.merge("note " + calls[0] % 500, 1, (old, given) -> null);
          if (calls[0]++ % 200 == 0) {
            assertEquals(map.size(), map.keySet().toArray().length);
            map.trim();
          }
        };
    for (int id = 0; id < 400; id++) {
      assertNull(map.put(Key.mixed(id, meddling), id));
    }
    for (int id = 0; id < 400; id++) {
      assertEquals(id, map.get(Key.mixed(id, meddling)));
      assertEquals(id + 1, map.merge(Key.mixed(id, meddling), 1, Integer::sum));
      assertEquals(id + 1, map.remove(Key.mixed(id, meddling)));
    }
    assertTrue(map.keySet().stream().allMatch(String.class::isInstance));
    new Structure<>(map.store()).validate();
  }

  private static Object jdkKey(int id) {
    return switch (id % 5) {
      case 0 -> "key " + id;
      case 1 -> (Object) (long) id;
      case 2 -> (Object) id;
      case 3 -> (Object) (double) id;
      default -> new UUID(0, id);
    };
  }

  /** Fails the test if it is hashed once stored, or compared with a key of another hash code. */
  @SuppressWarnings("InconsistentHashCode") // The flag has no part in the result.
  private static final class Strict {
    final int id;
    final int code;
    boolean isStored;

    Strict(int id, int code) {
      this.id = id;
      this.code = code;
    }

    @Override
    public int hashCode() {
      assertFalse(isStored, "a stored key was hashed");
      return code;
    }

    @Override
    public boolean equals(Object other) {
      assertEquals(code, other instanceof Strict key ? key.code : other.hashCode());
      return other instanceof Strict key && id == key.id;
    }
  }
}
