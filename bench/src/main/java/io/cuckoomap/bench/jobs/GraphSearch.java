package io.cuckoomap.bench.jobs;

import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Searches a random graph breadth first, with a set of the {@code Integer} nodes it has visited.
 */
final class GraphSearch {
  private static final int EDGES_A_NODE = 4;

  private final ConcurrentMap<Integer, Boolean> visited;
  private final int nodes;
  private final int[] queue;
  private final AtomicInteger queued = new AtomicInteger();

  private GraphSearch(ConcurrentMap<Integer, Boolean> visited, int nodes) {
    this.visited = visited;
    this.nodes = nodes;
    this.queue = new int[nodes];
  }

  static long run(MapFactory maps, Workers workers, int nodes) {
    return new GraphSearch(maps.create(), nodes).search(workers);
  }

  /** Takes one level at a time, so that a node's depth does not depend on who finds it. */
  private long search(Workers workers) {
    visited.put(0, true);
    queue[queued.getAndIncrement()] = 0;
    long checksum = 0;
    int expanded = 0;
    for (int depth = 1; expanded < queued.get(); depth++) {
      int first = expanded;
      expanded = queued.get();
      checksum +=
          depth * workers.sum(expanded - first, (from, to) -> expand(first + from, first + to));
    }
    return checksum + visited.size();
  }

  private long expand(int from, int to) {
    int[] found = new int[(to - from) * EDGES_A_NODE];
    int count = 0;
    long sum = 0;
    for (int i = from; i < to; i++) {
      for (int edge = 0; edge < EDGES_A_NODE; edge++) {
        int neighbour = Draws.below(Draws.bits((long) queue[i] * EDGES_A_NODE + edge), nodes);
        if (visited.putIfAbsent(neighbour, true) == null) {
          found[count++] = neighbour;
          sum += neighbour;
        }
      }
    }
    System.arraycopy(found, 0, queue, queued.getAndAdd(count), count);
    return sum;
  }
}
