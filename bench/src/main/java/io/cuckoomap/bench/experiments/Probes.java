package io.cuckoomap.bench.experiments;

import static io.cuckoomap.bench.experiments.plot.Panel.NO_PREDICTION;

import io.cuckoomap.bench.experiments.plot.Axis;
import io.cuckoomap.bench.experiments.plot.Estimate;
import io.cuckoomap.bench.experiments.plot.Output;
import io.cuckoomap.bench.experiments.plot.Panel;
import io.cuckoomap.bench.schemes.Dictionary;
import io.cuckoomap.bench.schemes.Scheme;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.commons.math3.stat.StatUtils;

/** The mean, variance and maximum of the probes that a lookup takes, in every dictionary. */
final class Probes {
  private static final int SLOTS = 3 << 12;
  private static final double COMMON_LOAD = 0.4;

  private Probes() {}

  static void run(Lab lab, Output output) throws IOException {
    Panel[] byLoad = panels(Axis.linear("load, in " + SLOTS + " slots"), Axis::decades);
    Panel[] bySize = panels(Axis.powersOfTwo("keys, at load " + COMMON_LOAD), Axis::linear);
    for (Scheme scheme : Scheme.STANDARD) {
      for (double load : new double[] {0.1, 0.2, 0.3, 0.4, 0.45, 0.6, 0.7, 0.8, 0.85, 0.9}) {
        if (load <= scheme.maxLoad()) {
          add(byLoad, load, scheme, (int) (load * SLOTS), SLOTS, lab);
        }
      }
      for (int n = 1 << 8; n <= lab.upTo(1 << 18); n *= 4) {
        add(bySize, n, scheme, n, (int) Math.round(n / COMMON_LOAD), lab);
      }
    }
    output.figure("probes-load", byLoad);
    output.figure("probes-size", bySize);
  }

  /** Returns the panels in the order of {@link Law#interleave}. */
  private static Panel[] panels(Axis x, Function<String, Axis> scale) {
    var panels = new ArrayList<Panel>();
    for (String statistic : List.of("Mean", "Variance", "Maximum")) {
      for (String outcome : List.of("hit", "miss")) {
        String unit = statistic.equals("Variance") ? "probes²" : "probes";
        // The means of hits span less than a decade.
        Axis y = panels.isEmpty() ? Axis.linear(unit) : scale.apply(unit);
        panels.add(new Panel(statistic + " for a " + outcome, x, y, "predicted"));
      }
    }
    return panels.toArray(Panel[]::new);
  }

  private static void add(Panel[] panels, double x, Scheme scheme, int n, int slots, Lab lab) {
    Estimate[] measured = lab.means(Math.max(6, 3e5 / n), () -> measure(scheme, n, slots, lab));
    Law hit = hit(scheme, (double) n / slots);
    Law miss = miss(scheme, (double) n / slots);
    double[] predicted = Law.interleave(hit, miss);
    for (int i = 0; i < panels.length; i++) {
      panels[i].add(scheme.toString(), x, measured[i], predicted[i]);
    }
  }

  private static double[] measure(Scheme scheme, int n, int slots, Lab lab) {
    Dictionary dictionary = scheme.newDictionary(slots, lab.hashes());
    long[] keys = lab.keys(n);
    for (long key : keys) {
      dictionary.insert(key);
    }
    return Law.interleave(lookUp(dictionary, keys), lookUp(dictionary, lab.keys(n)));
  }

  private static Law lookUp(Dictionary dictionary, long[] keys) {
    var probes = new double[keys.length];
    for (int i = 0; i < keys.length; i++) {
      long before = dictionary.probes();
      dictionary.lookup(keys[i]);
      probes[i] = (double) (dictionary.probes() - before);
    }
    return new Law(StatUtils.mean(probes), StatUtils.variance(probes), StatUtils.max(probes));
  }

  private static Law hit(Scheme scheme, double load) {
    return switch (scheme.toString()) {
      case "chaining" -> new Law(1 + load / 2, load / 2 + load * load / 12, NO_PREDICTION);
      case "linear-probing", "robin-hood" -> Law.ofMean(linearHit(load));
      // A slot of the first table is in use if any key hashes to it.
      case "cuckoo" -> Law.oneOrTwo(1 + Math.expm1(-2 * load) / (2 * load));
      case "cuckoo-3x1-walk" -> new Law(NO_PREDICTION, NO_PREDICTION, 3);
      case "cuckoo-single", "cuckoo-2x4-bfs" -> new Law(NO_PREDICTION, NO_PREDICTION, 2);
      case "fks" -> new Law(2, 0, 2);
      default -> Law.ofMean(NO_PREDICTION);
    };
  }

  private static Law miss(Scheme scheme, double load) {
    double empty = Math.exp(-load);
    return switch (scheme.toString()) {
      case "chaining" ->
          new Law(load + empty, load + empty * (1 - 2 * load - empty), NO_PREDICTION);
      // With two choices, the share of chains in use is tanh(load).
      case "2-choice" -> Law.ofMean(2 * (load + 1 - Math.tanh(load)));
      case "linear-probing" -> Law.ofMean((1 + Math.pow(1 - load, -2)) / 2);
      case "robin-hood" -> Law.ofMean(1 + load * linearHit(load));
      case "cuckoo", "cuckoo-single", "cuckoo-2x4-bfs" -> new Law(2, 0, 2);
      case "cuckoo-3x1-walk" -> new Law(3, 0, 3);
      case "fks" -> Law.oneOrTwo(1 - empty);
      default -> Law.ofMean(NO_PREDICTION);
    };
  }

  private static double linearHit(double load) {
    return (1 + 1 / (1 - load)) / 2;
  }

  /** A distribution of probe counts. */
  private record Law(double mean, double variance, double maximum) {
    static Law ofMean(double mean) {
      return new Law(mean, NO_PREDICTION, NO_PREDICTION);
    }

    static Law oneOrTwo(double chanceOfTwo) {
      return new Law(1 + chanceOfTwo, chanceOfTwo * (1 - chanceOfTwo), 2);
    }

    static double[] interleave(Law hit, Law miss) {
      return new double[] {
        hit.mean, miss.mean, hit.variance, miss.variance, hit.maximum, miss.maximum
      };
    }
  }
}
