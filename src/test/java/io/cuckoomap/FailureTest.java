package io.cuckoomap;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.Threads.FailsOnHang;
import io.cuckoomap.Threads.Pause;
import io.cuckoomap.Threads.Task;
import io.cuckoomap.Variant.EveryMap;
import io.cuckoomap.Variant.EverySizing;
import io.cuckoomap.Variant.EveryVariant;
import io.cuckoomap.internal.store.Sizing;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.function.Executable;

/** Whatever is thrown leaves the map whole, unlocked and usable. */
@FailsOnHang
class FailureTest {
  private static final List<Throwable> THROWABLES =
      List.of(
          new IllegalArgumentException("planted"),
          new IOException("planted"),
          new OutOfMemoryError("planted"),
          new StackOverflowError("planted"));

  @EveryVariant
  void throwableFromAFunctionReachesTheCallerAndChangesNothing(Variant variant) {
    Subject subject = variant.create().fill(0, 100);
    Map<Long, Long> map = subject.map;
    for (Throwable thrown : THROWABLES) {
      for (Executable call :
          List.<Executable>of(
              () -> map.compute(1L, (key, value) -> raise(thrown)),
              () -> map.compute(100L, (key, value) -> raise(thrown)),
              () -> map.computeIfAbsent(100L, key -> raise(thrown)),
              () -> map.computeIfPresent(1L, (key, value) -> raise(thrown)),
              () -> map.merge(1L, 1L, (old, given) -> raise(thrown)),
              () -> map.replaceAll((key, value) -> raise(thrown)),
              () -> map.forEach((key, value) -> raise(thrown)),
              () -> map.values().removeIf(value -> raise(thrown) > 0))) {
        assertSame(thrown, assertThrows(Throwable.class, call));
        subject.assertHolds(0, 100);
        subject.fill(0, 101).remove(100);
      }
    }
  }

  @EveryMap
  void waiterTakesOverFromAFunctionThatThrows(Variant variant) {
    Map<Long, Long> map = variant.create().map;
    Pause pause = new Pause();
    Task<Long> failing =
        Threads.start(
            () -> map.computeIfAbsent(1L, key -> raise(pause.thenReturn(THROWABLES.get(0)))));
    pause.awaitReached();
    Task<Long> waiter = Threads.start(() -> map.computeIfAbsent(1L, key -> 2L));
    waiter.awaitParked();
    pause.resume();
    assertThrows(IllegalArgumentException.class, failing::join);
    assertEquals(2, waiter.join());
  }

  /**
   * Makes one call of a key's method throw in each write: in slots, arrays and trees. The write
   * either throws and changes nothing, or takes effect.
   */
  @EverySizing
  void throwableFromAnyCallOfAKeyLeavesTheMapWhole(Sizing sizing) {
    List<BiConsumer<Map<Key, Integer>, Key>> additions =
        List.of(
            (map, key) -> map.put(key, key.id),
            (map, key) -> map.putIfAbsent(key, key.id),
            (map, key) -> map.merge(key, key.id, (old, given) -> given));
    List<BiConsumer<Map<Key, Integer>, Key>> removals =
        List.of(
            Map::remove,
            (map, key) -> map.remove(key, key.id),
            (map, key) -> map.compute(key, (k, value) -> null));
    Random random = new Random(1);
    Fuse fuse = new Fuse();
    Map<Key, Integer> map = Variant.objectMap(sizing);
    Map<Key, Integer> model = new HashMap<>();
    int failures = 0;
    for (int step = 0; step < 40_000; step++) {
      boolean adding = (step / 2000 % 2 == 0) == (random.nextInt(20) > 0);
      BiConsumer<Map<Key, Integer>, Key> write =
          (adding ? additions : removals).get(random.nextInt(3));
      Key key = Key.mixed(random.nextInt(600), fuse);
      fuse.thrown = THROWABLES.get(step % THROWABLES.size());
      fuse.callsLeft = 1 + random.nextInt(1 << random.nextInt(7));
      try {
        write.accept(map, key);
        fuse.callsLeft = 0;
        write.accept(model, key);
      } catch (Throwable e) {
        assertSame(fuse.thrown, e);
        failures++;
      }
      assertEquals(model.get(key), map.get(key), "step " + step);
      assertEquals(model.size(), map.size(), "step " + step);
      if (step % 100 == 0) {
        Subject.assertSameEntries(model, map);
      }
    }
    assertTrue(failures > 5000 && failures < 35_000, failures + " failures");
  }

  @EverySizing
  void throwableFromAValuesEqualsChangesNothing(Sizing sizing) {
    Map<Integer, Key> map = Variant.objectMap(sizing);
    map.put(1, Key.mixed(1));
    Key throwing = Key.mixed(1, call -> raise(THROWABLES.get(0)));
    assertThrows(IllegalArgumentException.class, () -> map.remove(1, throwing));
    assertThrows(IllegalArgumentException.class, () -> map.replace(1, throwing, throwing));
    assertEquals(Key.mixed(1), map.remove(1));
  }

  /** Throws a checked exception too, as code in other JVM languages can. */
  @SuppressWarnings("unchecked")
  private static <T extends Throwable> long raise(Throwable thrown) throws T {
    throw (T) thrown;
  }

  /** Throws once, after so many calls. */
  private static final class Fuse implements Key.Listener {
    Throwable thrown;
    int callsLeft;

    @Override
    public void on(Key.Call call) {
      if (callsLeft > 0 && --callsLeft == 0) {
        raise(thrown);
      }
    }
  }
}
