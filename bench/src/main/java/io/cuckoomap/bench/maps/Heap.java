package io.cuckoomap.bench.maps;

import java.util.ArrayList;
import java.util.List;

/** The JVM arguments that size a fork's heap. */
final class Heap {
  /** Touches the heap first, so that no timed allocation faults a page in. */
  static final String PRE_TOUCH = "-XX:+AlwaysPreTouch";

  private Heap() {}

  /**
   * Returns arguments for a heap whose young generation holds the whole set-up, so that objects
   * stay in the order of their allocation.
   */
  static List<String> jvmArgs(int entries) {
    long megabytes = 256L + entries / 2000;
    return fixed(megabytes, "-Xmn" + megabytes / 2 + "m", PRE_TOUCH);
  }

  static List<String> fixed(long megabytes, String... others) {
    List<String> args =
        new ArrayList<>(List.of("-Xms" + megabytes + "m", "-Xmx" + megabytes + "m"));
    args.addAll(List.of(others));
    return args;
  }
}
