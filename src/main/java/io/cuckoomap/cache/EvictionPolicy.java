package io.cuckoomap.cache;

import io.cuckoomap.table.CacheStore;
import io.cuckoomap.table.Marker;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * The eviction policy: a clock for the {@link Marks}, the {@link History} of evicted keys, and the
 * {@link ReuseModel} that learns from both.
 *
 * <p>The clock ticks 64 times while the cache takes in as many entries as it holds. A key's mark
 * changes at most once a tick, so a burst of hits writes once, and hits alone stop writing.
 *
 * <p>Fields are plain, and all races are harmless: nothing here decides whether an entry exists.
 */
final class EvictionPolicy implements Marker {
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

  /** Moves the clock on, and returns after how many insertions it should do so again. */
  int tick(CacheStore<?, ?> store) {
    long entries = store.size();
    int length = (int) Math.min(Math.max(1, entries / Marks.TICKS_PER_TURNOVER), 1 << 24);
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
      model.learn(population(store, surveyed, tick), elapsed, fading);
      samplingMask = (int) Long.highestOneBit(Math.max(1, entries / MAX_OBSERVED_ENTRIES)) - 1;
      History past = history;
      if (past != null && !past.suits(entries, store.slots())) {
        history = null;
      }
    }
    return length;
  }

  /** Estimates how many keys of each kind there are, scaled down as the recorded uses are. */
  private float[] population(CacheStore<?, ?> store, int surveyed, int tick) {
    float[] population = new float[Marks.KINDS];
    int stride = store.survey(surveyed, mark -> population[Marks.kind((char) mark, tick)]++);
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

  void prepareToEvict(CacheStore<?, ?> store) {
    if (history == null) {
      history = new History(store.size(), store.slots());
    }
  }

  @Override
  public char admit(long hash) {
    return use(forget(hash));
  }

  @Override
  public boolean isFresh(char mark) {
    return Marks.age(mark, now) == 0;
  }

  @Override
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

  @Override
  public int worth(char mark) {
    return model.worth(Marks.kind(mark, now));
  }

  @Override
  public void remember(long hash, char mark, boolean resident) {
    History past = history;
    if (past != null && mark != SHARED) {
      past.add(hash, mark, resident, now);
    }
  }

  @Override
  public void prefetch(long hash) {
    History past = history;
    if (past != null) {
      past.prefetch(hash);
    }
  }

  @Override
  public void useRemembered(long hash) {
    int mark = recall(hash);
    if (mark == History.NONE || !isFresh((char) mark)) {
      remember(hash, admit(hash), true);
    }
  }

  @Override
  public int worthRemembered(long hash) {
    int mark = recall(hash);
    return mark == History.NONE ? 0 : worth((char) mark);
  }

  @Override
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
