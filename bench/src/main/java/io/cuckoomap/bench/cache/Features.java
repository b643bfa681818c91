package io.cuckoomap.bench.cache;

import com.github.benmanes.caffeine.cache.Caffeine;
import io.cuckoomap.cache.CuckooCache;
import java.time.Duration;

/** What a measured cache has besides its size bound. Nothing falls due during a run. */
public enum Features {
  PLAIN,
  EXPIRY,
  /** As applications usually set a cache up. */
  EXPIRY_AND_STATS;

  private static final Duration LIFETIME = Duration.ofMinutes(10);

  BoundedCache build(CuckooCache.Builder<Object, Object> builder) {
    return switch (this) {
      case PLAIN -> new BoundedCache.Cuckoo(builder.build());
      case EXPIRY -> PLAIN.build(builder.expireAfterWrite(LIFETIME));
      case EXPIRY_AND_STATS -> EXPIRY.build(builder.recordStats());
    };
  }

  BoundedCache build(Caffeine<Object, Object> builder) {
    return switch (this) {
      case PLAIN -> new BoundedCache.OfCaffeine(builder.build());
      case EXPIRY -> PLAIN.build(builder.expireAfterWrite(LIFETIME));
      case EXPIRY_AND_STATS -> EXPIRY.build(builder.recordStats());
    };
  }
}
