package io.cuckoomap.cache.internal.load;

import io.cuckoomap.cache.internal.entry.Load;
import io.cuckoomap.cache.internal.write.Entries;
import io.cuckoomap.cache.internal.write.Write;
import io.cuckoomap.cache.internal.write.WriteWatch.Watcher;
import java.util.Map;
import java.util.Set;

/** Stores what a bulk loader has returned beyond the keys that it was asked for. */
final class UnaskedEntries {
  private UnaskedEntries() {}

  /** Skips each key that has a value or a load, or that may have been written during the load. */
  static <K, V> void store(
      Entries<K, V> entries, Map<? extends K, ? extends V> loaded, Set<K> asked, Watcher watcher) {
    loaded.forEach(
        (key, value) -> {
          if (key != null && value != null && !asked.contains(key)) {
            store(entries, key, value, watcher);
          }
        });
  }

  private static <K, V> void store(Entries<K, V> entries, K key, V value, Watcher watcher) {
    LoadAttempt<K, V> attempt = new LoadAttempt<>(entries, key, entries.hash(key), Load.owned());
    // Nobody may join this load, since its result may yet turn out to be stale.
    attempt.load.finish();
    try {
      if (attempt.stake()) {
        Write<K, V> write = attempt.prepare(watcher.saw(attempt.hash) ? null : value);
        attempt.publish(write, null, entries.clock.now(), false);
      }
    } catch (Throwable e) {
      try {
        attempt.withdraw();
      } catch (VirtualMachineError noRoom) {
        // Abandons the load without a call.
        attempt.load.failure = e;
        entries.store.accounts.isSuspect = true;
      }
      throw e;
    } finally {
      attempt.settle();
    }
  }
}
