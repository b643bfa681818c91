package io.cuckoomap.bench.trace;

import com.google.errorprone.annotations.FormatMethod;
import java.io.IOException;
import java.util.Locale;

/** Why a trace cannot be replayed, in words that follow "Cannot read the trace FILE: ". */
final class BadTraceException extends IOException {
  private static final long serialVersionUID = 1;

  @FormatMethod
  BadTraceException(String format, Object... args) {
    super(String.format(Locale.ROOT, format, args));
  }
}
