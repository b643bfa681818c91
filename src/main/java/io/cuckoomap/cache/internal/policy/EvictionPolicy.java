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

  private final ReuseModel model = new ReuseModel();

  /** Made for the first eviction. */
  private @Nullable History history;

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
  public void tick(Residents residents) {
    long entries = residents.count();
    int length = (int) Math.min(tickLength(entries), 1 << 24);
    int tick = now + 1;
    now = tick;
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
    return population;
  }

  public void prepareToEvict(Residents residents) {
    if (history == null) {
      history = new History(residents.count(), residents.slots());
    }
  }

  /** Drops a history that is much too large or too small. The next eviction makes another. */
  public void fitHistory(Residents residents) {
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
    return Marks.age(mark, now) == 0;
  }

  /** Returns the mark that follows a use. */
  public char use(char mark) {
    int tick = now;
    if (mark == SHARED || Marks.age(mark, tick) == 0) {
      return mark;
    }
    int random = ThreadLocalRandom.current().nextInt();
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

  /** Returns a worth for each unit of a positive weight. */
  public static int perWeight(int worth, int weight) {
    return ReuseModel.divide(worth, weight);
  }

  /** Keeps the mark of a key that was evicted, or of a resident one that has joined a group. */
  public void remember(long hash, char mark, boolean resident) {
    History past = history;
    if (past != null && mark != SHARED) {
      past.add(hash, mark, resident, now);
    }
  }

  /** Starts to load the memory that remembering the hash, or admitting it, will need. */
  public void prefetch(long hash) {
    History past = history;
    if (past != null) {
      past.prefetch(hash);
    }
  }

  /** Counts a use of a resident key whose mark is remembered. */
  public void useRemembered(long hash) {
    int mark = recall(hash);
    if (mark == History.NONE || !isFresh((char) mark)) {
      remember(hash, admit(hash), true);
    }
  }

  /** Returns 0 if no mark is remembered. */
  public int worthRemembered(long hash) {
    int mark = recall(hash);
    return mark == History.NONE ? 0 : worth((char) mark);
  }

  /** Returns the mark that was remembered, or else that of a new key. */
  public char forget(long hash) {
    History past = history;
    int mark = past == null ? History.NONE : past.remove(hash);
    return mark == History.NONE ? Marks.first(now) : (char) mark;
  }

  private int recall(long hash) {
    History past = history;
    return past == null ? History.NONE : past.get(hash);
  }
}
