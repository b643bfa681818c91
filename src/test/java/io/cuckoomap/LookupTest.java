package io.cuckoomap;

import static io.cuckoomap.Subject.ABSENT;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.Threads.FailsOnHang;
import io.cuckoomap.Threads.Pause;
import io.cuckoomap.Threads.Task;
import io.cuckoomap.Variant.EveryMap;
import io.cuckoomap.Variant.EverySizing;
import io.cuckoomap.Variant.EveryVariant;
import io.cuckoomap.internal.segment.Segment;
import io.cuckoomap.internal.store.SegmentLocks;
import io.cuckoomap.internal.store.Shape;
import io.cuckoomap.internal.store.Sizing;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Lookups wait for nobody, look at little, and change nothing. */
@FailsOnHang
class LookupTest {
  @EveryVariant
  void lookupsFinishWhileEveryLockIsHeldAtEverySize(Variant variant) {
    Subject subject = variant.create();
    for (long size = 1; size < 1100; size++) {
      long end = size;
      subject.put(size - 1, size - 1);
      // The locks are not reentrant, so a lookup that took one would hang.
      SegmentLocks.holdingAll(
          subject.store(),
          () -> {
            for (long key = 0; key <= end; key += 7) {
              assertEquals(key < end ? key : ABSENT, subject.get(key));
              assertEquals(key < end, subject.map.containsKey(key));
            }
            assertArrayEquals(new long[] {0, ABSENT}, subject.getAll(0, end));
          });
    }
  }

  @EveryVariant
  void computeIfAbsentAndPutIfAbsentOnAPresentKeyTakeNoLock(Variant variant) {
    Subject subject = variant.create().fill(0, 1000);
    SegmentLocks.holdingAll(
        subject.store(),
        () -> {
          for (long key = 0; key < 1000; key++) {
            subject.putIfAbsent(key, -1);
            assertEquals(key, subject.map.putIfAbsent(key, -1L));
            assertEquals(key, subject.map.computeIfAbsent(key, k -> -1L));
            if (subject.instance instanceof LongCuckooMap<?> unboxed) {
              assertEquals(key, unboxed.computeIfAbsent(key, k -> null));
            }
          }
        });
    subject.assertHolds(0, 1000);
  }

  /** Meanwhile the segment in which the writer found its key is replaced. */
  @EverySizing
  void lookupsAndWritesFinishWhileAWriterIsSuspendedInItsKey(Sizing sizing) {
    for (Key.Call where : List.of(Key.Call.HASH_CODE, Key.Call.EQUALS)) {
      CuckooHashMap<Key, Integer> map = Variant.objectMap(sizing);
      while (map.size() < 5000) {
        map.put(Key.mixed(map.size()), map.size());
      }
      Pause pause = new Pause();
      Key slow = Key.mixed(0, call -> pause.stopIf(call == where));
      Task<Integer> writer = Threads.start(() -> map.put(slow, -1));
      pause.awaitReached();
      Segment found = Shape.segmentOf(map.store(), Key.mixed(0));
      IntStream.range(0, 5000).forEach(id -> assertEquals(id, map.get(Key.mixed(id))));
      IntStream.range(5000, 30_000).forEach(id -> map.put(Key.mixed(id), id));
      assertNotSame(found, Shape.segmentOf(map.store(), Key.mixed(0)));
      pause.resume();
      assertEquals(0, writer.join());
      IntStream.range(1, 30_000).forEach(id -> assertEquals(id, map.get(Key.mixed(id))));
      assertEquals(-1, map.get(Key.mixed(0)));
    }
  }

  @EverySizing
  void lookupSuspendedInEqualsHoldsUpNoWriter(Sizing sizing) {
    CuckooHashMap<Key, Integer> map = Variant.objectMap(sizing);
    map.put(Key.mixed(0), 0);
    Pause pause = new Pause();
    Key slow = Key.mixed(0, call -> pause.stopIf(call == Key.Call.EQUALS));
    Task<Integer> reader = Threads.start(() -> map.get(slow));
    pause.awaitReached();
    IntStream.range(1, 3000).forEach(id -> map.put(Key.mixed(id), id));
    IntStream.range(1, 3000).forEach(id -> map.remove(Key.mixed(id)));
    pause.resume();
    assertEquals(0, reader.join());
  }

  /** The table has 64 slots and stays nearly full, so that its keys keep moving. */
  @EveryMap
  void lookupsNeverMissAKeyThatIsBeingDisplaced(Variant variant) {
    int size = Math.min(50, Segment.limitOf(64, 0) - 1);
    Subject subject = variant.create().fill(0, size);
    assertAlwaysFound(
        subject,
        16,
        () -> {
          for (long key = size; key < 1_000_000; key++) {
            subject.put(key, key);
            subject.remove(key - size + 16);
          }
        });
    assertTrue(subject.stats().displacements() > 1000, subject.stats().toString());
  }

  @EveryVariant
  void lookupsNeverMissAKeyThatAResizeIsMoving(Variant variant) {
    Subject subject = variant.create().fill(0, 100);
    assertAlwaysFound(
        subject,
        100,
        () -> {
          for (long start = 1000; start < 100_000; start += 1500) {
            subject.fill(start, start + 1500).drain(start, start + 1500);
          }
        });
  }

  private static void assertAlwaysFound(Subject subject, int stableKeys, Runnable writes) {
    long[] keys = LongStream.range(0, stableKeys).toArray();
    Task<?> writer = Threads.run(writes);
    while (!writer.isDone()) {
      assertArrayEquals(keys, subject.getAll(keys));
      for (long key : keys) {
        assertEquals(key, subject.get(key));
      }
    }
    writer.join();
  }

  @EveryMap
  void uncontendedLookupsWriteNothingSharedAndKeepNoStatistics(Variant variant)
      throws IllegalAccessException {
    Subject subject = variant.create().fill(0, 1000);
    List<Object> before = stateOf(subject.instance);
    for (long key = 0; key < 2000; key++) {
      assertEquals(key < 1000, subject.map.containsKey(key));
      assertEquals(subject.get(key), subject.getAll(key)[0]);
    }
    assertEquals(before, stateOf(subject.instance));
    subject.put(0, 1);
    assertNotEquals(before, stateOf(subject.instance));
  }

  /** Returns every number in the library's own objects and their arrays. */
  private static List<Object> stateOf(Object map) throws IllegalAccessException {
    List<Object> state = new ArrayList<>();
    collect(map, state, Collections.newSetFromMap(new IdentityHashMap<>()));
    return state;
  }

  private static void collect(Object object, List<Object> state, Set<Object> seen)
      throws IllegalAccessException {
    if (object == null || object instanceof Number || object instanceof Boolean) {
      state.add(String.valueOf(object));
    } else if (seen.add(object)) {
      Class<?> type = object.getClass();
      for (int i = 0; type.isArray() && i < Array.getLength(object); i++) {
        collect(Array.get(object, i), state, seen);
      }
      for (; type.getName().startsWith("io.cuckoomap."); type = type.getSuperclass()) {
        for (Field field : type.getDeclaredFields()) {
          if (!Modifier.isStatic(field.getModifiers())) {
            field.setAccessible(true);
            collect(field.get(object), state, seen);
          }
        }
      }
    }
  }
}
