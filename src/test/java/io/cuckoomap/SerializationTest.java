package io.cuckoomap;

import static com.google.common.testing.SerializableTester.reserialize;
import static io.cuckoomap.Subject.assertSameEntries;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.primitives.Bytes;
import io.cuckoomap.Threads.FailsOnHang;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.NotSerializableException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

@FailsOnHang
class SerializationTest {
  /** A block of four bytes that holds the format version. */
  private static final byte[] VERSION_1 = {0x77, 4, 0, 0, 0, 1};

  @Test
  void largeMapWithCollidingKeysSurvives() {
    CuckooHashMap<Long, Long> map = new CuckooHashMap<>();
    for (long i = 0; i < 3000; i++) {
      map.put(i, i);
      map.put(i << 32 | i, i);
    }
    CuckooHashMap<Long, Long> copy = reserialize(map);
    assertSameEntries(new HashMap<>(map), copy);
    copy.clear();
    Subject.of(copy).fill(0, 10_000).assertHolds(0, 10_000);
  }

  @Test
  void formHoldsEntriesAndNoLayout() throws IOException {
    CuckooHashMap<String, String> presized = new CuckooHashMap<>(100_000);
    presized.put("key", "value");
    assertArrayEquals(write(new CuckooHashMap<>(Map.of("key", "value"))), write(presized));
  }

  @Test
  void keysWithIdentityHashCodesAreFoundAgain() {
    CuckooHashMap<int[], int[]> map = new CuckooHashMap<>();
    for (int i = 0; i < 100; i++) {
      int[] key = {i};
      map.put(key, key);
    }
    CuckooHashMap<int[], int[]> copy = reserialize(map);
    assertEquals(100, copy.size());
    copy.forEach((key, value) -> assertSame(value, copy.get(key)));
  }

  @Test
  void valueMayReferBackToTheMap() {
    CuckooHashMap<String, Object> map = new CuckooHashMap<>();
    map.put("self", map);
    map.put("member", new Member(map));
    CuckooHashMap<String, Object> copy = reserialize(map);
    assertSame(copy, copy.get("self"));
    assertSame(copy, ((Member) copy.get("member")).owner);
  }

  @Test
  void cycleMayBeEnteredAtAKeyOrValue() {
    CuckooHashMap<Member, Member> map = new CuckooHashMap<>();
    Member member = new Member(map);
    map.put(member, member);
    Member copy = reserialize(member);
    assertSame(copy, ((Map<?, ?>) copy.owner).get(copy));
  }

  @Test
  void elementMayReferBackToTheSet() {
    Set<Member> set = CuckooHashMap.newKeySet();
    set.add(new Member(set));
    Set<Member> copy = reserialize(set);
    assertSame(copy, copy.iterator().next().owner);
  }

  @Test
  void valueMayUseTheMapWhileItIsRead() {
    CuckooHashMap<String, Object> map = new CuckooHashMap<>();
    map.put("value", new Registering(map));
    assertEquals(Set.of("value", "registered"), reserialize(map).keySet());
  }

  @Test
  void mapMayChangeWhileItIsWritten() throws Exception {
    CuckooHashMap<Long, Long> map = new CuckooHashMap<>();
    Subject subject = Subject.of(map).fill(0, 500);
    UnaryOperator<Object> growing =
        object -> {
          if (object instanceof Long key && key < 500) {
            subject.fill(1000 + 20 * key, 1020 + 20 * key);
          }
          return object;
        };
    Map<?, ?> copy = (Map<?, ?>) read(write(map, growing));
    for (long key = 0; key < 500; key++) {
      assertEquals(key, copy.get(key));
    }
  }

  @Test
  void unserializableValueIsReportedAndLeavesTheMapUsable() {
    CuckooHashMap<String, Object> map = new CuckooHashMap<>(Map.of("key", new Object()));
    assertThrows(NotSerializableException.class, () -> write(map));
    map.put("key", "value");
    assertEquals(map, reserialize(map));
  }

  @Test
  void laterVersionIsRefusedByNumber() throws IOException {
    byte[] bytes = write(new CuckooHashMap<>(Map.of("key", "value")));
    bytes[Bytes.indexOf(bytes, VERSION_1) + VERSION_1.length - 1] = 42;
    Exception e = assertThrows(InvalidObjectException.class, () -> read(bytes));
    assertTrue(e.getMessage().contains("42"), e.getMessage());
  }

  @Test
  void nullValueIsRefused() throws IOException {
    byte[] bytes =
        write(new CuckooHashMap<>(Map.of("key", 1)), each -> each instanceof Integer ? null : each);
    assertThrows(InvalidObjectException.class, () -> read(bytes));
  }

  @Test
  void setWithoutItsMapIsRefused() throws IOException {
    byte[] bytes = write(CuckooHashMap.newKeySet(), each -> each instanceof Map ? null : each);
    assertThrows(InvalidObjectException.class, () -> read(bytes));
  }

  @Test
  void repeatedKeyCountsOnce() throws Exception {
    byte[] bytes =
        write(
            new CuckooHashMap<>(Map.of(1, "value", 2, "value")),
            each -> each instanceof Integer ? "key" : each);
    assertEquals(Map.of("key", "value"), read(bytes));
  }

  @Test
  void truncatedStreamIsRefused() throws IOException {
    byte[] bytes = write(new CuckooHashMap<>(Map.of("a", "b", "c", "d")));
    for (int length = 0; length < bytes.length; length++) {
      byte[] start = Arrays.copyOf(bytes, length);
      assertThrows(IOException.class, () -> read(start), "length " + length);
    }
  }

  @Test
  void noNumberInAStreamDecidesAnAllocation() throws IOException {
    byte[] bytes = write(new CuckooHashMap<>(Map.of("a", "b", "c", "d")));
    for (int at = 0; at + Integer.BYTES <= bytes.length; at++) {
      byte[] corrupt = ByteBuffer.wrap(bytes.clone()).putInt(at, 50_000_000).array();
      long allocated = AllocationTest.bytesAllocatedBy(() -> readOrRefuse(corrupt));
      assertTrue(allocated < 5_000_000, allocated + " bytes for a number at " + at);
    }
  }

  private static void readOrRefuse(byte[] bytes) {
    try {
      read(bytes);
    } catch (IOException | ClassNotFoundException refused) {
      // Either outcome will do.
    }
  }

  private static byte[] write(Object object) throws IOException {
    return write(object, each -> each);
  }

  static byte[] write(Object root, UnaryOperator<Object> replacement) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out =
        new ObjectOutputStream(bytes) {
          {
            enableReplaceObject(true);
          }

          @Override
          protected Object replaceObject(Object object) {
            return replacement.apply(object);
          }
        }) {
      out.writeObject(root);
    }
    return bytes.toByteArray();
  }

  static Object read(byte[] bytes) throws IOException, ClassNotFoundException {
    return new ObjectInputStream(new ByteArrayInputStream(bytes)).readObject();
  }

  private static final class Member implements Serializable {
    private static final long serialVersionUID = 1;
    final Object owner;

    Member(Object owner) {
      this.owner = owner;
    }
  }

  private static final class Registering implements Serializable {
    private static final long serialVersionUID = 1;
    private final Map<String, Object> registry;

    Registering(Map<String, Object> registry) {
      this.registry = registry;
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
      in.defaultReadObject();
      registry.put("registered", true);
    }
  }
}
