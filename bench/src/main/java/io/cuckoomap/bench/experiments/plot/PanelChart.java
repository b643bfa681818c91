package io.cuckoomap.bench.experiments.plot;

import io.cuckoomap.bench.experiments.plot.Axis.Scale;
import io.cuckoomap.bench.experiments.plot.Panel.Point;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.util.List;
import java.util.stream.DoubleStream;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.Marker;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** Draws a panel: measurements as markers, intervals as bars, predictions as dashed lines. */
public final class PanelChart {
  static final int WIDTH = 700;
  static final int HEIGHT = 400;

  private static final int[] COLOURS = {
    0x0072B2, 0xE69F00, 0x009E73, 0xCC79A7, 0x56B4E9, 0xD55E00, 0x000000, 0x7B3294, 0x999933
  };
  private static final List<Marker> MARKERS =
      List.of(
          SeriesMarkers.CIRCLE,
          SeriesMarkers.SQUARE,
          SeriesMarkers.DIAMOND,
          SeriesMarkers.TRIANGLE_UP,
          SeriesMarkers.TRIANGLE_DOWN);
  private static final BasicStroke THIN = new BasicStroke(1);
  private static final BasicStroke DASHED =
      new BasicStroke(1.6f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, new float[] {6, 4}, 0);

  /** XChart lifts the pen at this value. */
  private static final double GAP = Double.NaN;

  private final Panel panel;
  private final XYChart chart = new XYChart(WIDTH, HEIGHT);

  /** Where an interval that reaches zero ends on a logarithmic axis. */
  private final double floor;

  PanelChart(Panel panel) {
    this.panel = panel;
    double smallest =
        panel.series().values().stream()
            .flatMap(List::stream)
            .flatMapToDouble(p -> DoubleStream.of(p.measured().value(), p.measured().high()))
            .filter(value -> value > 0)
            .min()
            .orElse(1);
    floor = panel.y().scale() == Scale.DECADES ? smallest / 2 : Double.NEGATIVE_INFINITY;
    style();
    int index = 0;
    for (var series : panel.series().entrySet()) {
      addSeries(series.getKey(), series.getValue(), index++);
    }
    if (!panel.theory().isEmpty()) {
      // A line with no visible part, for its entry in the legend.
      Point any = panel.series().values().iterator().next().get(0);
      double[] y = {Math.max(floor, any.measured().value())};
      addLine(panel.theory(), new double[] {position(any, 0)}, y, Color.GRAY, DASHED)
          .setShowInLegend(true);
    }
  }

  public static Color colour(int index) {
    return new Color(COLOURS[index % COLOURS.length]);
  }

  void paint(Graphics2D graphics) {
    // XChart lets a long legend run over its right edge.
    chart.paint(graphics, WIDTH - 20, HEIGHT);
  }

  private void addSeries(String name, List<Point> points, int index) {
    Color colour = colour(index);
    double[] x = points.stream().mapToDouble(point -> position(point, index)).toArray();
    double[] predicted = points.stream().mapToDouble(p -> visible(p.predicted())).toArray();
    if (DoubleStream.of(predicted).anyMatch(Double::isFinite)) {
      addLine(name + " predicted", x, predicted, colour, DASHED);
    }
    addLine(
        name + " intervals",
        DoubleStream.of(x).flatMap(at -> DoubleStream.of(at, at, at)).toArray(),
        points.stream()
            .map(Point::measured)
            .flatMapToDouble(e -> DoubleStream.of(Math.max(floor, e.low()), visible(e.high()), GAP))
            .toArray(),
        colour,
        THIN);
    double[] measured = points.stream().mapToDouble(p -> visible(p.measured().value())).toArray();
    BasicStroke stroke = panel.x().scale() == Scale.CATEGORIES ? SeriesLines.NONE : THIN;
    XYSeries series = addLine(name, x, measured, colour, stroke);
    series.setMarker(MARKERS.get(index % MARKERS.size())).setMarkerColor(colour);
    series.setShowInLegend(true);
  }

  private XYSeries addLine(String name, double[] x, double[] y, Color colour, BasicStroke stroke) {
    XYSeries series = chart.addSeries(name, x, y);
    series.setMarker(SeriesMarkers.NONE).setLineColor(colour).setLineStyle(stroke);
    series.setShowInLegend(false);
    return series;
  }

  private double visible(double y) {
    return y >= floor ? y : GAP;
  }

  private double position(Point point, int seriesIndex) {
    return switch (panel.x().scale()) {
      case POWERS_OF_TWO -> Math.log(point.x()) / Math.log(2);
      case CATEGORIES -> point.x() + 0.5 * ((seriesIndex + 0.5) / panel.series().size() - 0.5);
      case LINEAR, DECADES -> point.x();
    };
  }

  private void style() {
    Axis x = panel.x();
    chart.setTitle(panel.title());
    chart.setXAxisTitle(x.scale() == Scale.POWERS_OF_TWO ? "log₂ of " + x.title() : x.title());
    chart.setYAxisTitle(panel.y().title());
    XYStyler styler = chart.getStyler();
    styler.setChartBackgroundColor(Color.WHITE);
    styler.setLegendBorderColor(Color.WHITE);
    styler.setLegendPadding(4);
    styler.setPlotGridLinesColor(new Color(0xE8E8E8));
    styler.setPlotGridLinesStroke(THIN);
    styler.setAxisTickLabelsFont(new Font(Font.SANS_SERIF, Font.PLAIN, 11));
    styler.setAxisTitleFont(new Font(Font.SANS_SERIF, Font.PLAIN, 13));
    styler.setMarkerSize(6);
    styler.setXAxisTickMarkSpacingHint(90);
    styler.setXAxisDecimalPattern("0.###");
    styler.setYAxisLogarithmic(panel.y().scale() == Scale.DECADES);
    if (x.scale() == Scale.CATEGORIES) {
      styler.setxAxisTickLabelsFormattingFunction(this::category);
    }
  }

  /** Ticks between categories get blanks of different lengths, as XChart wants unique labels. */
  private String category(double tick) {
    List<String> names = panel.x().categories();
    int index = (int) Math.round(tick);
    return Math.abs(tick - index) < 1e-6 && index >= 0 && index < names.size()
        ? names.get(index)
        : " ".repeat(1 + (int) Math.abs(2 * tick + 2));
  }
}
