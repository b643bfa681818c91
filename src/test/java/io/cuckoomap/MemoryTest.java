package io.cuckoomap;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.Threads.FailsOnHang;
import io.cuckoomap.Variant.EveryMap;
import io.cuckoomap.Variant.EveryVariant;
import io.cuckoomap.internal.segment.Segment;
import io.cuckoomap.internal.store.ObjectStore;
import io.cuckoomap.internal.store.Shape;
import io.cuckoomap.internal.store.Sizing;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.openjdk.jol.info.GraphStats;
import org.openjdk.jol.util.ObjectUtils;
import org.openjdk.jol.vm.VM;

/** The bytes that a map keeps, as JOL counts them. */
@FailsOnHang
class MemoryTest {
  private static final int MILLION = 1_000_000;

  static {
    // JOL cannot otherwise look into keys that are records, and needs no agent to add up sizes.
    System.setProperty("jol.magicFieldOffset", "true");
    System.setProperty("jol.skipDynamicAttach", "true");
    System.setProperty("jol.skipHotspotSAAttach", "true");
  }

  enum Order {
    INSERTION,
    SCATTERED,
    ITERATION,
    REVERSE_ITERATION
  }

  /** A key whose hash code the map has to keep. */
  record Id(long number) {}

  static Stream<Arguments> kindsOfKey() {
    return Stream.of(
        Arguments.of(Named.<IntFunction<Object>>of("boxes", id -> 1000L + id), 0.35),
        Arguments.of(Named.<IntFunction<Object>>of("records", Id::new), 0.52));
  }

  @ParameterizedTest
  @MethodSource("kindsOfKey")
  void mapOfAnySizeTakesAtMostHalfAsMuchAgainAsConcurrentHashMap(IntFunction<Object> keys) {
    int largest = 250;
    long key = bytes(keys.apply(0));
    long[] theirs = new long[largest + 1];
    Map<Object, Boolean> peer = new ConcurrentHashMap<>();
    for (int size = 0; size <= largest; peer.put(keys.apply(size++), true)) {
      theirs[size] = bytesBeyond(true, peer) - size * key;
    }
    // The seed decides when a table grows, and so how empty it then is.
    for (int seed = 0; seed < 20; seed++) {
      var map = new CuckooHashMap<>(new ObjectStore<Object, Boolean>(0, seed, Sizing.DEFAULT));
      long capacity = 0;
      for (int size = 0; size <= largest; map.put(keys.apply(size++), true)) {
        if (seed == 0 || size < 20 || map.stats().capacity() != capacity) {
          capacity = map.stats().capacity();
          // Beside the default sizing, which all maps share.
          long ours = bytesBeyond(new Object[] {true, Sizing.DEFAULT}, map) - size * key;
          assertTrue(ours <= 1.5 * theirs[size], size + ": " + ours + " against " + theirs[size]);
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("kindsOfKey")
  void smallMapTakesAtMostThreeTenthsMoreThanConcurrentHashMap(IntFunction<Object> keys) {
    assertAll(
        () -> assertWithinThreeTenths(keys, 0, 0),
        () -> assertWithinThreeTenths(keys, 0, 1),
        () -> assertWithinThreeTenths(keys, 0, 8),
        () -> assertWithinThreeTenths(keys, 0, 64),
        () -> assertWithinThreeTenths(keys, 256, 8));
  }

  private static void assertWithinThreeTenths(IntFunction<Object> keys, int expected, int size) {
    Object[] held = IntStream.range(0, size).mapToObj(keys).toArray();
    Object[] shared = {held, true, Sizing.DEFAULT};
    Map<Object, Boolean> peer =
        expected == 0 ? new ConcurrentHashMap<>() : new ConcurrentHashMap<>(expected);
    Stream.of(held).forEach(key -> peer.put(key, true));
    long theirs = bytesBeyond(shared, peer);
    for (int seed = 0; seed < 10; seed++) {
      var map =
          new CuckooHashMap<>(new ObjectStore<Object, Boolean>(expected, seed, Sizing.DEFAULT));
      Stream.of(held).forEach(key -> map.put(key, true));
      long ours = bytesBeyond(shared, map);
      assertTrue(
          ours <= 1.3 * theirs,
          size + " entries, " + expected + " expected: " + ours + " against " + theirs);
    }
  }

  @ParameterizedTest
  @MethodSource("kindsOfKey")
  void tableBytesAreWhatJolCountsBesideTheEntries(IntFunction<Object> keys) {
    CuckooHashMap<Object, Boolean> map = Variant.objectMap(Sizing.DEFAULT);
    IntStream.range(0, 10_000).forEach(id -> map.put(keys.apply(id), true));
    assertEquals(bytesBeyond(true, map) - 10_000 * bytes(keys.apply(0)), tableBytes(map));
  }

  @ParameterizedTest
  @MethodSource("kindsOfKey")
  void bytesOverADoublingAreThePublishedFractionOfConcurrentHashMaps(
      IntFunction<Object> keys, double fraction) {
    long node = bytes(peer(16, 2)) - bytes(peer(16, 1)) - 2 * bytes(1000L);
    long reference = (bytes((Object) new Long[2048]) - bytes((Object) new Long[1024])) / 1024;
    CuckooHashMap<Object, Boolean> map = Variant.objectMap(Sizing.DEFAULT);
    DoubleSummaryStatistics ratios = new DoubleSummaryStatistics();
    long capacity = 0;
    long ours = 0;
    for (int step = 0; step < 256; step++) {
      int size = (int) (200_000 * Math.pow(2, (step + 0.5) / 256));
      IntStream.range(map.size(), size).forEach(id -> map.put(keys.apply(id), true));
      if (Shape.slots(map.store()) != capacity) {
        map.trim();
        capacity = map.stats().capacity();
        ours = tableBytes(map);
      }
      // ConcurrentHashMap doubles its bins when it has three quarters as many entries.
      long bins = 2 * Long.highestOneBit(size * 4L / 3);
      ratios.accept((double) ours / (bins * reference + size * node));
    }
    assertTrue(ratios.getAverage() < fraction + 0.005, ratios.toString());
  }

  @EveryMap
  void bytesPerEntryAreAFractionOfConcurrentHashMaps(Variant variant) {
    long box = bytes(1000L);
    // Boxes that both maps hold count for neither. Those that a long map saves count for the peer.
    int boxesHeld =
        switch (variant.kind()) {
          case OBJECT -> 2;
          case LONG_OBJECT -> 1;
          case LONG_LONG -> 0;
        };
    long node = bytes(peer(16, 2)) - bytes(peer(16, 1)) - 2 * box;
    Subject subject = variant.create();
    DoubleSummaryStatistics ratios = new DoubleSummaryStatistics();
    long capacity = 0;
    long ours = 0;
    for (int step = 0; step < 32; step++) {
      int size = (int) (20_000 * Math.pow(2, (step + 0.5) / 32));
      subject.fill(1000 + subject.map.size(), 1000 + size).trim();
      // Walking every entry is slow, and only the tables change size.
      if (subject.stats().capacity() != capacity) {
        capacity = subject.stats().capacity();
        ours = bytes(subject.instance) - boxesHeld * box * size;
      }
      long theirs = bytes(peer(size, 1)) + size * (node + (2 - boxesHeld) * box);
      ratios.accept((double) ours / theirs);
    }
    assertTrue(ratios.getAverage() <= 0.40 && ratios.getMax() <= 0.55, ratios.toString());
  }

  private static Map<Long, Long> peer(int expectedSize, int size) {
    Map<Long, Long> peer = new ConcurrentHashMap<>(expectedSize);
    for (long i = 1000; i < 1000 + size; i++) {
      peer.put(i, -i);
    }
    return peer;
  }

  /** The maps share their resizing, so one of them tries every order. */
  static Stream<Arguments> mapsAndOrders() {
    return Variant.defaults().stream()
        .flatMap(
            variant ->
                Stream.of(Order.values())
                    .filter(
                        order ->
                            variant.kind() == Variant.Kind.LONG_LONG || order == Order.ITERATION)
                    .map(order -> Arguments.of(variant, order)));
  }

  @ParameterizedTest
  @MethodSource("mapsAndOrders")
  @Thorough
  void tenKeysLeftOfAMillionKeepUnder200Kilobytes(Variant variant, Order order) {
    Subject subject = variant.create().fill(0, MILLION);
    switch (order) {
      case INSERTION -> subject.drain(10, MILLION);
      case SCATTERED -> {
        for (long i = 10; i < MILLION; i++) {
          subject.remove(i * 618_033 % MILLION);
        }
      }
      case ITERATION -> {
        Iterator<Long> keys = subject.map.keySet().iterator();
        for (int i = 10; i < MILLION; i++) {
          subject.remove(keys.next());
        }
      }
      case REVERSE_ITERATION -> {
        long[] keys = subject.map.keySet().stream().mapToLong(key -> key).toArray();
        for (int i = MILLION - 1; i >= 10; i--) {
          subject.remove(keys[i]);
        }
      }
    }
    assertEquals(10, subject.map.size());
    long bytes = bytes(subject.instance);
    assertTrue(bytes < 200_000, bytes + " bytes, " + subject.stats());
  }

  @EveryMap
  void clearGivesTheMemoryBack(Variant variant) {
    Subject subject = variant.create().fill(0, 100_000);
    subject.map.clear();
    assertTrue(bytes(subject.instance) < 10_000);
  }

  @EveryVariant
  void endlessPutAndRemoveOfFreshKeysUsesFlatMemory(Variant variant) {
    Subject subject = variant.create().fill(0, 1500);
    assertFlat(subject, 1500, 100_000, key -> subject.remove(key - 1500));
  }

  /** This would empty the first segments and crowd the last, if iterators began in one place. */
  @EveryVariant
  void evictingTheFirstKeyOfAnIteratorUsesFlatMemory(Variant variant) {
    Subject subject = variant.create().fill(0, 500);
    assertFlat(subject, 500, 60_000, key -> subject.remove(subject.map.keySet().iterator().next()));
  }

  @EveryMap
  void computationsThatAddNothingLeaveNothing(Variant variant) {
    Subject subject = variant.create().fill(0, 10);
    long before = bytes(subject.instance);
    for (long key = 10; key < 10_000; key++) {
      subject.map.computeIfAbsent(key, k -> null);
    }
    assertEquals(before, bytes(subject.instance));
  }

  /** Puts fresh keys and evicts as many. The map may settle at a larger size, but stays there. */
  private static void assertFlat(Subject subject, int size, int rounds, LongConsumer evict) {
    long settled = 0;
    for (long key = size; key < size + rounds; key++) {
      subject.put(key, key);
      evict.accept(key);
      if (key == size + rounds / 2) {
        settled = bytes(subject.instance);
      }
    }
    long bytes = bytes(subject.instance);
    assertEquals(size, subject.map.size());
    assertTrue(bytes < 1.2 * settled && bytes < 300L * size, settled + ", then " + bytes);
  }

  static long bytes(Object... roots) {
    return GraphStats.parseInstance(roots).totalSize();
  }

  /**
   * Returns the bytes of a map that has no groups, without its keys and values. It does not visit
   * those, and so is fast enough to follow a large map as that changes.
   */
  static long tableBytes(Object map) {
    return tableBytes(map, Collections.newSetFromMap(new IdentityHashMap<>()));
  }

  private static long tableBytes(Object object, Set<Object> seen) {
    if (object == null || !seen.add(object)) {
      return 0;
    }
    long bytes = VM.current().sizeOf(object);
    if (object instanceof Segment[] places) {
      for (Segment segment : places) {
        bytes += tableBytes(segment, seen);
      }
    }
    for (Class<?> type = object.getClass();
        type.getName().startsWith("io.cuckoomap.");
        type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers()) && !field.getType().isPrimitive()) {
          bytes += tableBytes(ObjectUtils.value(object, field), seen);
        }
      }
    }
    return bytes;
  }

  /** Returns the bytes that the object keeps and the other does not. */
  static long bytesBeyond(Object other, Object object) {
    return bytes(other, object) - bytes(other);
  }
}
