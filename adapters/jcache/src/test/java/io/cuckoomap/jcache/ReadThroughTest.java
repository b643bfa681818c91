package io.cuckoomap.jcache;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import javax.cache.Cache;
import javax.cache.integration.CacheLoaderException;
import javax.cache.integration.CompletionListenerFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReadThroughTest extends Fixture {
  private final CountDownLatch entered = new CountDownLatch(1);
  private final CountDownLatch release = new CountDownLatch(1);
  private final AtomicInteger loads = new AtomicInteger();
  private final Queue<Runnable> tasks = new ArrayDeque<>();

  private <V> Cache<Integer, V> loading(Function<Integer, V> loader) {
    return create(
        this.<Integer, V>config()
            .setExecutorFactory(() -> tasks::add)
            .setReadThrough(true)
            .setCacheLoaderFactory(() -> new Loader<>(loader)));
  }

  /** Returns a cache whose first load waits to be released. */
  private <V> Cache<Integer, V> slowlyLoading(Function<Integer, V> loader) {
    return loading(
        key -> {
          if (loads.incrementAndGet() == 1) {
            entered.countDown();
            await(release);
          }
          return loader.apply(key);
        });
  }

  @Test
  void racingReadsLoadEachKeyOnce() throws Exception {
    int keys = 5000;
    AtomicIntegerArray counts = new AtomicIntegerArray(keys + 1);
    Cache<Integer, Integer> cache = loading(key -> key * counts.incrementAndGet(key));

    race(
        4,
        thread -> {
          for (int key = 0; key < keys; key++) {
            assertEquals(
                key,
                thread % 2 == 0 ? cache.get(key) : cache.getAll(Set.of(key, key + 1)).get(key));
          }
        });

    for (int key = 0; key <= keys; key++) {
      assertEquals(1, counts.get(key), "loads of " + key);
    }
  }

  @Test
  void waitersShareTheLoadAndGetCopiesOfTheirOwn() throws Exception {
    Cache<Integer, List<Integer>> cache = slowlyLoading(key -> new ArrayList<>(List.of(key)));
    Call<List<Integer>> owner = start(() -> cache.get(1));
    await(entered);
    Call<List<Integer>> single = start(() -> cache.get(1)).stalled();
    Call<Map<Integer, List<Integer>>> bulk = start(() -> cache.getAll(Set.of(1, 2))).stalled();
    release.countDown();

    assertEquals(List.of(1), single.result());
    assertNotSame(owner.result(), single.result());
    assertEquals(Map.of(1, List.of(1), 2, List.of(2)), bulk.result());
    assertEquals(2, loads.get());
  }

  @Test
  void aFailureIsSharedAndNotCached() throws Exception {
    Cache<Integer, Integer> cache = slowlyLoading(key -> key / (loads.get() - 1));
    Call<Integer> owner = start(() -> cache.get(8));
    await(entered);
    Call<Integer> waiter = start(() -> cache.get(8)).stalled();
    release.countDown();

    for (Call<Integer> call : List.of(owner, waiter)) {
      Throwable thrown = assertThrows(ExecutionException.class, call::result).getCause();
      assertInstanceOf(CacheLoaderException.class, thrown);
      assertInstanceOf(ArithmeticException.class, thrown.getCause());
    }
    assertEquals(8, cache.get(8));
  }

  @ParameterizedTest
  @ValueSource(strings = {"remove", "removeKeys", "removeAll", "clear", "invoke", "putAndRemove"})
  void aRemovalDuringALoadKeepsItsResultOut(String how) throws Exception {
    Cache<Integer, String> cache = slowlyLoading(key -> "stale");
    Call<Map<Integer, String>> load = start(() -> cache.getAll(Set.of(1)));
    await(entered);
    switch (how) {
      case "remove" -> cache.remove(1);
      case "removeKeys" -> cache.removeAll(Set.of(1));
      case "removeAll" -> cache.removeAll();
      case "clear" -> cache.clear();
      case "invoke" ->
          cache.invoke(
              1,
              (entry, arguments) -> {
                entry.remove();
                return null;
              });
      default -> {
        cache.put(1, "fresh");
        cache.remove(1, "fresh");
      }
    }
    release.countDown();

    assertEquals(Map.of(1, "stale"), load.result());
    assertFalse(cache.containsKey(1));
  }

  @Test
  void aPutWinsOverALoadAllThatReplaces() throws Exception {
    Cache<Integer, String> cache = slowlyLoading(key -> "loaded");
    cache.putAll(Map.of(1, "old", 2, "old"));
    cache.loadAll(Set.of(1, 2), true, null);
    Call<Object> load = start(Executors.callable(tasks.remove()));
    await(entered);
    cache.put(1, "fresh");
    release.countDown();
    load.result();

    assertEquals(Map.of(1, "fresh", 2, "loaded"), cache.getAll(Set.of(1, 2)));
  }

  @Test
  void aLoaderMayLoadOtherKeys() {
    AtomicReference<Cache<Integer, Long>> self = new AtomicReference<>();
    self.set(loading(n -> n < 2 ? n : self.get().get(n - 1) + self.get().get(n - 2)));

    assertEquals(12_586_269_025L, self.get().get(50));
  }

  @Test
  void loadsThatWaitForEachOtherFail() throws Exception {
    CountDownLatch bothInside = new CountDownLatch(2);
    AtomicReference<Cache<Integer, Integer>> self = new AtomicReference<>();
    self.set(
        loading(
            key -> {
              bothInside.countDown();
              await(bothInside);
              return self.get().get(1 - key);
            }));

    race(2, key -> assertThrows(CacheLoaderException.class, () -> self.get().get(key)));
  }

  @Test
  void aLoadAllThatHasNotBegunWhenTheCacheClosesFails() {
    Cache<Integer, Integer> cache = loading(key -> loads.incrementAndGet());
    CompletionListenerFuture done = new CompletionListenerFuture();
    cache.loadAll(Set.of(1), false, done);
    cache.close();
    tasks.remove().run();

    Throwable thrown = assertThrows(ExecutionException.class, done::get).getCause();
    assertInstanceOf(IllegalStateException.class, thrown);
    assertEquals(0, loads.get());
  }
}
