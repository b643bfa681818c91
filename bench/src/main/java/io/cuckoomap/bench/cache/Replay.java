package io.cuckoomap.bench.cache;

import it.unimi.dsi.fastutil.ints.Int2IntLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntRBTreeSet;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Replays requests on one thread, from an empty cache. A miss puts the key, with the weight of that
 * request. A hit leaves the entry's weight as it is.
 */
public final class Replay {
  public static final List<String> POLICIES =
      List.of("cuckoo", "caffeine", "cache2k", "lru", "optimal");

  private static final int NEVER = -1;
  private static final int PROGRESS_STEP = 1 << 16;

  /** cache2k's greeting would break into the progress line. The field keeps the logger alive. */
  private static final Logger CACHE2K_LOG = Logger.getLogger("org.cache2k");

  static {
    CACHE2K_LOG.setLevel(Level.WARNING);
  }

  /** The percentages of the requests, and of their total weight, that hit. */
  public record HitRate(double ofRequests, double ofWeight) {}

  private final int[] keys;
  private final int @Nullable [] weights;

  /** Takes each request's key, and its weight unless capacity is a number of entries. */
  public Replay(int[] keys, int @Nullable [] weights) {
    this.keys = keys;
    this.weights = weights;
  }

  /** Returns the percentage of the requests that hit. */
  public static double hitRate(String policy, int[] requests, int capacity) {
    return new Replay(requests, null).run(policy, capacity, done -> {}).ofRequests();
  }

  /** Returns the policies that can run. With weights, finding the optimum is NP-hard. */
  public List<String> policies() {
    return POLICIES.stream().filter(name -> weights == null || !name.equals("optimal")).toList();
  }

  /** Runs one of the {@link #policies}, and now and then reports how many requests are done. */
  public HitRate run(String policy, long capacity, IntConsumer progress) {
    if (!policies().contains(policy)) {
      throw new IllegalArgumentException("Unknown policy '" + policy + "': " + policies());
    }
    return switch (policy) {
      case "lru" -> count(new LeastRecentlyUsed(capacity)::request, progress);
      case "optimal" -> count(new Optimal(capacity)::request, progress);
      // With its default executor Caffeine evicts later, and holds more than its maximum.
      case "caffeine" -> throughCache("caffeine-same-thread", capacity, progress);
      default -> throughCache(policy, capacity, progress);
    };
  }

  private HitRate throughCache(String name, long capacity, IntConsumer progress) {
    try (BoundedCache cache =
        weights == null
            ? BoundedCache.create(name, capacity)
            : BoundedCache.weighted(name, capacity)) {
      return count(time -> cache.request(keys[time], weightAt(time)), progress);
    }
  }

  /** Makes each request in turn. The function takes its index, and returns whether it hit. */
  private HitRate count(IntPredicate request, IntConsumer progress) {
    int hits = 0;
    long hitWeight = 0;
    long totalWeight = 0;
    for (int time = 0; time < keys.length; time++) {
      if (time % PROGRESS_STEP == 0) {
        progress.accept(time);
      }
      totalWeight += weightAt(time);
      if (request.test(time)) {
        hits++;
        hitWeight += weightAt(time);
      }
    }
    return new HitRate(100.0 * hits / keys.length, 100.0 * hitWeight / totalWeight);
  }

  private int weightAt(int time) {
    return weights == null ? 1 : weights[time];
  }

  private final class LeastRecentlyUsed {
    private final Int2IntLinkedOpenHashMap residentWeights = new Int2IntLinkedOpenHashMap();
    private final long capacity;
    private long used;

    LeastRecentlyUsed(long capacity) {
      this.capacity = capacity;
      residentWeights.defaultReturnValue(-1);
    }

    boolean request(int time) {
      if (residentWeights.getAndMoveToLast(keys[time]) >= 0) {
        return true;
      }
      // An entry that can never fit must not flush the others.
      if (weightAt(time) <= capacity) {
        residentWeights.put(keys[time], weightAt(time));
        used += weightAt(time);
        while (used > capacity) {
          used -= residentWeights.removeFirstInt();
        }
      }
      return false;
    }
  }

  /**
   * Belady's policy: drops the key that is needed last. That may be the newcomer, since a real
   * cache may refuse it too.
   */
  private final class Optimal {
    private final int[] nextUse = new int[keys.length];
    private final IntRBTreeSet nextUsesOfResidents = new IntRBTreeSet();
    private final long capacity;

    Optimal(long capacity) {
      this.capacity = capacity;
      Int2IntOpenHashMap nextUseOfKey = new Int2IntOpenHashMap();
      nextUseOfKey.defaultReturnValue(NEVER);
      for (int time = keys.length - 1; time >= 0; time--) {
        nextUse[time] = nextUseOfKey.put(keys[time], time);
      }
    }

    boolean request(int time) {
      boolean hit = nextUsesOfResidents.remove(time);
      if (nextUse[time] != NEVER) {
        nextUsesOfResidents.add(nextUse[time]);
      }
      if (nextUsesOfResidents.size() > capacity) {
        nextUsesOfResidents.remove(nextUsesOfResidents.lastInt());
      }
      return hit;
    }
  }
}
