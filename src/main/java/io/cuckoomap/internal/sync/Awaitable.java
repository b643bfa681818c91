package io.cuckoomap.internal.sync;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Something that one thread holds while it runs user code, and that others may wait for. A wait
 * that could never end throws instead.
 */
public abstract class Awaitable {
  /** What each parked thread waits for. It is global, because a cycle can span several maps. */
  static final Map<Thread, Awaitable> AWAITED = new ConcurrentHashMap<>();

  Awaitable() {}

  /** Returns the thread that waiters are waiting for, or null if they need wait no longer. */
  abstract @Nullable Thread holder();

  /** Spins for a few microseconds at most, unless this thread is the holder. Returns if free. */
  public final boolean awaitBriefly() {
    Thread holder = holder();
    for (int spin = 0; holder != null && holder != Thread.currentThread(); holder = holder()) {
      if (spin == Backoff.SPINS) {
        break;
      }
      spin = Backoff.pause(spin);
    }
    return holder == null;
  }

  /** Throws if the thread, which is about to wait, is the holder. */
  public final void refuseRecursion(Thread waiter) {
    if (holder() == waiter) {
      throw new IllegalStateException("Recursive update: this thread is computing the same key");
    }
  }

  /**
   * Throws if the holder waits for the thread, directly or through others. Each waiter enters
   * itself in {@link #AWAITED} before it calls this, so the last to join a cycle sees all of it.
   */
  final void refuseCycle(Thread waiter) {
    List<Awaitable> links = new ArrayList<>();
    List<Thread> holders = new ArrayList<>();
    Awaitable link = this;
    // A longer walk has run into a cycle of other threads, one of which is about to throw.
    while (link != null && links.size() <= AWAITED.size()) {
      Thread holder = link.holder();
      if (holder == null) {
        return;
      }
      links.add(link);
      holders.add(holder);
      if (holder == waiter && isStuck(links, holders)) {
        throw new IllegalStateException(
            "Cycle of computations: "
                + holders.get(0)
                + " is computing this key and waits for "
                + waiter);
      }
      link = holder == waiter ? null : AWAITED.get(holder);
    }
  }

  /**
   * Confirms a chain that ends at this thread, whose links were read at different times. It goes
   * backwards, because a thread that waits for one that is stuck lets go of nothing.
   */
  @SuppressWarnings("ReferenceEquality")
  private static boolean isStuck(List<Awaitable> links, List<Thread> holders) {
    for (int i = links.size() - 2; i >= 0; i--) {
      Thread holder = holders.get(i);
      if (AWAITED.get(holder) != links.get(i + 1) || links.get(i).holder() != holder) {
        return false;
      }
    }
    return true;
  }
}
