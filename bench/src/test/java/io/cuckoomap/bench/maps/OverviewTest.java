package io.cuckoomap.bench.maps;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.cuckoomap.bench.harness.Cell;
import io.cuckoomap.bench.report.BarPanels.Bar;
import io.cuckoomap.bench.report.Charts;
import io.cuckoomap.bench.report.Comparison;
import io.cuckoomap.bench.report.Comparison.Match;
import io.cuckoomap.bench.report.Comparison.Round;
import io.cuckoomap.bench.report.Comparison.Row;
import io.cuckoomap.bench.report.Metric;
import io.cuckoomap.bench.report.ResultFolder;
import io.cuckoomap.bench.report.Results;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OverviewTest {
  @TempDir Path path;

  private static Comparison cell(String name, Metric metric, double ratio) {
    return new Comparison(
        new Row(name, Cell.CORES),
        metric,
        new Match("cuckoo", "chm"),
        List.of(new Round(ratio, 1)),
        "here");
  }

  /** Every ratio is 1, but for the small map's compute-toggle. */
  private static List<Comparison> headline() {
    List<Comparison> cells = new ArrayList<>();
    for (Shape shape : Shape.HEADLINE) {
      for (Workload workload : Workload.HEADLINE) {
        String name = shape.cell(workload).name();
        cells.add(cell(name, Metric.THROUGHPUT, name.equals("long100/compute-toggle") ? 16 : 1));
      }
    }
    return cells;
  }

  @Test
  void aBarIsTheGeometricMeanOfItsWorkloadOverTheShapes() {
    List<Bar> bars = Overview.speed(headline()).bars();
    Bar toggle = bars.get(Workload.HEADLINE.indexOf(Workload.TOGGLE));
    Bar computing = bars.get(Workload.HEADLINE.indexOf(Workload.COMPUTE_TOGGLE));
    assertEquals(1, toggle.highest());
    assertEquals("2.00 ×", computing.text());
    assertEquals(List.of(1.0, 16.0), List.of(computing.lowest(), computing.highest()));
  }

  @Test
  void isDrawnOnlyOnceEveryCellIsMeasured() throws IOException {
    assumeTrue(Charts.canDraw());
    ResultFolder folder = new ResultFolder(path);
    for (String suite : List.of("doubling", "doubling-records")) {
      folder.merge(new Results(suite, "", List.of(cell("entries/1", Metric.MEMORY, 0.5))));
    }
    folder.merge(new Results("headline", "", headline().subList(1, 36)));
    Overview.drawIfMeasured(folder);
    assertFalse(Files.exists(path.resolve("overview.png")));

    folder.merge(new Results("headline", "", headline()));
    Overview.drawIfMeasured(folder);
    assertNotNull(ImageIO.read(path.resolve("overview.png").toFile()));
  }
}
