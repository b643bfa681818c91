package io.cuckoomap.bench.experiments;

import io.cuckoomap.bench.experiments.plot.Axis;
import io.cuckoomap.bench.experiments.plot.Estimate;
import io.cuckoomap.bench.experiments.plot.Output;
import io.cuckoomap.bench.experiments.plot.Panel;
import io.cuckoomap.bench.schemes.ClassicCuckoo;
import io.cuckoomap.bench.schemes.ClassicCuckoo.Layout;
import io.cuckoomap.bench.schemes.HashFamily;
import io.cuckoomap.bench.schemes.HashSource;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Which hash families break classic cuckoo hashing, the most delicate scheme, on which keys. */
final class Families {
  private static final int M = 2048;
  private static final int N = M * 3 / 4;

  private Families() {}

  static void run(Lab lab, Output output) throws IOException {
    output.figure("families", byPattern(lab), byStride(lab));
  }

  private static Map<String, HashFamily> families() {
    var families = new LinkedHashMap<String, HashFamily>();
    families.put("library", HashFamily.library());
    families.put("multiply-shift", HashFamily.multiplyShift());
    families.put("tabulation", HashFamily.tabulation());
    families.put("2-independent", HashFamily.polynomial(2));
    families.put("5-independent", HashFamily.polynomial(5));
    families.put("truly random", HashFamily.trulyRandom());
    return families;
  }

  private static Panel byPattern(Lab lab) {
    long[] randomKeys = lab.keys(N);
    var random = new KeyPattern("random", i -> randomKeys[(int) i]);
    List<KeyPattern> patterns =
        Stream.concat(Stream.of(random), KeyPattern.UNSTRIDED.stream()).toList();
    List<String> names = patterns.stream().map(KeyPattern::name).toList();
    Panel panel = panel("key pattern", Axis.categories("keys", names));
    families()
        .forEach(
            (name, family) -> {
              for (int i = 0; i < patterns.size(); i++) {
                Estimate failures = failures(lab, family, patterns.get(i), 6000);
                panel.add(name, i, failures, Theory.failureRate(N, M));
              }
            });
    return panel;
  }

  private static Panel byStride(Lab lab) {
    Panel panel = panel("stride", Axis.linear("k, for keys i << k"));
    for (String name : List.of("library", "multiply-shift")) {
      for (int shift = 0; shift <= Long.numberOfLeadingZeros(N); shift++) {
        HashFamily family =
            name.equals("library") ? HashFamily.library() : HashFamily.multiplyShift();
        Estimate failures = failures(lab, family, KeyPattern.strided(shift), 3000);
        panel.add(name, shift, failures, Theory.failureRate(N, M));
      }
    }
    return panel;
  }

  private static Panel panel(String by, Axis x) {
    String title = "Failures by " + by + ", n = " + N + ", m = " + M;
    return new Panel(title, x, Axis.decades("share of tables that fail"), "h(load) / m");
  }

  private static Estimate failures(Lab lab, HashFamily family, KeyPattern pattern, int trials) {
    var hashes = new HashSource(family, lab.random());
    long[] keys = pattern.keys(N);
    return lab.chance(
        trials, () -> ClassicCuckoo.exhaustive(Layout.TWO_TABLES, 2 * M, hashes).fill(keys) < N);
  }
}
