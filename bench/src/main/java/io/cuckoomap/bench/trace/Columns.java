package io.cuckoomap.bench.trace;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The columns of a table or the fields of JSON Lines, and the choice of key and weight. */
final class Columns {
  static final int NONE = -1;

  private static final Set<String> KEY_NAMES = Set.of("key", "cachekey");

  /** Names that count if there is none of the above, and only one of these. */
  private static final Set<String> OBJECT_NAMES =
      Set.of(
          "anonymizedkey",
          "keyhash",
          "keyid",
          "object",
          "objectid",
          "objectkey",
          "objid",
          "item",
          "itemid",
          "url",
          "uri",
          "path",
          "requesturi",
          "requesturl",
          "block",
          "blockid",
          "lba");

  private static final Set<String> WEIGHT_NAMES =
      Set.of("weight", "size", "bytes", "sizebytes", "objectsize", "objsize", "valuesize");

  private static final int MAX_SHOWN = 40;

  /** A column's name, which is empty if it has none, and its values in the first lines. */
  record Column(String name, List<String> values) {
    boolean repeats() {
      return Set.copyOf(values).size() < values.size();
    }
  }

  private final List<Column> columns;
  private final String kind;

  /** Takes what the columns are called in messages, such as "comma-separated columns". */
  Columns(List<Column> columns, String kind) {
    this.columns = columns;
    this.kind = kind;
  }

  /** Whether a cell, if it were in the header, might be taken as the key's name. */
  static boolean mayNameKey(String cell, ReadOptions options) {
    String name = simplified(cell);
    return KEY_NAMES.contains(name)
        || OBJECT_NAMES.contains(name)
        || name.equals("id")
        || (options.key() != null && !isNumber(options.key()) && resembles(cell, options.key()));
  }

  /** Returns the index of the key's column. */
  int key(ReadOptions options) throws BadTraceException {
    if (options.key() != null) {
      return named("--key", options.key());
    }
    List<Integer> found = where(column -> KEY_NAMES.contains(lastPart(column)));
    if (found.isEmpty()) {
      // An "id" that never repeats numbers the requests.
      found =
          where(
              column ->
                  OBJECT_NAMES.contains(lastPart(column))
                      || (simplified(column.name).equals("id") && column.repeats()));
    }
    if (found.size() != 1) {
      throw new BadTraceException(
          "it has %d %s, and none is clearly the key:%n%sChoose one with --key NAME or --key"
              + " NUMBER, or take whole lines as keys with --key line",
          columns.size(), kind, listing());
    }
    return found.get(0);
  }

  /** Returns the index of the weight's column, or {@link #NONE} if none was asked for. */
  int weight(ReadOptions options) throws BadTraceException {
    if (options.weight() == null) {
      return NONE;
    }
    if (!options.weight().equals(ReadOptions.BY_HEADER)) {
      return named("--weight", options.weight());
    }
    List<Integer> found = where(column -> WEIGHT_NAMES.contains(lastPart(column)));
    if (found.size() != 1) {
      throw new BadTraceException(
          "none of its %s is clearly the size:%n%sChoose one with --weight NAME or --weight NUMBER",
          kind, listing());
    }
    return found.get(0);
  }

  /** Tells the user what was taken. */
  String describe(int key, int weight) {
    String text = "Of %d %s, the key is %s".formatted(columns.size(), kind, label(key));
    return text + (weight == NONE ? "." : " and the weight is " + label(weight) + ".");
  }

  private String label(int index) {
    String name = columns.get(index).name;
    return "number " + (index + 1) + (name.isEmpty() ? "" : " (" + Text.quote(name) + ")");
  }

  private int named(String flag, String wanted) throws BadTraceException {
    if (isNumber(wanted)) {
      int number = Integer.parseInt(wanted);
      if (number >= 1 && number <= columns.size()) {
        return number - 1;
      }
    }
    List<Integer> found = where(column -> column.name.equals(wanted));
    if (found.isEmpty()) {
      found = where(column -> resembles(column.name, wanted));
    }
    if (found.size() != 1) {
      throw new BadTraceException(
          "%s %s names %s of its %s:%n%sGive a name or a number from this list",
          flag, Text.quote(wanted), found.isEmpty() ? "none" : "several", kind, listing());
    }
    return found.get(0);
  }

  private List<Integer> where(Predicate<Column> test) {
    return IntStream.range(0, columns.size())
        .filter(i -> test.test(columns.get(i)))
        .boxed()
        .toList();
  }

  private String listing() {
    var text = new StringBuilder();
    for (int i = 0; i < Math.min(columns.size(), MAX_SHOWN); i++) {
      Column column = columns.get(i);
      String name = column.name.isEmpty() ? "" : Text.quote(column.name) + ": ";
      String values =
          column.values.stream().limit(3).map(Text::quote).collect(Collectors.joining(", "));
      text.append("  %d  %s%s%n".formatted(i + 1, name, values));
    }
    return text.append(columns.size() > MAX_SHOWN ? "  ...%n".formatted() : "").toString();
  }

  private static boolean isNumber(String text) {
    return text.matches("\\d{1,9}");
  }

  private static boolean resembles(String name, String wanted) {
    return name.equals(wanted)
        || (!simplified(name).isEmpty() && simplified(name).equals(simplified(wanted)));
  }

  /** Takes the nested field "request.key" as "key". */
  private static String lastPart(Column column) {
    String whole = simplified(column.name);
    return OBJECT_NAMES.contains(whole) || WEIGHT_NAMES.contains(whole)
        ? whole
        : simplified(column.name.replaceFirst(".*\\.(?=.)", ""));
  }

  /** Drops case, punctuation and a unit in brackets: "Object Size (B)" is "objectsize". */
  private static String simplified(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("\\(.*\\)|\\[.*]|[^\\p{L}\\p{N}]", "");
  }
}
