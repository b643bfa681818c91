package io.cuckoomap.cache.internal.flat.store;

import io.cuckoomap.cache.internal.flat.sync.KeyHold;
import io.cuckoomap.cache.internal.flat.table.ObjectTable;
import io.cuckoomap.cache.internal.flat.table.Stripe;
import org.jspecify.annotations.Nullable;

/**
 * Keeps rare paths out of the compiled code of common ones. HotSpot 17 inlines any call that it has
 * seen 100 times. A lookup then becomes too big for its callers to inline, and a write uses up the
 * compiler's budget before its own steps are inlined. But HotSpot does not inline a method of a
 * Throwable class into a method that is itself being inlined, hence the pairs of methods. Nothing
 * is ever thrown.
 */
@SuppressWarnings("serial")
final class OutOfLine extends Error {
  private OutOfLine() {}

  static <V> @Nullable V getThoroughly(
      ObjectStore<?, V> store, Object key, long hash, boolean use) {
    return nestedGet(store, key, hash, use);
  }

  static <K, V> @Nullable Object write(
      WritingStore<K, V> store,
      K key,
      long hash,
      @Nullable Object expected,
      @Nullable V value,
      @Nullable KeyHold own) {
    return nestedWrite(store, key, hash, expected, value, own);
  }

  static boolean mayCompare(
      ObjectTable<?, ?> table, int slot, Object key, long hash, @Nullable Object stored) {
    return nestedMayCompare(table, slot, key, hash, stored);
  }

  static void lockContended(WritingStore<?, ?> store, Stripe<?, ?> stripe) {
    nestedLock(store, stripe);
  }

  static boolean advance(Traversal<?, ?> cursor) {
    return nestedAdvance(cursor);
  }

  private static <V> @Nullable V nestedGet(
      ObjectStore<?, V> store, Object key, long hash, boolean use) {
    return store.getThoroughly(key, hash, use);
  }

  private static <K, V> @Nullable Object nestedWrite(
      WritingStore<K, V> store,
      K key,
      long hash,
      @Nullable Object expected,
      @Nullable V value,
      @Nullable KeyHold own) {
    return store.attemptUntilDone(key, hash, expected, value, own);
  }

  private static boolean nestedAdvance(Traversal<?, ?> cursor) {
    return cursor.advanceSlowly();
  }

  private static boolean nestedMayCompare(
      ObjectTable<?, ?> table, int slot, Object key, long hash, @Nullable Object stored) {
    return table.mayCompare(slot, key, hash, stored);
  }

  private static void nestedLock(WritingStore<?, ?> store, Stripe<?, ?> stripe) {
    store.lockContended(stripe);
  }
}
