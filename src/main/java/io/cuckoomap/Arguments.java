package io.cuckoomap;

/** Checks that the maps share. */
final class Arguments {
  private Arguments() {}

  /** Checks the sizing hints of {@code ConcurrentHashMap}, and returns the size they ask for. */
  static int expectedSize(int initialCapacity, float loadFactor, int concurrencyLevel) {
    if (initialCapacity < 0) {
      throw new IllegalArgumentException("initialCapacity is negative: " + initialCapacity);
    }
    if (loadFactor <= 0 || Float.isNaN(loadFactor)) {
      throw new IllegalArgumentException("loadFactor is not positive: " + loadFactor);
    }
    if (concurrencyLevel <= 0) {
      throw new IllegalArgumentException("concurrencyLevel is not positive: " + concurrencyLevel);
    }
    return (int) Math.ceil(Math.max(initialCapacity, concurrencyLevel) / Math.max(loadFactor, 1.0));
  }

  static void checkRoom(int keys, int out) {
    if (out < keys) {
      throw new IllegalArgumentException("out has room for " + out + " of " + keys + " values");
    }
  }
}
