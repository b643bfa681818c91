package io.cuckoomap;

import io.cuckoomap.internal.store.TableStatistics;
import java.util.Locale;

/**
 * Immutable statistics of a map's table. They are gathered a segment at a time, so they are exact
 * only if no write was in progress.
 */
public final class CuckooStats {
  private final TableStatistics table;

  CuckooStats(TableStatistics table) {
    this.table = table;
  }

  /** {@return the number of entries} */
  public long size() {
    return table.size;
  }

  /** {@return the number of slots} Those of an expected size count before they are allocated. */
  public long capacity() {
    return table.capacity;
  }

  /** {@return size over capacity} Keys with equal hash codes share a slot, so it can exceed 1. */
  public double load() {
    return (double) size() / capacity();
  }

  /** {@return the number of segments, each of which has its own lock} */
  public int stripes() {
    return table.stripes;
  }

  /** {@return how often a segment has grown, shrunk, split or merged} */
  public long resizes() {
    return table.resizes;
  }

  /** {@return how often an entry has moved to its other bucket to make room} */
  public long displacements() {
    return table.displacements;
  }

  /** {@return the most displacements that one insertion has needed} */
  public int longestPath() {
    return table.longestPath;
  }

  /** {@return the number of keys that share their hash code with another} */
  public long keysInGroups() {
    return table.keysInGroups;
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "CuckooStats{size=%d, capacity=%d, load=%.3f, stripes=%d, resizes=%d, displacements=%d,"
            + " longestPath=%d, keysInGroups=%d}",
        size(),
        capacity(),
        load(),
        stripes(),
        resizes(),
        displacements(),
        longestPath(),
        keysInGroups());
  }
}
