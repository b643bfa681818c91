package io.cuckoomap.bench.experiments.plot;

import java.util.List;

/** An axis of a panel. A value on an axis of categories is an index into their names. */
public record Axis(String title, Scale scale, List<String> categories) {
  public enum Scale {
    LINEAR,
    /** For the vertical axis. */
    DECADES,
    /** For the horizontal axis. */
    POWERS_OF_TWO,
    /** For the horizontal axis. */
    CATEGORIES
  }

  public static Axis linear(String title) {
    return new Axis(title, Scale.LINEAR, List.of());
  }

  public static Axis decades(String title) {
    return new Axis(title, Scale.DECADES, List.of());
  }

  public static Axis powersOfTwo(String title) {
    return new Axis(title, Scale.POWERS_OF_TWO, List.of());
  }

  public static Axis categories(String title, List<?> names) {
    return new Axis(title, Scale.CATEGORIES, names.stream().map(Object::toString).toList());
  }
}
