package io.cuckoomap.bench.trace;

import com.google.common.base.Ascii;

/** Trims the text of a trace, and shows it in messages. */
final class Text {
  private static final int MAX_SHOWN = 40;

  private Text() {}

  static String strip(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && isPadding(text.charAt(start))) {
      start++;
    }
    while (start < end && isPadding(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(start, end);
  }

  /** Byte-order marks count on every line, since files that were joined keep theirs. */
  private static boolean isPadding(char character) {
    return Character.isWhitespace(character)
        || Character.isSpaceChar(character)
        || character == '\uFEFF';
  }

  /** Returns the text in quotes, shortened, and without anything that a terminal would obey. */
  static String quote(String text) {
    return "'" + Ascii.truncate(text, MAX_SHOWN, "...").replaceAll("\\p{Cc}", "?") + "'";
  }
}
