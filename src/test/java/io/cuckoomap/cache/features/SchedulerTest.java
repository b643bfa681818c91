package io.cuckoomap.cache.features;

import static io.cuckoomap.cache.features.Rig.MINUTE;
import static io.cuckoomap.cache.features.Rig.await;
import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import com.google.common.testing.GcFinalization;
import io.cuckoomap.cache.AsyncCuckooCache;
import io.cuckoomap.cache.CuckooCache;
import io.cuckoomap.cache.Expiry;
import io.cuckoomap.cache.Scheduler;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Prompt expiry. */
class SchedulerTest {
  private static final Duration TOLERANCE = Duration.ofMillis(1500);

  @RegisterExtension final Log log = new Log();
  private final Rig rig = new Rig();

  private record Alarm(long time, Executor executor, Runnable task, Future<?> future) {}

  private final List<Alarm> alarms = new ArrayList<>();
  private int scheduled;

  /** A cache that the test no longer refers to could be collected, and would report nothing. */
  private final List<Object> reachable = new ArrayList<>();

  private <C> C kept(C cache) {
    reachable.add(cache);
    return cache;
  }

  /** A scheduler on the rig's clock. */
  private Future<?> schedule(Executor executor, Runnable task, long delay, TimeUnit unit) {
    scheduled++;
    CompletableFuture<Object> future = new CompletableFuture<>();
    Runnable run =
        () -> {
          task.run();
          future.complete(null);
        };
    alarms.add(new Alarm(rig.now() + unit.toNanos(delay), executor, run, future));
    return future;
  }

  /** Lets time pass with no call of the cache, and rings each alarm at its time. */
  private void idle(Duration duration) {
    long end = rig.now() + duration.toNanos();
    for (int rung = 0; ; rung++) {
      assertTrue(rung < 1000, "The cache polls");
      rig.runTasks();
      alarms.removeIf(alarm -> alarm.future().isCancelled());
      Alarm next =
          alarms.stream().min(Comparator.comparingLong(a -> a.time() - rig.now())).orElse(null);
      if (next == null || next.time() - end > 0) {
        rig.advance(Duration.ofNanos(end - rig.now()));
        return;
      }
      rig.advance(Duration.ofNanos(Math.max(0, next.time() - rig.now())));
      alarms.remove(next);
      if (!rig.rejecting) {
        next.executor().execute(next.task());
      }
    }
  }

  private CuckooCache<Integer, Duration> livingAsLongAsTheirValues() {
    return kept(
        rig.builder()
            .scheduler(this::schedule)
            .expireAfter(Expiry.writing((Integer key, Duration value) -> value))
            .build());
  }

  private void assertExpiresIn(Duration duration, String removal) {
    idle(duration.minusNanos(1));
    assertEquals(List.of(), rig.heard());
    idle(TOLERANCE);
    assertEquals(List.of(removal + " EXPIRED"), rig.heard());
  }

  @Test
  void anIdleCacheReportsEachExpiryWithinAboutASecond() {
    CuckooCache<Integer, Duration> cache = livingAsLongAsTheirValues();
    cache.put(1, Duration.ofDays(1));
    cache.put(2, Duration.ofHours(1));
    cache.put(3, MINUTE);
    assertExpiresIn(MINUTE, "3=PT1M");
    assertExpiresIn(Duration.ofMinutes(59).minus(TOLERANCE), "2=PT1H");
    assertExpiresIn(Duration.ofHours(23).minus(TOLERANCE), "1=PT24H");
    assertTrue(scheduled < 20, "Scheduled " + scheduled);
  }

  @Test
  void anEmptyCacheSchedulesNothing() {
    CuckooCache<Integer, Duration> cache = livingAsLongAsTheirValues();
    idle(MINUTE);
    assertEquals(0, scheduled);
    cache.put(1, MINUTE);
    assertExpiresIn(MINUTE, "1=PT1M");
    assertEquals(List.of(), alarms);
    cache.put(2, MINUTE);
    assertExpiresIn(MINUTE, "2=PT1M");
  }

  @Test
  void aCacheWithoutExpirySchedulesNothing() {
    CuckooCache<Integer, String> cache =
        kept(rig.builder().scheduler(this::schedule).maximumSize(1).build());
    cache.putAll(Map.of(1, "one", 2, "two"));
    idle(MINUTE);
    assertEquals(0, scheduled);
  }

  @Test
  void manyDeadlinesShareFewWakeUps() {
    CuckooCache<Integer, Duration> cache = livingAsLongAsTheirValues();
    for (int key = 10_000; key > 0; key--) {
      cache.put(key, Duration.ofMillis(key));
    }
    idle(Duration.ofSeconds(10).plus(TOLERANCE));
    assertEquals(10_000, rig.heard().size());
    assertTrue(scheduled < 100, "Scheduled " + scheduled);
  }

  @Test
  void anEntryThatIsReadLivesOnAndIsStillReported() {
    CuckooCache<Integer, String> cache =
        kept(rig.builder().scheduler(this::schedule).expireAfterAccess(MINUTE).build());
    cache.put(1, "one");
    for (int i = 0; i < 5; i++) {
      idle(Duration.ofSeconds(40));
      assertEquals("one", cache.getIfPresent(1));
    }
    assertExpiresIn(MINUTE, "1=one");
  }

  @Test
  void aFutureIsReportedALifetimeAfterItCompletes() {
    AsyncCuckooCache<Integer, String> cache =
        kept(rig.builder().scheduler(this::schedule).expireAfterWrite(MINUTE).buildAsync());
    CompletableFuture<String> pending = new CompletableFuture<>();
    cache.put(1, pending);
    idle(Duration.ofHours(1));
    pending.complete("one");
    assertExpiresIn(MINUTE, "1=one");
  }

  @Test
  void aDeadlineThatMovesCloserIsMet() {
    CuckooCache<Integer, Duration> variable = livingAsLongAsTheirValues();
    variable.put(1, Duration.ofDays(1));
    idle(MINUTE);
    variable.policy().expireVariably().orElseThrow().setExpiresAfter(1, MINUTE);
    assertExpiresIn(MINUTE, "1=PT24H");

    CuckooCache<Integer, String> fixed =
        kept(rig.builder().scheduler(this::schedule).expireAfterWrite(Duration.ofDays(1)).build());
    fixed.put(1, "one");
    idle(MINUTE);
    fixed.policy().expireAfterWrite().orElseThrow().setExpiresAfter(2, MINUTES);
    assertExpiresIn(MINUTE, "1=one");

    Duration[] lifetime = {Duration.ofDays(1)};
    CuckooCache<Integer, String> read =
        kept(
            rig.builder()
                .scheduler(this::schedule)
                .expireAfter(Expiry.accessing((key, value) -> lifetime[0]))
                .build());
    read.put(1, "read");
    idle(MINUTE);
    lifetime[0] = MINUTE;
    assertEquals("read", read.getIfPresent(1));
    assertExpiresIn(MINUTE, "1=read");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSchedulerThatFailsIsAskedAgainLater(boolean returnsNull) {
    AtomicBoolean broken = new AtomicBoolean(true);
    Scheduler scheduler =
        (executor, task, delay, unit) -> {
          if (broken.get()) {
            return returnsNull ? null : fail("Thrown by the scheduler");
          }
          return schedule(executor, task, delay, unit);
        };
    CuckooCache<Integer, String> cache =
        rig.builder().scheduler(scheduler).expireAfterWrite(MINUTE).build();
    cache.put(1, "one");
    idle(Duration.ofMinutes(2));
    assertTrue(returnsNull || log.has(AssertionError.class));
    broken.set(false);
    cache.put(2, "two");
    idle(MINUTE.plus(TOLERANCE));
    assertEquals(Set.of("1=one EXPIRED", "2=two EXPIRED"), Set.copyOf(rig.heard()));
    assertEquals(0, cache.estimatedSize());
  }

  @Test
  void aWakeUpThatTheExecutorRejectedIsNotTheLast() {
    CuckooCache<Integer, Duration> cache = livingAsLongAsTheirValues();
    cache.put(1, MINUTE);
    rig.runTasks();
    rig.rejecting = true;
    idle(Duration.ofMinutes(2));
    rig.rejecting = false;
    cache.put(2, MINUTE);
    idle(MINUTE.plus(TOLERANCE));
    assertEquals(0, cache.estimatedSize());
  }

  @Test
  void aPendingTaskDoesNotKeepAnAbandonedCacheAlive() {
    GcFinalization.awaitClear(valueOfAnAbandonedCache(Scheduler.systemScheduler()));
    GcFinalization.awaitClear(valueOfAnAbandonedCache(this::schedule));
    assertFalse(alarms.isEmpty());
    idle(Duration.ofDays(2));
    assertEquals(List.of(), alarms);
  }

  private WeakReference<Object> valueOfAnAbandonedCache(Scheduler scheduler) {
    Object value = new Object();
    CuckooCache<Integer, Object> cache =
        rig.builder().scheduler(scheduler).expireAfterWrite(Duration.ofDays(1)).build();
    cache.put(1, value);
    rig.runTasks();
    return new WeakReference<>(value);
  }

  @Test
  void theRealSchedulersWakeACacheOnTheRealClock() {
    ScheduledThreadPoolExecutor service = new ScheduledThreadPoolExecutor(1);
    Set<Object> expired = ConcurrentHashMap.newKeySet();
    List<CuckooCache<Object, Object>> caches = new ArrayList<>();
    try {
      for (Scheduler scheduler :
          List.of(Scheduler.systemScheduler(), Scheduler.forScheduledExecutorService(service))) {
        CuckooCache<Object, Object> cache =
            CuckooCache.builder()
                .scheduler(scheduler)
                .expireAfterWrite(Duration.ofMillis(20))
                .removalListener((key, value, cause) -> expired.add(key))
                .build();
        cache.put(scheduler, "value");
        caches.add(cache);
      }
      await(() -> expired.size() == 2);
    } finally {
      service.shutdownNow();
    }
    caches.get(1).put("after the shutdown", "value");
    assertFalse(log.has(RejectedExecutionException.class));
  }

  @Test
  void theSystemSchedulerLetsGoOfACancelledTask() {
    GcFinalization.awaitClear(cancelledTask());
  }

  private WeakReference<Runnable> cancelledTask() {
    Runnable task = () -> scheduled++;
    assertTrue(Scheduler.systemScheduler().schedule(rig, task, 1, DAYS).cancel(false));
    rig.runTasks();
    assertEquals(0, scheduled);
    return new WeakReference<>(task);
  }
}
