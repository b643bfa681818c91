package io.cuckoomap.jcache.internal;

import org.jspecify.annotations.Nullable;

/** Lets a series of steps run to its end, and then throws the first failure among them. */
public final class Failures {
  /** A listener that fails for each of a million keys should not fill the heap. */
  private static final int MAX_SUPPRESSED = 10;

  private @Nullable Throwable first;

  public void attempt(Runnable step) {
    try {
      step.run();
    } catch (RuntimeException | Error e) {
      if (first == null) {
        first = e;
      } else if (!first.equals(e) && first.getSuppressed().length < MAX_SUPPRESSED) {
        first.addSuppressed(e);
      }
    }
  }

  public void throwFirst() {
    if (first instanceof RuntimeException exception) {
      throw exception;
    }
    if (first instanceof Error error) {
      throw error;
    }
  }
}
