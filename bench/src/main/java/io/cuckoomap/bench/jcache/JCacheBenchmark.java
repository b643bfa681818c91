package io.cuckoomap.bench.jcache;

import com.github.benmanes.caffeine.jcache.configuration.CaffeineConfiguration;
import com.github.benmanes.caffeine.jcache.spi.CaffeineCachingProvider;
import io.cuckoomap.bench.cache.Workloads;
import io.cuckoomap.jcache.CuckooCachingProvider;
import io.cuckoomap.jcache.CuckooConfiguration;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import javax.cache.Cache;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.expiry.CreatedExpiryPolicy;
import javax.cache.expiry.Duration;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.ThreadParams;

/** Gets that hit, and puts that replace, on {@code Long} keys that follow Zipf's law. */
@State(Scope.Benchmark)
public class JCacheBenchmark {
  /** The last stores by reference too, with a lifetime of an hour and with statistics. */
  static final List<String> SETUPS = List.of("by-reference", "by-value", "expiry-stats");

  private static final int KEYS = 10_000;
  private static final int DRAWS = 1 << 18;

  /** A value that a cache which stores by value has to copy. */
  public record Account(long id, String owner) implements Serializable {}

  @Param("cuckoo")
  public String implementation = "";

  @Param("by-reference")
  public String setup = "";

  @SuppressWarnings("NullAway.Init") // JMH calls setUp first.
  private Cache<Long, Account> cache;

  private Long[] requests = {};

  /** One thread's place in the requests. */
  @State(Scope.Thread)
  public static class Position {
    private int index;

    @Setup
    public void setUp(ThreadParams thread) {
      index = DRAWS / thread.getThreadCount() * thread.getThreadIndex();
    }

    int next() {
      return index++ & (DRAWS - 1);
    }
  }

  @Setup
  public void setUp() {
    cache = create();
    // Not in the order of the ranks, or the hot keys would lie side by side in memory.
    for (int i = 0; i < KEYS; i++) {
      long key = keyOf(i * 7919 % KEYS);
      cache.put(key, new Account(key, "owner"));
    }
    requests =
        Arrays.stream(Workloads.zipf(DRAWS, KEYS, 0.99))
            .mapToObj(JCacheBenchmark::keyOf)
            .toArray(Long[]::new);
    if (!Arrays.stream(requests).allMatch(cache::containsKey)) {
      throw new IllegalStateException("A get would miss");
    }
    System.gc();
  }

  private Cache<Long, Account> create() {
    MutableConfiguration<Long, Account> common = new MutableConfiguration<>();
    common.setTypes(Long.class, Account.class).setStoreByValue(setup.equals("by-value"));
    if (setup.equals("expiry-stats")) {
      common.setExpiryPolicyFactory(CreatedExpiryPolicy.factoryOf(Duration.ONE_HOUR));
      common.setStatisticsEnabled(true);
    }
    if (implementation.equals("cuckoo")) {
      return new CuckooCachingProvider()
          .getCacheManager()
          .createCache("accounts", new CuckooConfiguration<>(common).setMaximumSize(KEYS));
    }
    return new CaffeineCachingProvider()
        .getCacheManager()
        .createCache(
            "accounts", new CaffeineConfiguration<>(common).setMaximumSize(OptionalLong.of(KEYS)));
  }

  private static long keyOf(int rank) {
    return (rank + 1L) * 0x9E3779B97F4A7C15L;
  }

  @Benchmark
  public Account get(Position position) {
    return cache.get(requests[position.next()]);
  }

  @Benchmark
  public void put(Position position) {
    Long key = requests[position.next()];
    cache.put(key, new Account(key, "owner"));
  }
}
