package io.cuckoomap.cache;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.Thorough;
import io.cuckoomap.cache.Fixtures.Colliding;
import io.cuckoomap.cache.internal.write.Log;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * A write may run out of stack at any of its calls, and the cache is whole afterwards. A thread
 * descends until its stack overflows, and on its way back tries the write on a new cache at each
 * depth, until there is room for it.
 */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@Thorough
class CacheOverflowTest {
  private static final Logger LOG = Logger.getLogger("io.cuckoomap");
  private static final int ROOM = 12;
  private static final int LIFE = 100;

  /** The caches of one descent. */
  private static final int BATCH = 48;

  enum Write {
    INSERT,
    GROW,
    REPLACE,
    INVALIDATE,
    LOAD,
    LOAD_NOTHING,
    LOAD_EXPIRED,
    LOAD_ALL,
    COMPUTE_ABSENT,
    COMPUTE_PRESENT,
    REMOVE_IF,
    INVALIDATE_ALL,
    CLEAN_UP,
    SWEEPING_HIT,
    SET_MAXIMUM,
    REFRESH,
    REFRESHING_HIT,
    GET_FUTURE,
    GET_ALL_FUTURE,
    PUT_FUTURE
  }

  @BeforeAll
  static void silenceFailedLoads() {
    LOG.setLevel(Level.OFF);
    // Initializes the classes that logging needs, while there is stack for that.
    Log.warn("", new IllegalStateException());
  }

  @AfterAll
  static void restoreLog() {
    LOG.setLevel(null);
  }

  @ParameterizedTest
  @EnumSource
  void theCacheIsWholeAfterAnOverflowAtAnyDepth(Write write) throws Exception {
    for (boolean collides : List.of(false, true)) {
      // A class whose initialization overflows is lost for good, in any library.
      Subject warmUp = new Subject(write, collides);
      warmUp.run();
      warmUp.assertWhole();

      int overflows = 0;
      boolean hadRoom = false;
      for (int skipped = 0; !hadRoom; skipped += BATCH) {
        Subject[] subjects =
            Stream.generate(() -> new Subject(write, collides))
                .limit(BATCH)
                .toArray(Subject[]::new);
        Descent descent = new Descent(subjects, skipped);
        descent.runOnSmallStack();
        Stream.of(subjects).forEach(Subject::assertWhole);
        overflows += descent.overflows;
        hadRoom = descent.successesInARow >= BATCH / 4;
      }
      assertTrue(overflows > 0);
    }
  }

  private static final class Descent {
    private final Subject[] subjects;
    private int next;
    int overflows;
    int successesInARow;

    Descent(Subject[] subjects, int skippedDepths) {
      this.subjects = subjects;
      next = -skippedDepths;
    }

    void runOnSmallStack() throws Exception {
      FutureTask<Void> task = new FutureTask<>(this::descend, null);
      Thread thread = new Thread(null, task, "small stack", 256 * 1024);
      thread.setDaemon(true);
      thread.start();
      task.get();
    }

    @SuppressWarnings("InfiniteRecursion") // The overflow is what ends it.
    private void descend() {
      try {
        descend();
      } catch (StackOverflowError bottom) {
        // From here on, each frame that returns leaves a little more room.
      }
      int index = next++;
      if (index >= 0 && index < subjects.length) {
        try {
          subjects[index].run();
          successesInARow++;
        } catch (StackOverflowError | InternalError e) {
          // The JVM wraps an overflow in the second if it was linking a lambda.
          overflows++;
          successesInARow = 0;
        }
      }
    }
  }

  /** A cache with one write to make. Key 0 has expired, and the key {@code ROOM} is absent. */
  private static final class Subject {
    private final Write write;
    private final Object[] keys;
    private final AsyncLoadingCuckooCache<Object, Integer> async;
    private final LoadingCuckooCache<Object, Integer> cache;
    private long now;

    Subject(Write write, boolean collides) {
      this.write = write;
      keys =
          IntStream.range(0, 4 * ROOM)
              .mapToObj(id -> collides ? new Colliding(id, id % 3) : (Object) id)
              .toArray();
      CuckooCache.Builder<Object, Object> builder =
          CuckooCache.builder()
              .ticker(() -> now)
              .maximumWeight(2 * ROOM)
              .weigher((key, value) -> 2)
              .expireAfterWrite(Duration.ofNanos(LIFE))
              .refreshAfterWrite(Duration.ofNanos(LIFE / 4))
              .executor(Runnable::run)
              .recordStats();
      async = write.name().endsWith("FUTURE") ? builder.buildAsync(key -> 1) : null;
      cache = async == null ? builder.build(key -> 1) : async.synchronous();
      cache.put(keys[0], 0);
      now = LIFE / 2;
      for (int id = 1; id < (write == Write.GROW ? 2 : ROOM); id++) {
        cache.put(keys[id], id);
      }
    }

    void run() {
      Object absent = keys[ROOM];
      switch (write) {
        case INSERT -> cache.put(absent, 1);
        case GROW -> {
          for (int id = 2; id < ROOM; id++) {
            cache.put(keys[id], id);
          }
        }
        case REPLACE -> cache.put(keys[1], 2);
        case INVALIDATE -> cache.invalidate(keys[1]);
        case LOAD -> cache.get(absent);
        case LOAD_NOTHING -> cache.get(absent, key -> null);
        case LOAD_EXPIRED -> {
          now = LIFE;
          cache.get(keys[0]);
        }
        case LOAD_ALL -> cache.getAll(List.of(absent), all -> Map.of(absent, 1, keys[ROOM + 1], 1));
        case COMPUTE_ABSENT -> cache.asMap().computeIfAbsent(absent, key -> 1);
        case COMPUTE_PRESENT -> cache.asMap().merge(keys[1], 1, Integer::sum);
        case REMOVE_IF -> cache.asMap().values().removeIf(value -> value % 2 == 0);
        case INVALIDATE_ALL -> cache.invalidateAll();
        case CLEAN_UP -> {
          now = 2 * LIFE;
          cache.cleanUp();
        }
        case SWEEPING_HIT -> {
          now = LIFE;
          cache.getIfPresent(keys[1]);
        }
        case SET_MAXIMUM -> cache.policy().eviction().orElseThrow().setMaximum(2);
        case REFRESH -> assertNotNull(cache.refresh(absent));
        case REFRESHING_HIT -> cache.getIfPresent(keys[0]);
        case GET_FUTURE -> assertNotNull(async.get(absent));
        case GET_ALL_FUTURE ->
            assertNotNull(async.getAll(List.of(absent), all -> Map.of(absent, 1)));
        case PUT_FUTURE -> async.put(absent, CompletableFuture.completedFuture(1));
      }
    }

    void assertWhole() {
      Policy.Eviction<Object, Integer> eviction = cache.policy().eviction().orElseThrow();
      cache.cleanUp();
      int count = Fixtures.count(cache);
      assertEquals(count, cache.estimatedSize(), "size");
      assertEquals(2L * count, eviction.weightedSize().orElseThrow(), "weight");
      assertTrue(2L * count <= eviction.getMaximum(), "bound");

      eviction.setMaximum(2 * ROOM);
      for (Object key : List.of(keys[0], keys[1], keys[ROOM], keys[ROOM + 1])) {
        assertEquals(1, cache.refresh(key).getNow(null), "a key is stuck loading");
      }
      for (Object key : keys) {
        assertNotNull(cache.get(key));
      }
      assertEquals(ROOM, Fixtures.count(cache), "entries of a full cache");
      now += 2 * LIFE;
      cache.cleanUp();
      assertEquals(0, cache.estimatedSize(), "size after all have expired");
      assertEquals(0, eviction.weightedSize().orElseThrow(), "weight after all have expired");
    }
  }
}
