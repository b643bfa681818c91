package io.cuckoomap.bench.experiments;

import io.cuckoomap.bench.experiments.plot.Axis;
import io.cuckoomap.bench.experiments.plot.Estimate;
import io.cuckoomap.bench.experiments.plot.Output;
import io.cuckoomap.bench.experiments.plot.Panel;
import io.cuckoomap.bench.schemes.HashFamily;
import io.cuckoomap.bench.schemes.HashSource;
import io.cuckoomap.bench.schemes.Ring;
import java.io.IOException;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** How evenly a consistent-hashing ring spreads keys, and how few it moves. */
final class Rings {
  private static final int VIRTUAL_NODES = 32;
  private static final int KEYS = 2000;

  private Rings() {}

  static void run(Lab lab, Output output) throws IOException {
    output.figure("ring", balance(lab), movement(lab));
  }

  private static Panel balance(Lab lab) {
    var panel =
        new Panel(
            "Balance among N nodes",
            Axis.powersOfTwo("v, the virtual nodes of a node"),
            Axis.decades("variance of the relative load"),
            "(N − 1) / (Nv + 1)");
    for (int nodes : new int[] {2, 4, 32}) {
      for (int count = 1; count <= 256; count *= 2) {
        int v = count;
        double[] variances = lab.sample(2000.0 / nodes, () -> variance(ring(nodes, v, lab), nodes));
        panel.add("N = " + nodes, v, Estimate.mean(variances), (nodes - 1.0) / (nodes * v + 1));
      }
    }
    return panel;
  }

  private static double variance(Ring ring, int nodes) {
    return ring.shares().values().stream().mapToDouble(s -> Math.pow(s * nodes - 1, 2)).sum()
        / nodes;
  }

  private static Panel movement(Lab lab) {
    var panel =
        new Panel(
            "Keys that change owner, v = " + VIRTUAL_NODES,
            Axis.powersOfTwo("N, the nodes before"),
            Axis.decades("share of keys"),
            "predicted");
    for (int count = 2; count <= 128; count *= 2) {
      int nodes = count;
      Estimate[] moved = lab.means(100, () -> moved(nodes, lab));
      panel.add("a node joins", nodes, moved[0], 1.0 / (nodes + 1));
      panel.add("a node leaves", nodes, moved[1], 1.0 / nodes);
      panel.add("joins, hash mod N", nodes, moved[2], nodes / (nodes + 1.0));
    }
    return panel;
  }

  /** Returns the shares that move on a join, on a leave, and on a join without a ring. */
  private static double[] moved(int nodes, Lab lab) {
    Ring ring = ring(nodes, VIRTUAL_NODES, lab);
    long[] keys = lab.keys(KEYS);
    int[] before = owners(ring, keys);
    ring.add(nodes);
    int[] joined = owners(ring, keys);
    ring.remove(nodes);
    ring.remove(0);
    return new double[] {
      changed(before, joined),
      changed(before, owners(ring, keys)),
      changed(remainders(keys, nodes), remainders(keys, nodes + 1))
    };
  }

  private static int[] owners(Ring ring, long[] keys) {
    return LongStream.of(keys).mapToInt(ring::lookup).toArray();
  }

  private static int[] remainders(long[] keys, int nodes) {
    return LongStream.of(keys).mapToInt(key -> Math.floorMod(key, nodes)).toArray();
  }

  private static double changed(int[] before, int[] after) {
    return (double) IntStream.range(0, KEYS).filter(i -> before[i] != after[i]).count() / KEYS;
  }

  /** The names of the points form a grid, so only a truly random function meets the theory. */
  private static Ring ring(int nodes, int virtualNodes, Lab lab) {
    var ring = new Ring(virtualNodes, new HashSource(HashFamily.trulyRandom(), lab.random()));
    IntStream.range(0, nodes).forEach(ring::add);
    return ring;
  }
}
