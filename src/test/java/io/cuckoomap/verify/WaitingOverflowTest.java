package io.cuckoomap.verify;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.verify.Overflow.Afterwards;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Has the stack overflow in one of two threads, while the first runs a function and the second
 * waits for its key. The other thread must get its write done, and the key must end up free.
 */
class WaitingOverflowTest {
  private static final ExecutorService RIVAL = Executors.newSingleThreadExecutor();

  static List<Trial> pairs() {
    return Trial.sample(
        Trial.of(
            start ->
                Stream.of("compute a | put a", "compute a | compute a", "compute c | compute c")
                    .filter(text -> start == Start.EQUAL_TAGS)
                    .map(text -> Scenario.parse(start, text))
                    .toList()));
  }

  @AfterEach
  void forbidParking() {
    Overflow.forbidParking();
  }

  @AfterAll
  static void endRival() {
    RIVAL.shutdown();
  }

  @ParameterizedTest
  @MethodSource("pairs")
  void overflowAtAnyCallOfTheOwnerLetsTheWaiterGoOn(Trial trial) {
    overflowEverywhere(trial, true);
  }

  @ParameterizedTest
  @MethodSource("pairs")
  void overflowAtAnyCallOfTheWaiterLeavesTheKeyFree(Trial trial) {
    overflowEverywhere(trial, false);
  }

  private static void overflowEverywhere(Trial trial, boolean inOwner) {
    // The first run initializes classes, and so makes extra calls.
    int[] calls = {};
    for (int run = 0; run < 2; run++) {
      Pair dry = new Pair(trial, inOwner);
      calls = Trial.BRIEF ? Overflow.callsBesideStores(dry::write) : Overflow.everyCall(dry::write);
      dry.check(false);
      assertTrue(dry.hasParked, "nobody waited");
    }
    for (int call : calls) {
      for (Afterwards afterwards : Afterwards.values()) {
        Pair pair = new Pair(trial, inOwner);
        OverflowTest.at(
            trial + ", call " + call + ", " + afterwards,
            () -> pair.check(Overflow.escapes(call, afterwards, pair::write)));
      }
    }
  }

  /** This thread's write and a rival's, which never run at the same time. */
  private static final class Pair {
    boolean hasParked;

    private final Thread victim = Thread.currentThread();
    private final Trial trial;
    private final Trial.Run run;
    private final boolean victimOwns;
    private final Call own;
    private final Call other;
    private final CompletableFuture<Void> paused = new CompletableFuture<>();
    private final CompletableFuture<Void> resumed = new CompletableFuture<>();
    private CompletableFuture<Void> rival;

    Pair(Trial trial, boolean victimOwns) {
      this.trial = trial;
      this.victimOwns = victimOwns;
      run = trial.begin(OverflowLoader.SUBJECTS);
      own = trial.scenario.threads().get(victimOwns ? 0 : 1).get(0);
      other = trial.scenario.threads().get(victimOwns ? 1 : 0).get(0);
      run.subject.insideFunctions(this::insideFunction);
      Overflow.insteadOfParking(this::park);
      if (!victimOwns) {
        startRival();
      }
    }

    void write() {
      run.perform(own);
    }

    private void insideFunction() {
      if (Thread.currentThread() == victim) {
        startRival();
      } else if (!victimOwns) {
        pauseRival();
      }
    }

    /** Returns once the owner has left, as a timed park does even if nobody ends it. */
    private void park() {
      assertFalse(hasParked, "a thread waits for one that has left");
      hasParked = true;
      if (victimOwns) {
        pauseRival();
      } else {
        finishRival();
      }
    }

    private void startRival() {
      if (rival == null) {
        rival = CompletableFuture.runAsync(() -> run.perform(other), RIVAL);
        CompletableFuture.anyOf(paused, rival).join();
      }
    }

    private void pauseRival() {
      paused.complete(null);
      resumed.join();
    }

    private void finishRival() {
      resumed.complete(null);
      startRival();
      rival.join();
    }

    void check(boolean escaped) {
      finishRival();
      Overflow.forbidParking();
      Key key = run.keyOf(own);
      Map<Key, Long> entries = trial.firstEntries();
      Long first = entries.get(key);
      Long found = (Long) run.subject.apply(Op.GET, key, 0, 0);
      if (!escaped || !Objects.equals(other.after(first), found)) {
        assertEquals(
            victimOwns ? other.after(own.after(first)) : own.after(other.after(first)), found);
      }
      entries.put(key, found + 5);
      assertEquals(found + 5, run.subject.apply(Op.COMPUTE, key, 0, 5));
      assertEquals(entries.size(), run.subject.size(), "the size");
      assertEquals(entries, run.subject.validateAfterOverflow(), "the structure");
    }
  }
}
