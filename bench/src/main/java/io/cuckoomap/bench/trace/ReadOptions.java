package io.cuckoomap.bench.trace;

import org.jspecify.annotations.Nullable;

/**
 * What the user said about a trace. Null leaves the choice to the file, or for the weight means
 * that there is none.
 *
 * @param key a column's name or number, or {@link #WHOLE_LINE}
 * @param weight a column's name or number, or {@link #BY_HEADER}
 * @param limit the most requests to read
 */
record ReadOptions(
    @Nullable String key, @Nullable String weight, @Nullable Separator separator, long limit) {
  static final String WHOLE_LINE = "line";
  static final String BY_HEADER = "";

  boolean asksForColumns() {
    return key != null || weight != null || separator != null;
  }
}
