package io.cuckoomap.cache.internal.table;

import static io.cuckoomap.cache.internal.table.DeadlineTree.NO_BUCKET;

import io.cuckoomap.cache.internal.entry.Box;
import io.cuckoomap.cache.internal.entry.Kinds;
import io.cuckoomap.cache.internal.entry.Lifetimes;
import io.cuckoomap.cache.internal.flat.store.Partition;
import io.cuckoomap.cache.internal.flat.table.Hashing;
import io.cuckoomap.cache.internal.flat.table.Resize;
import io.cuckoomap.cache.internal.flat.table.Stash;
import io.cuckoomap.cache.internal.flat.table.Stripe;
import io.cuckoomap.cache.internal.flat.table.Table;
import io.cuckoomap.internal.collision.Group;
import io.cuckoomap.internal.segment.Tags;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds a store's expired entries through the {@link DeadlineTree} of its table, and during a
 * resize through those of both tables. A stripe's stash counts as part of its first bucket.
 *
 * <p>A large group of keys with one hash code would take long to read for each entry that expires.
 * So it is read only when enough visits have been put off to pay for that, and its expired entries
 * then wait in a backlog.
 */
public final class Deadlines<K> {
  public static final long NONE = DeadlineTree.NONE;

  /** The members of groups that one visit pays for, and that it takes from the backlog. */
  static final int MEMBERS_PER_VISIT = 64;

  /** How far a caller will go. */
  public enum Effort {
    /** It will not wait for a lock. */
    NO_WAIT,
    /** It will wait for a lock, but do no more than its share. */
    SOME,
    /** It will do all that is due. */
    ALL
  }

  private final CacheStore<K> store;
  private final Lifetimes<K, ?> lifetimes;
  private final Queue<Candidate<K>> backlog = new ConcurrentLinkedQueue<>();

  /** The members that visits have paid for. A race only has a group read a little early or late. */
  private int credit;

  public Deadlines(CacheStore<K> store, Lifetimes<K, ?> lifetimes) {
    this.store = store;
    this.lifetimes = lifetimes;
  }

  /** Returns whether some entry may have expired. A resize that is just ending can hide it. */
  public boolean isDue(long now) {
    return dueTable(now) != null;
  }

  private @Nullable Table<K, Object> dueTable(long now) {
    Table<K, Object> root = store.table();
    if (DeadlineTree.isDue(tree(root).earliest(), now)) {
      return root;
    }
    Resize<K, Object> resize = root.resize;
    return resize != null && DeadlineTree.isDue(tree(resize.target).earliest(), now)
        ? resize.target
        : null;
  }

  /** Returns a time before which no entry expires, or {@link #NONE} if none ever does. */
  public long earliest() {
    Partition<K, Object> tables = store.partition();
    DeadlineTree tree = tree(tables.root());
    long ofRoot = tree.earliest();
    long ofNewest = tree(tables.newest()).earliest();
    return tree.isEarlier(ofNewest, ofRoot) ? ofNewest : ofRoot;
  }

  /** Files the deadline of a stored value, without a lock, wherever its key can be. */
  public void file(long hash, Object stored) {
    Box.Timed box = Kinds.timed(stored);
    if (box != null) {
      file(hash, lifetimes.deadline(box));
    }
  }

  private void file(long hash, long deadline) {
    Partition<K, Object> tables;
    do {
      tables = store.partition();
      file(tables.root(), hash, deadline);
      file(tables.newest(), hash, deadline);
      // A resize that has begun meanwhile may have copied a group before its time was lowered.
    } while (tables.newest() != store.partition().newest());
  }

  private void file(Table<K, Object> table, long hash, long deadline) {
    int bucket = table.firstBucket(hash);
    tree(table).file(bucket, deadline);
    tree(table).file(table.otherBucket(bucket, Hashing.tag(hash)), deadline);
    if (table.stripeFor(hash).stash() != null) {
      tree(table).file(table.startOf(table.stripeIndex(hash)), deadline);
    }
  }

  /** Has every bucket visited again. */
  public void makeAllDue() {
    Table<K, Object> table;
    do {
      table = store.settledTable();
      for (int bucket = 0; bucket < table.tags.length; bucket++) {
        tree(table).makeDue(bucket);
      }
    } while (!store.isSettled(table));
  }

  /** Forgets the backlog, whose buckets stay due. */
  public void dropBacklog() {
    backlog.clear();
  }

  /**
   * Visits one bucket that is due, and takes its expired entries off the file. The caller must
   * remove them or file them again. Returns false if nothing is due, or the visit had to be put
   * off.
   */
  public boolean collectSome(long now, Effort effort, List<Candidate<K>> expired) {
    while (expired.size() < MEMBERS_PER_VISIT) {
      Candidate<K> waiting = backlog.poll();
      if (waiting == null) {
        break;
      }
      expired.add(waiting);
    }
    if (!expired.isEmpty()) {
      return true;
    }
    if (effort == Effort.ALL) {
      store.settledTable();
    }
    Table<K, Object> table = dueTable(now);
    if (table == null) {
      return false;
    }
    int bucket = tree(table).pickDue(now);
    return bucket == NO_BUCKET
        || visit(table, bucket, now, effort, expired)
        || effort == Effort.ALL;
  }

  /**
   * Visits the earliest buckets until the earliest time is that of an entry which is still there.
   */
  public void dropOutdated(long now) {
    Table<K, Object> table = store.settledTable();
    DeadlineTree tree = tree(table);
    List<Candidate<K>> expired = new ArrayList<>();
    for (int left = table.tags.length; left > 0 && tree.earliest() != NONE; left--) {
      int bucket = tree.earliestBucket();
      long filed = tree.get(bucket);
      visit(table, bucket, now, Effort.ALL, expired);
      if (tree.get(bucket) == filed) {
        break;
      }
    }
    expired.forEach(entry -> file(entry.hash(), entry.stored()));
  }

  private boolean visit(
      Table<K, Object> table, int bucket, long now, Effort effort, List<Candidate<K>> expired) {
    int index = table.stripeOfSlot(bucket * Tags.LANES);
    if (!isFilled(table, index)) {
      if (effort != Effort.NO_WAIT) {
        store.tableToWrite((long) index << Hashing.STRIPE_SHIFT);
      }
      return false;
    }
    List<Group<K, Object>> groups;
    Stripe<K, Object> stripe = table.stripe(index);
    if (effort != Effort.NO_WAIT) {
      stripe.lock();
    } else if (stripe.locked || !stripe.tryLock()) {
      return false;
    }
    try {
      boolean isLive = store.isLiveStripe(table, index);
      groups = isLive ? groupsOf(table, bucket, index) : List.of();
      if (effort != Effort.ALL && !payFor(groups)) {
        return false;
      }
      tree(table).clear(bucket);
      if (isLive) {
        readSlots(table, bucket, now, expired);
      }
    } finally {
      stripe.locked = false;
    }
    // Groups are immutable, so their members need no lock.
    for (Group<K, Object> group : groups) {
      readGroup(group, now, effort == Effort.ALL || group.size <= MEMBERS_PER_VISIT, expired);
    }
    tree(table).raise(bucket);
    return true;
  }

  /** Returns false for a stripe that a resize has yet to fill, which it does without its lock. */
  private boolean isFilled(Table<K, Object> table, int stripe) {
    Resize<K, Object> resize = store.table().resize;
    return resize == null
        || resize.target != table
        || resize.source.isMoved(stripe & (resize.units - 1));
  }

  private List<Group<K, Object>> groupsOf(Table<K, Object> table, int bucket, int index) {
    List<Group<K, Object>> groups = new ArrayList<>(0);
    for (long lanes = Tags.used(table.tagWord(bucket)); lanes != 0; lanes &= lanes - 1) {
      Group<K, Object> group = table.groupAt(Tags.firstSlot(bucket, lanes));
      if (group != null) {
        groups.add(group);
      }
    }
    Stash<K, Object> stash = bucket == table.startOf(index) ? table.stripe(index).stash() : null;
    for (int i = 0; stash != null && i < stash.size(); i++) {
      groups.add(stash.get(i));
    }
    return groups;
  }

  private boolean payFor(List<Group<K, Object>> groups) {
    int cost = 0;
    for (Group<K, Object> group : groups) {
      cost += group.size <= MEMBERS_PER_VISIT ? 0 : group.size;
    }
    if (cost == 0) {
      return true;
    }
    int paid = credit + MEMBERS_PER_VISIT;
    credit = paid < cost ? paid : paid - cost;
    return paid >= cost;
  }

  /** The caller holds the lock. */
  private void readSlots(Table<K, Object> table, int bucket, long now, List<Candidate<K>> expired) {
    for (long lanes = Tags.used(table.tagWord(bucket)); lanes != 0; lanes &= lanes - 1) {
      int slot = Tags.firstSlot(bucket, lanes);
      Object stored = table.valueAt(slot);
      Box.Timed box = Kinds.timed(stored);
      if (stored == null || box == null) {
        continue;
      }
      long deadline = lifetimes.deadline(box);
      if (deadline - now <= 0) {
        expired.add(Candidate.of(table.plainKeyAt(slot), table.hashAt(slot, store.seed), stored));
      } else {
        tree(table).file(bucket, deadline);
      }
    }
  }

  private void readGroup(
      Group<K, Object> group, long now, boolean takesAll, List<Candidate<K>> expired) {
    Consumer<Candidate<K>> taker = takesAll ? expired::add : backlog::add;
    long least = Long.MAX_VALUE;
    // Backwards, so that removing one leaves the indexes of the next ones as they are.
    for (int index = group.size - 1; index >= 0; index--) {
      Object stored = group.valueAt(index);
      Box.Timed box = Kinds.timed(stored);
      long left = box == null ? Long.MAX_VALUE : lifetimes.deadline(box) - now;
      if (left <= 0) {
        taker.accept(new Candidate<>(group.keyAt(index), group.code, stored, index, 0));
      }
      // The bucket stays due for the backlog, or no caller would come for that.
      least = left <= 0 && takesAll ? least : Math.min(least, left);
    }
    if (least != Long.MAX_VALUE) {
      file(group.code, now + least);
    }
  }

  private static DeadlineTree tree(Table<?, Object> table) {
    return ((CacheTable<?>) table).deadlines();
  }
}
