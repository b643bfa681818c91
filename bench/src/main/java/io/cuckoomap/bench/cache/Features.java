package io.cuckoomap.bench.cache;

import com.github.benmanes.caffeine.cache.Caffeine;
import io.cuckoomap.cache.CuckooCache;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/** What a measured cache has besides its size bound. Nothing falls due during a run. */
public enum Features {
  PLAIN,
  EXPIRY,
  /** As applications usually set a cache up. */
  EXPIRY_AND_STATS,
  /** A loader, with refresh and expiry. */
  REFRESH,
  /** A loader, in a cache that answers with futures. */
  FUTURES;

  private static final Duration LIFETIME = Duration.ofMinutes(10);
  private static final Duration REFRESH_TIME = Duration.ofMinutes(5);

  BoundedCache build(CuckooCache.Builder<Object, Object> builder) {
    return switch (this) {
      case PLAIN -> new BoundedCache.Cuckoo(builder.build());
      case EXPIRY -> PLAIN.build(builder.expireAfterWrite(LIFETIME));
      case EXPIRY_AND_STATS -> EXPIRY.build(builder.recordStats());
      case REFRESH -> {
        var cache =
            builder.refreshAfterWrite(REFRESH_TIME).expireAfterWrite(LIFETIME).build(k -> k);
        yield new BoundedCache.WithLoader(cache::get);
      }
      case FUTURES -> {
        var cache = builder.buildAsync(k -> k);
        yield new BoundedCache.WithLoader(key -> joined(cache.get(key)));
      }
    };
  }

  BoundedCache build(Caffeine<Object, Object> builder) {
    return switch (this) {
      case PLAIN -> new BoundedCache.OfCaffeine(builder.build());
      case EXPIRY -> PLAIN.build(builder.expireAfterWrite(LIFETIME));
      case EXPIRY_AND_STATS -> EXPIRY.build(builder.recordStats());
      case REFRESH -> {
        var cache =
            builder.refreshAfterWrite(REFRESH_TIME).expireAfterWrite(LIFETIME).build(k -> k);
        yield new BoundedCache.WithLoader(cache::get);
      }
      case FUTURES -> {
        var cache = builder.buildAsync(k -> k);
        yield new BoundedCache.WithLoader(key -> joined(cache.get(key)));
      }
    };
  }

  /** Returns the future and not its value, so that the compiler cannot do without the future. */
  @SuppressWarnings("FutureReturnValueIgnored") // It has been joined.
  private static Object joined(CompletableFuture<Object> future) {
    future.join();
    return future;
  }
}
