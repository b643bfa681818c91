package io.cuckoomap.internal.collision;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class GroupTreeTest {
  private int comparisons;

  @Test
  void editsAgreeWithTreeMapAndLeaveOlderTreesAlone() {
    Random random = new Random(1);
    Map<Long, Integer> model = new TreeMap<>(Map.of(key(1000), 0));
    GroupTree<Long, Integer> tree = put(null, key(1000), 0);
    for (int step = 0; step < 3000; step++) {
      GroupTree<Long, Integer> older = tree;
      List<Map.Entry<Long, Integer>> olderEntries = entries(older);
      long key = key(random.nextInt(100));
      Integer value = random.nextBoolean() && model.containsKey(key) ? null : step;
      tree = put(tree, key, value);
      model.compute(key, (k, old) -> value);
      assertEquals(value, get(tree, key));
      assertEquals(List.copyOf(model.entrySet()), entries(tree));
      assertEquals(olderEntries, entries(older));
    }
  }

  @Test
  void removalOfTheLastKeyLeavesNoTree() {
    assertNull(put(null, key(1), 1).edit(0, null));
  }

  @Test
  void treeStaysBalanced() {
    GroupTree<Rank, Integer> tree = put(null, new Rank(0), 0);
    for (int i = 1; i < 2048; i++) {
      // From both ends inwards, which needs double rotations.
      tree = put(tree, new Rank(i % 2 == 0 ? i : 4096 - i), i);
    }
    for (int i = 2; i < 2048; i += 2) {
      tree = put(tree, new Rank(i), null);
    }
    for (int i = 1; i < 2048; i += 2) {
      comparisons = 0;
      assertEquals(i, get(tree, new Rank(4096 - i)));
      assertTrue(comparisons <= 14, comparisons + " comparisons among 1,025 keys");
    }
  }

  /** Adds, replaces or, for a null value, removes. */
  private static <K, V> GroupTree<K, V> put(GroupTree<K, V> tree, K key, V value) {
    int rank = tree == null ? ~0 : OrderedSearch.rankOf(tree, key);
    return rank < 0 ? GroupTree.insert(tree, ~rank, key, value) : tree.edit(rank, value);
  }

  private static <V> V get(GroupTree<?, V> tree, Object key) {
    int rank = OrderedSearch.rankOf(tree, key);
    return rank < 0 ? null : tree.at(rank).value;
  }

  /** Returns longs that rise with the index, and all have the hash code 0. */
  private static long key(long index) {
    return index << 32 | index;
  }

  private static <K, V> List<Map.Entry<K, V>> entries(GroupTree<K, V> tree) {
    List<Map.Entry<K, V>> entries = new ArrayList<>();
    tree.forEach((key, value) -> entries.add(Map.entry(key, value)));
    return entries;
  }

  private final class Rank implements Comparable<Rank> {
    private final int rank;

    Rank(int rank) {
      this.rank = rank;
    }

    @Override
    public int compareTo(Rank other) {
      comparisons++;
      return Integer.compare(rank, other.rank);
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Rank that && rank == that.rank;
    }

    @Override
    public int hashCode() {
      return 0;
    }
  }
}
