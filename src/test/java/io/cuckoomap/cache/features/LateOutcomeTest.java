package io.cuckoomap.cache.features;

import static io.cuckoomap.cache.features.Rig.MINUTE;
import static io.cuckoomap.cache.features.Rig.PATIENCE_SECONDS;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.cache.AsyncCuckooCache;
import io.cuckoomap.cache.CacheLoader;
import io.cuckoomap.cache.CuckooCache;
import io.cuckoomap.cache.Expiry;
import io.cuckoomap.cache.LoadingCuckooCache;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Things that happen between the start of a load, a write or a sweep and its end. */
@Timeout(value = PATIENCE_SECONDS, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LateOutcomeTest {
  private final Rig rig = new Rig();

  private AsyncCuckooCache<Integer, String> async;
  private LoadingCuckooCache<Integer, String> loading;

  @Test
  void aFutureThatIsCancelledDuringABlockingLoadIsNotKept() {
    async = rig.builder().buildAsync();
    String loaded =
        async.synchronous().get(1, key -> async.getIfPresent(1).cancel(false) ? "one" : "none");
    assertEquals("one", loaded);
    assertEquals("one", async.getIfPresent(1).join());
  }

  @Test
  void theListenerMayWaitForAnotherKeyOfABulkLoad() {
    List<String> seen = new ArrayList<>();
    async =
        CuckooCache.builder()
            .maximumWeight(5)
            .weigher((Integer key, String value) -> value.length())
            .removalListener(
                (key, value, cause) -> seen.add(async.getIfPresent(2).getNow("pending")))
            .buildAsync();
    CompletableFuture<Map<Integer, String>> source = new CompletableFuture<>();
    CompletableFuture<Map<Integer, String>> result =
        async.getAll(List.of(1, 2), (keys, executor) -> source);
    source.complete(Map.of(1, "too heavy", 2, "two"));
    assertEquals(2, result.join().size());
    assertEquals(List.of("two"), seen);
  }

  @Test
  void aPendingFutureThatYieldsTheValueItReplacedRemovesNothing() {
    async = rig.builder().buildAsync();
    String value = "one";
    async.put(1, completedFuture(value));
    for (String result : List.of(value, "other")) {
      CompletableFuture<String> pending = new CompletableFuture<>();
      async.put(1, pending);
      pending.complete(result);
    }
    assertEquals(List.of("1=one REPLACED"), rig.heard());
  }

  @Test
  void aValueThatExpiresAsItsReloadStartsIsHeardOfOnce() {
    loading =
        rig.builder()
            .expireAfter(Expiry.creating((key, value) -> MINUTE))
            .build(
                new CacheLoader<Integer, String>() {
                  @Override
                  public String load(Integer key) {
                    return "old";
                  }

                  @Override
                  public CompletableFuture<String> asyncReload(
                      Integer key, String oldValue, Executor executor) {
                    loading.policy().expireVariably().get().setExpiresAfter(key, Duration.ZERO);
                    return new CompletableFuture<>();
                  }
                });
    assertEquals("old", loading.get(1));
    var unused = loading.refresh(1);
    loading.cleanUp();
    assertEquals(List.of("1=old EXPIRED"), rig.heard());
  }

  @Test
  void aSlowListenerDoesNotDelayTheNextScheduledTask() {
    List<Duration> delays = new ArrayList<>();
    CuckooCache<Integer, String> cache =
        CuckooCache.builder()
            .ticker(rig::now)
            .expireAfterWrite(Duration.ofMinutes(10))
            .removalListener((key, value, cause) -> rig.advanceMinutes(3))
            .scheduler(
                (executor, task, delay, unit) -> {
                  delays.add(Duration.ofNanos(unit.toNanos(delay)));
                  rig.execute(task);
                  return new CompletableFuture<>();
                })
            .build();
    cache.put(1, "first");
    rig.advanceMinutes(5);
    cache.put(2, "second");
    rig.advanceMinutes(6);
    cache.cleanUp();
    // The first alarm is overdue, and the second entry has 10 - 6 - 3 minutes left.
    assertTrue(delays.size() > 1);
    assertEquals(MINUTE, delays.get(delays.size() - 1));
  }
}
