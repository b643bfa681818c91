package io.cuckoomap.bench.experiments.plot;

import io.cuckoomap.bench.experiments.plot.Axis.Scale;
import io.cuckoomap.bench.experiments.plot.Panel.Point;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import javax.imageio.ImageIO;

/** The folder that experiments write to. */
public record Output(Path folder) {
  private static final int COLUMNS = 2;

  /** Writes NAME.csv with a row for each point, and NAME.png with the panels in two columns. */
  public void figure(String name, Panel... panels) throws IOException {
    Files.write(folder.resolve(name + ".csv"), rows(panels));
    int width = Math.min(COLUMNS, panels.length) * PanelChart.WIDTH;
    int height = (panels.length + COLUMNS - 1) / COLUMNS * PanelChart.HEIGHT;
    image(name, width, height, graphics -> paint(panels, graphics));
  }

  /** Writes NAME.png. */
  public void image(String name, int width, int height, Consumer<Graphics2D> painter)
      throws IOException {
    var image = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
    Graphics2D graphics = image.createGraphics();
    graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    graphics.setColor(Color.WHITE);
    graphics.fillRect(0, 0, width, height);
    painter.accept(graphics);
    graphics.dispose();
    try (var file = Files.newOutputStream(folder.resolve(name + ".png"))) {
      ImageIO.write(image, "png", file);
    }
  }

  private static void paint(Panel[] panels, Graphics2D graphics) {
    for (int i = 0; i < panels.length; i++) {
      var cell = (Graphics2D) graphics.create();
      cell.translate(i % COLUMNS * PanelChart.WIDTH, i / COLUMNS * PanelChart.HEIGHT);
      new PanelChart(panels[i]).paint(cell);
      cell.dispose();
    }
  }

  private static List<String> rows(Panel[] panels) {
    var rows = new ArrayList<>(List.of("panel,series,x,measured,low,high,predicted"));
    for (Panel panel : panels) {
      panel.series().forEach((name, points) -> points.forEach(p -> rows.add(row(panel, name, p))));
    }
    return rows;
  }

  private static String row(Panel panel, String series, Point point) {
    return String.join(
        ",",
        quote(panel.title()),
        quote(series),
        panel.x().scale() == Scale.CATEGORIES
            ? quote(panel.x().categories().get((int) point.x()))
            : number(point.x()),
        number(point.measured().value()),
        number(point.measured().low()),
        number(point.measured().high()),
        number(point.predicted()));
  }

  private static String quote(String text) {
    return '"' + text.replace("\"", "\"\"") + '"';
  }

  private static String number(double value) {
    return Double.isFinite(value)
        ? new BigDecimal(value, new MathContext(7)).stripTrailingZeros().toPlainString()
        : "";
  }
}
