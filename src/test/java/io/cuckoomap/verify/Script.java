package io.cuckoomap.verify;

import java.util.List;

/**
 * What the threads of one run do, and how the run is judged. A failure quotes its description.
 *
 * @param <C> the type of its calls
 */
public interface Script<C> {
  List<List<C>> threads();

  /** Returns false for a call that is promised never to wait for another thread. */
  boolean mayWait(C call);

  /** Makes a call of the instrumented library, and returns the answer. */
  Object perform(C call);

  /** Hears of a call that has ended. No other thread runs meanwhile. */
  void record(C call, Object answer, int start, int end);

  /** Fails unless the answers and the final state are right. All threads have finished. */
  void check(int now);
}
