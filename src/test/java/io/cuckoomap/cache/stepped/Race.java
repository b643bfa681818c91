package io.cuckoomap.cache.stepped;

import java.util.List;

/**
 * A few calls for each of two or three threads, and what may come of them. {@link RaceScript} has
 * the words.
 *
 * @param settings how the cache is built
 * @param before the calls that come first
 * @param threads threads between bars, calls between commas
 * @param outcomes every run must have one of these, and each must occur. A {@code *} stands for any
 *     text
 */
record Race(String settings, String before, String threads, List<String> outcomes) {
  @Override
  public String toString() {
    return settings + ": " + before + ": " + threads;
  }
}
