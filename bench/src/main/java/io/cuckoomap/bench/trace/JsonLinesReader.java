package io.cuckoomap.bench.trace;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import io.cuckoomap.bench.trace.Columns.Column;
import io.cuckoomap.bench.trace.Lines.Line;
import io.cuckoomap.bench.trace.Notes.Oddity;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads one JSON object a line. A nested field has a name such as "request.key". */
final class JsonLinesReader implements RequestReader {
  private final Lines lines;
  private final Notes notes;
  private final List<String> keyPath;
  private final @Nullable List<String> weightPath;

  JsonLinesReader(Lines lines, List<Line> sample, ReadOptions options, Notes notes)
      throws IOException {
    this.lines = lines;
    this.notes = notes;
    Map<List<String>, Column> fields = new LinkedHashMap<>();
    for (Line line : sample) {
      JsonObject object = parse(line);
      if (object != null) {
        collect(object, List.of(), fields);
      }
    }
    var columns = new Columns(List.copyOf(fields.values()), "JSON fields");
    int key = columns.key(options);
    int weight = columns.weight(options);
    notes.choice(columns.describe(key, weight));
    List<List<String>> paths = List.copyOf(fields.keySet());
    keyPath = paths.get(key);
    weightPath = weight == Columns.NONE ? null : paths.get(weight);
  }

  /** Returns whether most lines are JSON objects. Other JSON is refused, not taken for keys. */
  static boolean recognizes(List<Line> sample) throws BadTraceException {
    List<Line> content = sample.stream().filter(line -> !line.mayBeComment()).toList();
    if (content.stream().filter(line -> parse(line) != null).count() * 2 > content.size()) {
      return true;
    }
    String start =
        String.join("", content.stream().limit(3).map(line -> Text.strip(line.text())).toList());
    boolean objectOpen = !content.isEmpty() && Text.strip(content.get(0).text()).equals("{");
    if (start.matches("(?s)\\[\\s*\\{\\s*\".*") || (objectOpen && start.startsWith("{\""))) {
      throw new BadTraceException(
          "it is JSON, but not one object a line. Convert it with jq -c '%s', or take whole lines as keys with --key line",
          objectOpen ? "." : ".[]");
    }
    return false;
  }

  @Override
  public @Nullable Request next() throws IOException {
    for (Line line = lines.next(); line != null; line = lines.next()) {
      if (line.mayBeComment()) {
        continue;
      }
      JsonObject object = parse(line);
      String key = object == null ? "" : valueAt(object, keyPath);
      if (object != null && !key.isEmpty()) {
        return new Request(
            line.number(), key, weightPath == null ? "" : valueAt(object, weightPath));
      }
      notes.count(object == null ? Oddity.NOT_JSON : Oddity.NO_KEY, line);
    }
    return null;
  }

  private static @Nullable JsonObject parse(Line line) {
    String text = Text.strip(line.text());
    if (!text.startsWith("{\"") && !text.startsWith("{ ") && !text.startsWith("{'")) {
      return null;
    }
    try {
      // An array that is written an object a line has commas after them.
      String object = text.endsWith(",") ? text.substring(0, text.length() - 1) : text;
      return JsonParser.parseString(object).getAsJsonObject();
    } catch (JsonParseException e) {
      return null;
    }
  }

  private static void collect(
      JsonObject object, List<String> parent, Map<List<String>, Column> fields) {
    for (Map.Entry<String, JsonElement> field : object.entrySet()) {
      List<String> path = Stream.concat(parent.stream(), Stream.of(field.getKey())).toList();
      // An object is no column of its own, unless it is a key of several parts.
      if (field.getValue() instanceof JsonObject nested && !field.getKey().equals("key")) {
        collect(nested, path, fields);
      } else {
        fields
            .computeIfAbsent(path, unused -> new Column(String.join(".", path), new ArrayList<>()))
            .values()
            .add(text(field.getValue()));
      }
    }
  }

  private static String valueAt(JsonObject object, List<String> path) {
    JsonElement value = object;
    for (String name : path) {
      value = value instanceof JsonObject parent ? parent.get(name) : null;
    }
    return text(value);
  }

  private static String text(@Nullable JsonElement value) {
    if (value == null || value.isJsonNull()) {
      return "";
    }
    return value.isJsonPrimitive() ? value.getAsString() : value.toString();
  }
}
