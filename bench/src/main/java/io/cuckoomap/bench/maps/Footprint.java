package io.cuckoomap.bench.maps;

import io.cuckoomap.bench.harness.ProgramTrial;
import io.cuckoomap.bench.maps.fixture.Filling;
import io.cuckoomap.bench.maps.fixture.KeyType;
import io.cuckoomap.bench.maps.fixture.LongMap;
import io.cuckoomap.bench.maps.fixture.MapKind;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Measures the bytes that a map takes, as the growth of the live heap. Object keys and values exist
 * beforehand and do not count. The boxes that a long map needs do.
 */
public final class Footprint {
  /** These make the collector leave no dead object behind, so that what is used is what is live. */
  public static final List<String> JVM_ARGS =
      List.of("-XX:+UseSerialGC", "-XX:MarkSweepDeadRatio=0");

  /** Small maps are measured many at a time, so that the JVM's own few kilobytes vanish. */
  private static final int MIN_ENTRIES = 50_000;

  private static final int MAX_COPIES = 5000;

  private static final List<MemoryPoolMXBean> POOLS =
      ManagementFactory.getMemoryPoolMXBeans().stream()
          .filter(pool -> pool.getType() == MemoryType.HEAP)
          .toList();

  private Footprint() {}

  /** Grows a map from one size to a greater. */
  private interface Grower<M> {
    void grow(M map, int from, int to);
  }

  /**
   * Takes the map's name, a thread count that is ignored, a {@link KeyType} or "unboxed" for a long
   * map, "entry" or "map" for what the bytes are reported of, the entries that an object map is
   * presized for or else 0, and rising sizes.
   */
  public static void main(String[] args) {
    String name = args[0];
    int[] sizes = Arrays.stream(args).skip(5).mapToInt(Integer::parseInt).toArray();
    double[] bytes =
        args[2].equals("unboxed")
            ? ofLongMap(name, sizes)
            : ofMap(
                MapKind.named(name), KeyType.valueOf(args[2]), Integer.parseInt(args[4]), sizes);
    for (int i = 0; i < sizes.length; i++) {
      int divisor = args[3].equals("entry") ? sizes[i] : 1;
      ProgramTrial.report(String.format(Locale.ROOT, "/%,d", sizes[i]), bytes[i] / divisor);
    }
  }

  static double[] ofMap(MapKind kind, KeyType keyType, int capacity, int... sizes) {
    Object[] keys = Filling.keys(keyType, sizes[sizes.length - 1]);
    Grower<Map<Object, Integer>> grower =
        (map, from, to) -> {
          Filling.insert(map, keys, from, to);
          Filling.settle(map, keys, 0, to);
        };
    return bytesPerMap(() -> capacity == 0 ? kind.create() : kind.create(capacity), grower, sizes);
  }

  /** The few bytes of the adapter count too, so this is not for tiny maps. */
  static double[] ofLongMap(String name, int... sizes) {
    return bytesPerMap(() -> LongMap.create(name, 0), Filling::grow, sizes);
  }

  private static <M> double[] bytesPerMap(Supplier<M> factory, Grower<M> grower, int[] sizes) {
    grower.grow(factory.get(), 0, Math.min(sizes[sizes.length - 1], 10_000)); // Loads the classes.
    double[] bytes = new double[sizes.length];
    List<M> maps = new ArrayList<>(MAX_COPIES);
    long before = liveBytes();
    try {
      for (int i = 0; i < sizes.length; i++) {
        int copies = Math.min(MAX_COPIES, Math.max(1, MIN_ENTRIES / Math.max(1, sizes[i])));
        while (maps.size() < copies) {
          maps.add(factory.get());
        }
        maps.subList(copies, maps.size()).clear();
        for (M map : maps) {
          grower.grow(map, i == 0 ? 0 : sizes[i - 1], sizes[i]);
        }
        bytes[i] = (double) (liveBytes() - before) / copies;
      }
    } finally {
      Reference.reachabilityFence(maps);
      Reference.reachabilityFence(grower);
    }
    return bytes;
  }

  /** Collects the garbage, and returns the bytes that are left. */
  public static long liveBytes() {
    System.gc();
    return POOLS.stream().mapToLong(pool -> pool.getCollectionUsage().getUsed()).sum();
  }
}
