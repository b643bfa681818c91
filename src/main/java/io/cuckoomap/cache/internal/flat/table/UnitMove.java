package io.cuckoomap.cache.internal.flat.table;

import static io.cuckoomap.cache.internal.flat.table.Buckets.NO_SLOT;

import io.cuckoomap.cache.internal.flat.sync.KeyHold;
import io.cuckoomap.internal.collision.Group;
import io.cuckoomap.internal.segment.Prefetch;
import io.cuckoomap.internal.segment.Tags;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * One thread's attempt to move a unit of a {@link Resize}. It runs no user code.
 *
 * <p>It locks the source stripes, fills the target stripes, and marks the sources as moved. Nobody
 * else reaches the targets before the first mark, and nobody writes the sources after it. Until
 * then the sources are only read, so a move that fails is begun afresh by another writer.
 */
final class UnitMove<K, V> {
  private final Resize<K, V> resize;
  private final Table<K, V> source;
  private final Table<K, V> target;
  private final int unit;
  private final int step;

  /** What found no slot in the target, by hash. */
  private final SortedMap<Long, Group<K, V>> homeless = new TreeMap<>();

  UnitMove(Resize<K, V> resize, int unit) {
    this.resize = resize;
    this.source = resize.source;
    this.target = resize.target;
    this.step = resize.units;
    this.unit = unit;
  }

  /** Returns once the unit has moved. */
  void run() {
    // Collected beforehand, as unlocking must need no call.
    Stripe<?, ?>[] sources = new Stripe<?, ?>[source.stripeCount() / step];
    for (int i = 0; i < sources.length; i++) {
      sources[i] = source.stripe(unit + i * step);
    }
    int held = 0;
    boolean marking = false;
    try {
      sources[0].lock();
      for (held = 1; held < sources.length; held++) {
        sources[held].lockAsWell();
      }
      for (int stripe = unit; stripe < source.stripeCount(); stripe += step) {
        Repair.ifTorn(source, stripe, resize.seed);
      }
      if (!source.isMoved(unit)) {
        fillTargets();
        marking = true;
        resize.mark(unit);
        marking = false;
      }
    } finally {
      for (int i = 0; i < held; i++) {
        sources[i].torn |= marking;
        sources[i].locked = false;
      }
    }
  }

  private void fillTargets() {
    if (resize.begun[unit]) {
      resetTargets();
    }
    resize.begun[unit] = true;
    int entries = 0;
    for (int index = unit; index < source.stripeCount(); index += step) {
      Stripe<K, V> stripe = source.stripe(index);
      entries += stripe.entries;
      copySlots(index);
      Stash<K, V> stash = stripe.stash;
      for (int i = 0; stash != null && i < stash.size(); i++) {
        placeStashed(stash.get(i));
      }
      for (KeyHold open : stripe.holds()) {
        target.stripeFor(open.hash).addHold(open);
      }
    }
    if (!homeless.isEmpty()) {
      stashHomeless();
    }
    if (source.stripes == null && target.stripes != null) {
      target.stripes.size.reset();
      target.stripes.size.add(entries);
    }
  }

  /** Undoes an attempt that ran out of memory or stack. */
  private void resetTargets() {
    for (int index = unit; index < target.stripeCount(); index += step) {
      target.wipe(index);
      Stripe<K, V> stripe = target.stripe(index);
      stripe.entries = 0;
      stripe.setHeld(null);
    }
  }

  private void copySlots(int stripe) {
    int[] slots = new int[Math.min(Prefetch.BATCH, source.stripeSlots())];
    long[] hashes = new long[slots.length];
    int end = source.startOf(stripe + 1);
    for (int bucket = source.startOf(stripe); bucket < end; ) {
      int count = 0;
      for (int stop = Math.min(bucket + Prefetch.BATCH / Tags.LANES, end);
          bucket < stop;
          bucket++) {
        for (long lanes = Tags.used(source.tagWord(bucket)); lanes != 0; lanes &= lanes - 1) {
          slots[count++] = Tags.firstSlot(bucket, lanes);
        }
      }
      for (int i = 0; i < count; i++) {
        hashes[i] = source.hashAt(slots[i], resize.seed);
      }
      for (int i = 0; i < count; i++) {
        copySlot(slots[i], hashes[i]);
      }
    }
  }

  private void copySlot(int slot, long hash) {
    Stripe<K, V> successor = target.stripeFor(hash);
    Group<K, V> group = source.groupAt(slot);
    successor.entries += group == null ? 1 : group.size;
    int free = PathSearch.makeRoom(target, successor, hash);
    if (free != NO_SLOT) {
      source.copy(slot, target, free);
      target.publish(successor, free, hash);
    } else if (group != null) {
      homeless.put(group.code, group);
    } else {
      homeless.put(hash, Group.of(hash, source.plainKeyAt(slot), source.plainValueAt(slot)));
    }
  }

  private void placeStashed(Group<K, V> group) {
    Stripe<K, V> successor = target.stripeFor(group.code);
    successor.entries += group.size;
    int free = PathSearch.makeRoom(target, successor, group.code);
    if (free == NO_SLOT) {
      homeless.put(group.code, group);
    } else {
      target.setGroup(free, group);
      target.publish(successor, free, group.code);
    }
  }

  /** Builds each stash at once, as there can be many groups if inserts have overtaken a shrink. */
  private void stashHomeless() {
    for (int stripe = unit; stripe < target.stripeCount(); stripe += step) {
      List<Group<K, V>> groups = new ArrayList<>();
      for (Group<K, V> group : homeless.values()) {
        if (target.stripeIndex(group.code) == stripe) {
          groups.add(group);
        }
      }
      if (!groups.isEmpty()) {
        target.setStash(stripe, Stash.of(groups));
      }
    }
  }
}
