package io.cuckoomap;

import static java.util.stream.Collectors.toCollection;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.lang.reflect.Executable;
import java.lang.reflect.Modifier;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Compares the map's signatures with those of the running JDK's {@code ConcurrentHashMap}. */
class SignaturesTest {
  @Test
  void mapLacksOnlyTheReturnTypesThatWereReleasedAsSet() {
    assertEquals(
        Set.of(
            "Map$KeySetView<K, V> keySet()",
            "static <K> Map$KeySetView<K, Boolean> newKeySet()",
            "static <K> Map$KeySetView<K, Boolean> newKeySet(int)"),
        missing(ConcurrentHashMap.class, CuckooHashMap.class));
  }

  @Test
  void keySetViewLacksNothing() {
    Set<String> missing =
        missing(ConcurrentHashMap.KeySetView.class, CuckooHashMap.KeySetView.class);
    // Those that ours inherits name the type of elements E.
    signatures(CuckooHashMap.KeySetView.class)
        .forEach(ours -> missing.remove(ours.replaceAll("\\bE\\b", "K")));
    assertEquals(Set.of(), missing);
  }

  @Test
  void releasedMethodsStillReturnSet() throws NoSuchMethodException {
    assertEquals(Set.class, CuckooHashMap.class.getMethod("keySet").getReturnType());
    assertEquals(Set.class, CuckooHashMap.class.getMethod("newKeySet").getReturnType());
    assertEquals(Set.class, CuckooHashMap.class.getMethod("newKeySet", int.class).getReturnType());
  }

  private static Set<String> missing(Class<?> theirs, Class<?> ours) {
    Set<String> missing = signatures(theirs);
    missing.removeAll(signatures(ours));
    return missing;
  }

  /** Walks the superclasses, since a bridge to a method of a hidden class has no generic types. */
  private static Set<String> signatures(Class<?> type) {
    Stream<Executable> methods =
        Stream.<Class<?>>iterate(type, each -> each != null, Class::getSuperclass)
            .flatMap(each -> Stream.of(each.getDeclaredMethods()));
    return Stream.concat(Stream.of(type.getConstructors()), methods)
        .filter(member -> Modifier.isPublic(member.getModifiers()) && !member.isSynthetic())
        .map(SignaturesTest::describe)
        .collect(toCollection(TreeSet::new));
  }

  private static String describe(Executable member) {
    return member
        .toGenericString()
        .replaceAll("\\b(public|final|abstract) ", "")
        .replaceAll("[\\w.$]+\\.(\\w+\\()", "$1")
        .replaceAll("\\b([a-z]+\\.)+", "")
        .replaceAll("(Concurrent|Cuckoo)HashMap", "Map");
  }
}
