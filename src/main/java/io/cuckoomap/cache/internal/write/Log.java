package io.cuckoomap.cache.internal.write;

import java.lang.System.Logger.Level;

/** Where a failure goes that no caller would see. */
public final class Log {
  private static final String NAME = "io.cuckoomap.cache.CuckooCache";

  private Log() {}

  public static void warn(String message, Throwable thrown) {
    System.getLogger(NAME).log(Level.WARNING, message, thrown);
  }
}
