package io.cuckoomap.jcache;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.Serializable;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.net.URI;
import java.time.DayOfWeek;
import java.time.Year;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import javax.cache.Cache;
import javax.cache.CacheException;
import org.junit.jupiter.api.Test;

class StoreByValueTest extends Fixture {
  private record Point(int x, List<String> tags) implements Serializable {}

  @Test
  void allKindsOfSerializableObjectAreCopied() {
    Cache<Integer, Object> cache = create(config());
    Object[] kinds = {
      new Point(1, List.of("a")),
      new TreeMap<>(Map.of("k", new Point(2, new ArrayList<>()))),
      new int[][] {{1}, {2, 3}},
      EnumSet.of(DayOfWeek.MONDAY),
      Year.of(2000),
      List.of(Object.class, int.class, Runnable.class)
    };

    cache.put(1, kinds);

    assertNotSame(kinds, cache.get(1));
    assertTrue(Arrays.deepEquals(kinds, (Object[]) cache.get(1)));
  }

  @Test
  void aCopyHasTheClassesOfTheOriginalEvenIfTheManagerCannotLoadThem() {
    InvocationHandler handler = (InvocationHandler & Serializable) (proxy, method, args) -> "hi";
    ClassLoader stranger = new ClassLoader(getClass().getClassLoader()) {};
    Object proxy = Proxy.newProxyInstance(stranger, new Class<?>[] {Supplier.class}, handler);
    Cache<Integer, List<Object>> cache =
        provider
            .getCacheManager(URI.create("blind"), ClassLoader.getPlatformClassLoader())
            .createCache("c", config());

    cache.put(1, List.of(proxy, new Point(1, List.of())));

    assertSame(proxy.getClass(), cache.get(1).get(0).getClass());
    assertEquals("hi", ((Supplier<?>) cache.get(1).get(0)).get());
    assertEquals(new Point(1, List.of()), cache.get(1).get(1));
  }

  @Test
  void nothingThatTheCacheTakesOrHandsOutIsItsOwn() {
    CuckooConfiguration<List<Integer>, List<Integer>> config = config();
    config.setMaximumSize(100).setReadThrough(true);
    config.setCacheLoaderFactory(() -> new Loader<>(key -> key));
    Cache<List<Integer>, List<Integer>> cache = create(config);
    cache.registerCacheEntryListener(
        new Listener<List<Integer>, List<Integer>>(
                event -> {
                  event.getKey().clear();
                  event.getValue().clear();
                })
            .configuration(true));
    List<List<Integer>> given = new ArrayList<>();
    for (int i = 0; i < 5; i++) {
      given.add(new ArrayList<>(List.of(i)));
    }

    cache.put(given.get(0), given.get(0));
    cache.putIfAbsent(given.get(1), given.get(1));
    cache.putAll(Map.of(given.get(2), given.get(2)));
    cache.get(given.get(3)).clear();
    cache.invoke(given.get(4), (entry, arguments) -> entry.getValue()).clear();
    cache.remove(given.get(0), List.of());
    cache.replace(given.get(1), given.get(1));
    given.forEach(List::clear);
    cache.forEach(entry -> List.of(entry.getKey(), entry.getValue()).forEach(List::clear));

    for (int i = 0; i < 5; i++) {
      assertTrue(cache.containsKey(List.of(i)));
      assertEquals(Map.of(List.of(i), List.of(i)), cache.getAll(Set.of(List.of(i))));
    }
  }

  @Test
  void anObjectThatIsNotSerializableIsRefusedWithTheWayOut() {
    Cache<Object, Object> cache = create(config());

    String message =
        assertThrows(CacheException.class, () -> cache.put(1, List.of(new Object()))).getMessage();

    assertTrue(message.contains("java.lang.Object") && message.contains("storeByValue"), message);
  }

  @Test
  void aWriteOfTheWrongTypeIsRefusedByName() {
    manager.createCache("typed", this.<Long, Long>config().setTypes(long.class, Long.class));
    Cache<Object, Object> cache = manager.getCache("typed");
    cache.put(1L, 1L);

    assertEquals(
        "The value is a java.lang.String, but the cache is configured for java.lang.Long",
        assertThrows(ClassCastException.class, () -> cache.put(1L, "one")).getMessage());
    assertEquals(1L, cache.get(1L));
  }
}
