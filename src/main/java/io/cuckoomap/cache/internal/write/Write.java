package io.cuckoomap.cache.internal.write;

import io.cuckoomap.cache.internal.entry.Settings;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * One change of one key, from when it is prepared until it is settled. {@link Entries} makes it,
 * commits it, and notes here what it found. One thread at a time uses it.
 */
public final class Write<K, V> {
  public final K key;
  public final long hash;

  /** The value, which gets its times only as it is committed. Null if {@link #after} is given. */
  final @Nullable V value;

  final int weight;

  @Nullable CompletableFuture<V> future;
  long lifetime = Settings.UNSET;
  @Nullable Runnable sequel;

  @Nullable Object before;
  @Nullable Object after;
  long now;

  private boolean isJudged;
  private boolean wasLive;

  Write(K key, long hash, @Nullable V value, int weight) {
    this.key = key;
    this.hash = hash;
    this.value = value;
    this.weight = weight;
  }

  /** Sets the future that the value's hits return, in an asynchronous cache. */
  public Write<K, V> withFuture(@Nullable CompletableFuture<V> future) {
    this.future = future;
    return this;
  }

  /** Gives the value a lifetime in place of the one that the {@code Expiry} would. */
  public Write<K, V> withLifetime(long nanos) {
    lifetime = nanos;
    return this;
  }

  /** Sets an action that runs when the write is settled. */
  public Write<K, V> followedBy(Runnable action) {
    sequel = action;
    return this;
  }

  /**
   * Notes whether the write was decided on a live value. That it may have expired since does not
   * count, or the listener would hear of the expiry of a value that was used.
   */
  public Write<K, V> decidedOn(boolean live) {
    isJudged = true;
    wasLive = live;
    return this;
  }

  boolean isJudged() {
    return isJudged;
  }

  boolean wasLive() {
    return wasLive;
  }

  /** Returns what a settled write displaced, or null if that was nothing or had expired. */
  public @Nullable Object displaced() {
    return wasLive ? before : null;
  }
}
