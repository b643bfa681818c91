package io.cuckoomap;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.CuckooHashMap.KeySetView;
import java.util.AbstractMap.SimpleEntry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Set;
import java.util.Spliterator;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/**
 * What the views do beyond the collection contracts, with {@code ConcurrentHashMap} as the rule.
 */
class ViewsTest {
  private static final Map<String, Object> CONTENTS = Map.of("a", 1, "b", 2);

  private final CuckooHashMap<String, Object> map = new CuckooHashMap<>(CONTENTS);

  @TestFactory
  @SuppressWarnings({"CollectionUndefinedEquality", "CollectionToArraySafeParameter"})
  Stream<DynamicTest> cornerCasesEndAsInConcurrentHashMap() {
    List<Object> justNull = Collections.singletonList(null);
    return Stream.of(
        same("add a key", m -> m.keySet().add("c")),
        same("add no keys", m -> m.keySet().addAll(List.of())),
        same("add a value", m -> m.values().add(3)),
        same("add no values", m -> m.values().addAll(List.of())),
        same("add an entry", m -> m.entrySet().add(Map.entry("c", 3))),
        same("add an entry of a present key", m -> m.entrySet().add(Map.entry("a", 3))),
        same(
            "add entries",
            m -> m.entrySet().addAll(Map.<String, Object>of("a", 3, "c", 4).entrySet())),
        same("add a null value", m -> m.entrySet().add(new SimpleEntry<>("c", null))),
        same("add a null entry", m -> m.entrySet().add(null)),
        same("contain a null key", m -> m.keySet().contains(null)),
        same("contain a null value", m -> m.values().contains(null)),
        same("contain a null entry", m -> m.entrySet().contains(null)),
        same("contain half an entry", m -> m.entrySet().contains(new SimpleEntry<>("a", null))),
        same("contain all of null keys", m -> m.keySet().containsAll(justNull)),
        same("contain all of null values", m -> m.values().containsAll(justNull)),
        same("remove a null key", m -> m.keySet().remove(null)),
        same("remove a null value", m -> m.values().remove(null)),
        same("remove half an entry", m -> m.entrySet().remove(new SimpleEntry<>(null, 1))),
        same("remove all of null keys", m -> m.keySet().removeAll(justNull)),
        same("remove all of null values", m -> m.values().removeAll(justNull)),
        same("remove all of itself", m -> m.entrySet().removeAll(m.entrySet())),
        same(
            "remove all of a lenient set",
            m -> m.keySet().removeAll(caseless("A", "B", "C").keySet())),
        same("retain all of null keys", m -> m.keySet().retainAll(justNull)),
        same("set a null value", m -> m.entrySet().iterator().next().setValue(null)),
        same("equal a lenient map", m -> m.equals(caseless("A", "B"))),
        same("equal a sorted map", m -> m.equals(caseless("a", "b"))),
        same("values equal values", m -> List.of(m.values()).contains(m.values())),
        same("values hash alike", m -> Set.of(m.values(), 1, 2).contains(m.values())),
        same(
            "values of another map",
            m -> List.of(m.values()).contains(new CuckooHashMap<>(m).values())),
        same("value that equals nothing", ViewsTest::findValueThatEqualsNothing),
        same("remove after hasNext", ViewsTest::removeEachAfterHasNext),
        same("remove after forEachRemaining", ViewsTest::removeAfterForEachRemaining),
        same(
            "remove a value that changed",
            m -> m.values().removeIf(v -> m.put(keyOf(v), 9) != null)),
        same(
            "remove a key whose value changed", m -> m.keySet().removeIf(k -> m.put(k, 9) != null)),
        same("set a removed entry", ViewsTest::setRemovedEntries),
        same("replace values that change", ViewsTest::replaceValuesThatChange),
        same("array of the wrong type", m -> m.keySet().toArray(new Integer[0])),
        same(
            "array with room",
            m -> Arrays.asList(m.values().toArray(new Object[] {0, 0, 0, 0})).subList(2, 4)));
  }

  @Test
  void keySetWithAMappedValueAddsAbsentKeys() {
    KeySetView<String, Object> keys = map.keySet(0);
    assertSame(map, keys.getMap());
    assertEquals(0, keys.getMappedValue());
    assertFalse(keys.add("a"));
    assertTrue(keys.addAll(List.of("b", "c")));
    assertTrue(keys.remove("b"));
    assertEquals(Map.of("a", 1, "c", 0), map);
    assertEquals(map.keySet(), keys);
    assertThrows(NullPointerException.class, () -> keys.add(null));
    assertThrows(NullPointerException.class, () -> map.keySet(null));
  }

  @Test
  void everyKeySetIsAKeySetView() {
    KeySetView<?, ?> plain = assertInstanceOf(KeySetView.class, map.keySet());
    assertSame(map, plain.getMap());
    assertNull(plain.getMappedValue());
    KeySetView<?, ?> set = assertInstanceOf(KeySetView.class, CuckooHashMap.newKeySet());
    assertEquals(true, set.getMappedValue());
  }

  @Test
  @SuppressWarnings("ModifyingCollectionWithItself")
  void setThatHoldsItselfCanBePrinted() {
    Set<Object> set = CuckooHashMap.newKeySet();
    set.add(set);
    assertEquals("[(this Collection)]", set.toString());
  }

  /** Callers that split by hand count on it, since {@code ConcurrentHashMap} always splits. */
  @Test
  void spliteratorOfATinyMapSplits() {
    map.putAll(Map.of("c", 3, "d", 4, "e", 5));
    Spliterator<String> first = map.keySet().spliterator();
    assertEquals(5, first.estimateSize());
    Spliterator<String> second = first.trySplit();
    List<String> keys = new ArrayList<>();
    first.forEachRemaining(keys::add);
    second.forEachRemaining(keys::add);
    Collections.sort(keys);
    assertEquals(List.of("a", "b", "c", "d", "e"), keys);
  }

  @Test
  @SuppressWarnings("JdkObsolete")
  void hashtableMethodsWork() {
    assertEquals(Set.of("a", "b"), Set.copyOf(Collections.list(map.keys())));
    assertEquals(Set.of(1, 2), Set.copyOf(Collections.list(map.elements())));
    assertTrue(map.contains(1));
    assertFalse(map.contains("a"));
    assertThrows(NullPointerException.class, () -> map.contains(null));
    Enumeration<Object> none = new CuckooHashMap<>().keys();
    assertThrows(NoSuchElementException.class, none::nextElement);
  }

  private static DynamicTest same(String name, Function<Map<String, Object>, Object> call) {
    return DynamicTest.dynamicTest(
        name,
        () ->
            assertEquals(
                outcome(new ConcurrentHashMap<>(CONTENTS), call),
                outcome(new CuckooHashMap<>(CONTENTS), call)));
  }

  /** Returns the call's result or the class of its exception, and what the map then holds. */
  private static List<Object> outcome(
      Map<String, Object> map, Function<Map<String, Object>, Object> call) {
    Object result;
    try {
      result = call.apply(map);
    } catch (RuntimeException e) {
      result = e.getClass();
    }
    return List.of(result, new HashMap<>(map));
  }

  private static Map<String, Object> caseless(String... keys) {
    Map<String, Object> map = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (String key : keys) {
      map.put(key, map.size() + 1);
    }
    return map;
  }

  private static String keyOf(Object value) {
    return value.equals(1) ? "a" : "b";
  }

  private static Object findValueThatEqualsNothing(Map<String, Object> map) {
    Object value = new EqualToNothing();
    map.put("c", value);
    return List.of(
        map.containsValue(value),
        map.values().contains(value),
        map.entrySet().contains(Map.entry("c", value)),
        map.entrySet().remove(Map.entry("c", value)));
  }

  private static Object removeEachAfterHasNext(Map<String, Object> map) {
    List<Boolean> stayed = new ArrayList<>();
    for (Iterator<String> keys = map.keySet().iterator(); keys.hasNext(); ) {
      String key = keys.next();
      stayed.add(keys.hasNext());
      keys.remove();
      stayed.add(map.containsKey(key));
    }
    return stayed;
  }

  private static Object removeAfterForEachRemaining(Map<String, Object> map) {
    List<String> seen = new ArrayList<>();
    Iterator<String> keys = map.keySet().iterator();
    keys.forEachRemaining(seen::add);
    keys.remove();
    return List.of(map.remove(seen.get(0)) != null, map.containsKey(seen.get(1)));
  }

  private static Object setRemovedEntries(Map<String, Object> map) {
    List<Map.Entry<String, Object>> entries = new ArrayList<>(map.entrySet());
    map.clear();
    return entries.stream().mapToInt(entry -> (int) entry.setValue(9)).sum();
  }

  private static Object replaceValuesThatChange(Map<String, Object> map) {
    map.replaceAll(
        (key, value) -> {
          map.replace("a", 1, 10);
          map.remove("b");
          return (int) value + 1;
        });
    return map.size();
  }

  private static final class EqualToNothing {
    @Override
    public boolean equals(Object other) {
      return false;
    }

    @Override
    public int hashCode() {
      return 0;
    }
  }
}
