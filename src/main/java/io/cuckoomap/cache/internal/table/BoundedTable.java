package io.cuckoomap.cache.internal.table;

import static io.cuckoomap.cache.internal.policy.EvictionPolicy.SHARED;

import io.cuckoomap.cache.internal.entry.Kinds;
import io.cuckoomap.cache.internal.entry.Lifetimes;
import io.cuckoomap.cache.internal.entry.Settings;
import io.cuckoomap.cache.internal.flat.table.Hashing;
import io.cuckoomap.cache.internal.flat.table.Shape;
import io.cuckoomap.cache.internal.flat.table.Stripe;
import io.cuckoomap.cache.internal.flat.table.Table;
import io.cuckoomap.cache.internal.policy.EvictionPolicy;
import io.cuckoomap.internal.collision.Group;
import io.cuckoomap.internal.segment.Tags;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The table of a cache that evicts. It has the policy's mark beside each slot, and a {@link
 * WeightIndex} where slots differ too much for a sample of neighbours to be fair.
 *
 * <p>Marks are read and written plainly, also by lookups. The races are harmless: tags alone say
 * which slots are used, so a mark that is lost, or lands on another entry, only blurs the policy.
 */
final class BoundedTable<K> extends CacheTable<K> {
  /** The stripes that {@link #meanStripeFill} is estimated from. They are all alike. */
  private static final int SURVEYED_STRIPES = 64;

  /** The members from which a group's weight is estimated. A larger group needs the index. */
  private static final int SMALL_GROUP = 8;

  final EvictionPolicy policy;
  final char[] marks;

  /** For each stripe, the offset of the bucket at which its next sample begins. */
  final int[] hands;

  /** The used slots of an average stripe at the last survey. */
  int meanStripeFill;

  /** Whether a large group, or a crowd of loads, has been seen. A racy hint. */
  boolean wantsIndex;

  private final boolean isWeighted;

  /** There from the start if the cache has a weigher, and otherwise only once it is wanted. */
  private volatile @Nullable WeightIndex weights;

  BoundedTable(
      Shape shape, Settings<K, ?> settings, Lifetimes<K, ?> lifetimes, EvictionPolicy policy) {
    super(shape, lifetimes, settings.expires());
    this.policy = policy;
    isWeighted = settings.isWeighted();
    marks = new char[shape.buckets() * Tags.LANES];
    hands = new int[shape.stripes()];
    weights = isWeighted ? new WeightIndex(marks.length) : null;
  }

  /** Returns the hash under which the policy remembers a member of a group, without user code. */
  static long memberHash(long groupHash, Object storedKey) {
    return Hashing.mixCode(System.identityHashCode(storedKey), groupHash);
  }

  @Nullable WeightIndex weights() {
    return weights;
  }

  /** Makes the index, unless there is one. No resize may be filling this table. */
  void indexWeights() {
    synchronized (hands) {
      if (weights != null) {
        return;
      }
      // Before it is filled, so that writers keep up the stripes that have been.
      weights = new WeightIndex(marks.length);
    }
    for (int index = 0; index < stripeCount(); index++) {
      Stripe<K, Object> stripe = stripe(index);
      stripe.lock();
      try {
        reweigh(startOf(index), startOf(index + 1));
      } finally {
        stripe.locked = false;
      }
    }
  }

  @Override
  void reindex() {
    super.reindex();
    if (weights != null) {
      weights = new WeightIndex(marks.length);
      reweigh(0, tags.length);
    }
  }

  private void reweigh(int firstBucket, int endBucket) {
    for (int bucket = firstBucket; bucket < endBucket; bucket++) {
      for (long lanes = Tags.used(tagWord(bucket)); lanes != 0; lanes &= lanes - 1) {
        reweigh(Tags.firstSlot(bucket, lanes));
      }
    }
  }

  private void reweigh(int slot) {
    WeightIndex index = weights;
    if (index != null) {
      Group<K, Object> group = peekGroup(slot);
      index.set(slot, group == null ? Kinds.accountedWeight(valueAt(slot)) : estimateWeight(group));
    }
  }

  private int estimateWeight(Group<K, Object> group) {
    if (!isWeighted) {
      return group.size;
    }
    int seen = Math.min(group.size, SMALL_GROUP);
    long sum = 0;
    for (int i = 0; i < seen; i++) {
      sum += Kinds.accountedWeight(group.valueAt((int) ((long) i * group.size / seen)));
    }
    return (int) Math.min(Math.max(1, (double) sum * group.size / seen), Integer.MAX_VALUE);
  }

  @Override
  void changed(int slot, K key, long hash, long seed, @Nullable Object before, Object after) {
    super.changed(slot, key, hash, seed, before, after);
    boolean isUse = Kinds.held(before) != null && Kinds.held(after) == after;
    if (slot == NO_SLOT) {
      if (before == null) {
        policy.addMember(memberHash(hash, key), policy.firstMark());
      } else if (isUse) {
        useMember(hash, key);
      }
      return;
    }
    reweigh(slot);
    if (isUse) {
      use(slot);
    }
  }

  @Override
  protected void fill(int slot, K key, Object value, long hash) {
    marks[slot] = policy.admit(hash);
    super.fill(slot, key, value, hash);
  }

  @Override
  protected void copy(int slot, Table<K, Object> target, int targetSlot) {
    BoundedTable<K> other = (BoundedTable<K>) target;
    other.marks[targetSlot] = marks[slot];
    super.copy(slot, target, targetSlot);
    other.reweigh(targetSlot);
  }

  @Override
  protected void forget(int slot) {
    super.forget(slot);
    WeightIndex index = weights;
    if (index != null) {
      index.set(slot, 0);
    }
  }

  @Override
  protected void setGroup(int slot, Group<K, Object> group) {
    if (valueAt(slot) != null && peekGroup(slot) == null) {
      policy.addMember(memberHash(group.code, plainKeyAt(slot)), marks[slot]);
    }
    marks[slot] =
        group.size > 1 ? SHARED : policy.removeMember(memberHash(group.code, group.keyAt(0)));
    super.setGroup(slot, group);
    if (group.size > SMALL_GROUP && !wantsIndex) {
      wantsIndex = true;
    }
    reweigh(slot);
  }

  @Override
  public void use(int slot) {
    if (policy.isResting()) {
      return;
    }
    char mark = marks[slot];
    if (!policy.isFresh(mark) && isWeighing(slot)) {
      char next = policy.use(mark);
      if (next != mark) {
        marks[slot] = next;
      }
    }
  }

  @Override
  public void useMember(long hash, Object storedKey) {
    policy.useMember(memberHash(hash, storedKey));
  }

  /** The policy must not learn from entries that it cannot evict. */
  private boolean isWeighing(int slot) {
    WeightIndex index = weights;
    return index == null || index.get(slot) > 0;
  }

  /** Passes on the marks in about so many slots, and returns how many each stands for. */
  int survey(int slots, IntConsumer action) {
    int stripes = Math.min(stripeCount(), SURVEYED_STRIPES);
    int fill = 0;
    for (int stripe = 0; stripe < stripes; stripe++) {
      fill += stripe(stripe).usedSlots();
    }
    meanStripeFill = fill / stripes;

    int stride = Math.max(1, slotCount() / slots);
    int first = ThreadLocalRandom.current().nextInt(stride);
    for (int bucket = first; bucket < tags.length; bucket += stride) {
      for (long lanes = Tags.used(tagWord(bucket)); lanes != 0; lanes &= lanes - 1) {
        int slot = Tags.firstSlot(bucket, lanes);
        char mark = marks[slot];
        if (mark != SHARED && isWeighing(slot)) {
          action.accept(mark);
        }
      }
    }
    return stride;
  }
}
