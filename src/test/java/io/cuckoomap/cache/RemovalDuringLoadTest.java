package io.cuckoomap.cache;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;

import io.cuckoomap.cache.Fixtures.Call;
import io.cuckoomap.cache.Fixtures.Gate;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** However a key is removed during its load, the load's result stays out of the cache. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RemovalDuringLoadTest {
  private static final int STALE = -7;

  /** Every way to remove a key whose value is or will be {@link #STALE}. */
  enum Way {
    INVALIDATE,
    INVALIDATE_THESE,
    INVALIDATE_ALL,
    REMOVE,
    REMOVE_EQUAL,
    COMPUTE,
    COMPUTE_IF_PRESENT,
    CLEAR,
    KEYS_REMOVE,
    KEYS_REMOVE_FEW,
    KEYS_REMOVE_MANY,
    KEYS_REMOVE_IF,
    KEYS_RETAIN,
    KEYS_CLEAR,
    VALUES_REMOVE,
    VALUES_REMOVE_ALL,
    VALUES_REMOVE_IF,
    VALUES_RETAIN,
    VALUES_CLEAR,
    ENTRIES_REMOVE,
    ENTRIES_REMOVE_FEW,
    ENTRIES_REMOVE_MANY,
    ENTRIES_REMOVE_IF,
    ENTRIES_RETAIN,
    ENTRIES_CLEAR;

    void remove(CuckooCache<Object, Integer> cache, Object key) {
      ConcurrentMap<Object, Integer> map = cache.asMap();
      Map.Entry<Object, Integer> entry = Map.entry(key, STALE);
      switch (this) {
        case INVALIDATE -> cache.invalidate(key);
        case INVALIDATE_THESE -> cache.invalidateAll(List.of(key));
        case INVALIDATE_ALL -> cache.invalidateAll();
        case REMOVE -> map.remove(key);
        case REMOVE_EQUAL -> map.remove(key, STALE);
        case COMPUTE -> map.compute(key, (same, value) -> null);
        case COMPUTE_IF_PRESENT -> map.computeIfPresent(key, (same, value) -> null);
        case CLEAR -> map.clear();
        case KEYS_REMOVE -> map.keySet().remove(key);
        case KEYS_REMOVE_FEW -> map.keySet().removeAll(Set.of(key));
        case KEYS_REMOVE_MANY -> map.keySet().removeAll(Collections.nCopies(1000, key));
        case KEYS_REMOVE_IF -> map.keySet().removeIf(key::equals);
        case KEYS_RETAIN -> map.keySet().retainAll(Set.of("other"));
        case KEYS_CLEAR -> map.keySet().clear();
        case VALUES_REMOVE -> map.values().remove(STALE);
        case VALUES_REMOVE_ALL -> map.values().removeAll(Set.of(STALE));
        case VALUES_REMOVE_IF -> map.values().removeIf(value -> value == STALE);
        case VALUES_RETAIN -> map.values().retainAll(Set.of(1));
        case VALUES_CLEAR -> map.values().clear();
        case ENTRIES_REMOVE -> map.entrySet().remove(entry);
        case ENTRIES_REMOVE_FEW -> map.entrySet().removeAll(Set.of(entry));
        case ENTRIES_REMOVE_MANY -> map.entrySet().removeAll(Collections.nCopies(1000, entry));
        case ENTRIES_REMOVE_IF -> map.entrySet().removeIf(each -> each.getKey().equals(key));
        case ENTRIES_RETAIN -> map.entrySet().retainAll(Set.of());
        case ENTRIES_CLEAR -> map.entrySet().clear();
      }
    }
  }

  /** The table grows before the removal in some caches, and after it in all. */
  @ParameterizedTest
  @EnumSource
  void theRemovalWinsOverABlockingLoad(Way way) {
    for (Setup setup : List.of(Setup.PLAIN, Setup.WEIGHTED, Setup.COLLIDING, Setup.ASYNC)) {
      for (String load : List.of("get", "getAll", "unasked")) {
        CuckooCache<Object, Integer> cache = setup.build(1000, 100, () -> 0);
        Object key = setup.key(0);
        Gate gate = new Gate();
        Call<?> loading =
            gate.holding(
                () ->
                    load.equals("get")
                        ? cache.get(key, gate.then(STALE))
                        : cache.getAll(
                            Set.of(load.equals("getAll") ? key : "another"),
                            gate.then(Map.of(key, STALE))));
        setup.fill(cache, 1, setup == Setup.PLAIN ? 1 : 40);
        way.remove(cache, key);
        setup.fill(cache, 40, 150);
        gate.open();
        loading.result();

        assertNull(cache.getIfPresent(key), setup + " " + load);
        assertEquals(Fixtures.count(cache), cache.estimatedSize());
        assertEquals(1, cache.get(key, same -> 1));
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void theRemovalWinsOverAFuture(Way way) {
    for (String load : List.of("get", "put", "getAll", "unasked")) {
      AsyncCuckooCache<Object, Integer> cache = CuckooCache.builder().maximumSize(10).buildAsync();
      CompletableFuture<Integer> source = new CompletableFuture<>();
      CompletableFuture<?> answer = source;
      switch (load) {
        case "get" -> answer = cache.get(0, (key, executor) -> source);
        case "put" -> cache.put(0, source);
        default ->
            answer =
                cache.getAll(
                    Set.of(load.equals("getAll") ? 0 : 1),
                    (keys, executor) -> source.thenApply(value -> Map.of(0, value)));
      }
      way.remove(cache.synchronous(), 0);
      source.complete(STALE);

      assertFalse(!answer.isDone() || answer.isCompletedExceptionally(), load);
      assertNull(cache.getIfPresent(0), load);
      assertEquals(0, cache.synchronous().estimatedSize(), load);
    }
  }

  @ParameterizedTest
  @EnumSource
  void theRemovalWinsOverARefresh(Way way) {
    for (boolean isPresent : List.of(true, false)) {
      Queue<Runnable> tasks = new ArrayDeque<>();
      LoadingCuckooCache<Object, Integer> cache =
          CuckooCache.builder().executor(tasks::add).build(key -> STALE);
      if (isPresent) {
        cache.put(0, STALE);
      }
      CompletableFuture<Integer> reload = cache.refresh(0);
      way.remove(cache, 0);
      tasks.remove().run();

      assertEquals(STALE, reload.getNow(null));
      assertEquals(Map.of(), cache.asMap());
      assertEquals(0, cache.estimatedSize());
    }
  }

  @ParameterizedTest
  @EnumSource
  void anIteratorRemovesAKeyThatHasBegunToLoadSinceItWasReturned(Setup setup) {
    CuckooCache<Object, Integer> cache = setup.build(10, 100, () -> 0);
    Object key = setup.key(0);
    Map<Object, Integer> map = cache.asMap();
    for (Collection<?> view : List.of(map.keySet(), map.values(), map.entrySet())) {
      cache.put(key, STALE);
      Iterator<?> iterator = view.iterator();
      iterator.next();
      cache.invalidate(key);
      Gate gate = new Gate();
      Call<Integer> loading = gate.holding(() -> cache.get(key, gate.then(STALE)));
      iterator.remove();
      gate.open();

      assertEquals(STALE, loading.result());
      assertEquals(Map.of(), map);
    }
  }

  @Test
  void removingOtherKeysLeavesTheLoadAlone() {
    CuckooCache<Object, Integer> cache = CuckooCache.builder().build();
    Gate gate = new Gate();
    Call<Integer> loading = gate.holding(() -> cache.get(0, gate.then(10)));
    cache.invalidateAll(List.of(1));
    cache.asMap().keySet().removeIf(key -> !key.equals(0));
    cache.asMap().keySet().removeAll(Collections.nCopies(1000, 1));
    cache.asMap().keySet().retainAll(Set.of(0));
    gate.open();

    assertEquals(10, loading.result());
    assertEquals(Map.of(0, 10), cache.asMap());
  }
}
