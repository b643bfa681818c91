package io.cuckoomap.cache.internal.policy;

import java.util.concurrent.ThreadLocalRandom;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The eviction policy: a clock for the {@link Marks}, the {@link History} of evicted keys, and the
 * {@link ReuseModel} that learns from both. The table keeps a mark beside each slot, and this says
 * what marks mean. It also remembers marks by hash, for keys that have no slot of their own.
 *
 * <p>The clock ticks 64 times while the cache takes in as much weight as it holds. A key's mark
 * changes about once a tick, so a burst of hits writes once, and hits alone stop writing.
 *
 * <p>No method blocks or runs user code, since some are called under a stripe's lock. Fields are
 * plain, and all races are harmless: nothing here decides whether an entry exists.
 */
public final class EvictionPolicy {
  /** The mark of a slot that holds a group. It is worth 0, and no use changes it. */
  public static final char SHARED = Character.MAX_VALUE;

  /** The entries that can be evicted. */
  public interface Residents {
    long count();

    /** Returns their share of the table's slots. */
    long slots();

    /** Passes on the marks in about so many slots, and returns how many each stands for. */
    int survey(int slots, IntConsumer action);
  }

  /** Insertions between two lessons, at least, so that a small cache spends little on learning. */
  private static final int MIN_LESSON = 64;

  /** A larger cache learns from a sample of its uses, so that few hits write to the model. */
  private static final int MAX_OBSERVED_ENTRIES = 4096;

  private static final int SURVEYED_PER_INSERTION = 8;
  private static final int MAX_SURVEYED = 4096;

  /** Evidence fades over so many ticks, or so many insertions if that is longer. */
  private static final float TICKS_REMEMBERED = 16 * Marks.TICKS_PER_TURNOVER;

  private static final float INSERTIONS_REMEMBERED = 4096;

  /** From so many entries up, a hit's mark is likely to cost it a miss of the processor's cache. */
  private static final int MIN_RESTING_ENTRIES = 1 << 15;

  private final ReuseModel model = new ReuseModel();
  private final MemberMarks members = new MemberMarks();

  /** Made for the first eviction. */
  private @Nullable History history;

  /** Whether uses go unrecorded, because the cache is large and far from its first eviction. */
  private boolean isResting;

  private int now;
  private int lastLesson;
  private int insertionsSinceLesson;

  /** One use is recorded in every {@code samplingMask + 1}. */
  private int samplingMask;

  /** Returns how much a cache that holds so much should take in before the next tick. */
  public static long tickLength(long held) {
    return Math.max(1, held / Marks.TICKS_PER_TURNOVER);
  }

  /** Moves the clock on, and now and then learns from the residents. */
  public void tick(Residents residents, boolean isUnderHalfFull) {
    long entries = residents.count();
    isResting = isUnderHalfFull && history == null && entries >= MIN_RESTING_ENTRIES;
    int length = (int) Math.min(tickLength(entries), 1 << 24);
    int tick = now + 1;
    now = tick;
    if (isResting) {
      // Keys that seem to go unused would teach the model that none ever is used.
      lastLesson = tick;
      return;
    }
    insertionsSinceLesson += length;
    if (insertionsSinceLesson >= MIN_LESSON) {
      int elapsed = Math.max(1, tick - lastLesson);
      float fading =
          Math.min(elapsed / TICKS_REMEMBERED, insertionsSinceLesson / INSERTIONS_REMEMBERED);
      insertionsSinceLesson = 0;
      lastLesson = tick;
      int surveyed = Math.min(SURVEYED_PER_INSERTION * Math.max(length, MIN_LESSON), MAX_SURVEYED);
      model.learn(population(residents, surveyed, tick), elapsed, fading);
      samplingMask = (int) Long.highestOneBit(Math.max(1, entries / MAX_OBSERVED_ENTRIES)) - 1;
      fitHistory(residents);
    }
  }

  /** Estimates how many keys of each kind there are, scaled down as the recorded uses are. */
  private float[] population(Residents residents, int surveyed, int tick) {
    float[] population = new float[Marks.KINDS];
    int stride = residents.survey(surveyed, mark -> population[Marks.kind((char) mark, tick)]++);
    float scale = 1f / (samplingMask + 1);
    for (int kind = 0; kind < population.length; kind++) {
      population[kind] *= stride * scale;
    }
    History past = history;
    if (past != null) {
      past.survey(population, scale, surveyed, tick);
    }
    members.survey(population, scale, surveyed, tick);
    return population;
  }

  public boolean isResting() {
    return isResting;
  }

  /** Records uses again, at least until the next tick. */
  public void wake() {
    isResting = false;
  }

  public void prepareToEvict(Residents residents) {
    if (history == null) {
      history = new History(residents.count(), residents.slots());
    }
  }

  /** Drops a history that is much too large or too small. The next eviction makes another. */
  public void fitHistory(Residents residents) {
    members.shrinkIfSparse();
    History past = history;
    if (past != null && !past.suits(residents.count(), residents.slots())) {
      history = null;
    }
  }

  /** Returns the mark of a key that has just got a slot, and forgets any that was remembered. */
  public char admit(long hash) {
    History past = history;
    int mark = past == null ? History.NONE : past.remove(hash);
    return mark == History.NONE ? Marks.first(now) : use((char) mark);
  }

  /** Returns whether a use would leave the mark as it is. */
  public boolean isFresh(char mark) {
    return Marks.isFresh(mark, now);
  }

  /** Returns the mark that follows a use. */
  public char use(char mark) {
    int tick = now;
    if (mark == SHARED || isFresh(mark)) {
      return mark;
    }
    int random = ThreadLocalRandom.current().nextInt();
    if (Marks.age(mark, tick) == 0) {
      return Marks.burst(mark, random);
    }
    if ((random & samplingMask) == 0) {
      model.recordUse(Marks.kind(mark, tick));
    }
    return Marks.next(mark, tick, random >>> 24);
  }

  /** Returns a number of 16 bits for the hits that keeping a key yields. The lowest goes first. */
  public int worth(char mark) {
    return model.worth(Marks.kind(mark, now));
  }

  /** Returns the worth of a key's mark once the shelter that new keys get is over. */
  public int promise(char mark) {
    return model.worth(Marks.kind(mark, Marks.age(mark, now) == 0 ? now + 1 : now));
  }

  /**
   * Discounts a worth for a positive weight, by its square root. Dividing by the weight itself
   * would be right for true rates of use. But marks blur those, and hot keys that are heavy would
   * lose.
   */
  public static int perWeight(int worth, int weight) {
    return ReuseModel.divideByRoot(worth, weight);
  }

  /** Keeps the mark of a key that was evicted or has expired. */
  public void remember(long hash, char mark) {
    History past = history;
    if (past != null && mark != SHARED) {
      past.add(hash, mark);
    }
  }

  /** Starts to load the memory that remembering the hash, or admitting it, will need. */
  public void prefetch(long hash) {
    History past = history;
    if (past != null) {
      past.prefetch(hash);
    }
  }

  // Members of groups, each named by a hash of its own.

  /** Returns the mark of a key that is new. */
  public char firstMark() {
    return Marks.first(now);
  }

  /** Keeps the mark of a key that has joined a group. */
  public void addMember(long hash, char mark) {
    members.add(hash, mark == SHARED ? firstMark() : mark);
  }

  public void useMember(long hash) {
    int mark = members.get(hash);
    char next = mark == History.NONE ? firstMark() : use((char) mark);
    if (next != mark) {
      members.set(hash, next);
    }
  }

  /** Returns 0 if the member's mark has been lost. */
  public int worthOfMember(long hash) {
    int mark = members.get(hash);
    return mark == History.NONE ? 0 : worth((char) mark);
  }

  /** Returns the mark of a key that has left its group, or that of a new key if it was lost. */
  public char removeMember(long hash) {
    int mark = members.remove(hash);
    return mark == History.NONE ? firstMark() : (char) mark;
  }

  /** Forgets the members of all groups. */
  public void removeMembers() {
    members.clear();
  }
}
