package io.cuckoomap.cache.internal.entry;

import org.jspecify.annotations.Nullable;

/**
 * A value that is being reloaded. It sits in the table in that value's place, so any write,
 * eviction or expiry supersedes the reload by replacing it. Nobody who wants the key's value waits
 * for it.
 */
public final class Reload<V> {
  /** The value as it was stored, or null if a key without a value is being refreshed. */
  public final @Nullable Object held;

  public final Load<V> load = Load.unowned();

  public Reload(@Nullable Object held) {
    this.held = held;
  }
}
