package io.cuckoomap.bench.trace;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.function.Supplier;

/** A line that says how far a long run has come. A short run prints nothing. */
final class Progress implements AutoCloseable {
  private final PrintWriter out;
  private final boolean inPlace;
  private final long intervalNanos;
  private long shownAt = System.nanoTime();
  private int shownLength;

  /** Rewrites one line if inPlace, which suits a terminal, and else adds lines. */
  Progress(PrintWriter out, boolean inPlace, Duration interval) {
    this.out = out;
    this.inPlace = inPlace;
    intervalNanos = interval.toNanos();
  }

  // JDK 22 to 24 have a console even if output goes to a file, which then gets carriage returns.
  @SuppressWarnings("SystemConsoleNull")
  static Progress to(PrintWriter out) {
    boolean terminal = System.console() != null;
    return new Progress(out, terminal, Duration.ofMillis(terminal ? 500 : 5000));
  }

  void update(Supplier<String> state) {
    if (System.nanoTime() - shownAt < intervalNanos) {
      return;
    }
    shownAt = System.nanoTime();
    String text = state.get();
    if (inPlace) {
      close();
      out.print(text);
      shownLength = text.length();
    } else {
      out.println(text);
    }
    out.flush();
  }

  /** Wipes the line, so that other output starts on a clean one. */
  @Override
  public void close() {
    if (shownLength > 0) {
      out.print("\r" + " ".repeat(shownLength) + "\r");
      out.flush();
      shownLength = 0;
    }
  }
}
