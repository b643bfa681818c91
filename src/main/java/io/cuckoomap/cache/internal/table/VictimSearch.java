package io.cuckoomap.cache.internal.table;

import static io.cuckoomap.cache.internal.flat.table.Buckets.NO_SLOT;

import io.cuckoomap.cache.internal.entry.Kinds;
import io.cuckoomap.cache.internal.flat.table.Stash;
import io.cuckoomap.cache.internal.policy.EvictionPolicy;
import io.cuckoomap.internal.collision.Group;
import io.cuckoomap.internal.segment.Prefetch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * One sample of a table's entries for eviction, taken without a lock. This is all that eviction
 * sees of the table: entries that have a weight, least worth first.
 *
 * <p>It samples by entry, through a {@link NeighbourSample}. If the table has a {@link
 * WeightIndex}, it also samples by weight, at evenly spaced points of the total.
 */
public final class VictimSearch<K> {
  /** The entries sampled for each victim. */
  private static final int SAMPLE = 16;

  /** Added to every sample, since a small one often has no poor entry at all. */
  private static final int MARGIN = 32;

  /** The points of the total weight that are sampled, at least. */
  private static final int MIN_POINTS = 16;

  /** The members that are sampled of a group among the neighbours, at most. */
  private static final int MEMBERS = 32;

  /** So many loads among the neighbours show that the table needs an index. */
  private static final int CROWD = 16;

  private static final long[] NO_POINTS = {};

  private final BoundedTable<K> table;
  private final int stripe;
  private final long seed;
  private final int wanted;
  private final NeighbourSample neighbours;

  /** The slots that were sampled by weight, each below its worth, in ascending order. */
  private long[] drawn = NO_POINTS;

  private int nextDrawn;
  private int loadsSeen;
  private boolean hasBegun;
  private boolean isUniform;

  VictimSearch(BoundedTable<K> table, int stripe, long seed, int batch) {
    this.table = table;
    this.stripe = stripe;
    this.seed = seed;
    wanted = Math.max(1, Math.min(batch, table.stripe(stripe).usedSlots() / (2 * SAMPLE)));
    neighbours = new NeighbourSample(table, stripe, size());
  }

  /** Returns how many victims this sample is large enough for. */
  public int wanted() {
    return wanted;
  }

  private int size() {
    return wanted * SAMPLE + MARGIN;
  }

  /** Returns the next few entries of the sample in order of worth, or none at its end. */
  public List<Candidate<K>> next() {
    List<Candidate<K>> victims = new ArrayList<>(wanted);
    if (!hasBegun) {
      hasBegun = true;
      addStashed(victims);
      drawByWeight(victims);
    }
    isUniform = victims.isEmpty() && table.weights() == null;
    addNeighbours(victims);
    for (int end = victims.size() + wanted; victims.size() < end && nextDrawn < drawn.length; ) {
      long rank = drawn[nextDrawn++];
      addSlot((int) rank, (int) (rank >>> Integer.SIZE), victims);
    }
    if (!isUniform) {
      victims.sort(Comparator.comparingInt(Candidate::worth));
    }
    return victims;
  }

  /** Returns whether the last entries all weigh 1, and have slots of their own in one stripe. */
  public boolean isUniform() {
    return isUniform;
  }

  /** Stashed entries go first: they slow every miss down, and no other sample reaches them. */
  private void addStashed(List<Candidate<K>> victims) {
    Stash<K, Object> stash = table.stripe(stripe).stash();
    for (int i = 0; stash != null && i < Math.min(stash.size(), size()); i++) {
      Group<K, Object> group = stash.get(i);
      Object stored = group.valueAt(0);
      if (group.size > 1) {
        addMembers(group, size(), victims);
      } else if (Kinds.accountedWeight(stored) > 0) {
        victims.add(Candidate.of(group.keyAt(0), group.code, stored));
      }
    }
  }

  /** Draws more points where few of the neighbours have a weight. */
  private void drawByWeight(List<Candidate<K>> victims) {
    WeightIndex index = table.weights();
    long total = index == null ? 0 : index.total();
    if (index == null || total <= 0) {
      return;
    }
    int points = Math.max(MIN_POINTS, size() - neighbours.countWeighing(index));
    double step = (double) total / points;
    double offset = ThreadLocalRandom.current().nextDouble();
    long[] ranks = new long[points];
    int count = 0;
    int previous = NO_SLOT;
    for (int point = 0; point < points; point++) {
      int slot = index.slotAt((long) ((point + offset) * step));
      Group<K, Object> group = slot == NO_SLOT ? null : table.peekGroup(slot);
      if (group != null) {
        // As many as a sample by entry would have had of them.
        addMembers(group, Math.max(1, size() / points), victims);
      } else if (slot != NO_SLOT && slot != previous) {
        int worth = table.policy.worth(table.marks[slot]);
        long perWeight = EvictionPolicy.perWeight(worth, Math.max(1, index.get(slot)));
        ranks[count++] = perWeight << Integer.SIZE | slot;
      }
      previous = slot;
    }
    drawn = Arrays.copyOf(ranks, count);
    Arrays.sort(drawn);
  }

  /** Adds the wanted number of entries with slots of their own, and members of groups. */
  private void addNeighbours(List<Candidate<K>> victims) {
    int[] ranks = new int[wanted];
    int[] slots = new int[wanted];
    int count;
    do {
      count = takeNeighbours(ranks, slots, victims);
      // In stages, with little else in each loop, so that the cache misses of a stage overlap.
      @Nullable Object[] cells = table.cells;
      for (int i = 0; i < count; i++) {
        Prefetch.element(cells, 2 * slots[i]);
      }
      for (int i = 0; i < count; i++) {
        Prefetch.header(cells[2 * slots[i]]);
        Prefetch.header(cells[2 * slots[i] + 1]);
      }
      for (int i = 0; i < count; i++) {
        addSlot(slots[i], NeighbourSample.worth(ranks[i]), victims);
      }
    } while (victims.isEmpty() && count == wanted);
    for (int i = 0; i < victims.size(); i++) {
      table.policy.prefetch(victims.get(i).hash());
    }
  }

  private int takeNeighbours(int[] ranks, int[] slots, List<Candidate<K>> victims) {
    int count = 0;
    while (count < wanted) {
      int rank = neighbours.takeLowest();
      if (rank == NeighbourSample.NONE) {
        break;
      }
      int slot = neighbours.slot(rank);
      Group<K, Object> group = NeighbourSample.worth(rank) > 0 ? null : table.peekGroup(slot);
      if (group == null) {
        slots[count] = slot;
        ranks[count++] = rank;
      } else if (victims.size() < size()) {
        addMembers(group, MEMBERS, victims);
      }
    }
    return count;
  }

  @SuppressWarnings("unchecked") // What is not a group is a key.
  private void addSlot(int slot, int worth, List<Candidate<K>> victims) {
    Object stored = table.valueAt(slot);
    Object key = table.keyAt(slot);
    if (key instanceof Group<?, ?> group) {
      // A lookup may have marked the slot just as the group formed there.
      addMembers((Group<K, Object>) group, MEMBERS, victims);
    } else if (key != null && stored != null && Kinds.accountedWeight(stored) > 0) {
      long hash = table.hashAt(slot, seed);
      // Or the hash may be that of the slot's next key.
      if (table.keyAt(slot) == key) {
        victims.add(new Candidate<>((K) key, hash, stored, slot, worth));
      }
    } else if (stored != null && ++loadsSeen == CROWD) {
      table.wantsIndex = true;
    }
  }

  /** Adds up to so many members, evenly spaced from a random one. */
  private void addMembers(Group<K, Object> group, int limit, List<Candidate<K>> victims) {
    isUniform = false;
    int count = Math.min(limit, group.size);
    int first = ThreadLocalRandom.current().nextInt(group.size);
    for (int i = 0; i < count; i++) {
      int index = (int) ((first + (long) i * group.size / count) % group.size);
      K key = group.keyAt(index);
      Object stored = group.valueAt(index);
      int weight = Kinds.accountedWeight(stored);
      if (weight > 0) {
        int worth = table.policy.worthOfMember(BoundedTable.memberHash(group.code, key));
        victims.add(
            new Candidate<>(
                key, group.code, stored, index, EvictionPolicy.perWeight(worth, weight)));
      }
    }
  }
}
