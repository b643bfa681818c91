package io.cuckoomap.cache.features;

import static io.cuckoomap.cache.features.Rig.MINUTE;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.google.common.base.Throwables;
import io.cuckoomap.cache.AsyncLoadingCuckooCache;
import io.cuckoomap.cache.CuckooCache;
import io.cuckoomap.cache.Expiry;
import io.cuckoomap.cache.LoadingCuckooCache;
import io.cuckoomap.cache.RemovalCause;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Which thread does what. */
class ExecutorTest {
  @RegisterExtension final Log log = new Log();
  private final Rig rig = new Rig();

  @Test
  void withAnExecutorTheListenerRunsThere() {
    CuckooCache<Integer, String> cache = rig.builder().build();
    cache.put(1, "one");
    cache.invalidate(1);
    assertEquals(List.of(), rig.heardSoFar());
    assertEquals(List.of("1=one EXPLICIT"), rig.heard());
  }

  @Test
  void aRemovalThatTheExecutorRejectsIsHeardOnTheCaller() {
    CuckooCache<Integer, String> cache = rig.builder().build();
    rig.rejecting = true;
    cache.put(1, "one");
    cache.put(1, "two");
    assertEquals(List.of("1=one REPLACED"), rig.heardSoFar());
    assertEquals("two", cache.getIfPresent(1));
  }

  @Test
  void withoutAnExecutorTheListenerRunsWithinTheCall() {
    for (CuckooCache<Integer, String> cache :
        List.of(
            rig.withoutExecutor().refreshAfterWrite(MINUTE).build(new Source()),
            rig.withoutExecutor().<Integer, String>buildAsync().synchronous())) {
      cache.put(1, "one");
      cache.invalidate(1);
      assertEquals(List.of("1=one EXPLICIT"), rig.heardSoFar());
    }
  }

  @Test
  void loadsDefaultToTheCommonPool() {
    AsyncLoadingCuckooCache<Integer, Executor> cache =
        CuckooCache.builder().buildAsync((key, executor) -> completedFuture(executor));
    assertSame(ForkJoinPool.commonPool(), cache.get(1).join());
    assertSame(ForkJoinPool.commonPool(), cache.synchronous().refresh(1).join());
  }

  @Test
  void aCacheWithoutTheseFeaturesInvolvesNoOtherThread() {
    Set<Thread> threads = ConcurrentHashMap.newKeySet();
    Set<RemovalCause> causes = ConcurrentHashMap.newKeySet();
    Runnable note = () -> threads.add(Thread.currentThread());
    LoadingCuckooCache<Integer, Integer> cache =
        CuckooCache.builder()
            .maximumSize(100)
            .ticker(
                () -> {
                  note.run();
                  return rig.now();
                })
            .expireAfter(Expiry.writing((key, value) -> MINUTE))
            .removalListener(
                (key, value, cause) -> {
                  note.run();
                  causes.add(cause);
                })
            .build(
                key -> {
                  note.run();
                  return key;
                });
    assertEquals(1000, cache.getAll(IntStream.range(0, 1000).boxed().toList()).size());
    rig.advanceMinutes(2);
    cache.cleanUp();
    assertEquals(Set.of(RemovalCause.SIZE, RemovalCause.EXPIRED), causes);
    assertEquals(Set.of(Thread.currentThread()), threads);
  }

  @Test
  void aRejectedLoadFailsItsCallerAndLeavesNothingPending() {
    AsyncLoadingCuckooCache<Integer, String> cache = rig.builder().buildAsync(new Source());
    cache.synchronous().put(2, "old");
    rig.rejecting = true;
    for (Supplier<CompletableFuture<?>> call :
        List.<Supplier<CompletableFuture<?>>>of(
            () -> cache.get(1),
            () -> cache.get(1, key -> "one"),
            () -> cache.getAll(List.of(1)),
            () -> cache.getAll(List.of(1), keys -> Map.of()),
            () -> cache.synchronous().refresh(1),
            () -> cache.synchronous().refresh(2))) {
      RuntimeException e = assertThrows(RuntimeException.class, () -> call.get().getNow(null));
      assertInstanceOf(RejectedExecutionException.class, Throwables.getRootCause(e));
      assertNull(cache.getIfPresent(1));
    }
    rig.rejecting = false;
    CompletableFuture<Map<Integer, String>> all = cache.synchronous().refreshAll(List.of(1, 2));
    rig.runTasks();
    assertEquals(Map.of(1, "v1", 2, "v2"), all.getNow(null));
  }
}
