package io.cuckoomap.cache;

/**
 * Hears of each value that leaves a cache, exactly once.
 *
 * <p>It is called after the removal, with no lock held. That happens on the builder's executor if
 * one is set, and otherwise on the thread whose call removed the value, before that call returns.
 * So several threads may call it at once, and it may use the cache. Whatever it throws is logged to
 * the {@link System.Logger} named after {@link CuckooCache}, and goes no further.
 *
 * <p>The listener's own calls of the cache leave the expired entries of other keys for later. Its
 * writes may evict, and so call it again: if that never ends, one of them throws {@link
 * StackOverflowError}, and changes nothing.
 *
 * <p>The result of a load that a write has superseded never enters the cache, so the listener does
 * not hear of it. It does hear of a superseded reload's result, and of the value of a pending
 * future that was removed from an {@link AsyncCuckooCache}, once that value is there.
 *
 * @param <K> the type of keys
 * @param <V> the type of values
 */
@FunctionalInterface
public interface RemovalListener<K, V> {
  /**
   * Called for a removed value. Replacing a live value with the very same object removes nothing.
   *
   * @param key the entry's key, which may have a new value by now
   * @param value the value that was removed
   * @param cause why it was removed
   */
  void onRemoval(K key, V value, RemovalCause cause);
}
