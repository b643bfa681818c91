package io.cuckoomap.cache;

import static io.cuckoomap.cache.Setup.SCALE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A cache hashes a key when it is passed in, and compares it only with keys of its hash code. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class CacheKeysTest {
  private static final int ROOM = 1000 * SCALE;

  private long now;
  private int hashes;
  private int strayComparisons;

  /** Counts, since the cache might swallow what a key throws. */
  private final class Key {
    final int id;
    final int code;

    Key(Setup setup, int id) {
      this.id = id;
      this.code = setup.key(id).hashCode();
    }

    @Override
    public synchronized int hashCode() {
      hashes++;
      return code;
    }

    @Override
    public synchronized boolean equals(Object other) {
      strayComparisons += other instanceof Key key && key.code == code ? 0 : 1;
      return other instanceof Key key && key.id == id;
    }
  }

  /** Meanwhile the table grows, and entries are evicted and expire. */
  @ParameterizedTest
  @EnumSource
  void anOperationHashesItsKeyOnce(Setup setup) {
    CuckooCache<Object, Integer> cache =
        setup.build(CuckooCache.builder().ticker(() -> now).recordStats(), ROOM, 4L * ROOM);
    ConcurrentMap<Object, Integer> map = cache.asMap();
    List<Function<Key, Object>> operations =
        List.of(
            returningNull(key -> cache.put(key, 1)),
            cache::getIfPresent,
            key -> cache.get(key, same -> 1),
            key -> cache.get(key, same -> null),
            returningNull(cache::invalidate),
            map::containsKey,
            key -> map.putIfAbsent(key, 1),
            key -> map.replace(key, 2),
            key -> map.replace(key, 1, 2),
            key -> map.remove(key, 2),
            key -> map.computeIfAbsent(key, same -> 1),
            key -> map.computeIfPresent(key, (same, old) -> 1),
            key -> map.compute(key, (same, old) -> 1),
            key -> map.merge(key, 1, Integer::sum),
            key -> map.getOrDefault(key, 1),
            key -> map.keySet().remove(key),
            key -> map.entrySet().contains(Map.entry(key, 1)),
            returningNull(key -> cache.invalidateAll(List.of(key))));
    for (int id = 0; id < 8 * ROOM; id++) {
      now += id == 6 * ROOM ? 4 * ROOM : 1;
      // Every pair of operations meets on some key.
      for (int which : new int[] {id, id / operations.size()}) {
        hashes = 0;
        Object unused = operations.get(which % operations.size()).apply(new Key(setup, id));
        assertEquals(1, hashes, "operation " + which % operations.size());
      }
    }
    assertTrue(cache.stats().evictionCount() > ROOM);
    assertEquals(0, strayComparisons);
  }

  @ParameterizedTest
  @EnumSource
  void noWalkHashesAStoredKey(Setup setup) {
    CuckooCache<Object, Integer> cache = setup.build(ROOM, 100, () -> now);
    Map<Object, Integer> map = cache.asMap();
    List<Runnable> walks =
        List.of(
            () -> map.replaceAll((key, value) -> value + 1),
            () -> map.entrySet().forEach(entry -> entry.setValue(0)),
            () -> map.keySet().removeIf(key -> true),
            () -> map.values().removeIf(value -> true),
            () -> map.entrySet().removeIf(entry -> true),
            () -> map.values().remove(7),
            () -> map.values().retainAll(List.of(7)),
            () -> removeEach(map.keySet().iterator()),
            () -> removeEach(map.values().iterator()),
            () -> removeEach(map.entrySet().iterator()),
            () -> assertTrue(map.containsValue(7)),
            () -> assertEquals(ROOM / 4, map.keySet().toArray().length),
            () -> {
              now += 100;
              assertEquals(0, map.values().stream().count());
              cache.cleanUp();
            },
            cache::invalidateAll,
            () -> cache.policy().eviction().orElseThrow().setMaximum(1));
    for (int i = 0; i < walks.size(); i++) {
      fill(cache, setup, 0, ROOM / 4);
      hashes = 0;
      walks.get(i).run();
      assertEquals(0, hashes, "walk " + i);
    }
    assertEquals(0, strayComparisons);
  }

  @Test
  void aLoadOrReloadEndsWithoutHashingItsKeyAgain() {
    Queue<Runnable> tasks = new ArrayDeque<>();
    AsyncLoadingCuckooCache<Object, Integer> cache =
        CuckooCache.builder()
            .ticker(() -> now)
            .maximumSize(100)
            .refreshAfterWrite(Duration.ofNanos(10))
            .executor(tasks::add)
            .buildAsync(key -> ((Key) key).id % 5 == 0 ? null : (int) now);
    List<Consumer<Key>> operations =
        List.of(
            key -> assertNotNull(cache.get(key)),
            key -> assertNotNull(cache.get(key)),
            key -> assertNotNull(cache.synchronous().refresh(key)),
            key -> cache.put(key, CompletableFuture.supplyAsync(() -> 1, tasks::add)));
    for (int id = 0; id < 500; id++) {
      for (Consumer<Key> operation : operations) {
        now += 11;
        hashes = 0;
        operation.accept(new Key(Setup.COLLIDING, id));
        tasks.remove().run();
        assertEquals(1, hashes);
      }
    }
    assertEquals(0, strayComparisons);
  }

  /** The maps and sets that a bulk load is given and returns hash their own keys, but no others. */
  @ParameterizedTest
  @EnumSource(names = {"PLAIN", "ASYNC"})
  void aBulkLoadHashesNoKeyOfAnEarlierCall(Setup setup) {
    CuckooCache<Object, Integer> cache = setup.build(100, 100, () -> now);
    List<Integer> counts = new ArrayList<>();
    for (int id = 0; id < 1000; id++) {
      Key key = new Key(setup, id);
      hashes = 0;
      cache.getAll(List.of(key), keys -> Map.of(key, 1));
      counts.add(hashes);
    }
    assertEquals(1, counts.stream().distinct().count());
  }

  @ParameterizedTest
  @EnumSource(names = {"PLAIN", "WEIGHTED", "VARIABLE", "LOADING", "ASYNC"})
  void aStoredKeysMonitorHoldsUpNoOtherKey(Setup setup) {
    CuckooCache<Object, Integer> cache = setup.build(ROOM, 100, () -> now);
    Key locked = new Key(setup, -1);
    cache.put(locked, 0);
    Runnable growEvictAndExpire =
        () -> {
          fill(cache, setup, 0, 5 * ROOM);
          now += 100;
          cache.cleanUp();
        };
    synchronized (locked) {
      Fixtures.start(Executors.callable(growEvictAndExpire)).result();
    }
    assertEquals(0, cache.estimatedSize());
  }

  private static Function<Key, Object> returningNull(Consumer<Key> operation) {
    return key -> {
      operation.accept(key);
      return null;
    };
  }

  private void fill(CuckooCache<Object, Integer> cache, Setup setup, int from, int to) {
    for (int id = from; id < to; id++) {
      cache.put(new Key(setup, id), id);
    }
  }

  private static void removeEach(Iterator<?> iterator) {
    while (iterator.hasNext()) {
      iterator.next();
      iterator.remove();
    }
  }
}
