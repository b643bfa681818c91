package io.cuckoomap.bench.jobs;

import java.util.concurrent.ConcurrentMap;

/** Gives each request a map of 1 to 40 attributes, reads as many back, and drops the map. */
final class ShortLived {
  private static final int MOST_ENTRIES = 40;
  private static final int NAMES = 256;

  private ShortLived() {}

  static long run(MapFactory maps, Workers workers, int requests) {
    // The names of attributes are constants of an application.
    String[] names = new String[NAMES];
    for (int i = 0; i < NAMES; i++) {
      names[i] = Long.toString(Draws.bits(i) >>> 16, Character.MAX_RADIX);
    }
    return workers.sum(requests, (from, to) -> serveAll(maps, names, from, to));
  }

  private static long serveAll(MapFactory maps, String[] names, int from, int to) {
    long sum = 0;
    for (int i = from; i < to; i++) {
      sum += serve(maps.create(), names, Draws.bits(i));
    }
    return sum;
  }

  private static long serve(ConcurrentMap<String, Integer> attributes, String[] names, long bits) {
    int entries = 1 + Draws.below(bits, MOST_ENTRIES);
    int first = (int) bits & (NAMES - 1);
    for (int i = 0; i < entries; i++) {
      attributes.put(names[(first + i) & (NAMES - 1)], i);
    }
    long sum = attributes.size();
    // The last name is absent.
    for (int i = 1; i <= entries; i++) {
      Integer value = attributes.get(names[(first + i) & (NAMES - 1)]);
      sum += value == null ? -1 : value;
    }
    return sum;
  }
}
