package io.cuckoomap.cache.internal.flat.table;

import io.cuckoomap.cache.internal.flat.sync.HeldKeys;
import io.cuckoomap.cache.internal.flat.sync.KeyHold;
import io.cuckoomap.cache.internal.flat.sync.ShortLock;
import io.cuckoomap.internal.collision.Group;
import io.cuckoomap.internal.sync.Backoff;
import io.cuckoomap.internal.sync.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The lock of a run of buckets, and all else that their writers share, in 40 bytes. An undisturbed
 * lookup never loads this object: the stripe's version is in {@link Table}.
 *
 * <p>Plain fields but {@link #heat} are written under the lock. Sizing decisions read the counters
 * without it, a harmless race.
 */
public class Stripe<K, V> extends ShortLock {
  private static final VarHandle PINS = Handles.field(MethodHandles.lookup(), "pins", int.class);
  private static final VarHandle HELD =
      Handles.field(MethodHandles.lookup(), "held", HeldKeys.class);

  /** Each write cools a stripe by 1, so it heats up if more than one write in so many collides. */
  private static final int HEAT_PER_COLLISION = 64;

  /** Enough collisions that a brief meeting of two threads does not cost a small map its size. */
  private static final int HOT = 256 * HEAT_PER_COLLISION;

  /** The entries that found no slot. Written through {@link Table#setStash}. */
  volatile @Nullable Stash<K, V> stash;

  /** The keys whose functions are running. Written by {@link #setHeld}. */
  private @Nullable HeldKeys held;

  /** The keys that the table's size includes for this stripe. */
  int entries;

  short usedSlots;

  /** Whether an error has cut a write short. The lock's next holder must {@link Repair} it. */
  boolean torn;

  private volatile int pins;

  /** Pins whose readers had no stack left to unpin. Written under this object's monitor. */
  volatile byte abandonedPins;

  /** A racy measure of contention for the lock. A lost update only delays spreading. */
  private short heat;

  public final int usedSlots() {
    return usedSlots;
  }

  /** Returns the number of slots that the stripe's entries need. */
  public final int demand() {
    Stash<K, V> stashed = stash;
    return stashed == null ? usedSlots : usedSlots + stashed.size();
  }

  public final @Nullable Stash<K, V> stash() {
    return stash;
  }

  /** Returns the hash's group, if that is in the stash. */
  public final @Nullable Group<K, V> stashed(long hash) {
    Stash<K, V> stashed = stash;
    return stashed == null ? null : stashed.find(hash);
  }

  /** Returns whether the buckets are whole, and hold all entries. The caller holds the lock. */
  public final boolean isOrdinary() {
    return !torn && stash == null;
  }

  /** Returns whether the stripe is ordinary, and no writer has it. */
  public final boolean isAtRest() {
    return !locked && isOrdinary();
  }

  // Contention.

  /** Notes that a writer found the lock taken. Returns true each time that has proved common. */
  public final boolean heatUp() {
    int hotter = heat + HEAT_PER_COLLISION;
    heat = (short) (hotter < HOT ? hotter : 0);
    return hotter >= HOT;
  }

  /** Notes a write. */
  public final void coolDown() {
    int seen = heat;
    if (seen > 0) {
      heat = (short) (seen - 1);
    }
  }

  // Holds. All but the first method need the lock.

  /** Returns whether any key may be held. */
  public final boolean hasHolds() {
    // Acquire: whoever sees a hold gone also sees the write that ended it.
    return HELD.getAcquire(this) != null;
  }

  public final boolean isHeld(long hash) {
    return held != null && held.includes(hash);
  }

  public final List<KeyHold> holds(long hash) {
    List<KeyHold> list = new ArrayList<>(1);
    if (held != null) {
      held.addTo(list, hash);
    }
    return list;
  }

  public final List<KeyHold> holds() {
    List<KeyHold> list = new ArrayList<>();
    if (held != null) {
      held.addTo(list);
    }
    return list;
  }

  public final void addHold(KeyHold hold) {
    setHeld(held == null ? hold : held.with(hold));
  }

  public final void removeHold(KeyHold hold) {
    if (held == null || held == hold) {
      setHeld(null);
    } else {
      setHeld(held.without(hold));
    }
  }

  final void setHeld(@Nullable HeldKeys keys) {
    // Release: pairs with hasHolds().
    HELD.setRelease(this, keys);
  }

  // Pins.

  /** Keeps writers from starting anything that bumps the version. */
  final void pin() {
    PINS.getAndAdd(this, 1);
  }

  final void unpin() {
    PINS.getAndAdd(this, -1);
  }

  final boolean isPinned() {
    return pins != 0;
  }

  /**
   * Waits until no reader has the stripe pinned. The caller holds the lock. The wait is short: a
   * pinned reader runs no user code, and no new reader pins while the version stands still.
   */
  final void awaitUnpinned() {
    if (isPinned()) {
      outwaitPins();
    }
  }

  private void outwaitPins() {
    for (int round = 0; isPinned(); round = Backoff.pauseHoldingLock(round)) {
      if (abandonedPins != 0) {
        synchronized (this) {
          PINS.getAndAdd(this, -abandonedPins);
          abandonedPins = 0;
        }
      }
    }
  }

  /** A stripe that has neighbours. It keeps their locks off its cache lines. */
  @SuppressWarnings("unused")
  static final class Padded<K, V> extends Stripe<K, V> {
    private long pad0;
    private long pad1;
    private long pad2;
    private long pad3;
    private long pad4;
    private long pad5;
    private long pad6;
    private long pad7;
  }
}
