package io.cuckoomap;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.Threads.FailsOnHang;
import io.cuckoomap.Variant.EverySizing;
import io.cuckoomap.internal.store.ObjectStore;
import io.cuckoomap.internal.store.Sizing;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** A stored key whose hash code changes or throws harms no other entry, and blocks no resize. */
@FailsOnHang
class BrokenKeysTest {
  private static final Key.Listener THROWING =
      call -> {
        throw new IllegalStateException("broken key");
      };

  @EverySizing
  void keyWhoseHashCodeChangesHarmsNoOther(Sizing sizing) {
    assertHarmless(
        sizing,
        key -> {
          // The id is also its rank in a tree.
          key.id = key.id % 8 < 4 ? ~key.id : 1_000_000 + key.id;
          key.code = key.id;
        });
  }

  @EverySizing
  void keysThatAllChangeToOneHashCodeHarmNoOther(Sizing sizing) {
    assertHarmless(
        sizing,
        key -> {
          key.id = ~key.id;
          key.code = 4;
        });
  }

  @EverySizing
  void keyWhoseHashCodeThrowsHarmsNoOther(Sizing sizing) {
    assertHarmless(sizing, key -> key.listener = THROWING);
  }

  @EverySizing
  void keyWhoseHashCodeThrowsAnErrorHarmsNoOther(Sizing sizing) {
    assertHarmless(
        sizing,
        key ->
            key.listener =
                call -> {
                  throw new StackOverflowError();
                });
  }

  /** Breaks a tenth of the keys, in slots, arrays and trees, while the map grows and shrinks. */
  private static void assertHarmless(Sizing sizing, Consumer<Key> breaker) {
    CuckooHashMap<Key, Integer> map = Variant.objectMap(sizing);
    List<Integer> sound = new ArrayList<>();
    List<Key> doomed = new ArrayList<>();
    int size = 4000;
    for (int id = 0; id < size; id++) {
      Key key = Key.mixed(id);
      assertNull(map.put(key, id));
      if (id % 11 == 0 && id < 1000) {
        doomed.add(key);
      } else {
        sound.add(id);
      }
      if (id % 100 == 99) {
        doomed.forEach(breaker);
        doomed.clear();
      }
    }
    assertEquals(size, map.values().stream().distinct().count());
    long grown = map.stats().capacity();
    assertTrue(grown >= size / 4, map.stats().toString());
    sound.forEach(id -> assertEquals(id, map.put(Key.mixed(id), -id)));
    sound.forEach(id -> assertEquals(-id, map.get(Key.mixed(id))));
    sound.forEach(id -> assertEquals(-id, map.remove(Key.mixed(id))));
    map.trim();
    assertTrue(map.stats().capacity() < grown, map.stats().toString());
    assertEquals(size - sound.size(), map.size());
    assertEquals(map.size(), map.values().stream().count());
    map.clear();
    assertEquals(0, map.size());
    assertEquals(List.of(), List.copyOf(map.values()));
  }

  @EverySizing
  void mapOfNothingButThrowingKeysStillGrows(Sizing sizing) {
    CuckooHashMap<Key, Integer> map = Variant.objectMap(sizing);
    for (int id = 0; id < 2000; id++) {
      Key key = new Key(id, id, Key.Listener.NONE);
      map.put(key, id);
      key.listener = THROWING;
    }
    map.trim();
    assertTrue(map.stats().capacity() >= 2000);
    assertEquals(
        IntStream.range(0, 2000).boxed().toList(), map.values().stream().sorted().toList());
  }

  /** Keys of one hash code then cannot be recognized as such when they meet, but can be later. */
  @EverySizing
  void keyWhoseHashCodeThrowsForAWhileHarmsNoOther(Sizing sizing) {
    for (int seed = 0; seed < 60; seed++) {
      Random random = new Random(seed);
      CuckooHashMap<Key, Integer> map = new CuckooHashMap<>(new ObjectStore<>(0, seed, sizing));
      Map<Integer, Integer> model = new HashMap<>();
      boolean[] failing = {false};
      Key.Listener flaky =
          call -> {
            if (failing[0]) {
              THROWING.on(call);
            }
          };
      for (int step = 0; step < 600; step++) {
        failing[0] = false;
        if (step % 10 == 0) {
          int code = random.nextInt(30);
          map.put(new Key(~step, code, flaky), 0);
        }
        failing[0] = random.nextBoolean();
        int id = random.nextInt(150);
        Key key = new Key(id, id % 30, Key.Listener.NONE);
        if (random.nextInt(3) == 0) {
          assertEquals(model.remove(id), map.remove(key));
        } else {
          assertEquals(model.put(id, step), map.put(key, step));
        }
        model.forEach(
            (each, value) ->
                assertEquals(value, map.get(new Key(each, each % 30, Key.Listener.NONE))));
      }
    }
  }
}
