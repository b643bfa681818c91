package io.cuckoomap.jcache;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.management.ManagementFactory;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.Configuration;
import javax.cache.management.CacheStatisticsMXBean;
import javax.management.JMX;
import javax.management.MalformedObjectNameException;
import javax.management.ObjectName;
import org.junit.jupiter.api.AfterEach;

/** A manager of its own for each test, a clock that the test moves, and threads. */
abstract class Fixture {
  /** Generous, since only a test that fails waits for it. */
  private static final long PATIENCE_SECONDS = 100;

  final CuckooCachingProvider provider = new CuckooCachingProvider();
  final CacheManager manager = provider.getCacheManager(URI.create("t" + UUID.randomUUID()), null);

  /** Starts just before it wraps around. */
  final AtomicLong clock = new AtomicLong(Long.MAX_VALUE - SECONDS.toNanos(5));

  @AfterEach
  void closeProvider() {
    provider.close();
  }

  <K, V> CuckooConfiguration<K, V> config() {
    return new CuckooConfiguration<K, V>().setTickerFactory(() -> clock::get);
  }

  <K, V> CuckooJCache<K, V> create(Configuration<K, V> configuration) {
    return (CuckooJCache<K, V>) manager.createCache("c" + UUID.randomUUID(), configuration);
  }

  void advanceSeconds(long seconds) {
    clock.addAndGet(SECONDS.toNanos(seconds));
  }

  static CacheStatisticsMXBean statistics(Cache<?, ?> cache) throws MalformedObjectNameException {
    String manager = cache.getCacheManager().getURI().toString().replace(':', '.');
    String name = "javax.cache:type=CacheStatistics,CacheManager=%s,Cache=%s";
    return JMX.newMXBeanProxy(
        ManagementFactory.getPlatformMBeanServer(),
        new ObjectName(name.formatted(manager, cache.getName())),
        CacheStatisticsMXBean.class);
  }

  /** A call on a thread of its own. */
  record Call<T>(Thread thread, Future<T> future) {
    T result() throws Exception {
      return future.get(PATIENCE_SECONDS, SECONDS);
    }

    /** Returns once the thread waits, or has ended. */
    Call<T> stalled() {
      until(() -> thread.getState() == Thread.State.WAITING || future.isDone());
      return this;
    }
  }

  static <T> Call<T> start(Callable<T> call) {
    FutureTask<T> task = new FutureTask<>(call);
    Thread thread = new Thread(task);
    thread.setDaemon(true);
    thread.start();
    return new Call<>(thread, task);
  }

  static void race(int threads, IntConsumer work) throws Exception {
    CountDownLatch ready = new CountDownLatch(threads);
    List<Call<?>> calls = new ArrayList<>();
    for (int i = 0; i < threads; i++) {
      int id = i;
      calls.add(
          start(
              () -> {
                ready.countDown();
                await(ready);
                work.accept(id);
                return id;
              }));
    }
    for (Call<?> call : calls) {
      call.result();
    }
  }

  static void await(CountDownLatch latch) {
    try {
      assertTrue(latch.await(PATIENCE_SECONDS, SECONDS));
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  @SuppressWarnings("ThreadPriorityCheck")
  static void until(BooleanSupplier condition) {
    long deadline = System.nanoTime() + SECONDS.toNanos(PATIENCE_SECONDS);
    while (!condition.getAsBoolean()) {
      assertTrue(System.nanoTime() - deadline < 0, "timed out");
      Thread.yield();
    }
  }
}
