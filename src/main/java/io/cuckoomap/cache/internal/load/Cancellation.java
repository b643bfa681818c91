package io.cuckoomap.cache.internal.load;

import java.io.InterruptedIOException;
import java.net.SocketTimeoutException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileLockInterruptionException;
import java.util.concurrent.CancellationException;

/** Tells a failure that is about the loading thread from one that is about the key. */
final class Cancellation {
  /** Causes can form a cycle. */
  private static final int MAX_CAUSES = 16;

  private Cancellation() {}

  /** Returns whether this thread's loader has thrown because it was interrupted or cancelled. */
  static boolean explains(Throwable failure) {
    Throwable cause = failure;
    for (int i = 0; cause != null && i < MAX_CAUSES; i++, cause = cause.getCause()) {
      if (cause instanceof InterruptedException
          || cause instanceof CancellationException
          || cause instanceof ClosedByInterruptException
          || cause instanceof FileLockInterruptionException
          || (cause instanceof InterruptedIOException
              && !(cause instanceof SocketTimeoutException))) {
        return true;
      }
    }
    return Thread.currentThread().isInterrupted();
  }
}
