package io.cuckoomap.cache.internal.table;

/**
 * An entry that was seen without a lock, and that {@link CacheStore} can remove if it is still
 * there.
 *
 * @param stored what the table stored for the key
 * @param index where it was seen: its index if it was in a group, and otherwise its slot
 * @param worth what keeping it yields for its weight, if it was sampled for eviction
 */
public record Candidate<K>(K key, long hash, Object stored, int index, int worth) {
  /** Names an entry whose place and worth are unknown. The key may be any that equals its own. */
  public static <K> Candidate<K> of(K key, long hash, Object stored) {
    return new Candidate<>(key, hash, stored, 0, 0);
  }
}
