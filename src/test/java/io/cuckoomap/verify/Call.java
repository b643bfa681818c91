package io.cuckoomap.verify;

import java.util.Locale;

/**
 * One operation with its arguments, and its sequential specification. A null value means absent.
 *
 * @param key which of the start state's keys, from 0 for {@code a}
 */
public record Call(Op op, int key, long value) {
  /** The number of keys that scenarios can name. */
  public static final int KEYS = 4;

  /** Returns the value that a key starts with, which is also what conditional writes expect. */
  public static long firstValue(int key) {
    return 1000L * (key + 1);
  }

  /** The function of every computation: it adds, except that a 0 removes the key. */
  public static Long combine(Long current, long value) {
    return value == 0 ? null : Long.valueOf(current == null ? value : current + value);
  }

  /** Returns the key's value after this call. */
  public Long after(Long before) {
    Long given = value;
    return switch (op) {
      case GET, CONTAINS, GET_ALL, ITERATE, SPLIT, SPREAD, TRIM -> before;
      case PUT -> given;
      case PUT_IF_ABSENT -> before == null ? given : before;
      case REMOVE, CLEAR -> null;
      case REMOVE_IF_EQUAL -> isExpected(before) ? null : before;
      case REPLACE -> before == null ? null : given;
      case REPLACE_IF_EQUAL -> isExpected(before) ? given : before;
      case COMPUTE -> combine(before, value);
      case COMPUTE_IF_ABSENT -> before == null ? combine(null, value) : before;
      case COMPUTE_IF_PRESENT -> before == null ? null : combine(before, value);
      case MERGE, ADD -> before == null ? given : Long.valueOf(before + value);
    };
  }

  /** Returns what this call must answer. */
  public Object answer(Kind kind, Long before) {
    boolean yesOrNo = kind == Kind.LONG_LONG;
    return switch (op) {
      case GET, GET_ALL, ITERATE, SPLIT, REPLACE -> before;
      case CONTAINS -> before != null;
      case PUT, PUT_IF_ABSENT -> yesOrNo ? (Object) (before == null) : before;
      case REMOVE -> yesOrNo ? (Object) (before != null) : before;
      case REMOVE_IF_EQUAL, REPLACE_IF_EQUAL -> isExpected(before);
      case COMPUTE, COMPUTE_IF_ABSENT, COMPUTE_IF_PRESENT, MERGE, ADD -> after(before);
      case SPREAD, TRIM, CLEAR -> null;
    };
  }

  private boolean isExpected(Long current) {
    return current != null && current == firstValue(key);
  }

  @Override
  public String toString() {
    String name = op.name().toLowerCase(Locale.ROOT);
    return switch (op) {
      case SPREAD, TRIM, CLEAR -> name;
      case GET, CONTAINS, GET_ALL, ITERATE, SPLIT, REMOVE, REMOVE_IF_EQUAL -> name + " " + letter();
      default -> name + " " + letter() + " " + value;
    };
  }

  private char letter() {
    return (char) ('a' + key);
  }
}
