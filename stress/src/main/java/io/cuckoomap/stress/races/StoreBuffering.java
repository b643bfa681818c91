package io.cuckoomap.stress.races;

import static io.cuckoomap.stress.subject.Subject.ABSENT;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.cuckoomap.stress.subject.MapSubject;
import io.cuckoomap.stress.subject.Subject;
import io.cuckoomap.stress.subject.Target;
import io.cuckoomap.stress.subject.Write;
import java.util.List;
import java.util.stream.LongStream;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressMeta;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LL_Result;

/**
 * {@code put(a); get(b)} beside {@code put(b); get(a)}. Unless a write ends with a full fence, each
 * can still be in its core's store buffer when the other looks, even on x86.
 */
@Outcome(id = ".*, one saw the other", expect = ACCEPTABLE, desc = "As in some serial order.")
@Outcome(id = ".*, both missed", expect = FORBIDDEN, desc = "Each lookup overtook its own write.")
@On({Target.OBJECT, Target.LONG, Target.LONG_LONG, Target.CACHE})
public abstract class StoreBuffering extends Race {
  static final long A = 2;

  final Subject<?, ?> map = kind.newSubject(Start.SPREAD);

  /** In another segment than {@link #A}, or the lock that they shared would order the writes. */
  final long b =
      map instanceof MapSubject<?, ?> table
          ? LongStream.iterate(A, key -> key + STRIDE)
              .limit(100)
              .filter(key -> !table.shareSegment(key, A))
              .findFirst()
              .orElseThrow()
          : A + 1;

  final void judge(LL_Result result, Object variant, boolean bothMissed) {
    report(result, variant, bothMissed ? "both missed" : "one saw the other");
  }

  /** Each actor inserts, or each removes, its key. */
  @JCStressTest
  @JCStressMeta(StoreBuffering.class)
  @State
  public static class OfPresence extends StoreBuffering {
    private final long before = anyOf(List.of(ABSENT, 1L));
    private final long after = before == ABSENT ? 1 : ABSENT;
    private final Write write = anyOf(Write.between(before, after));
    private long seenOfA;
    private long seenOfB;

    public OfPresence() {
      if (before != ABSENT) {
        map.put(A, before);
        map.put(b, before);
      }
    }

    @Actor
    public void first() {
      act(() -> seenOfB = writeAndRead(A, b));
    }

    @Actor
    public void second() {
      act(() -> seenOfA = writeAndRead(b, A));
    }

    private long writeAndRead(long own, long other) {
      jitter();
      boolean wrote = write.apply(map, own, before, after);
      long seen = map.get(other);
      requirePath(wrote);
      return seen;
    }

    @Arbiter
    public void arbiter(LL_Result result) {
      judge(result, write, seenOfA == before && seenOfB == before);
    }
  }

  /** Each actor counts its key up. No size is counted then, which on x86 would be a fence too. */
  @JCStressTest
  @JCStressMeta(StoreBuffering.class)
  @State
  public static class OfValues extends StoreBuffering {
    private static final int ROUNDS = 16;

    private final Write write = anyOf(Write.between(0, 1));

    // At index i, what the other actor read after its i-th write.
    private final long[] seenOfA = new long[ROUNDS + 1];
    private final long[] seenOfB = new long[ROUNDS + 1];

    public OfValues() {
      map.put(A, 0);
      map.put(b, 0);
    }

    @Actor
    public void first() {
      act(() -> writeAndRead(A, b, seenOfB));
    }

    @Actor
    public void second() {
      act(() -> writeAndRead(b, A, seenOfA));
    }

    private void writeAndRead(long own, long other, long[] seen) {
      for (int round = 1; round <= ROUNDS; round++) {
        boolean wrote = write.apply(map, own, round - 1, round);
        seen[round] = map.get(other);
        requirePath(wrote && seen[round] >= 0);
      }
    }

    @Arbiter
    public void arbiter(LL_Result result) {
      boolean bothMissed = false;
      for (int round = 1; round <= ROUNDS; round++) {
        long firstMissed = Math.max(seenOfB[round], 0) + 1;
        bothMissed |= firstMissed <= ROUNDS && seenOfA[(int) firstMissed] < round;
      }
      judge(result, write, bothMissed);
    }
  }
}
