package io.cuckoomap.verify;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * The calls of one run, with their answers and times. A map is linearizable if each key is, so they
 * are checked a key at a time. A clear counts as one removal of each, or as several if it may meet
 * a resize: after a merge, it clears the whole of the new segment.
 */
final class History {
  private record Event(Call call, Object answer, int start, int end) {
    @Override
    public String toString() {
      return call + " = " + answer + " during " + start + ".." + end;
    }
  }

  private final Trial trial;
  private final List<Event> events = new ArrayList<>();

  History(Trial trial) {
    this.trial = trial;
  }

  void add(Call call, Object answer, int start, int end) {
    events.add(new Event(call, answer, start, end));
  }

  /** Adds a last lookup of each key, and fails unless some order of the calls explains it all. */
  void check(Trial.Run run, int now) {
    for (int key = 0; key < Call.KEYS; key++) {
      Call last = new Call(Op.GET, key, 0);
      add(last, run.perform(last), now, now);
      List<Event> own = new ArrayList<>();
      for (Event event : events) {
        if (event.call.key() == key || event.call.op() == Op.CLEAR) {
          own.add(event);
        }
      }
      Long first = trial.firstValues()[key];
      assertTrue(explains(own, first), () -> "Not linearizable from " + first + ": " + own);
    }
  }

  private boolean explains(List<Event> rest, Long value) {
    int firstEnd = Integer.MAX_VALUE;
    for (Event event : rest) {
      firstEnd = Math.min(firstEnd, event.end);
    }
    for (int i = 0; i < rest.size(); i++) {
      Event next = rest.get(i);
      if (next.start <= firstEnd
          && Objects.equals(next.answer, next.call.answer(trial.kind, value))) {
        List<Event> later = new ArrayList<>(rest);
        later.remove(i);
        boolean mayRepeat =
            next.call.op() == Op.CLEAR && value != null && trial.scenario.start().resizes();
        if (explains(later, next.call.after(value)) || (mayRepeat && explains(rest, null))) {
          return true;
        }
      }
    }
    return rest.isEmpty();
  }
}
