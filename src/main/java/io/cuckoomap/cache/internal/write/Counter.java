package io.cuckoomap.cache.internal.write;

/** What a cache's statistics count, in the order in which they are stored and printed. */
public enum Counter {
  HITS("hitCount"),
  MISSES("missCount"),
  LOAD_SUCCESSES("loadSuccessCount"),
  LOAD_FAILURES("loadFailureCount"),
  LOAD_TIME("totalLoadTime"),
  EVICTIONS("evictionCount"),
  EVICTED_WEIGHT("evictionWeight");

  /** The name of the method that reports it. */
  public final String label;

  Counter(String label) {
    this.label = label;
  }
}
