package io.cuckoomap.bench.trace;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import io.cuckoomap.bench.trace.Lines.Line;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.QuoteMode;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** What stands between columns. Of two that fit a file equally well, the earlier is taken. */
enum Separator {
  TAB('\t'),
  SEMICOLON(';'),
  COMMA(','),
  PIPE('|'),
  /** Any run of spaces and tabs. */
  SPACE(' ');

  /** The most lines that a quoted cell may run on for. Beyond that its quote is a stray one. */
  static final int MAX_EXTRA_LINES = 100;

  private static final CharMatcher QUOTE = CharMatcher.is('"');

  /**
   * The cells of a row.
   *
   * @param extraLines how many lines after the first its quoted cells take up
   * @param strayQuote whether its quotes broke the rules of CSV, and so were kept as text
   */
  record Row(Line line, List<String> cells, int extraLines, boolean strayQuote) {
    int width() {
      return cells.size();
    }

    /** Returns a cell, which is empty if the row is too short to have it. */
    String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }

    /** Whether the separator fell between quotes that start in the middle of a cell. */
    boolean cutsQuotation() {
      return cells.stream().filter(cell -> QUOTE.countIn(cell) % 2 == 1).count() > 1;
    }

    /** Returns the width without the empty cells at the end, which spreadsheets pad rows with. */
    int usedWidth() {
      int used = cells.size();
      while (used > 0 && cells.get(used - 1).isEmpty()) {
        used--;
      }
      return used;
    }
  }

  /** Takes a separator's name, or the character itself. */
  static final class Converter implements ITypeConverter<Separator> {
    @Override
    public Separator convert(String text) {
      for (Separator separator : values()) {
        if (text.equalsIgnoreCase(separator.name())
            || text.equals(String.valueOf(separator.character))) {
          return separator;
        }
      }
      throw new TypeConversionException("choose from " + List.of(values()));
    }
  }

  private final char character;

  Separator(char character) {
    this.character = character;
  }

  /** Whether a row that starts with this line may go on in the next. */
  static boolean leavesQuoteOpen(Line line) {
    return QUOTE.countIn(line.text()) % 2 == 1;
  }

  /** Returns the row that starts with the line. A quoted cell may reach into the following. */
  Row split(Line line, List<Line> following) {
    // A parser for each row keeps a stray quote from swallowing the file, but is slow to make.
    if (line.text().indexOf('"') < 0) {
      return new Row(line, splitUnquoted(line.text()), 0, false);
    }
    List<String> cells = parse(line.text());
    if (cells != null) {
      return new Row(line, cells, 0, false);
    }
    var joined = new StringBuilder(line.text());
    int reach = leavesQuoteOpen(line) ? Math.min(following.size(), MAX_EXTRA_LINES) : 0;
    for (int i = 0; i < reach; i++) {
      joined.append('\n').append(following.get(i).text());
      if (leavesQuoteOpen(following.get(i))) {
        cells = parse(joined.toString());
        if (cells != null) {
          return new Row(line, cells, i + 1, false);
        }
        break;
      }
    }
    return new Row(line, splitUnquoted(line.text()), 0, true);
  }

  private List<String> splitUnquoted(String text) {
    Splitter splitter =
        this == SPACE
            ? Splitter.on(CharMatcher.anyOf(" \t")).omitEmptyStrings()
            : Splitter.on(character);
    return stripped(splitter.split(text));
  }

  /** Returns null unless the text is one row of well-formed CSV. */
  private @Nullable List<String> parse(String text) {
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(character)
            .setIgnoreSurroundingSpaces(this != SPACE)
            // In this mode the nothing between two spaces is null, unlike a quoted empty cell.
            .setQuoteMode(this == SPACE ? QuoteMode.ALL_NON_NULL : QuoteMode.MINIMAL)
            .get();
    try (var parser = CSVParser.parse(this == SPACE ? text.replace('\t', ' ') : text, format)) {
      var records = parser.getRecords();
      return records.size() == 1 ? stripped(records.get(0)) : null;
    } catch (IOException | UncheckedIOException e) {
      return null;
    }
  }

  private static List<String> stripped(Iterable<? extends @Nullable String> cells) {
    List<String> stripped = new ArrayList<>();
    for (String cell : cells) {
      if (cell != null) {
        stripped.add(Text.strip(cell));
      }
    }
    return stripped;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
