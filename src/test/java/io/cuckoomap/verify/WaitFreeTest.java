package io.cuckoomap.verify;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.verify.Scheduler.Actor;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Sets a writer with plenty of work against one lookup, and lets it spoil every attempt it can. The
 * lookup must end within its bound while the writer still has work left.
 */
class WaitFreeTest {
  private static final int MAX_ATTEMPTS = 5;
  private static final int MAX_PINNED_ATTEMPTS = 3;

  /**
   * More accesses, loads from segments aside, than a writer needs for any script's first rounds.
   */
  private static final int MAX_LEAD = 80;

  private static final int ROUNDS = 40;

  static Stream<Arguments> lookups() {
    return Stream.of(Kind.values())
        .flatMap(
            kind -> Stream.of(Op.values()).filter(Op::isLookup).map(op -> Arguments.of(kind, op)));
  }

  @ParameterizedTest
  @MethodSource("lookups")
  void displacementsCostThreePinnedAttemptsAndNoMore(Kind kind, Op lookup) {
    String churn = "remove d, put d";
    String writer = repeat(churn, 2) + ", put c, " + repeat(churn, ROUNDS);
    for (String key : List.of("a", "b", "c")) {
      Worst worst = duel(kind, Start.LONG_PATH, lookup + " " + key, writer);
      // Exact, or the writer is not as harmful as it could be.
      assertEquals(MAX_PINNED_ATTEMPTS, worst.pinned);
      assertTrue(worst.attempts > MAX_PINNED_ATTEMPTS);
    }
  }

  @ParameterizedTest
  @MethodSource("lookups")
  void everyOtherBumpRespectsPins(Kind kind, Op lookup) {
    duel(kind, Start.EQUAL_TAGS, lookup + " b", repeat("remove a, put a", ROUNDS));
    duel(kind, Start.EQUAL_TAGS, lookup + " b", repeat("clear, put b", ROUNDS));
    if (Start.GROUP.existsIn(kind)) {
      duel(kind, Start.GROUP, lookup + " a", repeat("remove a, remove b, put a, put b", ROUNDS));
    }
  }

  @ParameterizedTest
  @MethodSource("lookups")
  void lookupDoesNotChaseResizes(Kind kind, Op lookup) {
    chase(kind, Start.ABOUT_TO_DOUBLE, lookup, "put c, remove c, trim");
    chase(kind, Start.FIRST_SPLIT, lookup, "put c, remove c, trim");
    chase(kind, Start.WIDE_SPLIT, lookup, "put c, remove c, trim");
  }

  /** Has the writer replace the key's segment before each access of the lookup. */
  private static void chase(Kind kind, Start start, Op lookup, String growAndShrink) {
    Trial trial = trial(kind, start, lookup + " a", repeat(growAndShrink, ROUNDS));
    Trial.Run run = trial.begin(SteppingLoader.SUBJECTS);
    Subject subject = run.subject;
    new Adversary(subject, () -> subject.facts().slots(), true, 0).fight(trial, run);
    trial.assertTookPath();
  }

  private record Worst(int attempts, int pinned) {}

  /** Tries each point that the writer may have reached when the lookup pins the segment. */
  private static Worst duel(Kind kind, Start start, String reader, String writer) {
    Trial trial = trial(kind, start, reader, writer);
    int attempts = 0;
    int pinned = 0;
    for (int lead = -1; lead <= MAX_LEAD; lead++) {
      Trial.Run run = trial.begin(SteppingLoader.SUBJECTS);
      Adversary adversary = new Adversary(run.subject, run.subject::version, lead < 0, lead);
      adversary.fight(trial, run);
      assertFalse(adversary.bumpedDespitePin, "A write that began after the pin did not wait");
      attempts = Math.max(attempts, adversary.attempts);
      pinned = Math.max(pinned, adversary.pinnedAttempts);
    }
    String name = kind + " " + start + ": " + reader;
    assertTrue(attempts <= MAX_ATTEMPTS, name + " took " + attempts + " attempts");
    assertTrue(pinned <= MAX_PINNED_ATTEMPTS, name + " took " + pinned + " pinned attempts");
    assertTrue(pinned > 1, name + " was never disturbed after it pinned");
    return new Worst(attempts, pinned);
  }

  private static Trial trial(Kind kind, Start start, String reader, String writer) {
    return new Trial(kind, Scenario.parse(start, reader + " | " + writer));
  }

  private static String repeat(String calls, int times) {
    return (calls + ", ").repeat(times - 1) + calls;
  }

  /**
   * Gives the writer a turn before each of the reader's validations, or if greedy before each of
   * its accesses. A turn lasts until the writer has changed what is watched, or must wait.
   *
   * <p>An attempt is the reader's looking at tags or slots under a version that is new to it.
   */
  private static final class Adversary implements Scheduler.Policy {
    private static final String VERSION = "(version)";
    private static final String PIN = "SegmentLock.pin";
    private static final String UNPIN = "SegmentLock.unpin";

    int attempts;
    int pinnedAttempts;
    boolean bumpedDespitePin;

    private final Subject subject;
    private final LongSupplier watched;
    private final boolean greedy;
    private int lead;

    private Actor reader;
    private Actor writer;
    private BooleanSupplier turnIsOver;
    private int writerCalls;
    private String lastSite = "";
    private long versionRead = -1;
    private long versionOfAttempt = -1;
    private boolean scanning;
    private boolean pinned;

    /**
     * While the pin holds, the writer's call at the time of pinning, and the version after that.
     */
    private int callAtPin = Integer.MAX_VALUE;

    private long frozenVersion = -1;

    /** Makes one whose writer, unless greedy, gets so many accesses just before the pin. */
    Adversary(Subject subject, LongSupplier watched, boolean greedy, int lead) {
      this.subject = subject;
      this.watched = watched;
      this.greedy = greedy;
      this.lead = lead;
    }

    void fight(Trial trial, Trial.Run run) {
      new Scheduler(trial, run, this).runAndCheck();
      assertTrue(writerCalls < writer.callsDone - 1, "The lookup ended only when the writer did");
    }

    @Override
    public Actor pick(List<Actor> ready) {
      reader = ready.get(0);
      writer = ready.get(1);
      return reader;
    }

    @Override
    public Actor beforeAccess(Actor actor, Access access, String site) {
      if (actor == writer) {
        if (writer.callsDone > callAtPin) {
          frozenVersion = frozenVersion < 0 ? subject.version() : frozenVersion;
          bumpedDespitePin |= subject.version() != frozenVersion;
        }
        lead -= pinned && (access == Access.LOAD || access == Access.STORE) ? 1 : 0;
        return reader.isReady() && turnIsOver.getAsBoolean() ? reader : writer;
      }
      boolean validates = scanning && site.endsWith(VERSION);
      count(access, site);
      writerCalls = writer.callsDone;
      if (greedy || validates) {
        long before = watched.getAsLong();
        turnIsOver = () -> watched.getAsLong() != before;
      } else if (site.equals(PIN)) {
        turnIsOver = () -> lead < 0;
      } else {
        return reader;
      }
      return writer.isReady() ? writer : reader;
    }

    private void count(Access access, String site) {
      // The writer has not run since the reader's last access.
      if (lastSite.endsWith(VERSION)) {
        versionRead = subject.version();
      }
      if (lastSite.equals(PIN)) {
        callAtPin = writer.callsDone;
      } else if (site.equals(UNPIN)) {
        callAtPin = Integer.MAX_VALUE;
      }
      lastSite = site;
      if (site.equals(PIN)) {
        pinned = true;
        versionOfAttempt = -1;
      }
      // What a lookup loads before it has a version only warms the cache, or finds the segment.
      if (site.endsWith(VERSION) || (access == Access.ARRAY_LOAD && versionRead >= 0)) {
        scanning = access == Access.ARRAY_LOAD;
      }
      if (access == Access.ARRAY_LOAD && scanning && versionRead != versionOfAttempt) {
        versionOfAttempt = versionRead;
        attempts++;
        pinnedAttempts += pinned ? 1 : 0;
      }
    }
  }
}
