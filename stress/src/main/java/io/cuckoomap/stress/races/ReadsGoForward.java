package io.cuckoomap.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.cuckoomap.stress.subject.MapSubject;
import io.cuckoomap.stress.subject.Write;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LL_Result;

/** A writer counts two keys up, one after the other, while it replaces their segments. */
@JCStressTest
@Outcome(id = ".*, in order", expect = ACCEPTABLE, desc = "The reads agree with the writes' order.")
@Outcome(id = ".*, went back", expect = FORBIDDEN, desc = "Older than an earlier read of the key.")
@Outcome(id = ".*, reordered", expect = FORBIDDEN, desc = "A write seen before the one before it.")
@Outcome(id = ".*, stale", expect = FORBIDDEN, desc = "Older than a write that had returned.")
@State
public class ReadsGoForward extends Race {
  private final Upheaval upheaval = Upheaval.anyResize(kind);
  private final MapSubject<?, ?> map = upheaval.map;
  private final long leader = upheaval.stableKeys[upheaval.stableKeys.length - 1];
  private final long follower = upheaval.stableKeys[0];
  private final Write write = anyOf(Write.between(0, 1));
  private volatile long written;
  private long lastRead;

  public ReadsGoForward() {
    map.put(leader, 0);
    map.put(follower, 0);
  }

  @Actor
  public void writer() {
    act(
        () -> {
          for (int count = 1; count <= upheaval.steps; count++) {
            upheaval.step(count - 1);
            if (!write.apply(map, leader, count - 1, count)
                || !write.apply(map, follower, count - 1, count)) {
              flag("stale");
            }
            written = count;
          }
        });
  }

  @Actor
  public void reader() {
    watch(
        () -> {
          long floor = written;
          long behind = map.get(follower);
          long ahead = map.get(leader);
          if (ahead < lastRead) {
            flag("went back");
          } else if (ahead < behind) {
            flag("reordered");
          } else if (behind < floor) {
            flag("stale");
          }
          lastRead = ahead;
        });
  }

  @Arbiter
  public void arbiter(LL_Result result) {
    requirePath(upheaval.reachedPath());
    report(result, upheaval, "in order");
  }
}
