package io.cuckoomap.internal.view;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.internal.store.Cursor;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentMap;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;

/**
 * A view writes a key that it got from a cursor with that key's code, and never through the map.
 */
class BackingTest {
  private final Map<String, Integer> contents = new TreeMap<>(Map.of("a", 1, "b", 2, "c", 3));
  private final List<Boolean> mayRemoveZ = new ArrayList<>();
  private final Backing<String, Integer> backing = new CodeCheckingBacking();

  @Test
  void iteratorRemovesTheLastKeyAfterItsCursorHasMovedOn() {
    Iterator<Integer> values = Views.values(backing).iterator();
    assertEquals(1, values.next());
    assertTrue(values.hasNext());
    values.remove();
    assertEquals(Map.of("b", 2, "c", 3), contents);
  }

  @Test
  void removalsByTest() {
    assertTrue(Views.keys(backing).removeIf("a"::equals));
    assertTrue(Views.values(backing).remove(2));
    assertEquals(Map.of("c", 3), contents);
    assertTrue(Views.entries(backing).retainAll(List.of()));
    assertEquals(Map.of(), contents);
    assertEquals(List.of(false, true, true), mayRemoveZ);
  }

  @Test
  void entryIsSetAfterItsCursorHasMovedOn() {
    Iterator<Map.Entry<String, Integer>> entries = Views.entries(backing).iterator();
    Map.Entry<String, Integer> first = entries.next();
    entries.forEachRemaining(entry -> entry.setValue(0));
    first.setValue(9);
    assertEquals(Map.of("a", 9, "b", 0, "c", 0), contents);
  }

  @Test
  void replaceAllReadsAChangedValueAgain() {
    Views.replaceAll(
        backing,
        (key, value) -> {
          contents.replace("a", 1, 5);
          return -value;
        });
    assertEquals(Map.of("a", -5, "b", -2, "c", -3), contents);
  }

  private final class CodeCheckingBacking implements Backing<String, Integer> {
    @Override
    public ConcurrentMap<String, Integer> map() {
      throw new AssertionError("the map would hash the key again");
    }

    @Override
    public Cursor<String, Integer> cursor() {
      return new CopyCursor(new TreeMap<>(contents).entrySet().iterator());
    }

    @Override
    public Integer get(String key, int code) {
      return contents.get(checked(key, code));
    }

    @Override
    public void put(String key, int code, Integer value) {
      contents.put(checked(key, code), value);
    }

    @Override
    public boolean replace(String key, int code, Integer expected, Integer value) {
      return value == null
          ? contents.remove(checked(key, code), expected)
          : contents.replace(checked(key, code), expected, value);
    }

    @Override
    public boolean remove(String key, int code) {
      return contents.remove(checked(key, code)) != null;
    }

    @Override
    public void beforeRemoveIf(Predicate<? super String> mayRemove) {
      mayRemoveZ.add(mayRemove.test("z"));
    }

    private String checked(String key, int code) {
      assertEquals(key.hashCode(), code, "code of " + key);
      return key;
    }
  }

  private static final class CopyCursor implements Cursor<String, Integer> {
    private final Iterator<Map.Entry<String, Integer>> entries;
    private Map.Entry<String, Integer> current;

    CopyCursor(Iterator<Map.Entry<String, Integer>> entries) {
      this.entries = entries;
    }

    @Override
    public boolean advance() {
      current = entries.hasNext() ? entries.next() : null;
      return current != null;
    }

    @Override
    public String key() {
      return current.getKey();
    }

    @Override
    public Integer value() {
      return current.getValue();
    }

    @Override
    public int code() {
      return key().hashCode();
    }

    @Override
    public Cursor<String, Integer> trySplit() {
      return null;
    }
  }
}
