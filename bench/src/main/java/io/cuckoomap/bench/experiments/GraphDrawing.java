package io.cuckoomap.bench.experiments;

import io.cuckoomap.bench.experiments.plot.Output;
import io.cuckoomap.bench.experiments.plot.PanelChart;
import io.cuckoomap.bench.schemes.CuckooGraph;
import io.cuckoomap.bench.schemes.CuckooGraph.Component;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.geom.QuadCurve2D;
import java.io.IOException;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Draws a small two-table graph, component by component, with a row of slots for each table. */
final class GraphDrawing {
  private static final int COMPONENT_WIDTH = 330;
  private static final int MARGIN = 70;
  private static final int FIRST_ROW = 45;
  private static final int SECOND_ROW = 185;
  private static final int RADIUS = 15;

  private GraphDrawing() {}

  /** Returns the components that hold keys, simplest first. */
  static List<Component> shown(CuckooGraph graph) {
    return graph.components().stream()
        .filter(component -> component.keys() > 0)
        .sorted(Comparator.comparing(Component::kind))
        .toList();
  }

  static void draw(CuckooGraph graph, Output output) throws IOException {
    List<Component> components = shown(graph);
    output.image(
        "graph-example",
        MARGIN + components.size() * COMPONENT_WIDTH,
        SECOND_ROW + 70,
        graphics -> {
          graphics.setFont(new Font(Font.SANS_SERIF, Font.PLAIN, 15));
          graphics.setStroke(new BasicStroke(2));
          label(graphics, "table 1", MARGIN / 2, FIRST_ROW, Color.BLACK);
          label(graphics, "table 2", MARGIN / 2, SECOND_ROW, Color.BLACK);
          graphics.translate(MARGIN, 0);
          for (int i = 0; i < components.size(); i++) {
            paint(graphics, graph, components.get(i), PanelChart.colour(i));
            graphics.translate(COMPONENT_WIDTH, 0);
          }
        });
  }

  private static void paint(
      Graphics2D graphics, CuckooGraph graph, Component component, Color colour) {
    int m = graph.slots() / 2;
    Map<Integer, Integer> first =
        spread(component.slots().intStream().filter(s -> s < m).toArray());
    Map<Integer, Integer> second =
        spread(component.slots().intStream().filter(s -> s >= m).toArray());
    graphics.setColor(colour);
    first.forEach(
        (from, top) ->
            second.forEach(
                (to, bottom) ->
                    edges(
                        graphics, top, bottom, Collections.frequency(graph.neighbours(from), to))));
    first.forEach((slot, x) -> slot(graphics, slot, x, FIRST_ROW, colour));
    second.forEach((slot, x) -> slot(graphics, slot - m, x, SECOND_ROW, colour));
    String kind = component.kind().name().toLowerCase(Locale.ROOT).replace('_', ' ');
    String caption =
        "%s: %s keys, %s slots".formatted(kind, component.keys(), component.slots().size());
    label(graphics, caption, COMPONENT_WIDTH / 2, SECOND_ROW + 45, Color.BLACK);
  }

  /** Maps slots to their places along a row. */
  private static Map<Integer, Integer> spread(int[] slots) {
    var places = new HashMap<Integer, Integer>();
    for (int i = 0; i < slots.length; i++) {
      places.put(slots[i], COMPONENT_WIDTH * (i + 1) / (slots.length + 1));
    }
    return places;
  }

  /** Parallel edges bend apart. */
  private static void edges(Graphics2D graphics, int top, int bottom, int count) {
    for (int i = 0; i < count; i++) {
      double middle = (top + bottom) / 2.0 + 18 * (2 * i - count + 1);
      graphics.draw(
          new QuadCurve2D.Double(
              top, FIRST_ROW, middle, (FIRST_ROW + SECOND_ROW) / 2.0, bottom, SECOND_ROW));
    }
  }

  private static void slot(Graphics2D graphics, int number, int x, int y, Color colour) {
    graphics.setColor(colour);
    graphics.fillOval(x - RADIUS, y - RADIUS, 2 * RADIUS, 2 * RADIUS);
    label(graphics, Integer.toString(number), x, y, Color.WHITE);
  }

  private static void label(Graphics2D graphics, String text, int x, int y, Color colour) {
    graphics.setColor(colour);
    graphics.drawString(text, x - graphics.getFontMetrics().stringWidth(text) / 2, y + 5);
  }
}
