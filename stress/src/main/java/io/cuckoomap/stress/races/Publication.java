package io.cuckoomap.stress.races;

import static io.cuckoomap.stress.subject.Subject.ABSENT;
import static io.cuckoomap.stress.subject.Subject.HALF_BUILT;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.cuckoomap.stress.subject.Subject;
import io.cuckoomap.stress.subject.Target;
import io.cuckoomap.stress.subject.Write;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LL_Result;

/** A reader that sees a write also sees the key, the value and all else that came before it. */
@JCStressTest
@Outcome(id = ".*, published", expect = ACCEPTABLE, desc = "The write, and all that preceded it.")
@Outcome(id = ".*, half built", expect = FORBIDDEN, desc = "The value without its fields.")
@Outcome(id = ".*, threw .*", expect = FORBIDDEN, desc = "The key without its fields.")
@Outcome(id = ".*, no payload", expect = FORBIDDEN, desc = "The write without an earlier one.")
@Outcome(id = ".*, wrong value", expect = FORBIDDEN, desc = "A value that was never written.")
@State
@On({Target.OBJECT, Target.LONG, Target.LONG_LONG, Target.CACHE})
public class Publication extends Race {
  private static final long KEY = Start.NEW_KEY;
  private static final long OLD = 10;
  private static final long NEW = 20;

  /** A writing method, and the change that it makes. */
  private record Variant(String name, long before, long after, Consumer<Subject<?, ?>> write) {}

  private static final List<Variant> VARIANTS = variants();

  private final Variant variant = anyOf(VARIANTS);
  private final Subject<?, ?> map = kind.newSubject(oneIn(2) ? Start.EMPTY : Start.any());

  /** Plain, so that only the map orders it. */
  private int payload;

  private boolean seen;

  public Publication() {
    if (variant.before() != ABSENT) {
      map.put(KEY, variant.before());
    }
  }

  private static List<Variant> variants() {
    List<Variant> all = new ArrayList<>();
    addEachWrite(all, "inserts", ABSENT, NEW);
    addEachWrite(all, "replaces", OLD, NEW);
    addEachWrite(all, "removes", OLD, ABSENT);
    all.add(new Variant("PUT_ALL", ABSENT, NEW, map -> map.putAll(KEY, NEW)));
    all.add(new Variant("REPLACE_ALL", OLD, NEW, map -> map.replaceAll(NEW)));
    all.add(new Variant("SET_VALUE", OLD, NEW, map -> map.setEachEntry(NEW)));
    all.add(new Variant("CLEAR", OLD, ABSENT, Subject::clear));
    return all;
  }

  private static void addEachWrite(List<Variant> all, String verb, long before, long after) {
    for (Write write : Write.between(before, after)) {
      all.add(
          new Variant(
              write + " " + verb, before, after, map -> write.apply(map, KEY, before, after)));
    }
  }

  @Actor
  public void writer() {
    act(
        () -> {
          payload = 1;
          variant.write().accept(map);
        });
  }

  @Actor
  public void reader() {
    watch(
        () -> {
          long value = map.get(KEY);
          if (value == variant.after()) {
            seen = true;
            if (payload == 0) {
              flag("no payload");
            }
          } else if (value != variant.before()) {
            flag(value == HALF_BUILT ? "half built" : "wrong value");
          }
        });
  }

  @Arbiter
  public void arbiter(LL_Result result) {
    requirePath(seen);
    report(result, variant.name(), "published");
  }
}
