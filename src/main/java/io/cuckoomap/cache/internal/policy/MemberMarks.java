package io.cuckoomap.cache.internal.policy;

import java.util.concurrent.ThreadLocalRandom;

/**
 * The {@link Marks} of keys that share a slot because they share a hash code, each under a second
 * hash that tells them apart. It takes no memory until there is such a key.
 *
 * <p>A cell holds the upper 48 bits of that hash above the mark. A full set of a table that is not
 * yet worth doubling forgets its least used key. Races are harmless: a mark that is lost only has
 * its key evicted early.
 */
final class MemberMarks {
  private static final int WAYS = 8;
  private static final int MAX_CELLS = 1 << 30;
  private static final long MARK_MASK = Character.MAX_VALUE;
  private static final long[] EMPTY = {};

  /** The cells that a guess at the load looks at. */
  private static final int PROBED = 512;

  private static final float LOAD_TO_GROW = 3 / 8f;
  private static final float LOAD_TO_SHRINK = 1 / 32f;

  /** Volatile only so that a new array is seen filled. */
  private volatile long[] cells = EMPTY;

  /** Returns a key's mark, or {@link History#NONE}. */
  int get(long hash) {
    long[] table = cells;
    int index = indexOf(table, hash);
    return index < 0 ? History.NONE : (char) table[index];
  }

  /** Sets a key's mark. It allocates nothing, so that a hit may call it. */
  void set(long hash, char mark) {
    set(cells, hash, mark);
  }

  /** Does the same, after making room if that is short. */
  void add(long hash, char mark) {
    long[] table = cells;
    if (table.length == 0) {
      cells = new long[WAYS];
    } else if (table[leastUsed(table, hash)] != 0
        && table.length < MAX_CELLS
        && load(table) >= LOAD_TO_GROW) {
      cells = resized(table, 2 * table.length);
    }
    set(hash, mark);
  }

  /** Forgets a key, and returns its mark or {@link History#NONE}. */
  int remove(long hash) {
    long[] table = cells;
    int index = indexOf(table, hash);
    if (index < 0) {
      return History.NONE;
    }
    char mark = (char) table[index];
    table[index] = 0;
    return mark;
  }

  void clear() {
    cells = EMPTY;
  }

  /** Gives back the memory of keys that have gone. */
  void shrinkIfSparse() {
    for (long[] table = cells; table.length > PROBED && load(table) < LOAD_TO_SHRINK; ) {
      table = resized(table, table.length / 4);
      cells = table;
    }
  }

  /** Adds an estimate of how many keys there are of each kind, from about so many cells. */
  void survey(float[] population, float scale, int samples, int now) {
    long[] table = cells;
    int stride = Math.max(1, table.length / samples);
    int first = ThreadLocalRandom.current().nextInt(stride);
    for (int set = first * WAYS; set < table.length; set += stride * WAYS) {
      for (int i = set; i < set + WAYS; i++) {
        long cell = table[i];
        population[Marks.kind((char) cell, now)] += cell == 0 ? 0 : scale * stride;
      }
    }
  }

  private static float load(long[] table) {
    int probed = Math.min(table.length, PROBED);
    int used = 0;
    for (int i = 0; i < probed; i++) {
      used += table[i] == 0 ? 0 : 1;
    }
    return (float) used / probed;
  }

  private static long[] resized(long[] table, int length) {
    long[] copy = new long[length];
    for (long cell : table) {
      if (cell != 0) {
        set(copy, cell, (char) cell);
      }
    }
    return copy;
  }

  private static void set(long[] table, long hash, char mark) {
    if (table.length > 0) {
      int index = indexOf(table, hash);
      table[index < 0 ? leastUsed(table, hash) : index] = (hash & ~MARK_MASK) | mark;
    }
  }

  private static int indexOf(long[] table, long hash) {
    int set = firstOfSet(table, hash);
    for (int i = set; i < Math.min(set + WAYS, table.length); i++) {
      if (((table[i] ^ hash) & ~MARK_MASK) == 0) {
        return i;
      }
    }
    return -1;
  }

  /** Returns a free cell of the hash's set, or else the one whose mark has the lowest level. */
  private static int leastUsed(long[] table, long hash) {
    int set = firstOfSet(table, hash);
    int least = set;
    for (int i = set; i < set + WAYS; i++) {
      if (table[i] == 0) {
        return i;
      }
      least = Marks.level((char) table[i]) < Marks.level((char) table[least]) ? i : least;
    }
    return least;
  }

  private static int firstOfSet(long[] table, long hash) {
    return (int) (((hash >>> 32) * (table.length / WAYS)) >>> 32) * WAYS;
  }
}
