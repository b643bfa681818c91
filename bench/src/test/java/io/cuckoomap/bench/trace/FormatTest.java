package io.cuckoomap.bench.trace;

import static io.cuckoomap.bench.trace.TraceFixture.assertContains;
import static io.cuckoomap.bench.trace.TraceFixture.assertRefused;
import static io.cuckoomap.bench.trace.TraceFixture.read;
import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class FormatTest {
  /** More requests than the lines that decide the format. */
  private static final int[] KEYS = IntStream.range(0, 1100).map(time -> time % 7).toArray();

  private static final int[] SIZES = IntStream.of(KEYS).map(key -> 100 + key).toArray();

  /** Returns a line for each request, with its time, key and size in place of T, K and S. */
  private static String rows(String pattern) {
    return IntStream.range(0, KEYS.length)
        .mapToObj(
            i ->
                pattern.replace("T", "" + i).replace("K", "" + KEYS[i]).replace("S", "" + SIZES[i]))
        .collect(joining("\n", "", "\n"));
  }

  static Stream<Arguments> tables() {
    return Stream.of(
        Arguments.of("timestamp,key,size", "T,kK,S"),
        Arguments.of("timestamp, key, size", "T, \"k, K\", S"),
        Arguments.of("Time\tCache Key\tSize (bytes)", "T\ta, b; K\tS"),
        Arguments.of("row\tnote\tkey\tsize", "\tT\tK\tS"),
        Arguments.of("sep=;\ntime;key;size", "T,5;kK;S,0"),
        Arguments.of("time|obj_id|obj_size", "T|K|S"),
        Arguments.of("time   key size", "  T \t\"a  K\"   S"),
        Arguments.of("\"time\",\"url\",\"bytes\"", "\"2024-01-01 T\",\"/a,\"\"K\"\"\",\"S\""),
        Arguments.of("time,note,key,size", "T,\"one\ntwo, T\",K,S"),
        Arguments.of("Cache trace,,\nExported,2024-05-01,\n,,\n\ntime,key,size", "T,K,S\n,,"),
        Arguments.of("cache key trace\ntime key size", "T K S"),
        Arguments.of("# by \"us, key, them\n#v2\ntime,key,size", "T,K,S\n# a, b, c\n#1,2,3"),
        Arguments.of("#Version: 1\n#Fields: time key size", "T K S"),
        Arguments.of("# time,key,size", "T,K,S"),
        Arguments.of("key,size,time", "#tagK,S,T"),
        Arguments.of("id,url,size", "T,/K,S"),
        Arguments.of("time,id,size", "T,K,S"),
        Arguments.of("time,key,size,note", "T,K,S"),
        Arguments.of("time,key,size", "T,K,S,"),
        Arguments.of("time,key,size", "T,K,S\n\uFEFFtime,key,size"),
        Arguments.of("", "{\"time\": T, \"key\": \"a,K\", \"size\": S}"),
        Arguments.of("# log", "{\"size\":S,\"request\":{\"key\":K,\"at\":T}}"),
        Arguments.of("", "{\"key\":{\"a\":1,\"b\":K},\"size\":\"S\",\"at\":T}"));
  }

  @ParameterizedTest
  @MethodSource("tables")
  void findsKeyAndSizeByTheirNames(String top, String row) throws IOException {
    Trace trace = read(top + "\n" + rows(row));
    assertArrayEquals(KEYS, trace.requests());
    assertEquals(List.of(), trace.notes().warnings());
    assertArrayEquals(SIZES, read(top + "\n" + rows(row), null, ReadOptions.BY_HEADER).weights());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "when,what,much\n", "My trace\n", "My trace,,\nwhen,what,much\n", "# a\n"})
  void withoutANamedKeyItAsksAndThenTakesANumber(String top) throws IOException {
    for (String separator : List.of(",", ";", "\t", " ")) {
      String text = (top + rows("T,kK,S")).replace(",", separator);
      assertRefused(() -> read(text), "3 ", "none is clearly the key", "'k0', 'k1'", "--key line");
      Trace trace = read(text, "2", "3");
      assertArrayEquals(KEYS, trace.requests(), separator);
      assertArrayEquals(SIZES, trace.weights());
      assertContains(trace.notes().choices(), "the key is number 2");
    }
  }

  @Test
  void takesANameOrTheWholeLine() throws IOException {
    String text = "when,Product Code,key\n" + rows("T,K,T");
    assertArrayEquals(KEYS, read(text, "product_code", null).requests());
    assertEquals(KEYS.length + 1, read(text, "line", null).distinctKeys());
    assertRefused(() -> read(text, "nope", null), "--key 'nope' names none", "'Product Code'");
    assertRefused(() -> read(text, "4", null), "--key '4' names none");
    assertRefused(() -> read(text, "2", ReadOptions.BY_HEADER), "--weight NAME");
    assertArrayEquals(KEYS, read(rows("{\"a\":{\"b\":K},\"c\":T}"), "a.b", null).requests());
    assertArrayEquals(KEYS, read("# note\nkey\n" + rows("kK"), "1", null).requests());
  }

  @Test
  void aSeparatorWithinQuotesIsNone() throws IOException {
    String log = rows("::1 - - [1/May/2024:T +0000] \"get /K\" 200 S \"Firefox (X11; Linux, x)\"");
    assertRefused(() -> read(log), "9 space-separated columns");
    assertArrayEquals(KEYS, read(log, "6", "8").requests());
  }

  @Test
  void doesNotGuess() {
    for (String text :
        List.of(
            "key,key\n" + rows("K,T"),
            "url,item\n" + rows("K,T"),
            "id,user\n" + rows("T,K"),
            rows("T,url,K"),
            rows("get,url,kK"),
            rows("T,K,S") + "17,",
            rows("T,K,S").replace("\n5,", "\n5,extra,"),
            rows("{\"a\":T,\"b\":K}"))) {
      assertRefused(() -> read(text), "none is clearly the key");
    }
    assertRefused(() -> read("[\n  {\n    \"key\": 1\n  }\n]\n"), "one object a line");
    assertRefused(() -> read("time,key,size\n"), "only a header");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "#a\n#b\n# c\n#a",
        "a b\nc\nd,e\na b",
        "\"a\nb\"\n\"c\"\n\"a",
        "{u1}:a\n{u2}:a\n{u3}:a\n{u1}:a",
        "key\nb\nc\nkey",
        "a b\nprimary key\nc d e\na b"
      })
  void oneKeyALineIsTakenAsItStands(String text) throws IOException {
    assertArrayEquals(new int[] {0, 1, 2, 0}, read(text).requests());
    assertEquals(400, read((text + "\n").repeat(100)).size());
  }

  @Test
  void warnsOfWholeLinesThatLookLikeALog() throws IOException {
    assertContains(read(rows("T get K\nT set K S")).notes().warnings(), "space-separated", "--key");
    assertContains(read("key\n" + rows("K")).notes().warnings(), "even 'key'");
  }

  @Test
  void reportsOddRowsAndGoesOn() throws IOException {
    Trace table = read("time,key,size\n" + rows("T,K,S") + "1,\"0,5\n2,0,5,6\nTotal,,9\nEnd\n");
    assertEquals(KEYS.length + 2, table.size());
    assertContains(
        table.notes().warnings(),
        "key: 2 lines. The first is line 1104",
        "columns: line 1103",
        "text: line 1102");
    Trace json = read(rows("{\"key\":K}") + "{\"key\":null}\n{\"key\":\u001b");
    assertArrayEquals(KEYS, json.requests());
    assertContains(json.notes().warnings(), "key: line 1101", "object: line 1102, '{\"key\":?'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "-5", "1.5", "1,000", "1.000", "4 KB", "2147483648", "1e999999999"})
  void refusesAWeightThatIsNoWholeNumber(String weight) {
    assertRefused(
        () -> read("key;size\na;1\nb;2\nc;" + weight, null, "size"),
        "line 4 has the weight '" + weight);
  }

  @Test
  void anEmptyResponseWeighsOne() throws IOException {
    assertArrayEquals(
        new int[] {1, 1, 1500}, read("key,size\na,0\nb,-\nc,1.5E3", null, "size").weights());
  }
}
