package io.cuckoomap.bench.experiments;

import io.cuckoomap.bench.experiments.plot.Axis;
import io.cuckoomap.bench.experiments.plot.Estimate;
import io.cuckoomap.bench.experiments.plot.Output;
import io.cuckoomap.bench.experiments.plot.Panel;
import io.cuckoomap.bench.schemes.ClassicCuckoo;
import io.cuckoomap.bench.schemes.ClassicCuckoo.Layout;
import io.cuckoomap.bench.schemes.CuckooGraph;
import io.cuckoomap.bench.schemes.CuckooGraph.Component;
import io.cuckoomap.bench.schemes.CuckooGraph.Kind;
import java.io.IOException;
import java.util.List;

/** What the cuckoo graph says about inserts. */
final class Graphs {
  private static final int LONGEST_PATH = 8;

  private Graphs() {}

  static void run(Lab lab, Output output) throws IOException {
    output.figure("graph", successByKind(lab), kinds(lab), reachable(lab), paths(lab));
    GraphDrawing.draw(example(lab), output);
  }

  private static Panel successByKind(Lab lab) {
    var panel =
        new Panel(
            "All inserts succeed, m = 50",
            Axis.linear("load"),
            Axis.linear("share of tables"),
            "predicted");
    for (int keys = 50; keys <= 70; keys += 5) {
      for (boolean complex : new boolean[] {false, true}) {
        int n = keys;
        Estimate successes = lab.chance(500, () -> succeedsGiven(complex, n, lab));
        String name = complex ? "a complex component" : "no complex component";
        panel.add(name, n / 100.0, successes, complex ? 0 : 1);
      }
    }
    return panel;
  }

  private static boolean succeedsGiven(boolean complex, int n, Lab lab) {
    while (true) {
      ClassicCuckoo table = lab.twoTables(50);
      long[] keys = lab.keys(n);
      if (table.graphOf(keys).hasComplexComponent() == complex) {
        return table.fill(keys) == n;
      }
    }
  }

  private static Panel kinds(Lab lab) {
    var panel =
        new Panel(
            "Slots by kind of component, m = 4096",
            Axis.linear("load"),
            Axis.linear("share of slots"),
            "limit for large m");
    int m = 4096;
    for (int step = 8; step <= 18; step++) {
      double load = step / 20.0;
      Estimate[] shares = lab.means(40, () -> sharesByKind(randomGraph(lab, m, load)));
      // The giant component's share solves g = 1 - e^(-g n/m).
      double giant = 1;
      for (int i = 0; i < 10_000; i++) {
        giant = -Math.expm1(-2 * load * giant);
      }
      panel.add("tree", load, shares[0], 1 - giant);
      panel.add("single cycle", load, shares[1], 0);
      panel.add("complex", load, shares[2], giant);
    }
    return panel;
  }

  private static double[] sharesByKind(CuckooGraph graph) {
    List<Kind> kinds = List.of(Kind.TREE, Kind.SINGLE_CYCLE, Kind.COMPLEX);
    var shares = new double[kinds.size()];
    for (Component component : graph.components()) {
      shares[kinds.indexOf(component.kind())] += (double) component.slots().size() / graph.slots();
    }
    return shares;
  }

  private static Panel reachable(Lab lab) {
    var panel =
        new Panel(
            "Slots reachable from a slot, itself included",
            Axis.linear("load"),
            Axis.linear("mean number of slots"),
            "bound 1 / (1 − n/m)");
    for (int m : new int[] {1 << 7, 1 << 10, 1 << 14}) {
      for (int step : new int[] {8, 16, 24, 32, 40, 48, 54, 58, 60}) {
        double load = step / 128.0;
        double[] means = lab.sample(3e5 / m, () -> meanComponentSize(randomGraph(lab, m, load)));
        panel.add("m = " + m, load, Estimate.mean(means), 1 / (1 - 2 * load));
      }
    }
    return panel;
  }

  private static double meanComponentSize(CuckooGraph graph) {
    return graph.components().stream().mapToDouble(c -> Math.pow(c.slots().size(), 2)).sum()
        / graph.slots();
  }

  private static Panel paths(Lab lab) {
    var panel =
        new Panel(
            "Shortest path between two of r = 2cn = 3072 cells",
            Axis.linear("length l"),
            Axis.decades("chance"),
            "bound c^−l / r");
    int cells = 3072;
    for (double c : new double[] {1.2, 1.5, 2, 3}) {
      int n = (int) Math.round(cells / (2 * c));
      Estimate[] chances =
          lab.means(
              200,
              () ->
                  pathChances(
                      ClassicCuckoo.exhaustive(Layout.SINGLE_TABLE, cells, lab.hashes())
                          .graphOf(lab.keys(n))));
      for (int length = 1; length <= LONGEST_PATH; length++) {
        panel.add("c = " + c, length, chances[length], Math.pow(c, -length) / cells);
      }
    }
    return panel;
  }

  /** Returns the share of the pairs of cells at each distance. */
  private static double[] pathChances(CuckooGraph graph) {
    var chances = new double[LONGEST_PATH + 1];
    double pair = 1 / (graph.slots() * (graph.slots() - 1.0));
    for (int cell = 0; cell < graph.slots(); cell++) {
      for (int distance : graph.distancesFrom(cell).values()) {
        if (distance <= LONGEST_PATH) {
          chances[distance] += pair;
        }
      }
    }
    return chances;
  }

  /** Returns a small random graph that has every kind of component, none of them large. */
  private static CuckooGraph example(Lab lab) {
    while (true) {
      CuckooGraph graph = randomGraph(lab, 14, 0.8);
      List<Component> shown = GraphDrawing.shown(graph);
      if (shown.size() == Kind.values().length
          && shown.stream().map(Component::kind).distinct().count() == shown.size()
          && shown.stream().allMatch(c -> c.slots().size() >= 5 && c.slots().size() <= 9)) {
        return graph;
      }
    }
  }

  private static CuckooGraph randomGraph(Lab lab, int m, double load) {
    return lab.twoTables(m).graphOf(lab.keys((int) Math.round(2 * m * load)));
  }
}
