package io.cuckoomap;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.internal.store.Store;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A program pays little for its first map. */
class StartupTest {
  private static final String START = "first use begins";
  private static final String END = "first use has ended";

  @ParameterizedTest
  @ValueSource(strings = {"objects", "long keys", "longs"})
  void firstPutAndGetLoadFewClassesAndSpinNone(String map) throws Exception {
    List<String> lines = Fork.run(List.of("-Xlog:class+load:stdout:none"), FirstUse.class, map);
    List<String> loaded =
        lines.subList(lines.indexOf(START) + 1, lines.indexOf(END)).stream()
            .map(line -> line.substring(0, line.indexOf(' ')))
            .toList();
    List<String> ours = loaded.stream().filter(name -> name.startsWith("io.cuckoomap.")).toList();
    assertTrue(ours.contains(Store.class.getName()), "the library was loaded too early");
    assertTrue(ours.size() <= 30, ours.size() + " classes: " + ours);
    // Only a class that was made at run time has a slash in its name.
    assertEquals(
        List.of(),
        loaded.stream()
            .filter(name -> name.contains("/") || name.startsWith("java.util.stream."))
            .toList());
  }

  static final class FirstUse {
    private FirstUse() {}

    public static void main(String[] arguments) {
      System.out.println(START);
      long found;
      if (arguments[0].equals("objects")) {
        CuckooHashMap<String, Long> map = new CuckooHashMap<>();
        map.put("key", 7L);
        found = map.get("key");
      } else if (arguments[0].equals("long keys")) {
        LongCuckooMap<Long> map = new LongCuckooMap<>();
        map.put(1, 7L);
        found = map.get(1);
      } else {
        LongLongCuckooMap map = new LongLongCuckooMap();
        map.put(1, 7);
        found = map.getOrDefault(1, 0);
      }
      System.out.println(END);
      System.exit(found == 7 ? 0 : 1);
    }
  }
}
