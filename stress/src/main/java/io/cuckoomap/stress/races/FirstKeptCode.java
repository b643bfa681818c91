package io.cuckoomap.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.cuckoomap.CuckooHashMap;
import io.cuckoomap.StoreMaps;
import io.cuckoomap.internal.store.ObjectStore;
import io.cuckoomap.stress.subject.Key;
import io.cuckoomap.stress.subject.Target;
import java.util.concurrent.ThreadLocalRandom;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LL_Result;

/**
 * A segment of boxes keeps no hash codes. Each actor adds boxes to a map, and at some point a key
 * of its own class, which makes the segment that it lands in begin to.
 */
@JCStressTest
@Outcome(id = ".*, found", expect = ACCEPTABLE, desc = "Every key was found once it was there.")
@Outcome(id = ".*, missed", expect = FORBIDDEN, desc = "A key lost its code, or got another's.")
@On(Target.OBJECT)
@State
public class FirstKeptCode extends Race {
  private static final int EACH = 20;

  private final CuckooHashMap<Object, Integer> map =
      StoreMaps.over(new ObjectStore<>(0, SEED, TINY));
  private final int turn = ThreadLocalRandom.current().nextInt(EACH);

  @Actor
  public void first() {
    act(() -> insert(0));
  }

  @Actor
  public void second() {
    act(() -> insert(EACH));
  }

  private void insert(int firstNumber) {
    for (int number = firstNumber; number < firstNumber + EACH; number++) {
      map.put(key(number), number);
      check(number);
      check(firstNumber);
    }
  }

  private Object key(int number) {
    long spaced = key(1, number);
    return number % EACH == turn ? new Key(spaced) : (Object) (int) spaced;
  }

  private void check(int number) {
    if (!Integer.valueOf(number).equals(map.get(key(number)))) {
      flag("missed");
    }
  }

  @Arbiter
  public void arbiter(LL_Result result) {
    for (int number = 0; number < 2 * EACH; number++) {
      check(number);
    }
    requirePath(map.stats().stripes() > 2);
    report(result, "PUT", "found");
  }
}
