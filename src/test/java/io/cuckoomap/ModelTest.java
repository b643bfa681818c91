package io.cuckoomap;

import static io.cuckoomap.Subject.assertSameEntries;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.cuckoomap.internal.store.LongLongStore;
import io.cuckoomap.internal.store.LongObjectStore;
import io.cuckoomap.internal.store.ObjectStore;
import io.cuckoomap.internal.store.Sizing;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.LongStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.RandomDistribution;
import net.jqwik.api.Tuple;

/** Random sequences of operations give the same results as on a {@code HashMap}. */
class ModelTest {
  enum Operation {
    PUT,
    PUT_IF_ABSENT,
    GET,
    CONTAINS,
    REMOVE,
    REMOVE_VALUE,
    REPLACE,
    REPLACE_VALUE,
    COMPUTE,
    COMPUTE_IF_ABSENT,
    COMPUTE_IF_PRESENT,
    MERGE,
    REMOVE_MOST,
    TRIM,
    CLEAR
  }

  record Step(Operation operation, long key, long value, long other) {
    /** What a function returns: sometimes null, and otherwise something that tells its input. */
    Long result(Long old) {
      return other == 1 ? null : (Long) (old == null ? value : 3 * old + value);
    }
  }

  @Property(seed = "1", tries = 300)
  void everyMapAgreesWithHashMap(
      @ForAll("variants") Variant variant, @ForAll long seed, @ForAll("steps") List<Step> steps) {
    Subject subject = variant.create(0, seed);
    Map<Long, Long> model = new HashMap<>();
    for (Step step : steps) {
      if (step.operation == Operation.TRIM) {
        subject.trim();
      }
      assertEquals(apply(step, step.key, model), apply(step, step.key, subject.map));
      assertEquals(model.size(), subject.map.size());
    }
    assertSameEntries(model, subject.map);
  }

  @Property(seed = "2", tries = 150)
  void collidingKeysAgreeWithHashMap(
      @ForAll("sizings") Sizing sizing, @ForAll long seed, @ForAll("steps") List<Step> steps) {
    CuckooHashMap<Key, Long> map = new CuckooHashMap<>(new ObjectStore<>(0, seed, sizing));
    Map<Key, Long> model = new HashMap<>();
    for (Step step : steps) {
      Key key = Key.mixed((int) step.key & 255);
      if (step.operation == Operation.TRIM) {
        map.trim();
      }
      assertEquals(apply(step, key, model), apply(step, key, map));
    }
    assertSameEntries(model, map);
    Map<Integer, Integer> keysByCode = new HashMap<>();
    model.keySet().forEach(key -> keysByCode.merge(key.code, 1, Integer::sum));
    assertEquals(
        keysByCode.values().stream().filter(n -> n > 1).mapToLong(n -> n).sum(),
        map.stats().keysInGroups());
  }

  @Property(seed = "3", tries = 150)
  void unboxedLongMapAgreesWithHashMap(
      @ForAll("sizings") Sizing sizing, @ForAll long seed, @ForAll("steps") List<Step> steps) {
    LongCuckooMap<Long> map = new LongCuckooMap<>(new LongObjectStore<Long>(0, seed, sizing));
    Map<Long, Long> model = new HashMap<>();
    for (Step step : steps) {
      assertEquals(apply(step, step.key, model), applyUnboxed(step, map));
      assertEquals(model.size(), map.size());
      assertEquals(model.isEmpty(), map.isEmpty());
    }
    Map<Long, Long> visited = new HashMap<>();
    map.forEach(visited::put);
    assertEquals(model, visited);
    assertKeysAndGetAll(model, map.keys(), Subject.of(map), steps);
  }

  @Property(seed = "4", tries = 150)
  void unboxedLongLongMapAgreesWithHashMap(
      @ForAll("sizings") Sizing sizing, @ForAll long seed, @ForAll("steps") List<Step> steps) {
    LongLongCuckooMap map = new LongLongCuckooMap(new LongLongStore(0, seed, sizing));
    Map<Long, Long> model = new HashMap<>();
    for (Step step : steps) {
      check(step, model, map);
      assertEquals(model.size(), map.size());
      assertEquals(model.isEmpty(), map.isEmpty());
    }
    Map<Long, Long> visited = new HashMap<>();
    map.forEach(visited::put);
    assertEquals(model, visited);
    assertKeysAndGetAll(model, map.keys(), Subject.of(map), steps);
  }

  private static void assertKeysAndGetAll(
      Map<Long, Long> model, LongStream keys, Subject subject, List<Step> steps) {
    assertEquals(model.keySet().stream().sorted().toList(), keys.sorted().boxed().toList());
    long[] asked = steps.stream().mapToLong(Step::key).toArray();
    assertArrayEquals(
        LongStream.of(asked).map(key -> model.getOrDefault(key, Subject.ABSENT)).toArray(),
        subject.getAll(asked));
    assertSameEntries(model, subject.map);
  }

  private static <K> Object apply(Step step, K key, Map<K, Long> map) {
    return switch (step.operation) {
      case PUT -> map.put(key, step.value);
      case PUT_IF_ABSENT -> map.putIfAbsent(key, step.value);
      case GET -> map.getOrDefault(key, step.other);
      case CONTAINS -> map.containsKey(key);
      case REMOVE -> map.remove(key);
      case REMOVE_VALUE -> map.remove(key, step.value);
      case REPLACE -> map.replace(key, step.value);
      case REPLACE_VALUE -> map.replace(key, step.other, step.value);
      case COMPUTE -> map.compute(key, (k, old) -> step.result(old));
      case COMPUTE_IF_ABSENT -> map.computeIfAbsent(key, k -> step.result(null));
      case COMPUTE_IF_PRESENT -> map.computeIfPresent(key, (k, old) -> step.result(old));
      case MERGE -> map.merge(key, step.value, (old, given) -> step.result(old - given));
      case REMOVE_MOST -> map.values().removeIf(value -> value != step.value);
      case TRIM -> null;
      case CLEAR -> done(map::clear);
    };
  }

  private static Object applyUnboxed(Step step, LongCuckooMap<Long> map) {
    long key = step.key;
    return switch (step.operation) {
      case PUT -> map.put(key, step.value);
      case PUT_IF_ABSENT -> map.putIfAbsent(key, step.value);
      case GET -> map.getOrDefault(key, step.other);
      case CONTAINS -> map.containsKey(key);
      case REMOVE -> map.remove(key);
      case REMOVE_VALUE -> map.remove(key, step.value);
      case REPLACE -> map.replace(key, step.value);
      case REPLACE_VALUE -> map.replace(key, step.other, step.value);
      case COMPUTE -> map.compute(key, (k, old) -> k == key ? step.result(old) : null);
      case COMPUTE_IF_ABSENT -> map.computeIfAbsent(key, k -> k == key ? step.result(null) : null);
      case COMPUTE_IF_PRESENT -> map.computeIfPresent(key, (k, old) -> step.result(old));
      case MERGE -> map.merge(key, step.value, (old, given) -> step.result(old - given));
      case REMOVE_MOST -> apply(step, key, map.asMap());
      case TRIM -> done(map::trim);
      case CLEAR -> done(map::clear);
    };
  }

  private static void check(Step step, Map<Long, Long> model, LongLongCuckooMap map) {
    long key = step.key;
    long value = step.value;
    switch (step.operation) {
      case PUT -> assertEquals(model.put(key, value) == null, map.put(key, value));
      case PUT_IF_ABSENT ->
          assertEquals(model.putIfAbsent(key, value) == null, map.putIfAbsent(key, value));
      case GET -> assertEquals(model.getOrDefault(key, value), map.getOrDefault(key, value));
      case CONTAINS -> assertEquals(model.containsKey(key), map.containsKey(key));
      case REMOVE -> assertEquals(model.remove(key) != null, map.remove(key));
      case REPLACE, REPLACE_VALUE ->
          assertEquals(
              model.replace(key, step.other, value), map.compareAndSet(key, step.other, value));
      case COMPUTE, COMPUTE_IF_ABSENT ->
          assertEquals(model.merge(key, value, Long::sum), map.addAndGet(key, value));
      case MERGE ->
          assertEquals(
              model.merge(key, value, (a, b) -> 3 * a - b),
              map.merge(key, value, (a, b) -> 3 * a - b));
      case TRIM -> map.trim();
      case CLEAR -> assertEquals(done(model::clear), done(map::clear));
      default -> assertEquals(apply(step, key, model), apply(step, key, map.asMap()));
    }
    assertEquals(Objects.requireNonNullElse(model.get(key), 7L), map.getOrDefault(key, 7));
  }

  private static Object done(Runnable action) {
    action.run();
    return null;
  }

  @Provide
  Arbitrary<Variant> variants() {
    return Arbitraries.of(Variant.all());
  }

  @Provide
  Arbitrary<Sizing> sizings() {
    return Arbitraries.of(Sizing.DEFAULT, Variant.TINY, new Sizing(8, 8, 2));
  }

  @Provide
  Arbitrary<List<Step>> steps() {
    Arbitrary<Long> special = Arbitraries.of(0L, 1L, -1L, Long.MIN_VALUE, Long.MAX_VALUE);
    Arbitrary<Long> small =
        Arbitraries.longs().between(0, 255).withDistribution(RandomDistribution.uniform());
    Arbitrary<Long> keys =
        Arbitraries.frequencyOf(
            Tuple.of(1, special), Tuple.of(6, small), Tuple.of(1, small.map(i -> i << 32 | i)));
    // Bulk operations are rare, so that the map has time to fill.
    Arbitrary<Operation> operations =
        Arbitraries.frequency(
            List.of(Operation.values()).stream()
                .map(each -> Tuple.of(each.compareTo(Operation.MERGE) > 0 ? 1 : 60, each))
                .toList());
    return Combinators.combine(operations, keys, special, special)
        .as(Step::new)
        .withoutEdgeCases()
        .list()
        .ofMaxSize(1000)
        .withSizeDistribution(RandomDistribution.uniform());
  }
}
