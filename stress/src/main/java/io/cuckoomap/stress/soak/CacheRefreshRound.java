package io.cuckoomap.stress.soak;

import static io.cuckoomap.stress.soak.Violation.check;
import static io.cuckoomap.stress.soak.Violation.checkEqual;

import io.cuckoomap.cache.AsyncCacheLoader;
import io.cuckoomap.cache.AsyncLoadingCuckooCache;
import io.cuckoomap.cache.CuckooCache;
import io.cuckoomap.cache.Expiry;
import io.cuckoomap.cache.RemovalCause;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * A cache of futures with refresh, weights and a lifetime for each entry, over a source that
 * changes. Its executor is a queue from which the workers take tasks between their own calls.
 */
final class CacheRefreshRound implements Round {
  /** Held here, because a logger that is collected forgets its filter. */
  private static final Logger LOG = Logger.getLogger(CuckooCache.class.getName());

  final AsyncLoadingCuckooCache<Integer, Item> cache;
  final Plan plan;

  /** Ticks once an operation, and wraps around early in the round. */
  final AtomicLong clock = new AtomicLong(Long.MAX_VALUE - 10_000);

  /** The source's version of each key. */
  final AtomicLongArray versions;

  /** The highest version of each key for which an invalidation or a put has returned. */
  final AtomicLongArray floors;

  /** The futures that workers were given, and that have not ended. */
  final LongAdder unserved = new LongAdder();

  private final long bound;
  private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();

  /** Items that were made, less those that the listener has heard. */
  private final LongAdder unheard = new LongAdder();

  private final LongAdder reloads = new LongAdder();
  private final LongAdder faults = new LongAdder();
  private final LongAdder evictions = new LongAdder();
  private final LongAdder expirations = new LongAdder();

  /** Futures and the cache swallow what callbacks throw, so violations there wait for the audit. */
  private final AtomicReference<@Nullable Throwable> amiss = new AtomicReference<>();

  CacheRefreshRound(Plan plan) {
    this.plan = plan;
    bound = plan.keys();
    versions = new AtomicLongArray(plan.keys());
    floors = new AtomicLongArray(plan.keys());
    LOG.setFilter(record -> !isInjected(record.getThrown()));
    long lifetime = plan.keys();
    cache =
        CuckooCache.builder()
            .recordStats()
            .ticker(clock::get)
            .executor(this::execute)
            .maximumWeight(bound)
            .weigher((Integer key, Item item) -> weigh(item))
            .expireAfter(
                Expiry.writing((Integer key, Item item) -> Duration.ofNanos(lifetime << key % 8)))
            .refreshAfterWrite(Duration.ofNanos(lifetime / 8))
            .removalListener(this::onRemoval)
            .buildAsync(new Source());
  }

  /** Reads the version at once and answers later, so that a write can come in between. */
  private final class Source implements AsyncCacheLoader<Integer, @Nullable Item> {
    @Override
    public CompletableFuture<@Nullable Item> asyncLoad(Integer key, Executor executor) {
      long version = versions.get(key);
      return CompletableFuture.<@Nullable Item>supplyAsync(() -> answer(key, version), executor);
    }

    @Override
    public CompletableFuture<@Nullable Item> asyncReload(Integer key, Item old, Executor executor) {
      reloads.increment();
      return asyncLoad(key, executor);
    }

    private @Nullable Item answer(int key, long version) {
      if (isTimeForAFault()) {
        throw new Injected();
      }
      return isTimeForAFault() ? null : newItem(key, version);
    }
  }

  @Override
  public Worker newWorker(int index, SplittableRandom random) {
    return new CacheRefreshWorker(this, index, random);
  }

  Item newItem(int key, long version) {
    unheard.increment();
    return new Item(key, version, true);
  }

  static boolean isInjected(@Nullable Throwable thrown) {
    return thrown != null && (thrown instanceof Injected || isInjected(thrown.getCause()));
  }

  private boolean isTimeForAFault() {
    boolean now = plan.mix().has(Operation.FAULT) && ThreadLocalRandom.current().nextInt(128) == 0;
    if (now) {
      faults.increment();
    }
    return now;
  }

  private void execute(Runnable task) {
    if (isTimeForAFault()) {
      throw new RejectedExecutionException(new Injected());
    }
    tasks.add(task);
  }

  /** Runs one of the executor's tasks, and returns whether there was any. */
  boolean runTask() {
    Runnable task = tasks.poll();
    if (task != null) {
      task.run();
    }
    return task != null;
  }

  /** Runs a check whose failure would be swallowed where it runs. */
  void checkLater(Runnable check) {
    try {
      check.run();
    } catch (RuntimeException | AssertionError e) {
      amiss.compareAndSet(null, e);
    }
  }

  private static int weigh(Item item) {
    return Math.floorMod(item.key / 8 + item.number, 8);
  }

  private void onRemoval(Integer key, Item item, RemovalCause cause) {
    checkLater(
        () -> {
          check(item.key == key, "The listener heard another key's value", key);
          check(item.markHeard(), "The listener heard a value twice", key);
        });
    unheard.decrement();
    if (cause.wasEvicted()) {
      (cause == RemovalCause.SIZE ? evictions : expirations).increment();
    }
  }

  private void runAllTasks() {
    boolean ran;
    do {
      ran = runTask();
    } while (ran);
  }

  @Override
  public void audit() {
    CuckooCache<Integer, Item> view = cache.synchronous();
    runAllTasks();
    view.cleanUp();
    runAllTasks();
    Throwable thrown = amiss.get();
    if (thrown != null) {
      throw (Violation) new Violation(String.valueOf(thrown.getMessage())).initCause(thrown);
    }
    checkEqual(unserved.sum(), 0, "The number of futures that never ended");
    List<Item> items = List.copyOf(view.asMap().values());
    checkEqual(view.estimatedSize(), items.size(), "The size");
    checkEqual(unheard.sum(), items.size(), "The number of values that were not heard");
    long weight = 0;
    for (Item item : items) {
      check(!item.wasHeard(), "A value that the listener heard is still cached", item.key);
      check(item.number >= floors.get(item.key), "A stale value is cached", item.key);
      weight += weigh(item);
    }
    check(weight <= bound, "The weight is over its bound");
    checkEqual(
        view.policy().eviction().orElseThrow().weightedSize().orElseThrow(), weight, "The weight");
  }

  @Override
  public Map<String, Boolean> paths() {
    boolean reads = plan.mix().has(Operation.READ);
    return Map.of(
        "an eviction", !reads || evictions.sum() > 0,
        "an expiry", !reads || expirations.sum() > 0,
        "a reload", !reads || reloads.sum() > 0,
        "a fault", !plan.mix().has(Operation.FAULT) || faults.sum() > 0);
  }

  @Override
  public String finish() {
    cache.synchronous().invalidateAll();
    audit();
    checkEqual(unheard.sum(), 0, "The number of values that outlived invalidateAll");
    for (int key = 0; key < plan.keys(); key++) {
      CompletableFuture<Item> left = cache.getIfPresent(key);
      check(left == null, "A future outlived invalidateAll", key);
    }
    return String.format(
        Locale.ROOT,
        "%,d loads, of which %,d reloads, %,d evictions, %,d expirations, %,d faults",
        cache.synchronous().stats().loadCount(),
        reloads.sum(),
        evictions.sum(),
        expirations.sum(),
        faults.sum());
  }
}
