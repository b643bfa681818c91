package io.cuckoomap.cache.internal.flat.table;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;

import io.cuckoomap.internal.collision.Group;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StashTest {
  @Test
  void editsAgreeWithTreeMapAndLeaveOlderStashesAlone() {
    Random random = new Random(1);
    long[] hashes = {Long.MIN_VALUE, Long.MAX_VALUE, -1, 0, 1, 1L << 40, -1L << 40, 77};
    Map<Long, Group<String, Integer>> model = new TreeMap<>();
    // It stays, so that the stash is never empty.
    model.put(5L, Group.of(5, "key", 0));
    Stash<String, Integer> stash = Stash.of(List.copyOf(model.values()));
    for (int step = 0; step < 2000; step++) {
      Stash<String, Integer> older = stash;
      long hash = hashes[random.nextInt(hashes.length)];
      Group<String, Integer> olderGroup = model.remove(hash);
      if (olderGroup != null && random.nextBoolean()) {
        stash = stash.without(hash);
      } else {
        model.put(hash, Group.of(hash, "key", step));
        stash = stash.with(model.get(hash));
      }
      assertSame(model.get(hash), stash.find(hash));
      assertSame(olderGroup, older.find(hash));
      assertEquals(
          List.copyOf(model.values()),
          IntStream.range(0, stash.size()).mapToObj(stash::get).toList());
    }
  }

  @Test
  void emptiedStashIsNone() {
    assertNull(Stash.of(List.of(Group.of(1, "key", "value"))).without(1));
  }
}
