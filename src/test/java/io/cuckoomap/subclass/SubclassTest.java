package io.cuckoomap.subclass;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.CuckooHashMap;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serial;
import java.util.AbstractMap;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** A subclass as an application writes it, in a package of its own. */
class SubclassTest {
  @Test
  void mapIsAnAbstractMap() {
    assertTrue(AbstractMap.class.isAssignableFrom(CuckooHashMap.class));
  }

  @Test
  void methodsNamedLikeHiddenOnesOverrideNothing() {
    Registry registry = new Registry("names");
    registry.putAll(Map.of("a", 1, "b", 2));
    assertTrue(registry.keySet(3).add("c"));
    assertTrue(registry.replace("a", 1, 4));
    assertEquals(2, registry.remove("b"));
    assertEquals(2, registry.reduceKeysToInt(1, String::length, 0, Integer::sum));
    assertEquals(Map.of("a", 4, "c", 3), registry);
  }

  @Test
  void subclassIsSerializedWithItsFieldsAndAnEntryThatRefersBack() throws Exception {
    Registry registry = new Registry("names");
    registry.put("a", 1);
    registry.put("self", registry);
    Registry copy = (Registry) copyOf(registry);
    assertEquals("names", copy.name);
    assertEquals(2, copy.sizeWhenRead);
    assertEquals(1, copy.get("a"));
    assertSame(copy, copy.get("self"));
  }

  static Object copyOf(Object original) throws IOException, ClassNotFoundException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(original);
    }
    return new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
  }

  static class Registry extends CuckooHashMap<String, Object> {
    @Serial private static final long serialVersionUID = 1L;

    final String name;
    transient int sizeWhenRead;

    Registry(String name) {
      this.name = name;
    }

    public Object store() {
      throw new AssertionError();
    }

    public Object asKey(Object object) {
      throw new AssertionError();
    }

    public Object putEntry(Object key, Object value) {
      throw new AssertionError();
    }

    public Object putEntryIfAbsent(Object key, Object value) {
      throw new AssertionError();
    }

    public boolean updateIfEqual(Object key, long hash, Object oldValue, Object newValue) {
      throw new AssertionError();
    }

    public Object bulk(long threshold) {
      throw new AssertionError();
    }

    @Serial
    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
      in.defaultReadObject();
      sizeWhenRead = size();
    }
  }
}
