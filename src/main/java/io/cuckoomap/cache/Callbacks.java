package io.cuckoomap.cache;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.cuckoomap.cache.internal.entry.Cause;
import io.cuckoomap.cache.internal.entry.Settings.LifetimeRule;
import io.cuckoomap.cache.internal.entry.Settings.Listener;
import io.cuckoomap.cache.internal.entry.Settings.Timer;

/** Puts the user's callbacks behind the engine's own types, so that it need not know these. */
final class Callbacks {
  private Callbacks() {}

  static <K, V> Listener<K, V> listener(RemovalListener<? super K, ? super V> listener) {
    return (key, value, cause) -> listener.onRemoval(key, value, publish(cause));
  }

  private static RemovalCause publish(Cause cause) {
    return switch (cause) {
      case EXPLICIT -> RemovalCause.EXPLICIT;
      case REPLACED -> RemovalCause.REPLACED;
      case EXPIRED -> RemovalCause.EXPIRED;
      case SIZE -> RemovalCause.SIZE;
    };
  }

  static Timer timer(Scheduler scheduler) {
    return (executor, task, nanos) -> scheduler.schedule(executor, task, nanos, NANOSECONDS);
  }

  static <K, V> LifetimeRule<K, V> rule(Expiry<? super K, ? super V> expiry) {
    return new LifetimeRule<>() {
      @Override
      public long afterCreate(K key, V value, long now) {
        return expiry.expireAfterCreate(key, value, now);
      }

      @Override
      public long afterUpdate(K key, V value, long now, long nanosLeft) {
        return expiry.expireAfterUpdate(key, value, now, nanosLeft);
      }

      @Override
      public long afterRead(K key, V value, long now, long nanosLeft) {
        return expiry.expireAfterRead(key, value, now, nanosLeft);
      }
    };
  }
}
