package io.cuckoomap.verify;

import java.util.Map;
import java.util.function.BiConsumer;

/** A map of any kind with a fixed seed, and a view of its insides. */
public interface Subject {
  /** Makes subjects, from the library's classes as they are or from instrumented ones. */
  interface Factory {
    /** Returns an empty map with the given sizes of segments, which spreads to four of them. */
    Subject create(Kind kind, int minSlots, int splitSlots, int expectedSize);
  }

  /**
   * Where a key belongs among segments of the size at which they split.
   *
   * @param route its place in a directory of {@link #ROUTES} places
   * @param first its first bucket
   */
  record Address(int route, int first, int second, int tag) {
    public static final int ROUTES = 8;
  }

  /**
   * Which paths a map has taken.
   *
   * @param places of the directory, or 0 if there is none
   * @param keepingCodes the segments that keep hash codes
   * @param sameTag the most slots of one bucket that have one tag
   * @param grouped the keys that share their code
   * @param torn the segments that await a repair
   */
  record Facts(
      int segments,
      int places,
      int slots,
      int keepingCodes,
      int longestPath,
      int sameTag,
      int grouped,
      int torn) {}

  /** Performs any operation but an iteration, through the map's public methods. */
  Object apply(Op op, Key key, long expected, long value);

  void forEach(BiConsumer<Key, Long> action);

  /** Walks the map through a spliterator that has been split in two. */
  void forEachInPieces(BiConsumer<Key, Long> action);

  /** Looks a key up in the way that a lookup otherwise does only when it is disturbed. */
  Long getPinned(Key key);

  int size();

  /** Names the one key that is of a user's class in a {@link Kind#MIXED} map. */
  default void singleOut(Key key) {}

  /** Makes the next writer that finds a lock taken spread the map. */
  void heatUp();

  /** Has every function that a computation runs do this first. */
  void insideFunctions(Runnable action);

  /** Replaces a route's segment with those of the depth and size, fit for keys like the given. */
  void reshape(int route, int depth, int slots, Key key);

  Address addressOf(int code);

  Facts facts();

  /** Returns the version of the segment of route 0. */
  long version();

  /** Validates the structure of a map at rest, and returns its entries. */
  Map<Key, Long> validate();

  /** Does the same, but allows what an overflow of the stack may leave for later writers. */
  Map<Key, Long> validateAfterOverflow();
}
