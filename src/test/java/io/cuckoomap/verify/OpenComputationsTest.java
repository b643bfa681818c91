package io.cuckoomap.verify;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.FutureTask;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Counts the library's work while many functions run at once, as on virtual threads. */
class OpenComputationsTest {
  private static final long LARGE_STACK = 256L << 20;

  @ParameterizedTest
  @EnumSource(names = {"OBJECT", "LONG_OBJECT"})
  void twentyThousandOpenComputationsOnANewMapTakeLinearWork(Kind kind) throws Exception {
    long few = callsForEach(kind, 1250);
    long many = callsForEach(kind, 20_000);
    assertTrue(many < 1.5 * few, few + " calls for each of few, and " + many + " of many");
  }

  /** Each function starts the next computation, so that all are open before the first ends. */
  private static long callsForEach(Kind kind, int count) throws Exception {
    Subject subject = OverflowLoader.SUBJECTS.create(kind, 64, 256, 0);
    int[] begun = {0};
    Runnable next =
        () -> {
          if (begun[0] < count) {
            subject.apply(Op.COMPUTE_IF_ABSENT, new Key(begun[0]++, 0), 0, 1);
          }
        };
    subject.insideFunctions(next);
    FutureTask<Long> calls = new FutureTask<>(() -> Overflow.callsOf(next));
    new Thread(null, calls, "large stack", LARGE_STACK).start();
    long total = calls.get();
    assertEquals(count, subject.validate().size());
    return total / count;
  }
}
