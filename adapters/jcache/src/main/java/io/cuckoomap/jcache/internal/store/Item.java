package io.cuckoomap.jcache.internal.store;

/**
 * A value's content, with what the cache must know of it. One without a weight, a deadline or a
 * listener is not kept: the table then holds the bare content, and so no object for the entry.
 */
public final class Item {
  final Object content;
  final int weight;

  /** On the cache's ticker. Unused in a cache whose entries never expire. */
  volatile long deadline;

  /**
   * Whether its deadline is left to the table's call of {@link Lifetimes}, because it is put
   * without holding the key. Cleared under the key, before the item is handed to the table a second
   * time.
   */
  boolean undated;

  /**
   * Whether listeners need not be told of its end: they have been, or it was expired from the
   * start. Once the item is stored, it is guarded by its key in {@link Departures}.
   */
  boolean accountedFor;

  Item(Object content, int weight) {
    this.content = content;
    this.weight = weight;
  }

  /** Returns the content of what the table holds. */
  static Object contentOf(Object stored) {
    return stored instanceof Item item ? item.content : stored;
  }
}
