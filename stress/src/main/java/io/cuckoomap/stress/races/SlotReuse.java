package io.cuckoomap.stress.races;

import static io.cuckoomap.stress.subject.Subject.ABSENT;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.cuckoomap.stress.subject.MapSubject;
import java.util.List;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LL_Result;

/** Lookups of two keys that take turns in the one free slot of a segment. */
@JCStressTest
@Outcome(id = ".*, own or none", expect = ACCEPTABLE, desc = "Each key's own value, or none.")
@Outcome(id = ".*, wrong value", expect = FORBIDDEN, desc = "The value of the slot's next key.")
@State
public class SlotReuse extends Race {
  private static final int SLOTS = 8;
  private static final long FIRST = 100;
  private static final long SECOND = 101;

  private final MapSubject<?, ?> map = kind.newMap(TINY);
  private final boolean batched = anyOf(List.of(false, true));

  public SlotReuse() {
    for (long key = 1; key < SLOTS; key++) {
      map.put(key, key);
    }
  }

  @Actor
  public void writer() {
    act(
        () -> {
          for (int turn = 0; turn < 32; turn++) {
            long key = turn % 2 == 0 ? FIRST : SECOND;
            map.put(key, key);
            map.remove(key);
          }
        });
  }

  @Actor
  public void reader() {
    watch(
        () -> {
          long[] keys = {FIRST, SECOND};
          long[] values = batched ? map.getAll(keys) : new long[] {map.get(FIRST), map.get(SECOND)};
          for (int i = 0; i < keys.length; i++) {
            if (values[i] != ABSENT && values[i] != keys[i]) {
              flag("wrong value");
            }
          }
        });
  }

  @Arbiter
  public void arbiter(LL_Result result) {
    requirePath(map.stats().capacity() == SLOTS);
    report(result, batched ? "GET_ALL" : "GET", "own or none");
  }
}
