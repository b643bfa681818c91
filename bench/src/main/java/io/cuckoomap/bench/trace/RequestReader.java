package io.cuckoomap.bench.trace;

import io.cuckoomap.bench.trace.Lines.Line;
import io.cuckoomap.bench.trace.TableLayout.Fit;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns lines into requests. There is one implementation for each format of trace. */
interface RequestReader {
  /** How many lines decide the format. */
  int SAMPLE_LINES = 1000;

  /** A request as it is written. The weight is empty if the line has none. */
  record Request(long lineNumber, String key, String weight) {}

  /** Returns the next request, or null at the end. */
  @Nullable Request next() throws IOException;

  /** Returns the reader for the format that the first lines have. */
  static RequestReader of(Lines lines, ReadOptions options, Notes notes) throws IOException {
    List<Line> sample = lines.peek(SAMPLE_LINES);
    if (sample.isEmpty()) {
      throw new BadTraceException("it is empty, or has only blank lines");
    }
    if (ReadOptions.WHOLE_LINE.equals(options.key())) {
      return wholeLines(lines);
    }
    if (options.separator() == null && JsonLinesReader.recognizes(sample)) {
      return new JsonLinesReader(lines, sample, options, notes);
    }
    TableLayout layout = TableLayout.of(sample, options);
    if (options.asksForColumns() || layout.fit().compareTo(Fit.EVEN) >= 0) {
      return new TableReader(lines, layout, options, notes);
    }
    if (layout.fit() == Fit.UNEVEN) {
      notes.warn(
          "Whole lines were taken as keys, although most have %s-separated parts. If one part is the key, give --key NUMBER. If not, --key line says so."
              .formatted(layout.separator()));
    } else if (sample.get(0).isComment() || Columns.mayNameKey(sample.get(0).text(), options)) {
      notes.warn(
          "Every line was taken as a key, even %s. To skip comments and a header, give --key 1."
              .formatted(Text.quote(sample.get(0).text())));
    }
    return wholeLines(lines);
  }

  private static RequestReader wholeLines(Lines lines) {
    return () -> {
      Line line = lines.next();
      return line == null ? null : new Request(line.number(), Text.strip(line.text()), "");
    };
  }
}
