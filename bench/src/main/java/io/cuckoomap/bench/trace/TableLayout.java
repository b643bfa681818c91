package io.cuckoomap.bench.trace;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import io.cuckoomap.bench.trace.Lines.Line;
import io.cuckoomap.bench.trace.Separator.Row;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the first lines of a file look like when they are split at one separator. */
final class TableLayout {
  /** How sure it is that the file is such a table, from least to most. */
  enum Fit {
    /** Many lines do not split at all. */
    NONE,
    /** Most lines split, but unevenly, as keys with spaces in them do. */
    UNEVEN,
    /** The lines have the same several columns. */
    EVEN,
    /** A header names a key. */
    NAMED
  }

  /** The most rows above the header, apart from comments. */
  private static final int MAX_TITLE_ROWS = 30;

  /** The share of rows that makes a rule, despite a footer or a few damaged rows. */
  private static final double MOST = 0.9;

  /** Numbers, dates and times, none of which is a column's name. */
  private static final Pattern NUMERIC = Pattern.compile("[-+]?\\d[-+\\d.,:/ TZ]*");

  /** What stands before a header that is written as a comment. */
  private static final Pattern HEADER_MARK =
      Pattern.compile("(?i)^\\s*#+ *((fields|columns):? *)?");

  private final Separator separator;

  /** Every row but the comments. */
  private final List<Row> rows = new ArrayList<>();

  /** The comments without their marks, since one of them may be the header. */
  private final List<Row> comments = new ArrayList<>();

  private final int width;
  private final int usedWidth;
  private final List<Integer> numericColumns;
  private final List<Integer> filledColumns;
  private final @Nullable Row namedHeader;
  private final @Nullable Row header;
  private final List<Row> body;

  private TableLayout(Separator separator, List<Line> sample, ReadOptions options) {
    this.separator = separator;
    split(sample);
    width = commonest(Row::width);
    rows.removeIf(row -> row.line().mayBeComment() && row.width() != width);
    usedWidth = commonest(Row::usedWidth);
    numericColumns = columnsWhereMost(TableLayout::isNumeric);
    filledColumns = columnsWhereMost(cell -> !cell.isEmpty());
    namedHeader = findNamedHeader(options);
    long firstData =
        rows.stream()
            .limit(MAX_TITLE_ROWS)
            .filter(this::looksLikeData)
            .mapToLong(TableLayout::number)
            .findFirst()
            .orElse(0);
    header = namedHeader != null ? namedHeader : headerAbove(firstData);
    long start = header != null ? number(header) + 1 : firstData;
    body = rows.stream().filter(row -> number(row) >= start).toList();
  }

  /** Returns the layout under the separator that fits best. */
  static TableLayout of(List<Line> sample, ReadOptions options) {
    Separator given = options.separator();
    Stream<Separator> separators = given != null ? Stream.of(given) : Stream.of(Separator.values());
    return separators
        .map(separator -> new TableLayout(separator, sample, options))
        .max(
            Comparator.comparing(TableLayout::fit)
                .thenComparing(TableLayout::evidence)
                .thenComparing(TableLayout::separator, Comparator.reverseOrder()))
        .orElseThrow();
  }

  /** Tabs are rare within a cell and spaces common. Among the rest, more columns are likelier. */
  private int evidence() {
    // The quoted browser name in a web server's log has commas and semicolons on every line.
    if (width < 2 || most(rows, Row::cutsQuotation)) {
      return 0;
    }
    return separator == Separator.TAB
        ? Integer.MAX_VALUE
        : separator == Separator.SPACE ? 1 : width;
  }

  Separator separator() {
    return separator;
  }

  /** Returns the number of columns. */
  int width() {
    return header == null ? width : Math.max(width, header.width());
  }

  /** Returns the number of cells that most rows have, which the header may exceed. */
  int usualWidth() {
    return width;
  }

  /** Returns the header's cells, or none. */
  List<String> names() {
    return header == null ? List.of() : header.cells();
  }

  /** Returns the sample's rows of data. */
  List<Row> body() {
    return body;
  }

  Fit fit() {
    if (width < 2 || !most(body, row -> row.width() > 1)) {
      // A short file may have too few rows to outweigh its footer.
      return width > 1 && namedHeader != null && separator != Separator.SPACE
          ? Fit.NAMED
          : Fit.NONE;
    }
    Predicate<Row> regular = row -> row.width() == width;
    if (namedHeader != null && (separator != Separator.SPACE || most(body, regular))) {
      return Fit.NAMED;
    }
    // With no header to go by, a few lines that happen to split alike must not make a table.
    int titleRows = rows.size() - body.size() - (header == null ? 0 : 1);
    if (usedWidth < 2 || body.isEmpty() || titleRows * 2 > body.size()) {
      return Fit.NONE;
    }
    // The last line may be a footer, or cut short.
    boolean even = body.stream().limit(body.size() - 1).allMatch(regular);
    // Keys may well have spaces or one comma, but hardly the same several commas.
    boolean nearlyEven = separator != Separator.SPACE && width > 2 && most(body, regular);
    return even || nearlyEven ? Fit.EVEN : Fit.UNEVEN;
  }

  private void split(List<Line> sample) {
    int next = 0;
    while (next < sample.size()) {
      Line line = sample.get(next++);
      if (line.mayBeComment()) {
        String unmarked = HEADER_MARK.matcher(line.text()).replaceFirst("");
        comments.add(separator.split(new Line(line.number(), unmarked), List.of()));
      }
      if (!line.isComment()) {
        Row row = separator.split(line, sample.subList(next, sample.size()));
        next += row.extraLines();
        if (row.usedWidth() > 0) {
          rows.add(row);
        }
      }
    }
  }

  /** Returns the row near the top that names a key. A title may use the same word above it. */
  private @Nullable Row findNamedHeader(ReadOptions options) {
    // Text alone does not tell a title from data. Beside numbers, "Exported,2024-05-01" is allowed.
    int dataLikeTitles = numericColumns.isEmpty() ? 0 : 2;
    long end =
        rows.stream()
            .filter(this::looksLikeData)
            .skip(dataLikeTitles)
            .mapToLong(TableLayout::number)
            .findFirst()
            .orElse(Long.MAX_VALUE);
    List<Row> candidates =
        Stream.concat(comments.stream(), rows.stream().limit(MAX_TITLE_ROWS))
            .filter(row -> number(row) <= end && couldBeHeader(row) && namesKey(row, options))
            .toList();
    return candidates.stream()
        // Files that were joined repeat their header, and the first one counts.
        .filter(
            row ->
                candidates.stream()
                    .noneMatch(c -> number(c) < number(row) && c.cells().equals(row.cells())))
        .max(
            Comparator.comparing((Row row) -> !comments.contains(row))
                .thenComparing(TableLayout::number))
        .orElse(null);
  }

  /** A name that comes again in its column is a value, such as the "url" of a column of types. */
  private boolean namesKey(Row candidate, ReadOptions options) {
    for (int i = 0; i < candidate.width(); i++) {
      int column = i;
      String name = candidate.cell(column);
      if (Columns.mayNameKey(name, options)) {
        long asValue =
            rows.stream()
                .filter(
                    row ->
                        number(row) > number(candidate) && !row.cells().equals(candidate.cells()))
                .filter(row -> row.cell(column).equals(name))
                .count();
        // Where other columns hold numbers, their absence has marked the header already.
        if (asValue == 0 || !numericColumns.isEmpty()) {
          return true;
        }
      }
    }
    return false;
  }

  /** Returns a header of unknown names, which shows only as words above a column of numbers. */
  private @Nullable Row headerAbove(long firstData) {
    return rows.stream()
        .filter(row -> !numericColumns.isEmpty() && number(row) < firstData)
        .reduce((earlier, later) -> later)
        .filter(this::couldBeHeader)
        .orElse(null);
  }

  private boolean couldBeHeader(Row row) {
    // Rows may leave out their empty last cells, but between spaces no cell can be empty.
    boolean fits =
        separator == Separator.SPACE
            ? row.width() == width
            : row.width() >= usedWidth && row.usedWidth() >= Math.min(2, width);
    return fits && row.cells().stream().noneMatch(TableLayout::isNumeric);
  }

  private boolean looksLikeData(Row row) {
    return row.width() >= width
        && filledColumns.stream().noneMatch(column -> row.cell(column).isEmpty())
        && (numericColumns.isEmpty()
            || numericColumns.stream().anyMatch(column -> isNumeric(row.cell(column))));
  }

  /** Looks at the later half of the rows, which is clear of titles even in a short file. */
  private List<Integer> columnsWhereMost(Predicate<String> test) {
    List<Row> later = rows.subList(rows.size() / 2, rows.size());
    return IntStream.range(0, width)
        .filter(column -> most(later, row -> test.test(row.cell(column))))
        .boxed()
        .toList();
  }

  private int commonest(ToIntFunction<Row> measure) {
    return rows.stream().collect(groupingBy(measure::applyAsInt, counting())).entrySet().stream()
        .max(
            Map.Entry.<Integer, Long>comparingByValue()
                .thenComparing(Map.Entry.comparingByKey(Comparator.reverseOrder())))
        .map(Map.Entry::getKey)
        .orElse(0);
  }

  private static boolean most(List<Row> rows, Predicate<Row> test) {
    return rows.stream().filter(test).count() >= MOST * rows.size();
  }

  private static boolean isNumeric(String cell) {
    return NUMERIC.matcher(cell).matches();
  }

  private static long number(Row row) {
    return row.line().number();
  }
}
