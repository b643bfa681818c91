package io.cuckoomap.jcache;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import javax.cache.Cache;
import javax.cache.event.CacheEntryEvent;
import javax.cache.event.CacheEntryListenerException;
import javax.cache.event.EventType;
import javax.cache.expiry.CreatedExpiryPolicy;
import javax.cache.expiry.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ListenerOrderTest extends Fixture {
  /** Keeps a copy of the cache from its events, and notes each that does not follow on the last. */
  private static final class Mirror {
    final Map<Integer, Integer> entries = new ConcurrentHashMap<>();
    final Queue<String> faults = new ConcurrentLinkedQueue<>();
    final Set<EventType> types = ConcurrentHashMap.newKeySet();

    void apply(CacheEntryEvent<? extends Integer, ? extends Integer> event) {
      EventType type = event.getEventType();
      Integer old =
          type == EventType.CREATED || type == EventType.UPDATED
              ? entries.put(event.getKey(), event.getValue())
              : entries.remove(event.getKey());
      types.add(type);
      if (!Objects.equals(old, event.getOldValue())) {
        faults.add(event + " replaced " + event.getOldValue() + ", but came after " + old);
      }
    }
  }

  @ParameterizedTest(name = "synchronous {0}, bounded {1}, expiring {2}")
  @CsvSource({
    "true, false, false",
    "false, false, false",
    "true, true, false",
    "true, false, true",
    "true, true, true",
    "false, true, true"
  })
  void eventsOfAKeyFormAnUnbrokenChain(boolean synchronous, boolean bounded, boolean expiring)
      throws Exception {
    AtomicInteger next = new AtomicInteger();
    Mirror mirror = new Mirror();
    ExecutorService executor = Executors.newFixedThreadPool(3);
    CuckooConfiguration<Integer, Integer> config = config();
    config.setExecutorFactory(() -> executor);
    config.setMaximumSize(bounded ? 3 : Long.MAX_VALUE);
    config.setExpiryPolicyFactory(
        expiring ? CreatedExpiryPolicy.factoryOf(new Duration(SECONDS, 3)) : null);
    config.setReadThrough(true);
    config.setCacheLoaderFactory(() -> new Loader<>(key -> next.incrementAndGet()));
    config.addCacheEntryListenerConfiguration(
        new Listener<Integer, Integer>(mirror::apply).configuration(synchronous));
    CuckooJCache<Integer, Integer> cache = create(config);

    race(
        4,
        thread -> {
          Random random = new Random(thread);
          for (int i = 0; i < 4000; i++) {
            int key = random.nextInt(6);
            switch (random.nextInt(9)) {
              case 0 -> cache.put(key, next.incrementAndGet());
              case 1 -> cache.remove(key);
              case 2 -> cache.putIfAbsent(key, next.incrementAndGet());
              case 3 -> cache.replace(key, next.incrementAndGet());
              case 4 -> cache.get(key);
              case 5 -> cache.getAll(Set.of(key, key + 1));
              case 6 -> cache.putAll(Map.of(key, next.incrementAndGet(), key + 1, 0));
              case 7 -> cache.invoke(key, (entry, arguments) -> entry.getValue());
              default -> advanceSeconds(1);
            }
          }
        });
    cache.cleanUp();
    executor.shutdown();
    until(executor::isTerminated);

    Map<Integer, Integer> actual = new HashMap<>();
    cache.forEach(entry -> actual.put(entry.getKey(), entry.getValue()));
    until(() -> !mirror.faults.isEmpty() || actual.equals(mirror.entries));
    assertEquals(List.of(), mirror.faults.stream().limit(5).toList());
    assertEquals(expiring ? 4 : 3, mirror.types.size());
  }

  @Test
  void aWriteWaitsForTheEarlierEventOfItsKeyAndOfNoOther() throws Exception {
    CountDownLatch release = new CountDownLatch(1);
    CountDownLatch entered = new CountDownLatch(1);
    List<String> events = new CopyOnWriteArrayList<>();
    Cache<Integer, String> cache = create(config());
    cache.registerCacheEntryListener(
        new Listener<Integer, String>(
                event -> {
                  if (event.getValue().equals("slow")) {
                    entered.countDown();
                    await(release);
                  }
                  events.add(event.toString());
                })
            .configuration(true));

    Call<String> first = start(() -> cache.getAndPut(1, "slow"));
    await(entered);
    Call<String> second = start(() -> cache.getAndPut(1, "next")).stalled();
    cache.put(2, "other");
    assertFalse(second.future().isDone());
    release.countDown();

    first.result();
    assertEquals("slow", second.result());
    assertEquals(List.of("CREATED 2=other", "CREATED 1=slow", "UPDATED 1=next"), events);
  }

  @Test
  void aListenerSeesTheChangeAndMayWriteItsOwnKey() {
    List<String> events = new ArrayList<>();
    Cache<Integer, String> cache = create(config());
    cache.registerCacheEntryListener(
        new Listener<Integer, String>(
                event -> {
                  if (event.getEventType() == EventType.CREATED) {
                    cache.put(1, cache.get(1) + "!");
                  }
                })
            .configuration(true));
    cache.registerCacheEntryListener(Listener.notingIn(events));

    cache.put(1, "a");

    assertEquals(List.of("CREATED 1=a", "UPDATED 1=a!"), events);
  }

  @Test
  void listenersThatWriteEachOthersKeysDoNotDeadlock() throws Exception {
    CountDownLatch bothInside = new CountDownLatch(2);
    List<String> events = new CopyOnWriteArrayList<>();
    List<Cache<Integer, String>> caches = List.of(create(config()), create(config()));
    for (int i = 0; i < 2; i++) {
      Cache<Integer, String> other = caches.get(1 - i);
      Listener<Integer, String> listener =
          new Listener<>(
              event -> {
                if (event.getEventType() == EventType.CREATED) {
                  bothInside.countDown();
                  await(bothInside);
                  other.put(1, "second");
                }
                events.add(event.getValue());
              });
      caches.get(i).registerCacheEntryListener(listener.configuration(true));
    }

    race(2, thread -> caches.get(thread).put(1, "first"));

    assertEquals(List.of("first", "first", "second", "second"), events.stream().sorted().toList());
  }

  @Test
  void aProcessorAndAListenerOfDifferentCachesDoNotDeadlock() throws Exception {
    CountDownLatch bothInside = new CountDownLatch(2);
    List<String> events = new CopyOnWriteArrayList<>();
    Cache<Integer, String> processed = create(config());
    Cache<Integer, String> heard = create(config());
    heard.registerCacheEntryListener(
        new Listener<Integer, String>(
                event -> {
                  bothInside.countDown();
                  await(bothInside);
                  processed.put(1, event.getValue());
                  events.add(event.toString());
                })
            .configuration(true));

    Call<String> put = start(() -> heard.getAndPut(1, "first"));
    Call<String> invoke =
        start(
            () ->
                processed.invoke(
                    1,
                    (entry, arguments) -> {
                      bothInside.countDown();
                      await(bothInside);
                      return heard.getAndPut(1, "second");
                    }));

    put.result();
    assertEquals("first", invoke.result());
    assertEquals(List.of("CREATED 1=first", "UPDATED 1=second"), events);
  }

  @Test
  void aFailingListenerStopsNeitherTheWritesNorOtherListeners() {
    List<String> events = new ArrayList<>();
    Cache<Integer, String> cache = create(config());
    cache.registerCacheEntryListener(
        new Listener<Integer, String>(
                event -> {
                  throw new ArithmeticException();
                })
            .configuration(true));
    cache.registerCacheEntryListener(Listener.notingIn(events));

    Exception thrown =
        assertThrows(CacheEntryListenerException.class, () -> cache.putAll(Map.of(1, "a", 2, "b")));

    assertInstanceOf(ArithmeticException.class, thrown.getCause());
    assertEquals(Map.of(1, "a", 2, "b"), cache.getAll(Set.of(1, 2)));
    assertEquals(Set.of("CREATED 1=a", "CREATED 2=b"), Set.copyOf(events));
  }

  @Test
  void anAsynchronousListenerRunsOnTheExecutorUntilTheCacheIsClosed() {
    Queue<Runnable> tasks = new ArrayDeque<>();
    List<String> events = new ArrayList<>();
    Cache<Integer, String> cache =
        create(this.<Integer, String>config().setExecutorFactory(() -> tasks::add));
    cache.registerCacheEntryListener(
        new Listener<Integer, String>(event -> events.add(event.toString())).configuration(false));

    cache.put(1, "a");
    cache.remove(1);
    assertTrue(events.isEmpty());
    tasks.remove().run();
    cache.put(2, "b");
    cache.close();
    tasks.remove().run();

    assertEquals(List.of("CREATED 1=a", "REMOVED 1=a"), events);
  }

  @Test
  void anExecutorThatRejectsLosesNoEvent() {
    List<String> events = new ArrayList<>();
    CuckooConfiguration<Integer, String> config = config();
    config.setExecutorFactory(
        () ->
            task -> {
              throw new RejectedExecutionException();
            });
    Cache<Integer, String> cache = create(config);
    cache.registerCacheEntryListener(
        new Listener<Integer, String>(event -> events.add(event.toString())).configuration(false));

    cache.put(1, "a");
    cache.put(1, "b");

    assertEquals(List.of("CREATED 1=a", "UPDATED 1=b"), events);
  }
}
