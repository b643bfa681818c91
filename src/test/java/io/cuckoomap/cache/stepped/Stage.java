package io.cuckoomap.cache.stepped;

import static java.time.Duration.ofNanos;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.cache.AsyncCuckooCache;
import io.cuckoomap.cache.CuckooCache;
import io.cuckoomap.cache.Expiry;
import io.cuckoomap.cache.LoadingCuckooCache;
import io.cuckoomap.cache.RemovalCause;
import io.cuckoomap.cache.internal.engine.Engine;
import io.cuckoomap.cache.internal.entry.Kinds;
import io.cuckoomap.cache.internal.table.CacheStore;
import io.cuckoomap.internal.store.Cursor;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;

/**
 * A cache with its clock, source, executor and listener, and what must hold of any cache at rest.
 * One thread runs at a time, so plain collections do.
 *
 * <p>No two values are equal. Scripts give those below 10 and the multiples of 10, and loads yield
 * 11, 12 and so on. With a weigher, a value weighs its tens.
 */
final class Stage {
  private static final int LIFETIME = 10;
  private static final int FIRST_FILLER = 1000;

  /** The same objects in every run, because the policy uses their identity hash codes. */
  private static final List<Colliding> COLLIDING =
      "abcd".chars().mapToObj(name -> new Colliding((char) name)).toList();

  /** What loaders and functions throw. */
  static final class Failure extends RuntimeException {
    private static final long serialVersionUID = 1;

    Failure() {
      super(null, null, false, false);
    }
  }

  private record Colliding(char name) {
    @Override
    public boolean equals(Object other) {
      return other instanceof Colliding key && key.name == name;
    }

    @Override
    public int hashCode() {
      return 0;
    }

    @Override
    public String toString() {
      return String.valueOf(name);
    }
  }

  /** Gives a value as many nanoseconds as it says, until it is read. It then has 2 at most. */
  private static final class Shortening implements Expiry<Object, Integer> {
    @Override
    public long expireAfterCreate(Object key, Integer value, long now) {
      return value;
    }

    @Override
    public long expireAfterUpdate(Object key, Integer value, long now, long left) {
      return value;
    }

    @Override
    public long expireAfterRead(Object key, Integer value, long now, long left) {
      return Math.min(2, left);
    }
  }

  final CuckooCache<Object, Integer> cache;
  final AsyncCuckooCache<Object, Integer> async;

  /** What the loads through futures wait for. */
  final CompletableFuture<Boolean> reply = new CompletableFuture<>();

  /** Volatile, so that threads can be switched at each reading. */
  volatile long now;

  private final Queue<Runnable> tasks = new ArrayDeque<>();
  private final Set<Integer> given = new HashSet<>();
  private final List<Integer> heard = new ArrayList<>();

  /** For each loaded value, the number of changes of the source that it knows of. */
  private final Map<Integer, Integer> loaded = new HashMap<>();

  private final Set<String> flags = new HashSet<>();
  private int changes;
  private int nextFiller = FIRST_FILLER;

  Stage(String settings) {
    CuckooCache.Builder<Object, Integer> builder =
        CuckooCache.builder()
            .ticker(() -> now)
            .removalListener((Object key, Integer value, RemovalCause cause) -> heard.add(value));
    for (String setting : settings.split(" ", -1)) {
      String[] words = setting.split("=", -1);
      flags.add(words[0]);
      switch (words[0]) {
        case "size" -> builder.maximumSize(Long.parseLong(words[1]));
        case "weight" ->
            builder.maximumWeight(Long.parseLong(words[1])).weigher((k, v) -> weigh(v));
        case "write" -> builder.expireAfterWrite(ofNanos(LIFETIME));
        case "access" -> builder.expireAfterAccess(ofNanos(LIFETIME));
        case "variable" -> builder.expireAfter(new Shortening());
        case "refresh" -> builder.refreshAfterWrite(ofNanos(LIFETIME / 2)).executor(tasks::add);
        case "plain", "async", "colliding" -> {}
        default -> throw new IllegalArgumentException("Unknown setting: " + setting);
      }
    }
    if (flags.contains("async")) {
      async = flags.contains("refresh") ? builder.buildAsync(this::load) : builder.buildAsync();
      cache = async.synchronous();
    } else {
      async = null;
      cache = flags.contains("refresh") ? builder.build(this::load) : builder.build();
    }
  }

  LoadingCuckooCache<Object, Integer> loading() {
    return (LoadingCuckooCache<Object, Integer>) cache;
  }

  Object key(int name) {
    return flags.contains("colliding") && name >= 'a'
        ? COLLIDING.get(name - 'a')
        : String.valueOf((char) name);
  }

  List<Object> keys(String names) {
    return names.chars().mapToObj(this::key).toList();
  }

  /** Notes a value that is sure to be stored. */
  Integer given(int value) {
    given.add(value);
    return value;
  }

  Integer load(Object unusedKey) {
    int value = 11 + loaded.size();
    loaded.put(value, changes);
    return value;
  }

  Map<Object, Integer> loadAll(String names) {
    Map<Object, Integer> values = new LinkedHashMap<>();
    keys(names).forEach(key -> values.put(key, load(key)));
    return values;
  }

  CompletableFuture<Integer> loadLater(Object key) {
    Integer value = load(key);
    return reply.thenApply(unused -> value);
  }

  CompletableFuture<Map<Object, Integer>> loadAllLater(String names) {
    Map<Object, Integer> values = loadAll(names);
    return reply.thenApply(unused -> values);
  }

  void changeSource(Runnable invalidation) {
    changes++;
    invalidation.run();
  }

  /** Adds keys, which outcomes leave out, until the table has grown. */
  void grow() {
    for (int slots = store().slots(); store().slots() == slots; nextFiller++) {
      cache.put(nextFiller, given(nextFiller));
    }
  }

  void runTasks() {
    while (!tasks.isEmpty()) {
      tasks.remove().run();
    }
  }

  void finishLoads() {
    reply.complete(true);
    runTasks();
  }

  String entries() {
    Map<String, Integer> named = new TreeMap<>();
    cache.asMap().forEach((key, value) -> named.put(key.toString(), value));
    named.values().removeIf(value -> value >= FIRST_FILLER);
    return named.toString();
  }

  /** Checks the accounts now and as the entries expire, and then that each value was reported. */
  void checkAtRest() {
    cache
        .policy()
        .eviction()
        .ifPresent(bound -> assertTrue(weight() <= bound.getMaximum(), "The bound is exceeded"));
    for (Integer value : cache.asMap().values()) {
      assertEquals(changes, loaded.getOrDefault(value, changes), "A stale value is stored");
    }
    checkAccounts();
    if (flags.contains("write") || flags.contains("access") || flags.contains("variable")) {
      long end = now;
      for (int later : new int[] {2, 2 + LIFETIME, 2 * FIRST_FILLER}) {
        now = end + later;
        checkAccounts();
      }
    }
    cache.asMap().values().forEach(heard::add);
    runTasks();
    assertEquals(Set.copyOf(heard).size(), heard.size(), "A value has left twice, or not quite");
    assertTrue(heard.containsAll(given), "A value has left unreported");
  }

  private void checkAccounts() {
    cache.cleanUp();
    int count = 0;
    for (Object key : cache.asMap().keySet()) {
      assertTrue(cache.asMap().containsKey(key));
      count++;
    }
    assertEquals(count, cache.estimatedSize(), "The size differs from the live entries");
    for (Cursor<Object, Object> all = store().cursor(); all.advance(); ) {
      assertSame(Kinds.held(all.value()), all.value(), "A load is left in the table");
    }
    if (flags.contains("weight")) {
      long accounted = cache.policy().eviction().orElseThrow().weightedSize().orElseThrow();
      assertEquals(weight(), accounted, "The weight differs from that of the entries");
    }
  }

  private long weight() {
    return cache.asMap().values().stream().mapToLong(this::weigh).sum();
  }

  private int weigh(int value) {
    return !flags.contains("weight") ? 1 : value >= FIRST_FILLER ? 0 : value / 10;
  }

  private CacheStore<Object> store() {
    return Engine.behind(cache.asMap()).entries.store;
  }
}
