package io.cuckoomap.jcache;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import javax.cache.Cache;
import javax.cache.event.EventType;
import org.junit.jupiter.api.Test;

class BoundTest extends Fixture {
  @Test
  void evictionsKeepTheBoundAndAreCountedAndHeardAsRemovals() throws Exception {
    List<String> events = new ArrayList<>();
    CuckooJCache<Integer, Integer> cache =
        create(this.<Integer, Integer>config().setMaximumSize(100).setStatisticsEnabled(true));
    for (int key = 0; key < 100; key++) {
      cache.put(key, key);
    }
    // It also hears of the entries that were there before it.
    cache.registerCacheEntryListener(Listener.notingIn(events));
    for (int key = 100; key < 500; key++) {
      cache.put(key, key);
    }

    assertEquals(100, cache.estimatedSize());
    assertEquals(400, statistics(cache).getCacheEvictions());
    assertEquals(0, statistics(cache).getCacheRemovals());
    assertEquals(800, events.size());
    for (int key = 0; key < 500; key++) {
      assertNotEquals(cache.containsKey(key), events.contains("REMOVED " + key + "=" + key));
    }
  }

  @Test
  void theWeigherSeesValuesAndNotTheirSerializedForm() {
    List<String> events = new ArrayList<>();
    Cache<Integer, List<String>> cache =
        create(
            this.<Integer, List<String>>config()
                .setMaximumWeight(4, () -> (key, value) -> value.size()));
    for (int key = 0; key < 10; key++) {
      cache.put(key, List.of("a", "b"));
    }
    assertEquals(2, cache.unwrap(CuckooJCache.class).estimatedSize());

    cache.registerCacheEntryListener(Listener.notingIn(events));
    cache.put(99, List.of("t", "o", "o", "b", "i", "g"));

    assertFalse(cache.containsKey(99));
    assertEquals(List.of("CREATED 99=[t, o, o, b, i, g]", "REMOVED 99=[t, o, o, b, i, g]"), events);
  }

  @Test
  void aListenersFailureOnAnEvictionDoesNotReachTheWriter() {
    List<Integer> evicted = new ArrayList<>();
    Cache<Integer, Integer> cache = create(this.<Integer, Integer>config().setMaximumSize(1));
    cache.registerCacheEntryListener(
        new Listener<Integer, Integer>(
                event -> {
                  if (event.getEventType() == EventType.REMOVED) {
                    evicted.add(event.getKey());
                    throw new ArithmeticException();
                  }
                })
            .configuration(true));

    cache.put(1, 1);
    cache.put(2, 2);

    assertEquals(1, evicted.size());
  }

  @Test
  void clearIsNotHeardThenOrLater() {
    List<String> events = new ArrayList<>();
    Cache<Integer, String> cache = create(this.<Integer, String>config().setMaximumSize(10));
    cache.registerCacheEntryListener(Listener.notingIn(events));

    cache.put(1, "a");
    cache.clear();
    cache.put(1, "b");

    assertEquals(List.of("CREATED 1=a", "CREATED 1=b"), events);
  }

  @Test
  void theConfigurationIsCopiedInAndOut() {
    CuckooConfiguration<Integer, Integer> config = this.<Integer, Integer>config();
    Cache<Integer, Integer> cache = create(config.setMaximumSize(5));
    config.setMaximumSize(6);

    @SuppressWarnings("unchecked")
    CuckooConfiguration<Integer, Integer> copy = cache.getConfiguration(CuckooConfiguration.class);

    assertEquals(OptionalLong.of(5), copy.getMaximumSize());
    assertTrue(copy.getMaximumWeight().isEmpty());
    assertNotEquals(config, copy);
    assertEquals(config, copy.setMaximumSize(6));
    assertThrows(IllegalArgumentException.class, () -> config.setMaximumSize(-1));
  }
}
