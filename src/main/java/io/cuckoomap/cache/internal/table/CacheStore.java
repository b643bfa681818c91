package io.cuckoomap.cache.internal.table;

import static io.cuckoomap.cache.internal.flat.table.Buckets.NO_SLOT;
import static java.util.Objects.requireNonNull;

import io.cuckoomap.cache.internal.entry.Lifetimes;
import io.cuckoomap.cache.internal.entry.Settings;
import io.cuckoomap.cache.internal.flat.store.ObjectStore;
import io.cuckoomap.cache.internal.flat.table.Hashing;
import io.cuckoomap.cache.internal.flat.table.Shape;
import io.cuckoomap.cache.internal.flat.table.Table;
import io.cuckoomap.cache.internal.policy.EvictionPolicy;
import io.cuckoomap.internal.segment.Prefetch;
import io.cuckoomap.internal.segment.Tags;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The store of a cache. With each change of a key it settles the {@link Accounts}, and updates what
 * its table keeps for expiry and eviction, all under that key's lock.
 *
 * <p>A cache writes only through the methods declared here. Each marks the accounts as suspect if
 * the stack or the heap runs out on the way, and {@link #repairAccounts} then counts afresh.
 */
public final class CacheStore<K> extends ObjectStore<K, Object> {
  /** A table is much too large if fewer than one in so many of its slots are used. */
  private static final int SPARSE = 16;

  public final Accounts accounts;

  private final Settings<K, ?> settings;
  private final Lifetimes<K, ?> lifetimes;
  private final @Nullable EvictionPolicy policy;
  private final Residents residents = new Residents();
  private final Remover<K> remover = new Remover<>(this);

  /** The slots of a table that has proved as small as it can be. A racy hint. */
  private int smallestSlots;

  public CacheStore(Settings<K, ?> settings, Lifetimes<K, ?> lifetimes) {
    super(settings.initialCapacity());
    this.settings = settings;
    this.lifetimes = lifetimes;
    accounts = new Accounts(settings);
    policy = settings.isBounded() ? new EvictionPolicy() : null;
  }

  @Override
  protected Table<K, Object> allocate(Shape shape) {
    if (policy == null) {
      return new CacheTable<>(shape, lifetimes, settings.expires());
    }
    if (root != null && shape.slots() < slots()) {
      policy.fitHistory(residents);
    }
    return new BoundedTable<>(shape, settings, lifetimes, policy);
  }

  /** A bounded cache stays dense, since each sample of victims comes from one stripe. */
  @Override
  public void spread() {
    if (policy == null) {
      super.spread();
    }
  }

  @Override
  protected void committed(
      Table<K, Object> table,
      int slot,
      K key,
      long hash,
      @Nullable Object before,
      @Nullable Object after) {
    accounts.replace(before, after);
    if (after != null) {
      ((CacheTable<K>) table).changed(slot, key, hash, seed, before, after);
    } else if (slot == NO_SLOT && policy != null) {
      policy.removeMember(BoundedTable.memberHash(hash, key));
    }
  }

  /** Returns what is stored for the key, wait-free, and marks the entry as used. */
  public @Nullable Object use(K key, long hash) {
    return lookUp(key, hash, true);
  }

  public int slots() {
    return table().slotCount();
  }

  // Writes.

  /** Starts the cache misses that an insertion would otherwise take under the stripe's lock. */
  public void prepareInsertion(long hash) {
    if (root instanceof BoundedTable<K> table) {
      table.policy.prefetch(hash);
      Prefetch.element(table.marks, table.firstBucket(hash) * Tags.LANES);
    }
  }

  /** Does what {@link #tryUpdate} does. */
  public @Nullable Object tryWrite(
      K key, long hash, @Nullable Object expected, @Nullable Object stored) {
    try {
      return tryUpdate(key, hash, expected, stored);
    } catch (VirtualMachineError e) {
      accounts.isSuspect = true;
      throw e;
    }
  }

  /** Does the same, but waits for a compute function that holds the key. */
  public @Nullable Object write(
      K key, long hash, @Nullable Object expected, @Nullable Object stored) {
    Object found = tryWrite(key, hash, expected, stored);
    while (found == BUSY) {
      awaitComputation(key, hash);
      found = tryWrite(key, hash, expected, stored);
    }
    return found;
  }

  /**
   * Tries a write. Returns true if a compute function holds the key, which is still as expected.
   */
  public boolean mustDefer(K key, long hash, Object expected, @Nullable Object stored) {
    return tryWrite(key, hash, expected, stored) == BUSY && get(key, hash) == expected;
  }

  /** Does what {@link #compute} does. */
  public void remap(K key, long hash, BiFunction<K, @Nullable Object, @Nullable Object> function) {
    try {
      compute(key, hash, function);
    } catch (VirtualMachineError e) {
      accounts.isSuspect = true;
      throw e;
    }
  }

  /** Removes an expired entry. Unless it may wait, it waits for no lock and resizes nothing. */
  public Removal expire(Candidate<K> entry, boolean waits) {
    return remove(entry, waits, Remover.UNCONDITIONAL, 0);
  }

  /** Removes a victim if the total exceeds the maximum, or stays within the slack below it. */
  public Removal evict(Candidate<K> victim, long maximum, long slack) {
    return remove(victim, true, maximum, slack);
  }

  /** Does what {@link Remover#evictTogether} says. */
  public List<Candidate<K>> evictTogether(List<Candidate<K>> victims, long floor) {
    try {
      return remover.evictTogether(victims, floor);
    } catch (VirtualMachineError e) {
      accounts.isSuspect = true;
      throw e;
    }
  }

  private Removal remove(Candidate<K> entry, boolean waits, long maximum, long slack) {
    try {
      return remover.remove(entry, waits, maximum, slack);
    } catch (VirtualMachineError e) {
      accounts.isSuspect = true;
      throw e;
    }
  }

  /** Removes every entry as {@link Drain} does, and gives back the memory. */
  public void drain(BiConsumer<K, Object> action) {
    if (policy != null) {
      policy.removeMembers();
    }
    try {
      new Drain<>(this).run(action);
    } catch (VirtualMachineError e) {
      accounts.isSuspect = true;
      throw e;
    }
    release();
  }

  /** Counts afresh if the accounts are suspect. The caller holds no lock. */
  public void repairAccounts() {
    while (accounts.isSuspect) {
      new Recount<>(this).run();
    }
  }

  // Memory.

  /** Returns whether {@link #release} would give back much. */
  public boolean isSparse() {
    Table<K, Object> table = tableToRead(0);
    return table.slotCount() != smallestSlots && table.size() < table.slotCount() / SPARSE;
  }

  /** Moves to the smallest table that fits, and drops a history that is now too large. */
  public void release() {
    shrinkAfterClearing();
    smallestSlots = isSparse() || slots() == smallestSlots ? slots() : 0;
    if (policy != null) {
      policy.fitHistory(residents);
    }
  }

  // Eviction. These need a bounded cache.

  /** Moves the policy's clock on, if enough has been inserted. The caller holds no lock. */
  public void tickIfDue(long maximum) {
    if (accounts.takeTick()) {
      requireNonNull(policy).tick(residents, accounts.weight() < maximum / 2);
    }
  }

  /**
   * Hears of a lower maximum, which a table that was made for the old one need not stay fit for.
   */
  public void maximumLowered() {
    requireNonNull(policy).wake();
    forgetExpectedSize();
    release();
  }

  /**
   * Samples entries for up to so many evictions. The neighbours come from the stripe of the hash,
   * unless that is emptier than most. So the stripes of a full cache stay level, and do not
   * overflow.
   *
   * @param tryHarder whether a sample has just had no victim
   */
  public VictimSearch<K> searchVictims(long hash, int batch, boolean tryHarder) {
    requireNonNull(policy).prepareToEvict(residents);
    BoundedTable<K> table = (BoundedTable<K>) tableToRead(hash);
    if (tryHarder || (table.wantsIndex && table.weights() == null)) {
      BoundedTable<K> settled = (BoundedTable<K>) settledTable();
      // In one stripe, the neighbours are soon all there is.
      if (table.wantsIndex || settled.stripeCount() > 1) {
        settled.indexWeights();
      }
      table = (BoundedTable<K>) tableToRead(hash);
    }
    boolean isSparse = table.stripeFor(hash).usedSlots() <= table.meanStripeFill;
    long position = isSparse ? ThreadLocalRandom.current().nextLong() : hash;
    table = (BoundedTable<K>) tableToRead(position);
    return new VictimSearch<>(table, table.stripeIndex(position), seed, batch);
  }

  /** Returns what the key of the hash will be worth for its weight, once it is not new. */
  public int promiseOf(long hash, int weight) {
    BoundedTable<K> table = (BoundedTable<K>) tableToRead(hash);
    int slot = table.slotOf(hash, seed);
    boolean hasMark = slot != NO_SLOT && table.marks[slot] != EvictionPolicy.SHARED;
    char mark = hasMark ? table.marks[slot] : table.policy.firstMark();
    return EvictionPolicy.perWeight(table.policy.promise(mark), weight);
  }

  /** What the policy sees of this store. */
  private final class Residents implements EvictionPolicy.Residents {
    @Override
    public long count() {
      return accounts.weighingValues();
    }

    @Override
    public long slots() {
      long all = CacheStore.this.slots();
      return Math.min(all, all * count() / Math.max(1, accounts.values()));
    }

    @Override
    public int survey(int slots, IntConsumer action) {
      return ((BoundedTable<K>) table()).survey(slots, action);
    }
  }

  // For the helpers in this package, which cannot reach protected methods.

  /** Finishes any resize, and returns the root. */
  Table<K, Object> settledTable() {
    finishResize();
    return table();
  }

  /** Readies a stripe that has just been locked, and returns whether it has not moved. */
  boolean isLiveStripe(Table<K, Object> table, int stripe) {
    return isLive(table, (long) stripe << Hashing.STRIPE_SHIFT);
  }

  /** Lets the table shrink after a removal. The caller holds no lock. */
  void removed(Table<K, Object> table, long hash) {
    afterRemoval(table, table.stripeFor(hash));
  }
}
