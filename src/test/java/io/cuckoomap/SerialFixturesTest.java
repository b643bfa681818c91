package io.cuckoomap;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.testing.SerializableTester;
import io.cuckoomap.CuckooHashMap.KeySetView;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;

/**
 * Streams in format 1, written by release 1.0.0 and, for the views, 1.1.0, which every later
 * release must read. Never regenerate them: users have streams like these on disk. A new format
 * adds files of its own.
 */
class SerialFixturesTest {
  @Test
  void mapOfFormat1IsRead() throws Exception {
    CuckooHashMap<?, ?> map =
        assertInstanceOf(CuckooHashMap.class, read("map-format-1.ser", 0x7d31ed2dL));
    assertEquals(contents(), map);
    assertEquals(map, contents());
  }

  @Test
  void setOfFormat1IsRead() throws Exception {
    Set<?> set = assertInstanceOf(CuckooHashSet.class, read("set-format-1.ser", 0x0d4b6202L));
    assertEquals(contents().keySet(), set);
    assertTrue(set.remove("Aa"));
  }

  @Test
  @SuppressWarnings("unchecked")
  void setOfFormat1CanBeAddedToAndWrittenAgain() throws Exception {
    Set<Object> set = (Set<Object>) read("set-format-1.ser", 0x0d4b6202L);
    assertTrue(set.add("new"));
    assertEquals(set, SerializableTester.reserialize(set));
  }

  @Test
  void viewsOfFormat1AreRead() throws Exception {
    Object[] views = (Object[]) read("views-format-1.ser", 0x139524abL);
    KeySetView<?, ?> keys = (KeySetView<?, ?>) views[0];
    KeySetView<?, ?> keysWithValue = (KeySetView<?, ?>) views[1];
    assertEquals(contents().keySet(), keys);
    assertNull(keys.getMappedValue());
    assertEquals("mapped", keysWithValue.getMappedValue());
    assertSame(keys.getMap(), keysWithValue.getMap());
    assertEquals(Set.copyOf(contents().values()), Set.copyOf((Collection<?>) views[2]));
    assertEquals(contents().entrySet(), views[3]);
  }

  /** Enough entries to resize while they are read, and two keys with one hash code. */
  private static Map<Object, Object> contents() {
    Map<Object, Object> contents = new HashMap<>(Map.of("Aa", 1L, "BB", 2L));
    for (int i = 0; i < 100; i++) {
      contents.put(i, "value " + i);
    }
    return contents;
  }

  private static Object read(String name, long checksum) throws Exception {
    try (InputStream in = SerialFixturesTest.class.getResourceAsStream(name)) {
      byte[] bytes = in.readAllBytes();
      CRC32 crc = new CRC32();
      crc.update(bytes);
      assertEquals(checksum, crc.getValue(), name + " has changed; restore it");
      return new ObjectInputStream(new ByteArrayInputStream(bytes)).readObject();
    }
  }
}
