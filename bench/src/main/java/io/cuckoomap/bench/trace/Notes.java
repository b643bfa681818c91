package io.cuckoomap.bench.trace;

import io.cuckoomap.bench.trace.Lines.Line;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** What the user should know about how a trace was read. */
final class Notes {
  /** What can be wrong with a line without making the whole trace useless. */
  enum Oddity {
    NO_KEY("Skipped, for want of a key"),
    NOT_JSON("Skipped, as not a JSON object"),
    OTHER_WIDTH("Read, despite an unusual number of columns"),
    STRAY_QUOTE("Read, with misplaced quotes taken as text");

    private final String text;

    Oddity(String text) {
      this.text = text;
    }
  }

  private record Tally(Line first, long count) {}

  private final List<String> choices = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private final Map<Oddity, Tally> oddities = new EnumMap<>(Oddity.class);

  void choice(String sentence) {
    choices.add(sentence);
  }

  void warn(String sentence) {
    warnings.add(sentence);
  }

  void count(Oddity oddity, Line line) {
    oddities.merge(
        oddity, new Tally(line, 1), (old, unused) -> new Tally(old.first, old.count + 1));
  }

  /** Returns which columns and rows were taken. */
  List<String> choices() {
    return choices;
  }

  List<String> warnings() {
    List<String> all = new ArrayList<>(warnings);
    oddities.forEach(
        (oddity, tally) ->
            all.add(
                String.format(
                    Locale.ROOT,
                    tally.count == 1
                        ? "%1$s: line %3$d, %4$s."
                        : "%s: %,d lines. The first is line %d, %s.",
                    oddity.text,
                    tally.count,
                    tally.first.number(),
                    Text.quote(tally.first.text()))));
    return all;
  }
}
