package io.cuckoomap.stress.races;

import static io.cuckoomap.stress.subject.Subject.ABSENT;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.cuckoomap.stress.subject.MapSubject;
import io.cuckoomap.stress.subject.Write;
import java.util.List;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LL_Result;

/** Two conditional writes of one key, of which only one can take effect. */
@JCStressTest
@Outcome(
    id = ".*, (first|second) won",
    expect = ACCEPTABLE,
    desc = "The key has the winner's value.")
@Outcome(id = ".*, both won", expect = FORBIDDEN, desc = "Both took effect.")
@Outcome(id = ".*, neither won", expect = FORBIDDEN, desc = "Both gave way.")
@Outcome(id = ".*, wrong value", expect = FORBIDDEN, desc = "The loser's value stayed.")
@Outcome(id = ".*, wrong size", expect = FORBIDDEN, desc = "The key was counted twice.")
@State
public class OneWinner extends Race {
  private static final List<Write> INSERTIONS =
      List.of(Write.PUT_IF_ABSENT, Write.COMPUTE_IF_ABSENT);

  private static final List<Write> WRITES =
      List.of(
          Write.PUT_IF_ABSENT,
          Write.COMPUTE_IF_ABSENT,
          Write.COMPARE_AND_SET,
          Write.REMOVE,
          Write.REMOVE_IF_EQUAL);

  private final Start start = Start.any();
  private final Write write = anyOf(start == Start.EMPTY ? INSERTIONS : WRITES);
  private final MapSubject<?, ?> map = start.newMap(kind);
  private final int sizeBefore = map.size();
  private final boolean inserts = Write.between(ABSENT, 1).contains(write);
  private final boolean removes = Write.between(1, ABSENT).contains(write);
  private final long key = inserts ? Start.NEW_KEY : Start.OLD_KEY;
  private final long before = map.get(key);
  private boolean firstWon;
  private boolean secondWon;

  private long valueOf(boolean first) {
    return removes ? ABSENT : first ? -1 : -2;
  }

  @Actor
  public void first() {
    act(() -> firstWon = write.apply(map, key, before, valueOf(true)));
  }

  @Actor
  public void second() {
    act(() -> secondWon = write.apply(map, key, before, valueOf(false)));
  }

  @Arbiter
  public void arbiter(LL_Result result) {
    if (firstWon == secondWon) {
      flag(firstWon ? "both won" : "neither won");
    } else if (map.get(key) != valueOf(firstWon)) {
      flag("wrong value");
    } else if (map.size() != sizeBefore + (inserts ? 1 : removes ? -1 : 0)) {
      flag("wrong size");
    }
    report(result, start + " " + write, firstWon ? "first won" : "second won");
  }
}
