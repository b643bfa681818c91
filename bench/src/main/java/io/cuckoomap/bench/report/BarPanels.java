package io.cuckoomap.bench.report;

import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleToIntFunction;
import javax.imageio.ImageIO;

/** Draws panels of horizontal bars side by side, which XChart has no chart for. */
public final class BarPanels {
  private static final int MARGIN = 20;
  private static final int HEADING = 84;
  private static final int ROW = 34;
  private static final int BAR = 22;
  private static final int GAP = 10;
  private static final int TEXT_WIDTH = 58;

  /** Pixels for each unit of the layout, so that text stays sharp on dense screens. */
  private static final int SCALE = 2;

  private static final Color SUBJECT = new Color(0x56B4E9);
  private static final Color PEER = new Color(0xBBBBBB);
  private static final Color NOTE = new Color(0x555555);
  private static final Font PLAIN = new Font(Font.SANS_SERIF, Font.PLAIN, 14);

  private BarPanels() {}

  /**
   * A value, with a thin line from the lowest to the highest of those that it sums up.
   *
   * @param text the value as it is written beside the bar
   */
  public record Bar(
      String label, double value, double lowest, double highest, String text, boolean isPeer) {}

  /**
   * Bars on one scale.
   *
   * @param notes up to two lines under the title
   * @param reference where a vertical line is drawn, or 0 for none
   */
  public record Panel(
      String title, List<String> notes, int width, List<Bar> bars, double reference) {}

  /** Writes a PNG file. */
  public static void draw(List<Panel> panels, Path file) throws IOException {
    int width = MARGIN + panels.stream().mapToInt(panel -> panel.width + MARGIN).sum();
    int rows = panels.stream().mapToInt(panel -> panel.bars.size()).max().orElseThrow();
    int height = HEADING + rows * ROW + MARGIN;
    BufferedImage image =
        new BufferedImage(SCALE * width, SCALE * height, BufferedImage.TYPE_INT_RGB);
    Graphics2D canvas = image.createGraphics();
    try {
      canvas.scale(SCALE, SCALE);
      canvas.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
      canvas.setColor(Color.WHITE);
      canvas.fillRect(0, 0, width, height);
      canvas.translate(MARGIN, 0);
      for (Panel panel : panels) {
        drawHeading(canvas, panel);
        drawBars(canvas, panel);
        canvas.translate(panel.width + MARGIN, 0);
      }
    } finally {
      canvas.dispose();
    }
    ImageIO.write(image, "png", file.toFile());
  }

  private static void drawHeading(Graphics2D canvas, Panel panel) {
    canvas.setColor(Color.BLACK);
    canvas.setFont(PLAIN.deriveFont(Font.BOLD, 16));
    canvas.drawString(panel.title, 0, 30);
    canvas.setColor(NOTE);
    canvas.setFont(PLAIN.deriveFont(12f));
    for (int line = 0; line < panel.notes.size(); line++) {
      canvas.drawString(panel.notes.get(line), 0, 50 + 16 * line);
    }
  }

  private static void drawBars(Graphics2D canvas, Panel panel) {
    canvas.setFont(PLAIN);
    int labelWidth = 0;
    double longest = panel.reference;
    for (Bar bar : panel.bars) {
      labelWidth = Math.max(labelWidth, canvas.getFontMetrics().stringWidth(bar.label));
      longest = Math.max(longest, bar.highest);
    }
    int left = labelWidth + GAP + TEXT_WIDTH;
    double unit = (panel.width - left - GAP) / longest;
    DoubleToIntFunction x = value -> left + (int) Math.round(value * unit);

    int top = HEADING;
    for (Bar bar : panel.bars) {
      int middle = top + BAR / 2;
      canvas.setColor(bar.isPeer ? PEER : SUBJECT);
      canvas.fillRect(left, top, x.applyAsInt(bar.value) - left, BAR);
      canvas.setColor(Color.BLACK);
      canvas.drawString(bar.label, 0, middle + 5);
      canvas.drawString(
          bar.text, left - GAP - canvas.getFontMetrics().stringWidth(bar.text), middle + 5);
      int from = x.applyAsInt(bar.lowest);
      int to = x.applyAsInt(bar.highest);
      canvas.setColor(NOTE);
      canvas.drawLine(from, middle, to, middle);
      canvas.drawLine(from, middle - 3, from, middle + 3);
      canvas.drawLine(to, middle - 3, to, middle + 3);
      top += ROW;
    }
    if (panel.reference > 0) {
      int line = x.applyAsInt(panel.reference);
      canvas.setColor(Color.BLACK);
      canvas.fillRect(line - 1, HEADING - 6, 2, top - HEADING);
    }
  }
}
