package io.cuckoomap.bench.schemes.filters;

import static com.google.common.base.Preconditions.checkArgument;

import io.cuckoomap.bench.schemes.HashFunction;
import io.cuckoomap.bench.schemes.HashSource;

/**
 * Linear probing over fingerprints. One part of a fingerprint, the quotient, is its home slot, and
 * only the remainder is stored. Remainders with the same home lie side by side as a run, and the
 * runs lie in the order of their homes. Three flags in each slot tell which run has which home.
 */
public final class QuotientFilter implements DeletingFilter {
  public static final int FLAG_BITS = 3;

  /** The slot is the home of a run. Unlike the other flags, it stays when the entry moves. */
  private static final int HAS_RUN = 1;

  /** The entry is not the first of its run. */
  private static final int CONTINUES = 2;

  /** The entry is not in its home slot. */
  private static final int SHIFTED = 4;

  private static final int NONE = -1;

  private final PackedSlots table;
  private final int remainders;
  private final HashFunction homeHash;
  private final HashFunction remainderHash;
  private int size;

  public QuotientFilter(int slots, int remainderBits, HashSource hashes) {
    checkArgument(
        remainderBits >= 1 && remainderBits <= 28,
        "remainderBits must be from 1 to 28, but is %s",
        remainderBits);
    table = new PackedSlots(slots, remainderBits + FLAG_BITS);
    remainders = 1 << remainderBits;
    homeHash = hashes.next();
    remainderHash = hashes.next();
  }

  @Override
  public boolean add(long key) {
    // One slot stays free, so that every scan ends.
    if (size == table.length() - 1) {
      return false;
    }
    size++;
    int home = homeHash.index(key, table.length());
    int entry = remainderHash.index(key, remainders) << FLAG_BITS;
    if (isFree(home)) {
      table.set(home, entry | HAS_RUN);
    } else if (has(home, HAS_RUN)) {
      insert(afterRun(startOfRun(home)), entry | CONTINUES);
    } else {
      table.set(home, table.get(home) | HAS_RUN);
      insert(startOfRun(home), entry);
    }
    return true;
  }

  /** Puts an entry somewhere past its home, and pushes those in its way one slot on. */
  private void insert(int target, int entry) {
    int slot = target;
    int carried = entry;
    while (!isFree(slot)) {
      int displaced = entry(slot);
      setEntry(slot, carried | SHIFTED);
      carried = displaced;
      slot = next(slot);
    }
    setEntry(slot, carried | SHIFTED);
  }

  @Override
  public boolean mightContain(long key) {
    return slotOf(key) != NONE;
  }

  @Override
  public boolean remove(long key) {
    int slot = slotOf(key);
    if (slot == NONE) {
      return false;
    }
    size--;
    int home = homeHash.index(key, table.length());
    if (has(next(slot), CONTINUES)) {
      // The run's last entry fills the gap, so that the slot to close is always at a run's end.
      int last = previous(afterRun(slot));
      int flags = table.get(slot) & (CONTINUES | SHIFTED);
      setEntry(slot, (remainder(last) << FLAG_BITS) | flags);
      slot = last;
    } else if (!has(slot, CONTINUES)) {
      table.set(home, table.get(home) & ~HAS_RUN);
    }
    closeGap(slot, home);
    return true;
  }

  /** Pulls the shifted runs after a gap one slot back. The gap ended the run of that home. */
  private void closeGap(int gap, int homeOfGap) {
    int slot = gap;
    int home = homeOfGap;
    while (has(next(slot), SHIFTED)) {
      if (!has(next(slot), CONTINUES)) {
        home = nextHome(home);
      }
      int moved = entry(next(slot));
      setEntry(slot, slot == home ? moved & ~SHIFTED : moved);
      slot = next(slot);
    }
    setEntry(slot, 0);
  }

  private int slotOf(long key) {
    int home = homeHash.index(key, table.length());
    if (!has(home, HAS_RUN)) {
      return NONE;
    }
    int wanted = remainderHash.index(key, remainders);
    int slot = startOfRun(home);
    do {
      if (remainder(slot) == wanted) {
        return slot;
      }
      slot = next(slot);
    } while (has(slot, CONTINUES));
    return NONE;
  }

  /** Goes back to a run that starts at its home, and from there pairs homes with runs. */
  private int startOfRun(int home) {
    int earlierHome = home;
    while (has(earlierHome, SHIFTED)) {
      earlierHome = previous(earlierHome);
    }
    int start = earlierHome;
    while (earlierHome != home) {
      start = afterRun(start);
      earlierHome = nextHome(earlierHome);
    }
    return start;
  }

  private int afterRun(int slotInRun) {
    int slot = next(slotInRun);
    while (has(slot, CONTINUES)) {
      slot = next(slot);
    }
    return slot;
  }

  private int nextHome(int home) {
    int slot = next(home);
    while (!has(slot, HAS_RUN)) {
      slot = next(slot);
    }
    return slot;
  }

  private boolean isFree(int slot) {
    return !has(slot, HAS_RUN | SHIFTED);
  }

  private boolean has(int slot, int anyFlag) {
    return (table.get(slot) & anyFlag) != 0;
  }

  private int remainder(int slot) {
    return table.get(slot) >>> FLAG_BITS;
  }

  private int entry(int slot) {
    return table.get(slot) & ~HAS_RUN;
  }

  private void setEntry(int slot, int entry) {
    table.set(slot, entry | (table.get(slot) & HAS_RUN));
  }

  private int next(int slot) {
    return slot + 1 == table.length() ? 0 : slot + 1;
  }

  private int previous(int slot) {
    return (slot == 0 ? table.length() : slot) - 1;
  }
}
