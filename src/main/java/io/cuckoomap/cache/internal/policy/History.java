package io.cuckoomap.cache.internal.policy;

import io.cuckoomap.internal.segment.Prefetch;
import java.util.concurrent.ThreadLocalRandom;

/**
 * The {@link Marks} of keys that were evicted, each under a 16-bit fingerprint of its hash.
 *
 * <p>A full set forgets a key picked at random, not its oldest. So a few keys stay very long, and
 * reveal loops that are many times longer than the history. Races are harmless: a cell is written
 * whole, and a lost or mistaken one only blurs an estimate.
 */
final class History {
  static final int NONE = -1;

  private static final int WAYS = 4;
  private static final int MIN_CELLS = 16;
  private static final int MAX_CELLS = 1 << 30;

  /** What table and history together should take, with compressed references. */
  private static final int BUDGET_PER_ENTRY = 33;

  /** A key, a value, a tag and a mark. */
  private static final int BYTES_PER_SLOT = 11;

  private final int[] cells;

  /** Makes a history for a cache of so many entries in so many slots. */
  History(long entries, long slots) {
    cells = new int[cellsFor(entries, slots)];
  }

  /** Returns 2.5 cells an entry, or as few as 1.5 where a sparse table has used up the budget. */
  private static int cellsFor(long entries, long slots) {
    long affordable = (BUDGET_PER_ENTRY * entries - BYTES_PER_SLOT * slots) / Integer.BYTES;
    long wanted = Math.max(entries * 3 / 2, Math.min(entries * 5 / 2, affordable));
    return (int) Math.max(MIN_CELLS, Math.min(MAX_CELLS, wanted)) / WAYS * WAYS;
  }

  /** Returns false once a weighted cache's number of entries has halved or doubled. */
  boolean suits(long entries, long slots) {
    int wanted = cellsFor(entries, slots);
    return wanted > cells.length / 2 && wanted / 2 < cells.length;
  }

  /** Adds the mark of a key that has none here. */
  void add(long hash, char mark) {
    int set = set(hash);
    int random = ThreadLocalRandom.current().nextInt();
    int chosen = set + (random & (WAYS - 1));
    int rival = set + ((random >>> 16) & (WAYS - 1));
    if (Marks.level((char) cells[rival]) < Marks.level((char) cells[chosen])) {
      chosen = rival;
    }
    for (int i = set; i < set + WAYS; i++) {
      chosen = cells[i] == 0 ? i : chosen;
    }
    cells[chosen] = (fingerprint(hash) << Character.SIZE) | mark;
  }

  void prefetch(long hash) {
    Prefetch.element(cells, set(hash));
  }

  /** Forgets a key, and returns its mark or {@link #NONE}. */
  int remove(long hash) {
    int set = set(hash);
    for (int i = set; i < set + WAYS; i++) {
      int cell = cells[i];
      if (cell >>> Character.SIZE == fingerprint(hash)) {
        cells[i] = 0;
        return (char) cell;
      }
    }
    return NONE;
  }

  /** Adds an estimate of how many keys there are of each kind, from about so many cells. */
  void survey(float[] population, float scale, int samples, int now) {
    int stride = Math.max(1, cells.length / samples);
    int first = ThreadLocalRandom.current().nextInt(stride);
    for (int set = first * WAYS; set < cells.length; set += stride * WAYS) {
      for (int i = set; i < set + WAYS; i++) {
        int cell = cells[i];
        population[Marks.kind((char) cell, now)] += cell == 0 ? 0 : scale * stride;
      }
    }
  }

  private int set(long hash) {
    return (int) (((hash >>> 32) * (cells.length / WAYS)) >>> 32) * WAYS;
  }

  /** Never zero, which marks an empty cell. */
  private static int fingerprint(long hash) {
    return Math.max(1, (int) ((hash >>> 16) ^ (hash >>> 32)) & 0xFFFF);
  }
}
