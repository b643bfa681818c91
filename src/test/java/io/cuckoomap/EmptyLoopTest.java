package io.cuckoomap;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A loop over an empty map allocates only its view. The rounds are too few to be compiled. */
class EmptyLoopTest {
  /** Keeps the compiler from dropping an allocation. */
  private Object seen;

  static Stream<Named<Map<?, ?>>> emptyMaps() {
    Stream<Named<Map<?, ?>>> unused =
        Stream.of(
            Named.of("new", new CuckooHashMap<>()),
            Named.of("presized", new CuckooHashMap<>(1000)),
            Named.of("subclass", new CuckooHashMap<Object, Object>() {}),
            Named.of("long keys", new LongCuckooMap<>().asMap()),
            Named.of("longs", new LongLongCuckooMap().asMap()));
    return Stream.concat(unused, Variant.defaults().stream().flatMap(EmptyLoopTest::emptied));
  }

  private static Stream<Named<Map<?, ?>>> emptied(Variant variant) {
    List<Named<Map<?, ?>>> maps = new ArrayList<>();
    for (int size : new int[] {1, 20_000}) {
      Subject drained = variant.create().fill(0, size);
      drained.drain(0, size);
      maps.add(Named.of(variant + " drained of " + size, drained.map));
      Subject cleared = variant.create().fill(0, size);
      cleared.map.clear();
      maps.add(Named.of(variant + " cleared of " + size, cleared.map));
    }
    Subject presized = variant.create(20_000, Variant.SEED).fill(0, 20_000);
    presized.map.clear();
    maps.add(Named.of(variant + " presized and cleared", presized.map));
    return maps.stream();
  }

  @ParameterizedTest
  @MethodSource("emptyMaps")
  void loopOverAViewAllocatesOnlyTheView(Map<?, ?> map) {
    Consumer<Object> action = element -> seen = element;
    for (Supplier<Collection<?>> view : views(map)) {
      long viewAlone = leastAllocatedBy(() -> kept(view));
      assertTrue(viewAlone > 0 && seen != null);
      assertEquals(viewAlone, leastAllocatedBy(() -> loopOver(kept(view))));
      assertEquals(viewAlone, leastAllocatedBy(() -> kept(view).forEach(action)));
    }
  }

  @ParameterizedTest
  @MethodSource("emptyMaps")
  void forEachOfTheMapAllocatesNothing(Map<?, ?> map) {
    BiConsumer<Object, Object> action = (key, value) -> seen = key;
    assertEquals(0, leastAllocatedBy(() -> map.forEach(action)));
  }

  @ParameterizedTest
  @MethodSource("emptyMaps")
  void misuseIsStillRefused(Map<?, ?> map) {
    assertThrows(NullPointerException.class, () -> map.forEach(null));
    for (Supplier<Collection<?>> view : views(map)) {
      assertThrows(NullPointerException.class, () -> view.get().forEach(null));
      assertThrows(NullPointerException.class, () -> view.get().iterator().forEachRemaining(null));
      assertThrows(NoSuchElementException.class, view.get().iterator()::next);
      assertThrows(IllegalStateException.class, view.get().iterator()::remove);
    }
  }

  private Collection<?> kept(Supplier<Collection<?>> view) {
    Collection<?> made = view.get();
    seen = made;
    return made;
  }

  private void loopOver(Collection<?> view) {
    for (Object element : view) {
      seen = element;
    }
  }

  private static List<Supplier<Collection<?>>> views(Map<?, ?> map) {
    return List.of(map::keySet, map::values, map::entrySet);
  }

  /** Takes the best of a few rounds, because the JVM allocates when it first links a call. */
  private static long leastAllocatedBy(Runnable round) {
    long least = Long.MAX_VALUE;
    for (int i = 0; i < 10; i++) {
      least = Math.min(least, AllocationTest.bytesAllocatedBy(round));
    }
    return least;
  }
}
