package io.cuckoomap.bench.jobs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.bench.harness.Settings;
import java.io.IOException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

public class WholeJobTest {
  /** Enough for each phase of every job to have chunks for both threads. */
  private static int items(WholeJob job) {
    return job == WholeJob.SESSIONS ? 600_000 : job == WholeJob.MEMOIZE ? 200_000 : 30_000;
  }

  private static long checksum(WholeJob job, String map, int threads) {
    return job.run(MapFactory.named(map), threads, items(job));
  }

  /** Never keeps the key of its tenth write. */
  public static final class Forgetful<K, V> extends ConcurrentHashMap<K, V> {
    private static final long serialVersionUID = 1;

    private final AtomicInteger writes = new AtomicInteger();
    private transient volatile Object victim;

    private V afterWrite(K key, V answer) {
      if (writes.incrementAndGet() == 10) {
        victim = key;
      }
      if (key.equals(victim)) {
        remove(key);
      }
      return answer;
    }

    @Override
    public V put(K key, V value) {
      return afterWrite(key, super.put(key, value));
    }

    @Override
    public V putIfAbsent(K key, V value) {
      return afterWrite(key, super.putIfAbsent(key, value));
    }

    @Override
    public V merge(K key, V value, BiFunction<? super V, ? super V, ? extends V> function) {
      return afterWrite(key, super.merge(key, value, function));
    }

    @Override
    public V computeIfAbsent(K key, Function<? super K, ? extends V> function) {
      return afterWrite(key, super.computeIfAbsent(key, function));
    }
  }

  @ParameterizedTest
  @EnumSource
  void theChecksumDependsOnNeitherMapNorThreads(WholeJob job) {
    long expected = checksum(job, "chm", 1);
    assertEquals(expected, checksum(job, "chm", 2));
    assertEquals(expected, checksum(job, "cuckoo", 1));
    assertEquals(expected, checksum(job, "cuckoo", 2));
  }

  @ParameterizedTest
  @EnumSource
  void oneLostKeyChangesTheChecksum(WholeJob job) {
    assertNotEquals(checksum(job, "chm", 1), checksum(job, Forgetful.class.getName(), 1));
  }

  @Test
  void aForkThatDisagreesStopsTheRun() throws Exception {
    WholeJobTrial trial = new WholeJobTrial(WholeJob.DEDUP, 5000);
    trial.measure("chm", 1, new Settings());
    trial.measure("nbhm", 2, new Settings());
    trial.measure("eclipse", 2, new Settings());
    String wrong = Forgetful.class.getName();
    String message =
        assertThrows(IOException.class, () -> trial.measure(wrong, 1, new Settings())).getMessage();
    assertTrue(message.startsWith("A map is wrong: the checksum of dedup"), message);
    assertTrue(message.contains("with chm") && message.endsWith(wrong), message);
  }

  @Test
  void makesMapsOfAClassThatIsGivenByName() {
    MapFactory maps = MapFactory.named(ConcurrentSkipListMap.class.getName());
    assertEquals(ConcurrentSkipListMap.class, maps.create().getClass());
    assertNotSame(maps.create(), maps.create());
  }

  @ParameterizedTest
  @CsvSource({
    "dedup chm, Usage",
    "nonesuch chm 1, Unknown job 'nonesuch'",
    "dedup nonesuch 1, MAP must be",
    "dedup java.util.HashMap 1, MAP must be",
    "dedup java.util.concurrent.ConcurrentMap 1, MAP must be",
    "dedup chm 0, THREADS must be",
    "dedup chm 1 many, ITEMS must be"
  })
  void refusesBadArguments(String line, String start) {
    String message =
        assertThrows(IllegalArgumentException.class, () -> WholeJobMain.run(line.split(" ")))
            .getMessage();
    assertTrue(message.startsWith(start), message);
  }
}
