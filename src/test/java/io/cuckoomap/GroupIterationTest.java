package io.cuckoomap;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.Threads.FailsOnHang;
import io.cuckoomap.Threads.Task;
import io.cuckoomap.internal.store.ObjectStore;
import io.cuckoomap.internal.store.Sizing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Spliterator;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** "Aa" stays while "BB", which has its hash code, comes and goes. Each key is its own value. */
@FailsOnHang
class GroupIterationTest {
  private static final long SERIAL = Long.MAX_VALUE;

  /** Shows the sink each entry's key, its value or the entry itself. */
  interface Walk extends BiConsumer<CuckooHashMap<Object, Object>, Consumer<Object>> {}

  static Stream<Named<Walk>> walks() {
    List<Named<Walk>> walks = new ArrayList<>();
    addView(walks, "keySet", CuckooHashMap::keySet);
    addView(walks, "keySet(value)", map -> map.keySet("value"));
    addView(walks, "values", CuckooHashMap::values);
    addView(walks, "entrySet", CuckooHashMap::entrySet);
    add(walks, "keys", (map, sink) -> map.keys().asIterator().forEachRemaining(sink));
    add(walks, "elements", (map, sink) -> map.elements().asIterator().forEachRemaining(sink));
    add(walks, "forEach", (map, sink) -> map.forEach((k, v) -> sink.accept(Map.entry(k, v))));
    add(walks, "replaceAll", (map, sink) -> map.replaceAll((k, v) -> then(sink, k, v)));
    add(walks, "copy", (map, sink) -> new CuckooHashMap<>(map).entrySet().forEach(sink));
    add(walks, "toString", (map, sink) -> parse(map.toString(), sink));
    add(walks, "bulk forEach", (map, sink) -> map.forEach(SERIAL, Map::entry, sink));
    add(walks, "forEachKey", (map, sink) -> map.forEachKey(SERIAL, sink));
    add(walks, "forEachValue", (map, sink) -> map.forEachValue(SERIAL, sink));
    add(walks, "forEachEntry", (map, sink) -> map.forEachEntry(SERIAL, sink));
    add(walks, "parallel forEachKey", (map, sink) -> map.forEachKey(1, sink));
    add(walks, "search", (map, sink) -> map.search(SERIAL, (k, v) -> then(sink, v, null)));
    add(walks, "searchKeys", (map, sink) -> map.searchKeys(SERIAL, k -> then(sink, k, null)));
    add(walks, "searchValues", (map, sink) -> map.searchValues(SERIAL, v -> then(sink, v, null)));
    add(walks, "searchEntries", (map, sink) -> map.searchEntries(SERIAL, e -> then(sink, e, null)));
    add(walks, "reduce", (map, sink) -> map.reduce(SERIAL, (k, v) -> then(sink, k, 1), Math::max));
    add(
        walks,
        "reduceKeys",
        (map, sink) -> map.reduceKeys(SERIAL, k -> then(sink, k, 1), Math::max));
    add(
        walks,
        "reduceValuesToLong",
        (map, sink) -> map.reduceValuesToLong(SERIAL, v -> then(sink, v, 1), 0, Long::sum));
    add(
        walks,
        "reduceEntriesToInt",
        (map, sink) -> map.reduceEntriesToInt(SERIAL, e -> then(sink, e, 1), 0, Integer::sum));
    add(
        walks,
        "reduceToDouble",
        (map, sink) -> map.reduceToDouble(SERIAL, (k, v) -> then(sink, v, 1), 0, Double::sum));
    return walks.stream();
  }

  private static void addView(
      List<Named<Walk>> walks,
      String name,
      Function<CuckooHashMap<Object, Object>, Collection<?>> view) {
    add(
        walks,
        name + " loop",
        (map, sink) -> {
          for (Object element : view.apply(map)) {
            sink.accept(element);
          }
        });
    add(walks, name + " forEach", (map, sink) -> view.apply(map).forEach(sink));
    add(
        walks,
        name + " toArray",
        (map, sink) -> Arrays.asList(view.apply(map).toArray()).forEach(sink));
    add(
        walks,
        name + " removeIf",
        (map, sink) -> view.apply(map).removeIf(e -> then(sink, e, false)));
    add(
        walks,
        name + " split",
        (map, sink) -> {
          Spliterator<?> rest = view.apply(map).spliterator();
          rest.tryAdvance(sink);
          Spliterator<?> half = rest.trySplit();
          rest.forEachRemaining(sink);
          if (half != null) {
            half.forEachRemaining(sink);
          }
        });
  }

  private static void add(List<Named<Walk>> walks, String name, Walk walk) {
    walks.add(Named.of(name, walk));
  }

  private static <T> T then(Consumer<Object> sink, Object seen, T result) {
    sink.accept(seen);
    return result;
  }

  private static void parse(String text, Consumer<Object> sink) {
    for (String entry : text.substring(1, text.length() - 1).split(", ", -1)) {
      String[] sides = entry.split("=", -1);
      sink.accept(Map.entry(sides[0], sides[1]));
    }
  }

  /** The writer keeps making new maps, since only there does "Aa" start outside a group. */
  @ParameterizedTest
  @MethodSource("walks")
  void walkBesideAWriterYieldsTheStayingKeyOnce(Walk walk) {
    AtomicReference<CuckooHashMap<Object, Object>> current = new AtomicReference<>(mapOf(0, 0));
    Task<?> writer =
        Threads.run(
            () -> {
              for (int round = 0; round < 10_000; round++) {
                CuckooHashMap<Object, Object> map = mapOf(round, 0);
                current.set(map);
                for (int spin = round % 32; spin > 0; spin--) {
                  Thread.onSpinWait();
                }
                for (int i = 0; i < 4; i++) {
                  toggle(map);
                }
              }
            });
    do {
      CuckooHashMap<Object, Object> map = current.get();
      Queue<Object> seen = new ConcurrentLinkedQueue<>();
      walk.accept(map, seen::add);
      assertYielded(seen, 0);
      assertTrue(map.containsValue("Aa"));
    } while (!writer.isDone());
    writer.join();
  }

  /** The large map's walks begin with an entry that they read without copying its segment. */
  @ParameterizedTest
  @MethodSource("walks")
  void walkThatTogglesTheOtherKeyYieldsTheStayingKeyOnce(Walk walk) {
    for (int seed = 0; seed < 32; seed++) {
      int others = seed < 28 ? 3 : 400;
      CuckooHashMap<Object, Object> map = mapOf(seed, others);
      for (int i = 0; i < seed % 3; i++) {
        toggle(map);
      }
      Queue<Object> seen = new ConcurrentLinkedQueue<>();
      walk.accept(
          map,
          element -> {
            seen.add(element);
            toggle(map);
          });
      assertYielded(seen, others);
    }
  }

  @Test
  void firstKeyOfALargeMapIsNotRepeatedOnceItHasJoinedAGroup() {
    CuckooHashMap<Object, Object> map =
        new CuckooHashMap<>(new ObjectStore<>(1000, 0, Sizing.DEFAULT));
    IntStream.range(0, 1000).forEach(id -> map.put(id, id));
    IntStream.range(0, 1000).forEach(map::remove);
    map.put("Aa", "Aa");
    Iterator<Object> keys = map.keySet().iterator();
    List<Object> seen = new ArrayList<>(List.of(keys.next()));
    toggle(map);
    keys.forEachRemaining(seen::add);
    assertYielded(seen, 0);
  }

  private static CuckooHashMap<Object, Object> mapOf(int seed, int others) {
    CuckooHashMap<Object, Object> map =
        new CuckooHashMap<>(new ObjectStore<>(0, seed, Sizing.DEFAULT));
    map.put("Aa", "Aa");
    for (int id = 0; id < others; id++) {
      map.put("other " + id, "other " + id);
    }
    return map;
  }

  private static void toggle(Map<Object, Object> map) {
    if (map.remove("BB") == null) {
      map.put("BB", "BB");
    }
  }

  private static void assertYielded(Collection<Object> seen, int others) {
    List<String> keys = new ArrayList<>();
    for (Object element : seen) {
      if (element instanceof Map.Entry<?, ?> entry) {
        assertEquals(entry.getKey(), entry.getValue());
        keys.add(assertInstanceOf(String.class, entry.getKey()));
      } else {
        keys.add(assertInstanceOf(String.class, element));
      }
    }
    assertEquals(1, Collections.frequency(keys, "Aa"), keys::toString);
    keys.remove("BB");
    assertEquals(1 + others, keys.size(), keys::toString);
  }
}
