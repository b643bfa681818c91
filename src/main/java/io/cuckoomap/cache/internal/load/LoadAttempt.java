package io.cuckoomap.cache.internal.load;

import io.cuckoomap.cache.internal.entry.Kinds;
import io.cuckoomap.cache.internal.entry.Load;
import io.cuckoomap.cache.internal.write.Entries;
import io.cuckoomap.cache.internal.write.Entries.Attempt;
import io.cuckoomap.cache.internal.write.Write;
import org.jspecify.annotations.Nullable;

/** One caller's attempt to load one key, from putting its load in the table to taking it out. */
final class LoadAttempt<K, V> {
  final K key;
  final long hash;
  final Load<V> load;

  /** What the attempt has found in its way: another's load, or else a stored value. */
  @Nullable Load<V> rival;

  @Nullable Object found;

  /** The next attempt of a bulk load. A list that can be walked with no stack to spare. */
  @Nullable LoadAttempt<K, V> next;

  private final Entries<K, V> entries;

  /** The write that put the load in the table, if that displaced an expired value. */
  private @Nullable Write<K, V> staking;

  private @Nullable Write<K, V> publishing;

  LoadAttempt(Entries<K, V> entries, K key, long hash, Load<V> load) {
    this.entries = entries;
    this.key = key;
    this.hash = hash;
    this.load = load;
  }

  /** Puts the load in the table and returns true, unless the key has a value or a load. */
  boolean stake() {
    return stake(/* joinsOwnedLoad= */ true);
  }

  /** Does the same, but may be told to supersede a load that a thread owns. */
  boolean stake(boolean joinsOwnedLoad) {
    entries.store.prepareInsertion(hash);
    // The short cut: a lookup has just missed, and replacing nothing leaves nothing to settle.
    return entries.store.tryWrite(key, hash, null, load) == null || stakeOverEntry(joinsOwnedLoad);
  }

  private boolean stakeOverEntry(boolean joinsOwnedLoad) {
    Write<K, V> write = entries.placing(key, hash, load).decidedOn(false);
    while (true) {
      Object stored = entries.store.get(key, hash);
      long now = stored == null ? 0 : entries.clock.now();
      rival = entries.kinds.loadToJoin(stored);
      if (rival != null && (joinsOwnedLoad || !rival.isOwned())) {
        return false;
      }
      rival = null;
      if (entries.kinds.liveValue(stored, now) != null) {
        found = stored;
        return false;
      }
      Attempt attempt = entries.tryCommit(write, stored, now);
      if (attempt == Attempt.COMMITTED) {
        staking = Kinds.held(stored) == null ? null : write;
        return true;
      } else if (attempt == Attempt.KEY_BUSY) {
        entries.store.awaitComputation(key, hash);
      }
    }
  }

  /** Prepares to store a result, or to remove the load if that is null. Runs the weigher. */
  Write<K, V> prepare(@Nullable V value) {
    return entries.storing(key, hash, value).withFuture(load.futureIfAny());
  }

  /** Stores an owned load's result if no write has come first, and releases the waiters. */
  void publish(Write<K, V> write, @Nullable V value, long now, boolean passesOn) {
    if (entries.commit(write, load, now)) {
      publishing = write;
    }
    load.finish(value, null, passesOn);
  }

  /** Takes an owned load that has failed out of the table. */
  void withdraw() {
    // Without waiting: a compute function that holds the key does it instead.
    int ticket;
    do {
      ticket = load.ticket();
    } while (entries.store.mustDefer(key, hash, load, null) && !load.defer(ticket, this::withdraw));
  }

  /** Does all that had to wait until the caller's own loads were finished. Runs user code. */
  void settle() {
    if (load.isFinished()) {
      load.completeFuture();
    }
    if (staking != null) {
      entries.settle(staking);
    }
    if (publishing != null) {
      entries.settle(publishing);
    }
  }
}
