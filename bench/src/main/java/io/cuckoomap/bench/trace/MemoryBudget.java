package io.cuckoomap.bench.trace;

import java.util.Locale;

/** Works out whether a replay fits the heap, so that one which does not is refused early. */
record MemoryBudget(long heapBytes, boolean weighted) {
  private static final long MEGABYTE = 1 << 20;

  /** The libraries, and room for the collector to work in. */
  private static final long FIXED_BYTES = 32 * MEGABYTE;

  /** An int in an array that is copied as it grows. Later, that and the time of its next use. */
  private static final long REQUEST_BYTES = 12;

  private static final long WEIGHT_BYTES = 8;

  /** A hash and a number in an open table, at the moment when it doubles. */
  private static final long KEY_BYTES = 48;

  /** An entry of the least compact cache, with its boxed key and value. */
  private static final long ENTRY_BYTES = 128;

  private static final long MAX_REQUESTS = 2_000_000_000;

  /** Returns the most requests that fit if they have few keys. */
  long maxRequests() {
    return Math.min(MAX_REQUESTS, Math.max(0, heapBytes - FIXED_BYTES) / bytesPerRequest());
  }

  /** Throws unless there is room for that many requests, distinct keys and cached entries. */
  void require(long requests, long keys, long entries, String what) throws BadTraceException {
    if (requests > MAX_REQUESTS) {
      throw new BadTraceException(
          "%s. No more than %,d can be replayed: take the first with --limit N",
          what, MAX_REQUESTS);
    }
    long needed =
        FIXED_BYTES + requests * bytesPerRequest() + keys * KEY_BYTES + entries * ENTRY_BYTES;
    if (needed > heapBytes) {
      throw new BadTraceException(
          "%s, which needs %,d MB. %s", what, (needed + MEGABYTE - 1) / MEGABYTE, advice(needed));
    }
  }

  /** Says how to get by when that many bytes are needed. */
  String advice(long needed) {
    return String.format(
        Locale.ROOT,
        "The heap has %,d MB. Give it more, as in JAVA_TOOL_OPTIONS=-Xmx%dg, or replay the first requests with --limit N",
        heapBytes / MEGABYTE,
        2 * needed / (1024 * MEGABYTE) + 1);
  }

  private long bytesPerRequest() {
    return REQUEST_BYTES + (weighted ? WEIGHT_BYTES : 0);
  }
}
