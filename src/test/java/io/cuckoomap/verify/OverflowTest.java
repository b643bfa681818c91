package io.cuckoomap.verify;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.verify.Overflow.Afterwards;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Has the stack overflow at each call that a write makes. The write must then have happened or not,
 * and the map be whole and unlocked. A brief run tries only the calls beside a store.
 */
class OverflowTest {
  private static final List<String> WRITES =
      List.of("put a", "remove a", "compute a", "compute a 0", "merge c", "clear", "trim");

  /** Each start state's own trigger, and the writes that any state can take. */
  static List<Trial> writes() {
    return Trial.sample(
        Trial.of(
            start ->
                Stream.concat(Stream.of(start.trigger), WRITES.stream())
                    .filter(text -> start != Start.LARGE)
                    .distinct()
                    .map(text -> Scenario.parse(start, text))
                    .toList()));
  }

  /** Writes that can be stopped between two of their stores. */
  static List<Trial> tearingWrites() {
    Map<Start, List<String>> texts =
        Map.of(
            Start.LONG_PATH, List.of("put c"),
            Start.EQUAL_TAGS, List.of("remove a", "clear"),
            Start.EQUAL_CODES, List.of("put b"),
            Start.GROUP, List.of("remove b"),
            Start.LAST_MERGE, List.of("put c", "remove d"));
    return Trial.sample(
        Trial.of(
            start ->
                texts.getOrDefault(start, List.of()).stream()
                    .map(text -> Scenario.parse(start, text))
                    .toList()));
  }

  @ParameterizedTest
  @MethodSource("writes")
  void overflowAtAnyCallOfAWriteLeavesTheMapWhole(Trial trial) {
    Runnable write = rehearsed(trial)::write;
    int[] calls = Trial.BRIEF ? Overflow.callsBesideStores(write) : Overflow.everyCall(write);
    for (int call : calls) {
      at(
          trial + ", call " + call,
          () -> {
            new Victim(trial).overflowWrite(call, Afterwards.PLENTY).assertWhole();
            new Victim(trial).overflowWrite(call, Afterwards.NONE).assertWritable();
          });
    }
  }

  @ParameterizedTest
  @MethodSource("tearingWrites")
  void secondOverflowDuringTheRepairLeavesTheMapWhole(Trial trial) {
    int torn = 0;
    for (int first : Overflow.callsBesideStores(rehearsed(trial)::write)) {
      if (afterOverflow(trial, first).subject.facts().torn() > 0) {
        // The repair comes with the next write, or else with size().
        boolean bySize = torn++ % 2 == 0;
        Victim dry = afterOverflow(trial, first);
        int[] seconds = Overflow.callsBesideStores(bySize ? dry.subject::size : dry::write);
        int stride = Trial.BRIEF ? 7 : 1;
        for (int i = torn % stride; i < seconds.length; i += stride) {
          int second = seconds[i];
          at(
              trial + ", calls " + first + " and " + second,
              () -> {
                Victim victim = afterOverflow(trial, first);
                if (bySize) {
                  victim.overflowRead(second, Afterwards.NONE, victim.subject::size);
                } else {
                  victim.overflowWrite(second, Afterwards.NONE);
                }
                victim.assertWhole();
              });
        }
      }
    }
    assertTrue(torn > 0, "no overflow tore a segment");
  }

  @ParameterizedTest
  @EnumSource
  void overflowInAPinnedLookupOrAnIterationHoldsUpNoWriter(Kind kind) {
    Trial trial = new Trial(kind, Scenario.parse(Start.MERGE, "iterate a"));
    for (boolean pinned : new boolean[] {true, false}) {
      rehearsed(trial).read(pinned);
      Victim dry = new Victim(trial);
      for (int call : Overflow.everyCall(() -> dry.read(pinned))) {
        for (Afterwards afterwards : Afterwards.values()) {
          Victim victim = new Victim(trial);
          at(
              trial + ", call " + call,
              () -> victim.overflowRead(call, afterwards, () -> victim.read(pinned)));
          at(trial + ", call " + call, victim::assertWritable);
        }
      }
    }
  }

  /** Returns a new map, once the write has initialized its classes and so makes no extra calls. */
  private static Victim rehearsed(Trial trial) {
    new Victim(trial).write();
    return new Victim(trial);
  }

  private static Victim afterOverflow(Trial trial, int call) {
    return new Victim(trial).overflowWrite(call, Afterwards.NONE);
  }

  static void at(String place, Runnable check) {
    try {
      check.run();
    } catch (RuntimeException | AssertionError e) {
      throw new AssertionError(place + "\n  " + e, e);
    }
  }

  /** A map in a start state, and the entries that its lookups have shown. */
  private static final class Victim {
    final Subject subject;

    private final Trial.Run run;
    private final Call call;
    private final Set<Key> keys;
    private final Set<Key> named = new HashSet<>();
    private Map<Key, Long> entries;

    Victim(Trial trial) {
      run = trial.begin(OverflowLoader.SUBJECTS);
      subject = run.subject;
      call = trial.scenario.threads().get(0).get(0);
      entries = trial.firstEntries();
      keys = new HashSet<>(entries.keySet());
      for (int index = 0; index < Call.KEYS; index++) {
        named.add(run.keyOf(new Call(Op.GET, index, 0)));
      }
      keys.addAll(named);
    }

    void write() {
      run.perform(call);
    }

    void read(boolean pinned) {
      if (pinned) {
        subject.getPinned(run.keyOf(call));
      } else {
        subject.forEach((key, value) -> {});
      }
    }

    Victim overflowWrite(int at, Afterwards afterwards) {
      boolean escaped = Overflow.escapes(at, afterwards, this::write);
      Map<Key, Long> found = lookUpAll();
      for (Key key : keys) {
        Long before = entries.get(key);
        boolean written = call.op() == Op.CLEAR || key.equals(run.keyOf(call));
        if (!escaped || !Objects.equals(before, found.get(key))) {
          assertEquals(written ? call.after(before) : before, found.get(key), key::toString);
        }
      }
      entries = found;
      return this;
    }

    void overflowRead(int at, Afterwards afterwards, Runnable read) {
      Overflow.escapes(at, afterwards, read);
      assertEquals(entries, lookUpAll(), "lookups");
    }

    /** Checks that the size, the structure and an iteration agree with the lookups. */
    void assertWhole() {
      assertEquals(entries.size(), subject.size(), "the size");
      assertEquals(entries, subject.validateAfterOverflow(), "the structure");
      Map<Key, Long> iterated = new HashMap<>();
      subject.forEach((key, value) -> assertNull(iterated.put(key, value), "a repeated key"));
      assertEquals(entries, iterated, "an iteration");
      assertEquals(entries, lookUpAll(), "lookups after the repair");
    }

    /** Checks that the writes which come next, with no size() before them, all work. */
    void assertWritable() {
      Key own = run.keyOf(call);
      assertEquals(entries.merge(own, 5L, Long::sum), subject.apply(Op.ADD, own, 0, 5));
      int index = 0;
      for (Key key : keys) {
        if (named.contains(key) || index++ % 2 == 0) {
          subject.apply(Op.REMOVE, key, 0, 0);
          entries.remove(key);
        }
      }
      assertWhole();
    }

    private Map<Key, Long> lookUpAll() {
      Map<Key, Long> found = new HashMap<>();
      keys.forEach(key -> found.compute(key, (k, none) -> (Long) subject.apply(Op.GET, k, 0, 0)));
      return found;
    }
  }
}
