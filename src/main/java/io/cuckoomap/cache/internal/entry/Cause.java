package io.cuckoomap.cache.internal.entry;

/** The public {@code RemovalCause}, on which the internal packages may not depend. */
public enum Cause {
  EXPLICIT,
  REPLACED,
  EXPIRED,
  SIZE
}
