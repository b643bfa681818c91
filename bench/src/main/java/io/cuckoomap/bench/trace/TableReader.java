package io.cuckoomap.bench.trace;

import io.cuckoomap.bench.trace.Columns.Column;
import io.cuckoomap.bench.trace.Lines.Line;
import io.cuckoomap.bench.trace.Notes.Oddity;
import io.cuckoomap.bench.trace.Separator.Row;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads CSV, TSV and their like. */
final class TableReader implements RequestReader {
  private final Lines lines;
  private final TableLayout layout;
  private final Notes notes;
  private final int key;
  private final int weight;

  TableReader(Lines lines, TableLayout layout, ReadOptions options, Notes notes)
      throws IOException {
    if (layout.body().isEmpty()) {
      throw new BadTraceException("it has no requests, only a header or comments");
    }
    this.lines = lines;
    this.layout = layout;
    this.notes = notes;
    var columns =
        new Columns(
            IntStream.range(0, layout.width()).mapToObj(index -> column(layout, index)).toList(),
            layout.width() == 1 ? "column" : layout.separator() + "-separated columns");
    key = columns.key(options);
    weight = columns.weight(options);
    notes.choice(columns.describe(key, weight));
    long start = layout.body().get(0).line().number();
    while (lines.peek(1).get(0).number() < start) {
      lines.skip(1);
    }
    if (start > 1) {
      notes.choice("The requests start at line " + start + ".");
    }
  }

  private static Column column(TableLayout layout, int index) {
    List<String> names = layout.names();
    return new Column(
        index < names.size() ? names.get(index) : "",
        layout.body().stream()
            .filter(row -> !row.cells().equals(names))
            .map(row -> row.cell(index))
            .filter(cell -> !cell.isEmpty())
            .toList());
  }

  @Override
  public @Nullable Request next() throws IOException {
    for (Line line = lines.next(); line != null; line = lines.next()) {
      Row row = line.isComment() ? null : split(line);
      if (row == null || !holdsData(row)) {
        continue;
      }
      if (row.cell(key).isEmpty()) {
        notes.count(Oddity.NO_KEY, line);
        continue;
      }
      if (row.strayQuote()) {
        notes.count(Oddity.STRAY_QUOTE, line);
      } else if (row.usedWidth() > layout.width() || row.width() < layout.usualWidth()) {
        notes.count(Oddity.OTHER_WIDTH, line);
      }
      return new Request(
          line.number(), row.cell(key), weight == Columns.NONE ? "" : row.cell(weight));
    }
    return null;
  }

  private Row split(Line line) throws IOException {
    List<Line> following =
        Separator.leavesQuoteOpen(line) ? lines.peek(Separator.MAX_EXTRA_LINES) : List.of();
    Row row = layout.separator().split(line, following);
    lines.skip(row.extraLines());
    return row;
  }

  /** Rules out empty rows, the repeated header of joined files, and comments such as "#note". */
  private boolean holdsData(Row row) {
    boolean markMayBeKey = key == 0 && row.width() == layout.usualWidth();
    return row.usedWidth() > 0
        && !row.cells().equals(layout.names())
        && (markMayBeKey || !row.line().mayBeComment());
  }
}
