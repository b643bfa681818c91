package io.cuckoomap.cache.features;

import static io.cuckoomap.cache.features.Rig.PATIENCE_SECONDS;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Maps;
import io.cuckoomap.cache.AsyncLoadingCuckooCache;
import io.cuckoomap.cache.CuckooCache;
import io.cuckoomap.cache.Expiry;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Random calls of a cache of futures with refresh, expiry and weights, beside a plain model. */
@Timeout(value = PATIENCE_SECONDS, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RefreshModelTest {
  private static final int REFRESH_MINUTES = 3;
  private static final int LIFETIME_MINUTES = 10;
  private static final int KEYS = 12;

  /** A key's state: a load without a value, a value, or a value with its reload. */
  private static final class State {
    String value;
    int writtenAt;
    RemoteSource.Request request;
  }

  @RegisterExtension final Log log = new Log();
  private final Rig rig = new Rig();
  private final RemoteSource source = new RemoteSource();
  private final Map<Integer, State> model = new HashMap<>();

  /** The values that the cache was given and that the listener has not yet heard. */
  private final Set<String> unheard = new HashSet<>();

  private final Set<String> paths = new TreeSet<>();
  private AsyncLoadingCuckooCache<Integer, String> cache;
  private SplittableRandom random;
  private int minute;
  private int step;

  @ParameterizedTest
  @CsvSource({"1, false", "2, false", "3, true", "4, true"})
  void theCacheFollowsTheModel(long seed, boolean variable) {
    random = new SplittableRandom(seed);
    Duration lifetime = Duration.ofMinutes(LIFETIME_MINUTES);
    CuckooCache.Builder<Object, Object> builder =
        variable
            ? rig.builder().expireAfter(Expiry.writing((key, value) -> lifetime))
            : rig.builder().expireAfterWrite(lifetime);
    cache =
        builder
            .refreshAfterWrite(REFRESH_MINUTES, MINUTES)
            .maximumWeight(1000)
            .weigher((Integer key, String value) -> value.length())
            .buildAsync(source);
    for (step = 0; step < 10_000; step++) {
      int key = random.nextInt(KEYS);
      switch (random.nextInt(20)) {
        case 0 -> put(key);
        case 1 -> invalidate(key);
        case 2 -> refresh(key);
        case 3, 4 -> passAMinute();
        case 5, 6, 7 -> endARequest();
        case 8 -> audit();
        default -> read(key, random.nextBoolean());
      }
      Map<Integer, String> values = new HashMap<>(Maps.transformValues(model, s -> s.value));
      values.values().removeIf(Objects::isNull);
      assertEquals(values, Map.copyOf(cache.synchronous().asMap()), "At step " + step);
    }
    assertEquals(
        "[expired in a reload, failed, joined, loaded, lost, null, rejected, reloaded]",
        paths.toString());
  }

  private void read(int key, boolean load) {
    State state = model.get(key);
    int open = source.open.size();
    boolean due =
        state != null && state.request == null && minute - state.writtenAt > REFRESH_MINUTES;
    boolean rejected = due && random.nextInt(4) == 0;
    rig.rejecting = rejected;
    CompletableFuture<String> future = load ? cache.get(key) : cache.getIfPresent(key);
    rig.rejecting = false;
    if (state == null && !load) {
      assertNull(future);
    } else {
      state = model.computeIfAbsent(key, absent -> new State());
      assertEquals(state.value, future.getNow(null));
      if (rejected) {
        paths.add("rejected");
      } else if (state.request == null && (due || state.value == null)) {
        expectRequest(key, state, open++);
      } else if (state.value == null) {
        paths.add("joined");
      }
    }
    rig.runTasks();
    assertEquals(open, source.open.size(), "Requests at step " + step);
  }

  private void refresh(int key) {
    int open = source.open.size();
    assertFalse(cache.synchronous().refresh(key).isDone());
    State state = model.computeIfAbsent(key, absent -> new State());
    if (state.request == null) {
      expectRequest(key, state, open++);
    }
    rig.runTasks();
    assertEquals(open, source.open.size(), "Requests at step " + step);
  }

  private void expectRequest(int key, State state, int index) {
    rig.runTasks();
    assertEquals(index + 1, source.open.size(), "Requests at step " + step);
    state.request = source.open.get(index);
    assertEquals(key, state.request.key());
    assertEquals(state.value, state.request.oldValue());
  }

  private void put(int key) {
    String value = "put" + step;
    if (random.nextBoolean()) {
      cache.put(key, completedFuture(value));
    } else {
      cache.synchronous().put(key, value);
    }
    unheard.add(value);
    store(key, value);
  }

  private void store(int key, String value) {
    State state = new State();
    state.value = value;
    state.writtenAt = minute;
    model.put(key, state);
  }

  private void invalidate(int key) {
    if (random.nextInt(20) == 0) {
      cache.synchronous().invalidateAll();
      model.clear();
    } else {
      cache.synchronous().invalidate(key);
      model.remove(key);
    }
  }

  private void passAMinute() {
    rig.advanceMinutes(1);
    minute++;
    for (int key = 0; key < KEYS; key++) {
      State state = model.get(key);
      if (state != null && state.value != null && minute - state.writtenAt >= LIFETIME_MINUTES) {
        model.remove(key);
        if (state.request != null) {
          paths.add("expired in a reload");
        }
      }
    }
  }

  private void endARequest() {
    if (source.open.isEmpty()) {
      return;
    }
    RemoteSource.Request request = source.takeAny(random);
    request.end("answer" + step, random);
    boolean failed = request.future().isCompletedExceptionally();
    String value = failed ? null : request.future().join();
    if (value != null) {
      unheard.add(value);
    }
    State state = model.get(request.key());
    if (state == null || !request.equals(state.request)) {
      paths.add("lost");
    } else if (value != null) {
      paths.add(state.value == null ? "loaded" : "reloaded");
      store(request.key(), value);
    } else if (failed && state.value != null) {
      paths.add("failed");
      state.request = null;
    } else {
      paths.add("null");
      model.remove(request.key());
    }
  }

  /** Each value is either cached and weighed, or was heard once. */
  private void audit() {
    cache.synchronous().cleanUp();
    for (String removal : rig.heard()) {
      assertTrue(unheard.remove(removal.split("[= ]", -1)[1]), "Heard again: " + removal);
    }
    assertEquals(unheard, Set.copyOf(cache.synchronous().asMap().values()), "At step " + step);
    assertEquals(
        OptionalLong.of(unheard.stream().mapToInt(String::length).sum()),
        cache.synchronous().policy().eviction().orElseThrow().weightedSize());
  }
}
