package io.cuckoomap.bench.jobs;

import java.util.concurrent.ConcurrentMap;

/** Drops the repeats from a stream of random {@code Long}s, of which 63% are new. */
final class Dedup {
  private Dedup() {}

  static long run(MapFactory maps, Workers workers, int events) {
    ConcurrentMap<Long, Boolean> seen = maps.create();
    return workers.sum(events, (from, to) -> sumNew(seen, events, from, to)) + seen.size();
  }

  private static long sumNew(ConcurrentMap<Long, Boolean> seen, int ids, int from, int to) {
    long sum = 0;
    for (int i = from; i < to; i++) {
      long id = Draws.bits(Draws.below(Draws.bits(i), ids));
      if (seen.putIfAbsent(id, true) == null) {
        sum += id;
      }
    }
    return sum;
  }
}
