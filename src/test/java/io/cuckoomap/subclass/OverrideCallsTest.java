package io.cuckoomap.subclass;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.cuckoomap.CuckooHashMap;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.Spliterator;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/**
 * Overrides see the same calls as in a subclass of the running JDK's {@code ConcurrentHashMap}.
 *
 * <p>Two differences are meant, both in calls that depend on the state of that map's table. Its
 * {@code putAll} calls {@code size} in newer JDKs, if it has a table. And its sets' {@code
 * removeAll} calls {@code remove} only if it has a table, and no shorter one than the other set.
 */
class OverrideCallsTest {
  private static final Class<?> THEIRS = Recorder.subclassOf(ConcurrentHashMap.class);
  private static final Class<?> OURS = Recorder.subclassOf(CuckooHashMap.class);

  /** Each key is its own value, so that one argument can stand for either. */
  private static final Map<Object, Object> CONTENTS = Map.of(1, 1, 2, 2, 3, 3);

  private static final Map<String, Call> VIEWS =
      Map.of(
          "keySet()", Map::keySet,
          "keySet(1)", map -> map.getClass().getMethod("keySet", Object.class).invoke(map, 1),
          "values()", Map::values,
          "entrySet()", Map::entrySet);

  private interface Call {
    Object on(Map<Object, Object> map) throws Exception;
  }

  @TestFactory
  List<DynamicTest> everyMethodOfTheMap() {
    List<DynamicTest> tests = new ArrayList<>();
    for (Method method : Recorder.overridable(ConcurrentHashMap.class)) {
      for (Object sample : List.of(1, 9, CONTENTS)) {
        tests.add(
            same(
                Recorder.describe(method) + " with " + sample,
                map -> {
                  Method own =
                      map.getClass().getMethod(method.getName(), method.getParameterTypes());
                  return invoke(own, map, sample);
                }));
      }
    }
    return tests;
  }

  @TestFactory
  List<DynamicTest> everyMethodOfEveryView() {
    List<DynamicTest> tests = new ArrayList<>();
    List<Method> methods = new ArrayList<>(Recorder.overridable(Collection.class));
    methods.addAll(Recorder.overridable(Object.class));
    VIEWS.forEach(
        (name, view) -> {
          for (Method method : methods) {
            for (Object sample : List.of(1, 9, Map.entry(1, 1), Map.entry(9, 9))) {
              tests.add(
                  same(
                      name + "." + Recorder.describe(method) + " with " + sample,
                      map -> invoke(method, view.on(map), sample)));
            }
          }
        });
    return tests;
  }

  @TestFactory
  List<DynamicTest> walksAndComparisonsOfEveryView() {
    List<DynamicTest> tests = new ArrayList<>();
    Set<Integer> large = IntStream.range(0, 1000).boxed().collect(Collectors.toSet());
    VIEWS.forEach(
        (name, call) -> {
          Map<String, Call> calls =
              Map.of(
                  "iterator", map -> removeEach(view(call, map).iterator()),
                  "spliterator", map -> splitAndWalk(view(call, map).spliterator()),
                  "stream", map -> view(call, map).stream().toList(),
                  "parallel stream", map -> view(call, map).parallelStream().toList(),
                  "removeAll of a large set", map -> view(call, map).removeAll(large),
                  "equals a copy", map -> call.on(map).equals(new HashSet<>(view(call, map))),
                  "equals itself", map -> call.on(map).equals(call.on(map)),
                  "equals the keys", map -> call.on(map).equals(map.keySet()),
                  "containsAll of itself", map -> view(call, map).containsAll(view(call, map)),
                  "serialization", map -> SubclassTest.copyOf(call.on(map)));
          calls.forEach((what, each) -> tests.add(same(name + " " + what, each)));
        });
    return tests;
  }

  @TestFactory
  Stream<DynamicTest> otherCalls() {
    return Stream.of(
        same("no-argument constructor", map -> map.getClass().getConstructor().newInstance()),
        same("copy constructor", map -> filled(map.getClass())),
        same("equals a subclass", map -> map.equals(filled(map.getClass()))),
        same("serialization", SubclassTest::copyOf),
        same("setValue", map -> map.entrySet().iterator().next().setValue(9)),
        same(
            "setValue in a stream",
            map -> map.entrySet().stream().map(e -> e.setValue(9)).toList()),
        same("setValue in forEach", OverrideCallsTest::setEachValue),
        same("replaceAll of a value that changes", OverrideCallsTest::replaceChangingValue));
  }

  /** JDKs differ in when they ask the source for its size, so order and number do not count. */
  @Test
  void copyConstructorCallsTheSameMethodsOfItsSource() throws Exception {
    Call copy = map -> map.getClass().getConstructor(Map.class).newInstance(map);
    assertEquals(Set.copyOf(callsOf(THEIRS, copy)), Set.copyOf(callsOf(OURS, copy)));
  }

  @Test
  void recorderSeesCallsBetweenMethods() throws Exception {
    assertEquals(
        List.of("containsKey(Object)", "get(Object)"), callsOf(OURS, map -> map.containsKey(1)));
  }

  private static DynamicTest same(String name, Call call) {
    return dynamicTest(
        name,
        () -> {
          List<String> expected = callsOf(THEIRS, call);
          if (name.startsWith("putAll")) {
            expected.remove("size()");
          }
          assertEquals(expected, callsOf(OURS, call), name);
        });
  }

  private static List<String> callsOf(Class<?> type, Call call) throws Exception {
    Map<Object, Object> map = filled(type);
    Recorder.take();
    call.on(map);
    return Recorder.take();
  }

  @SuppressWarnings("unchecked")
  private static Map<Object, Object> filled(Class<?> type) throws ReflectiveOperationException {
    return (Map<Object, Object>) type.getConstructor(Map.class).newInstance(CONTENTS);
  }

  private static Collection<?> view(Call call, Map<Object, Object> map) throws Exception {
    return (Collection<?>) call.on(map);
  }

  /** Notes an exception as if it were a call, so that both maps must throw the same. */
  private static Object invoke(Method method, Object target, Object sample) throws Exception {
    Object[] arguments =
        Stream.of(method.getParameterTypes()).map(type -> argument(type, sample)).toArray();
    try {
      return method.invoke(target, arguments);
    } catch (InvocationTargetException e) {
      Recorder.note(e.getCause().getClass().getName());
      return e;
    }
  }

  private static Object argument(Class<?> type, Object sample) {
    if (type == Object.class) {
      return sample;
    } else if (type.isPrimitive()) {
      return 1;
    } else if (type == Map.class) {
      return Map.of(sample, sample);
    } else if (type == Collection.class) {
      return Set.of(sample);
    } else if (type == Object[].class) {
      return new Object[0];
    } else if (type == IntFunction.class) {
      return (IntFunction<Object[]>) Object[]::new;
    }
    return Proxy.newProxyInstance(
        OverrideCallsTest.class.getClassLoader(),
        new Class<?>[] {type},
        (function, method, arguments) ->
            Map.<Class<?>, Object>of(
                    boolean.class, true, int.class, 1, long.class, 1L, double.class, 1.0)
                .getOrDefault(method.getReturnType(), sample));
  }

  private static Object removeEach(Iterator<?> iterator) {
    while (iterator.hasNext()) {
      iterator.next();
      iterator.remove();
    }
    return iterator;
  }

  private static Object splitAndWalk(Spliterator<?> spliterator) {
    spliterator.trySplit();
    spliterator.tryAdvance(element -> {});
    spliterator.forEachRemaining(element -> {});
    return spliterator.estimateSize();
  }

  private static Object setEachValue(Map<Object, Object> map) {
    map.entrySet().forEach(entry -> entry.setValue(9));
    return map;
  }

  private static Object replaceChangingValue(Map<Object, Object> map) {
    map.replaceAll((key, value) -> value.equals(1) ? map.put(key, 9) : value);
    return map;
  }
}
