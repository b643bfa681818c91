package io.cuckoomap.verify;

import java.util.Map;
import java.util.function.BiConsumer;

/** A map of any kind with a fixed seed, and a view of its insides. */
public interface Subject {
  /** Makes subjects, from the library's classes as they are or from instrumented ones. */
  interface Factory {
    /** Returns an empty map whose stripes have at most {@code 1 << offsetBits} buckets. */
    Subject create(Kind kind, int offsetBits, int expectedSize);
  }

  /**
   * Where a key belongs once the table has four stripes of full size.
   *
   * @param first its first bucket, counted within the stripe
   */
  record Place(int stripe, int first, int second, int tag) {}

  /**
   * Which paths a map has taken.
   *
   * @param slots of the root table, or 0 if there is none yet
   * @param targetSlots of the table that it is moving to, or 0
   * @param sameTag the most slots of one bucket that have one tag
   * @param torn the stripes that await a repair
   */
  record Facts(
      int slots,
      int targetSlots,
      int movedStripes,
      int longestPath,
      int sameTag,
      int grouped,
      int stashed,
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

  void forgetExpectedSize();

  Place placeOf(int code);

  Facts facts();

  /** Returns the version of the root table's first stripe. */
  long version();

  /** Validates the structure of a map at rest, and returns its entries. */
  Map<Key, Long> validate();

  /** Does the same, but allows what an overflow of the stack may leave for later writers. */
  Map<Key, Long> validateAfterOverflow();
}
