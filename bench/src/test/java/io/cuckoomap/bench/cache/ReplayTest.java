package io.cuckoomap.bench.cache;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.bench.cache.Replay.HitRate;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ReplayTest {
  /** The reference string of the operating systems textbooks: LRU faults 12 times in 3 frames. */
  @Test
  void referencePoliciesGiveKnownAnswers() {
    int[] pages = {7, 0, 1, 2, 0, 3, 0, 4, 2, 3, 0, 3, 2, 1, 2, 0, 1, 7, 0, 1};
    assertEquals(40, Replay.hitRate("lru", pages, 3));
    // Belady's 9 faults become 8, since key 4 need not be admitted.
    assertEquals(60, Replay.hitRate("optimal", pages, 3));
    for (String policy : Replay.POLICIES) {
      assertEquals(70, Replay.hitRate(policy, pages, 100), policy);
    }
  }

  @Test
  void lruEvictsByWeightAndKeepsOutWhatCannotFit() {
    // Key 2 is too heavy to enter. Key 3 evicts key 0, the least recently used, but not key 1.
    var replay =
        new Replay(new int[] {0, 1, 2, 0, 1, 3, 1, 0}, new int[] {6, 4, 11, 6, 4, 5, 4, 10});
    assertEquals(new HitRate(37.5, 28), replay.run("lru", 10, done -> {}));
  }

  @Test
  void everyPolicyIsBoundedByWeight() {
    int[] loop = IntStream.range(0, 10_000).map(time -> time % 1000).toArray();
    var replay = new Replay(loop, IntStream.of(loop).map(key -> 50).toArray());
    assertEquals(List.of("cuckoo", "caffeine", "cache2k", "lru"), replay.policies());
    for (String policy : replay.policies()) {
      assertEquals(new HitRate(90, 90), replay.run(policy, 100_000, done -> {}), policy);
      assertTrue(replay.run(policy, 5000, done -> {}).ofRequests() <= 10, policy);
    }
  }
}
