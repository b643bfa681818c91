package io.cuckoomap.stress.soak;

import static io.cuckoomap.stress.soak.Violation.check;

import io.cuckoomap.cache.LoadingCuckooCache;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One thread's calls of a cache of futures. It never waits for a future. */
final class CacheRefreshWorker implements Round.Worker {
  private final CacheRefreshRound round;
  private final LoadingCuckooCache<Integer, Item> view;
  private final int worker;
  private final SplittableRandom random;

  CacheRefreshWorker(CacheRefreshRound round, int worker, SplittableRandom random) {
    this.round = round;
    this.view = round.cache.synchronous();
    this.worker = worker;
    this.random = random;
  }

  @Override
  public void perform(Operation operation) {
    round.clock.incrementAndGet();
    switch (operation) {
      case READ, FAULT -> read(anyKey());
      case SEQUENCE -> change(ownKey());
      case TRANSFER -> readMany();
      case CHURN -> peekOrRefresh(anyKey());
      case ITERATE -> view.asMap().forEach((key, item) -> received(key, 0, item));
      case TRIM -> view.cleanUp();
    }
    // Seldom, so that loads stay pending, but on average more than the operations have added.
    for (int i = random.nextInt(32) == 0 ? 128 : 0; i > 0 && round.runTask(); i--) {
      Crew.dawdle(random, 512);
    }
  }

  private int anyKey() {
    int keys = round.plan.keys();
    return random.nextBoolean() ? random.nextInt(keys) : Crew.skewed(random, keys);
  }

  /** Each key has one writer, or two puts could store their versions out of order. */
  private int ownKey() {
    int threads = round.plan.threads();
    return Crew.skewed(random, round.plan.keys() / threads) * threads + worker;
  }

  private static void received(int key, long floor, @Nullable Item item) {
    if (item != null) {
      check(item.key == key, "Another key's value was read", key);
      check(item.number >= floor, "A value outlived a put or an invalidation", key);
    }
  }

  private void read(int key) {
    long floor = round.floors.get(key);
    expect(() -> round.cache.get(key), item -> received(key, floor, item));
  }

  private void readMany() {
    List<Integer> keys = Stream.generate(this::anyKey).limit(4).toList();
    List<Long> floors = keys.stream().map(round.floors::get).toList();
    expect(
        () -> round.cache.getAll(keys),
        items -> {
          for (int i = 0; i < keys.size(); i++) {
            received(keys.get(i), floors.get(i), items.get(keys.get(i)));
          }
        });
  }

  private void peekOrRefresh(int key) {
    long floor = round.floors.get(key);
    if (random.nextInt(16) == 0) {
      expect(() -> view.refresh(key), item -> received(key, floor, item));
    } else {
      received(key, floor, view.getIfPresent(key));
    }
  }

  /** Changes the source, and then tells the cache. */
  private void change(int key) {
    long version = round.versions.incrementAndGet(key);
    switch (random.nextInt(3)) {
      case 0 -> view.invalidate(key);
      case 1 -> view.put(key, round.newItem(key, version));
      default -> {
        CompletableFuture<Item> future = new CompletableFuture<>();
        round.cache.put(key, future);
        future.complete(round.newItem(key, version));
      }
    }
    round.floors.set(key, version);
  }

  /** Makes a call whose future must end, with a result that passes or with an injected failure. */
  private <T> void expect(Supplier<CompletableFuture<T>> call, Consumer<T> checker) {
    CompletableFuture<T> future;
    try {
      future = call.get();
    } catch (RuntimeException e) {
      future = CompletableFuture.failedFuture(e);
    }
    round.unserved.increment();
    var unused =
        future.whenComplete(
            (result, failure) -> {
              round.unserved.decrement();
              round.checkLater(
                  () -> {
                    if (failure == null) {
                      checker.accept(result);
                    } else {
                      check(CacheRefreshRound.isInjected(failure), "A call failed: " + failure);
                    }
                  });
            });
  }
}
