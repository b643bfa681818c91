package io.cuckoomap.bench.cache;

import io.cuckoomap.bench.harness.ProgramTrial;
import io.cuckoomap.bench.maps.Footprint;
import java.lang.ref.Reference;
import java.util.Arrays;
import java.util.Locale;
import java.util.SplittableRandom;

/**
 * Measures the bytes that a full, evicting cache adds for each entry, as the growth of the live
 * heap. Keys and values exist beforehand and do not count.
 */
public final class CacheFootprint {
  /** Small caches are measured many at a time, so that the JVM's own few kilobytes vanish. */
  private static final int MIN_ENTRIES = 50_000;

  /** Distinct keys, and requests, for each entry that fits. */
  private static final int PRESSURE = 4;

  private CacheFootprint() {}

  /** Takes the cache's name, a thread count that is ignored, its features, and maximum sizes. */
  public static void main(String[] args) {
    Features features = Features.valueOf(args[2]);
    bytesPerEntry(args[0], features, 1000); // Loads the classes.
    for (String size : Arrays.asList(args).subList(3, args.length)) {
      int capacity = Integer.parseInt(size);
      ProgramTrial.report(
          String.format(Locale.ROOT, "/%,d", capacity), bytesPerEntry(args[0], features, capacity));
    }
  }

  private static double bytesPerEntry(String name, Features features, int capacity) {
    Long[] keys =
        new SplittableRandom(42).longs(PRESSURE * (long) capacity).boxed().toArray(Long[]::new);
    BoundedCache[] caches = new BoundedCache[Math.max(1, MIN_ENTRIES / capacity)];
    long before = Footprint.liveBytes();
    for (int i = 0; i < caches.length; i++) {
      caches[i] = BoundedCache.create(name, capacity, features);
      for (Long key : keys) {
        caches[i].request(key);
      }
    }
    try {
      return (double) (Footprint.liveBytes() - before) / caches.length / capacity;
    } finally {
      Reference.reachabilityFence(keys);
      Arrays.stream(caches).forEach(BoundedCache::close);
    }
  }
}
