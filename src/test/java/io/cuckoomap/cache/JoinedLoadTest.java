package io.cuckoomap.cache;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;

import io.cuckoomap.cache.Fixtures.Call;
import io.cuckoomap.cache.Fixtures.Gate;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.net.SocketTimeoutException;
import java.nio.channels.ClosedByInterruptException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A caller that joins a load gets its outcome only if that says something about the key. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class JoinedLoadTest {
  private final AtomicInteger loads = new AtomicInteger();

  private enum Asking {
    GET,
    GET_ALL,
    COMPUTE_IF_ABSENT;

    Integer ask(CuckooCache<Object, Integer> cache, Object key, Function<Object, Integer> loader) {
      return switch (this) {
        case GET -> cache.get(key, loader);
        case GET_ALL -> cache.getAll(Set.of(key), keys -> Map.of(key, loader.apply(key))).get(key);
        case COMPUTE_IF_ABSENT -> cache.asMap().computeIfAbsent(key, loader);
      };
    }
  }

  private Integer load(Object unusedKey) {
    return loads.incrementAndGet();
  }

  @ParameterizedTest
  @EnumSource
  void aKeyThatABulkLoadLeavesOutIsLoadedByItsWaiter(Setup setup) {
    for (Asking asking : Asking.values()) {
      CuckooCache<Object, Integer> cache = setup.build(100, 100, () -> 0);
      Object one = setup.key(1);
      Object two = setup.key(2);
      Gate gate = new Gate();
      Call<?> bulk = gate.holding(() -> cache.getAll(List.of(one, two), gate.then(Map.of(one, 1))));
      Call<Integer> served =
          Fixtures.start(() -> asking.ask(cache, one, Fixtures.neverCalled())).parked();
      Call<Integer> leftOut = Fixtures.start(() -> asking.ask(cache, two, key -> 2)).parked();
      gate.open();

      assertEquals(Map.of(one, 1), bulk.result());
      assertEquals(1, served.result());
      assertEquals(2, leftOut.result(), asking.name());
      assertEquals(Map.of(one, 1, two, 2), cache.asMap());
    }
  }

  @Test
  void aKeyThatAnAsynchronousBulkLoadLeavesOutIsLoadedOnceForAllItsWaiters() {
    AsyncCuckooCache<Object, Integer> cache =
        CuckooCache.builder().executor(Runnable::run).buildAsync();
    CompletableFuture<Map<Object, Integer>> source = new CompletableFuture<>();
    var bulk = cache.getAll(List.of(1, 2), (keys, executor) -> source);
    var single = cache.get(2, this::load);
    var otherBulk = cache.getAll(List.of(1, 2), keys -> Map.of(2, load(2)));
    Call<Integer> blocked = Fixtures.start(() -> cache.synchronous().get(2, this::load)).parked();
    assertFalse(single.isDone());
    source.complete(Map.of(1, 10));

    assertEquals(Map.of(1, 10), bulk.join());
    assertEquals(1, single.join());
    assertEquals(Map.of(1, 10, 2, 1), otherBulk.join());
    assertEquals(1, blocked.result());
    assertEquals(1, loads.get());
  }

  @ParameterizedTest
  @EnumSource
  void oneWaiterTakesOverFromAnInterruptedThread(Setup setup) throws Exception {
    for (Asking first : List.of(Asking.GET, Asking.GET_ALL)) {
      CuckooCache<Object, Integer> cache = setup.build(100, 100, () -> 0);
      Object key = setup.key(0);
      loads.set(0);
      Call<Integer> owner =
          Fixtures.start(() -> first.ask(cache, key, same -> sleepUntilInterrupted())).parked();
      List<Call<Integer>> waiters = waiters(cache, key, Asking.values());
      owner.thread.interrupt();

      assertEquals(InterruptedException.class, owner.failure().getCause().getClass());
      waiters.forEach(waiter -> assertEquals(1, waiter.result()));
      assertEquals(1, loads.get());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"cancelled", "channel", "stream", "flag only"})
  void everySignOfCancellationLetsAWaiterTakeOver(String sign) throws Exception {
    RuntimeException failure =
        switch (sign) {
          case "cancelled" -> new CancellationException();
          case "channel" -> new UncheckedIOException(new ClosedByInterruptException());
          case "stream" -> new UncheckedIOException(new InterruptedIOException());
          default -> new IllegalStateException();
        };
    List<Call<Integer>> waiters = waitersOfFailure(Asking.GET, failure, sign.equals("flag only"));
    waiters.forEach(waiter -> assertEquals(1, waiter.result()));
    assertEquals(1, loads.get());
  }

  @Test
  void otherFailuresAreShared() throws Exception {
    for (Asking first : List.of(Asking.GET, Asking.GET_ALL)) {
      for (IOException cause : List.of(new IOException(), new SocketTimeoutException())) {
        RuntimeException failure = new UncheckedIOException(cause);
        for (Call<Integer> waiter : waitersOfFailure(first, failure, false)) {
          assertSame(failure, waiter.failure());
        }
      }
    }
    assertEquals(0, loads.get());
  }

  @Test
  void aCacheLoaderMayThrowTheInterruptAsItIs() throws Exception {
    LoadingCuckooCache<Object, Integer> cache =
        CuckooCache.builder()
            .build(
                key -> {
                  if (load(key) == 1) {
                    new CountDownLatch(1).await();
                  }
                  return 7;
                });
    Call<Integer> owner = Fixtures.start(() -> cache.get(0)).parked();
    List<Call<Integer>> waiters =
        IntStream.range(0, 8).mapToObj(i -> Fixtures.start(() -> cache.get(0)).parked()).toList();
    owner.thread.interrupt();

    assertEquals(InterruptedException.class, owner.failure().getCause().getClass());
    waiters.forEach(waiter -> assertEquals(7, waiter.result()));
    assertEquals(2, loads.get());
  }

  private List<Call<Integer>> waitersOfFailure(
      Asking first, RuntimeException failure, boolean setsFlag) throws Exception {
    CuckooCache<Object, Integer> cache = CuckooCache.builder().build();
    Gate gate = new Gate();
    Function<Object, Integer> failing =
        key -> {
          gate.pass();
          if (setsFlag) {
            Thread.currentThread().interrupt();
          }
          throw failure;
        };
    Call<Integer> owner = gate.holding(() -> first.ask(cache, 0, failing));
    List<Call<Integer>> waiters = waiters(cache, 0, Asking.GET, Asking.GET_ALL);
    gate.open();
    assertSame(failure, owner.failure());
    return waiters;
  }

  private List<Call<Integer>> waiters(
      CuckooCache<Object, Integer> cache, Object key, Asking... ways) {
    return IntStream.range(0, 8)
        .mapToObj(
            i -> Fixtures.start(() -> ways[i % ways.length].ask(cache, key, this::load)).parked())
        .toList();
  }

  private static Integer sleepUntilInterrupted() {
    try {
      new CountDownLatch(1).await();
      throw new AssertionError();
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }
}
