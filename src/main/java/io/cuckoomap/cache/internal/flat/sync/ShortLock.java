package io.cuckoomap.cache.internal.flat.sync;

import io.cuckoomap.internal.sync.Backoff;
import io.cuckoomap.internal.sync.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * A lock for short stretches that run no user code. It is unfair, not reentrant, and deaf to
 * interrupts.
 *
 * <p>It has no {@code unlock()}, because any call can overflow the stack, and the lock would then
 * be held for ever. The holder unlocks with {@code finally { lock.locked = false; }}. So nobody
 * wakes the waiters, which {@linkplain Backoff back off} and look again.
 */
public class ShortLock {
  private static final VarHandle LOCKED =
      Handles.field(MethodHandles.lookup(), "locked", boolean.class);

  /** The volatile store that unlocks also keeps a write ahead of its thread's next lookup. */
  public volatile boolean locked;

  public final boolean tryLock() {
    return LOCKED.compareAndSet(this, false, true);
  }

  /** Takes the lock. If it throws, it has not. */
  public final void lock() {
    if (!tryLock()) {
      lockContended(false);
    }
  }

  /** Takes the lock while holding another. */
  public final void lockAsWell() {
    if (!tryLock()) {
      lockContended(true);
    }
  }

  private void lockContended(boolean holdsLock) {
    int round = 0;
    do {
      round = holdsLock ? Backoff.pauseHoldingLock(round) : Backoff.pause(round);
    } while (locked || !tryLock());
  }

  /** Unlocks without a fence. If it throws, the lock is still held. */
  public final void unlockUnfenced() {
    // Release: the next holder sees all that this one did. For a holder that changed no entry, so
    // that no later lookup of its thread has to stay behind it.
    LOCKED.setRelease(this, false);
  }
}
