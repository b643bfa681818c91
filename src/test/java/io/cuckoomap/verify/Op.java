package io.cuckoomap.verify;

/** What a scenario can ask of a map. {@link Call} says what each must do. */
public enum Op {
  GET,
  CONTAINS,
  GET_ALL,
  PUT,
  PUT_IF_ABSENT,
  REMOVE,
  REMOVE_IF_EQUAL,
  REPLACE,
  REPLACE_IF_EQUAL,
  COMPUTE,
  COMPUTE_IF_ABSENT,
  COMPUTE_IF_PRESENT,
  MERGE,
  ADD,
  /** Walks the whole map, and answers with what it saw for the key. */
  ITERATE,
  /** Does the same in pieces, which divide a single segment by its routes. */
  SPLIT,
  SPREAD,
  TRIM,
  CLEAR;

  /** Returns whether the operation may run a function, in a map of objects. */
  boolean computes() {
    return compareTo(COMPUTE) >= 0 && compareTo(ADD) <= 0;
  }

  /** Returns whether the operation is promised to be wait-free. */
  public boolean isLookup() {
    return this == GET || this == CONTAINS || this == GET_ALL;
  }
}
