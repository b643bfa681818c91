package io.cuckoomap;

import io.cuckoomap.internal.store.LongKeyStore;
import java.util.concurrent.ConcurrentMap;
import java.util.stream.LongStream;

/**
 * The whole-map operations of the maps with long keys.
 *
 * <p>No method is final: only then does a public subclass get copies that reflection can call.
 */
abstract class AbstractLongMap<V> {
  final BoxedLongMap<V> boxed;

  AbstractLongMap(LongKeyStore<V> store) {
    boxed = new BoxedLongMap<>(store);
  }

  /** {@return the number of entries} It is exact while no write is in progress. */
  public int size() {
    return boxed.size();
  }

  /** {@return whether the map has no entries} */
  public boolean isEmpty() {
    return boxed.isEmpty();
  }

  /** {@return a stream of the keys, in which each that is present throughout occurs once} */
  public LongStream keys() {
    return boxed.keySet().stream().mapToLong(Long::longValue);
  }

  /** Removes all entries and shrinks the table, as {@link CuckooHashMap#clear} does. */
  public void clear() {
    boxed.clear();
  }

  /** Shrinks the table, as {@link CuckooHashMap#trim} does. */
  public void trim() {
    boxed.store().trim();
  }

  /** {@return the current statistics of the table} */
  public CuckooStats stats() {
    return new CuckooStats(boxed.store().statistics());
  }

  /** {@return a live, boxed view of this map, which supports every operation} */
  public ConcurrentMap<Long, V> asMap() {
    return boxed;
  }

  @Override
  public String toString() {
    return boxed.toString();
  }
}
