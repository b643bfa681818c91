package io.cuckoomap.internal.store;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.internal.collision.Group;
import io.cuckoomap.internal.segment.Claim;
import io.cuckoomap.internal.segment.Hashing;
import io.cuckoomap.internal.segment.LongLongSegment;
import io.cuckoomap.internal.segment.ObjectSegment;
import io.cuckoomap.internal.segment.Segment;
import io.cuckoomap.internal.segment.SegmentLock;
import io.cuckoomap.internal.segment.Tags;
import java.lang.reflect.Field;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Checks that a store at rest is sound: its directory, its segments and their slots. */
public final class Structure<K, V> {
  private static final Field PINS = field(SegmentLock.class, "pins");
  private static final Field ABANDONED_PINS = field(SegmentLock.class, "abandonedPins");
  private static final Field SEGMENTS_OF_DEPTH = field(Directory.class, "segmentsOfDepth");

  private final Store<K, V> store;
  private boolean afterOverflow;

  public Structure(Store<K, V> store) {
    this.store = store;
  }

  /**
   * Checks everything that must hold while no operation is running, and returns the entries. Keys
   * must have kept their hash codes.
   */
  public Map<K, V> validate() {
    Map<K, V> entries = new HashMap<>();
    if (store.root instanceof Directory directory) {
      checkDirectory(directory, entries);
      assertEquals(entries.size(), directory.size.sum(), "the directory's count");
    } else if (store.root instanceof Segment only) {
      assertEquals(0, only.depth, "the depth of the only segment");
      checkSegment(only, 0, entries);
    }
    assertEquals(entries.size(), store.size(), "the size");
    return entries;
  }

  /**
   * Does the same after a call of {@code size()}. It allows what an overflow of the stack may leave
   * for later writers: an idle reservation, and a claim or pin that is noted as abandoned.
   */
  public Map<K, V> validateAfterOverflow() {
    afterOverflow = true;
    try {
      return validate();
    } finally {
      afterOverflow = false;
    }
  }

  private void checkDirectory(Directory directory, Map<K, V> entries) {
    int places = directory.places();
    int[] segmentsOfDepth = new int[Hashing.ROUTE_BITS + 1];
    Set<Segment> seen = new HashSet<>();
    int deepest = 0;
    for (int place = 0; place < places; place++) {
      Segment segment = directory.segmentAt(place);
      assertNotNull(segment, "a place is empty");
      assertTrue(segment.depth > 0, "a segment of depth 0 is in a directory");
      int stride = 1 << segment.depth;
      if (seen.add(segment)) {
        assertTrue(place < stride, "a segment lacks its first place");
        for (int other = place; other < places; other += stride) {
          assertSame(segment, directory.segmentAt(other), "a segment lacks one of its places");
        }
        segmentsOfDepth[segment.depth]++;
        deepest = Math.max(deepest, segment.depth);
        checkSegment(segment, place, entries);
      } else {
        assertTrue(
            place >= stride && segment == directory.segmentAt(place - stride),
            "a segment is in another's place");
      }
    }
    assertEquals(1 << deepest, places, "the places that the deepest segment needs");
    assertArrayEquals(
        segmentsOfDepth, (int[]) read(SEGMENTS_OF_DEPTH, directory), "the segments of each depth");
  }

  private void checkSegment(Segment segment, int route, Map<K, V> entries) {
    checkLock(segment.lock);
    assertEquals(Math.max(segment.slots() / Tags.LANES, 1), segment.tags.length, "the buckets");
    for (int lane = segment.slots(); lane < Tags.LANES; lane++) {
      assertEquals(0, segment.tagAt(lane), "a tag beyond the slots of a partial bucket");
    }
    Set<Long> codes = new HashSet<>();
    int before = entries.size();
    for (int slot = 0; slot < segment.slots(); slot++) {
      if (segment.tagAt(slot) == 0) {
        checkFree(segment, slot);
      } else {
        assertTrue(codes.add(segment.codeAt(slot)), "one code is in two slots");
        checkAddress(segment, slot, route);
        checkCells(segment, slot);
        collect(segment, slot, entries);
      }
    }
    assertEquals(codes.size(), segment.lock.usedSlots, "the count of used slots");
    assertEquals(entries.size() - before, segment.lock.entries, "the count of entries");
  }

  private void checkLock(SegmentLock lock) {
    assertEquals(SegmentLock.FREE, lock.state, "the state of a lock");
    assertEquals(List.of(), lock.reservations(), "a reservation is left");
    int abandonedPins = (byte) read(ABANDONED_PINS, lock);
    assertEquals(abandonedPins, read(PINS, lock), "a pin is left");
    if (!afterOverflow) {
      assertEquals(0, abandonedPins, "an abandoned pin is left");
      assertFalse(lock.hasReservations(), "an idle reservation is left");
    }
  }

  private static void checkFree(Segment segment, int slot) {
    if (segment instanceof ObjectSegment) {
      assertNull(segment.keyAt(slot), "a free slot keeps a key alive");
    }
    if (!(segment instanceof LongLongSegment)) {
      assertNull(segment.valueAt(slot), "a free slot keeps a value alive");
    }
  }

  private void checkAddress(Segment segment, int slot, int route) {
    long hash = store.hash(segment.codeAt(slot));
    int tag = Hashing.tag(hash);
    int first = segment.firstBucket(hash);
    int bucket = Tags.bucketOf(slot);
    assertEquals(route, Hashing.route(hash) & ((1 << segment.depth) - 1), "the route of a key");
    assertEquals(tag, segment.tagAt(slot), "the tag");
    assertTrue(
        bucket == first || bucket == segment.otherBucket(first, tag), "a key is in neither bucket");
  }

  private void checkCells(Segment segment, int slot) {
    assertNotNull(segment.valueAt(slot), "the value of a used slot");
    if (segment instanceof ObjectSegment objects) {
      Object key = objects.keyAt(slot);
      Object cell = objects.valueCellAt(slot);
      boolean isMarker = cell instanceof Claim || cell instanceof Group<?, ?>;
      assertEquals(isMarker, objects.isMarker(cell), "a claim or group would pass for a value");
      assertFalse(
          cell instanceof Claim claim && !(afterOverflow && claim.abandoned), "a claim is left");
      assertEquals(cell instanceof Group<?, ?>, key == null, "only a group has no key beside it");
      assertTrue(key == null || objects.accepts(key), "a key's hash code is not kept");
    }
  }

  @SuppressWarnings("unchecked") // The store holds only keys of K and values of V.
  private void collect(Segment segment, int slot, Map<K, V> entries) {
    long code = segment.codeAt(slot);
    Group<K, V> group =
        segment.valueAt(slot) instanceof Group<?, ?> members
            ? (Group<K, V>) members
            : Group.of(code, (K) segment.keyAt(slot), (V) segment.valueAt(slot));
    assertEquals(code, group.code, "the code of a group");
    int before = entries.size();
    group.forEach(
        (key, value) -> {
          assertEquals(code, store.codeOf(key), "the code of a key");
          assertNull(entries.put(key, value), "a key is there twice");
        });
    assertTrue(group.size > 0, "a group is empty");
    assertEquals(entries.size() - before, group.size, "the size of a group");
  }

  static Field field(Class<?> type, String name) {
    try {
      Field field = type.getDeclaredField(name);
      field.setAccessible(true);
      return field;
    } catch (NoSuchFieldException e) {
      throw new LinkageError(type + " has changed", e);
    }
  }

  private static Object read(Field field, Object owner) {
    try {
      return field.get(owner);
    } catch (IllegalAccessException e) {
      throw new LinkageError("Cannot read " + field, e);
    }
  }
}
