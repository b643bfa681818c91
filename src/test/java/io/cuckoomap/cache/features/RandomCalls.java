package io.cuckoomap.cache.features;

import io.cuckoomap.cache.AsyncLoadingCuckooCache;
import io.cuckoomap.cache.CuckooCache;
import io.cuckoomap.cache.Expiry;
import io.cuckoomap.cache.LoadingCuckooCache;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentMap;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** A program of random calls that writes down all that it sees. It runs on Caffeine too. */
final class RandomCalls {
  private static final int KEYS = 8;

  /** Time moves by minutes. Caffeine's deadlines are not exact, so none falls on a minute. */
  private static final Duration HALF_MINUTE = Duration.ofSeconds(30);

  private final Rig rig = new Rig();
  private final RemoteSource source = new RemoteSource();
  private final SplittableRandom random;
  private final AsyncLoadingCuckooCache<Integer, String> futures;
  private final LoadingCuckooCache<Integer, String> cache;

  private RandomCalls(int seed) {
    random = new SplittableRandom(seed);
    CuckooCache.Builder<Object, Object> builder =
        rig.builder(Runnable::run).refreshAfterWrite(HALF_MINUTE.plusMinutes(2));
    Duration lifetime = HALF_MINUTE.plusMinutes(8);
    BiFunction<Object, Object, Duration> byValue =
        (key, value) -> HALF_MINUTE.plusMinutes(Math.floorMod(value.hashCode(), 12));
    builder =
        switch (seed / 2 % 7) {
          case 0 -> builder.maximumSize(1000);
          case 1 -> builder.expireAfterWrite(lifetime);
          case 2 -> builder.expireAfterAccess(lifetime.minusMinutes(4));
          case 3 -> builder.expireAfterWrite(lifetime).expireAfterAccess(lifetime.minusMinutes(4));
          case 4 -> builder.expireAfter(Expiry.creating(byValue));
          case 5 -> builder.expireAfter(Expiry.writing(byValue));
          default -> builder.expireAfter(Expiry.accessing(byValue));
        };
    futures = seed % 2 == 0 ? null : builder.buildAsync(source);
    cache = futures == null ? builder.build(source) : futures.synchronous();
  }

  /** Returns a line for each call. Fourteen seeds in a row cover every configuration. */
  static List<String> run(int seed) {
    RandomCalls calls = new RandomCalls(seed);
    return IntStream.range(0, 2000).mapToObj(calls::step).toList();
  }

  private String step(int step) {
    int key = random.nextInt(KEYS);
    String seen = call(key, "v" + step);
    Map<Integer, String> contents = new TreeMap<>();
    IntStream.range(0, KEYS).forEach(k -> contents.put(k, cache.policy().getIfPresentQuietly(k)));
    return "key %d: %s; %s; %d open".formatted(key, seen, contents, source.open.size());
  }

  private String call(int key, String value) {
    ConcurrentMap<Integer, String> map = cache.asMap();
    String old = cache.policy().getIfPresentQuietly(key);
    // Differences has the calls that meet a pending load.
    boolean loading =
        futures != null && old == null && source.open.stream().anyMatch(open -> open.key() == key);
    return switch (loading ? random.nextInt(12) : random.nextInt(24)) {
      case 0, 1, 2 -> passAMinute();
      case 3, 4, 5, 6 -> endARequest(value);
      case 7, 8, 9 -> "getIfPresent " + cache.getIfPresent(key);
      case 10 -> "containsKey " + map.containsKey(key);
      case 11 -> cleanUp();
      case 12, 13, 14 -> "get " + (futures == null ? cache.get(key) : futures.get(key).getNow("-"));
      case 15 -> "put " + map.put(key, value);
      case 16 -> "remove " + map.remove(key);
      case 17 -> "putIfAbsent " + map.putIfAbsent(key, value);
      case 18 -> "replace " + map.replace(key, value);
      case 19 -> "merge " + map.merge(key, value, (before, after) -> after);
      case 20 -> "computeIfPresent " + map.computeIfPresent(key, (k, before) -> null);
      case 21 -> "computeIfAbsent " + map.computeIfAbsent(key, k -> value);
      case 22 -> "getAllPresent " + cache.getAllPresent(List.of(key, 0));
      default -> "refresh " + cache.refresh(key).isDone();
    };
  }

  private String passAMinute() {
    rig.advanceMinutes(1);
    return "a minute";
  }

  private String endARequest(String value) {
    if (source.open.isEmpty()) {
      return "nothing to end";
    }
    RemoteSource.Request request = source.takeAny(random);
    request.end(value, random);
    return "end for " + request.key() + "=" + request.oldValue();
  }

  private String cleanUp() {
    cache.cleanUp();
    return "heard " + rig.heard().stream().sorted().toList();
  }
}
