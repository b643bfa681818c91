package io.cuckoomap.bench.experiments.plot;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The data of one plot.
 *
 * @param theory what the predictions are, in a few words
 */
public record Panel(String title, Axis x, Axis y, String theory, Map<String, List<Point>> series) {
  public static final double NO_PREDICTION = Double.NaN;

  public record Point(double x, Estimate measured, double predicted) {}

  public Panel(String title, Axis x, Axis y, String theory) {
    this(title, x, y, theory, new LinkedHashMap<>());
  }

  public void add(String name, double x, Estimate measured, double predicted) {
    series
        .computeIfAbsent(name, unused -> new ArrayList<>())
        .add(new Point(x, measured, predicted));
  }
}
