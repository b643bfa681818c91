package io.cuckoomap.cache;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofNanos;

import io.cuckoomap.cache.Fixtures.Colliding;
import java.util.stream.IntStream;

/**
 * The kinds of cache and of key for which a promise must hold. All but the first vary one thing.
 */
enum Setup {
  /** Bounded by size, expires after write, and has {@code Integer} keys. */
  PLAIN,
  /** Every entry weighs 3. */
  WEIGHTED,
  AFTER_ACCESS,
  /** Lifetimes come from an {@code Expiry}. */
  VARIABLE,
  /** Has a loader and a refresh time, which is never reached. */
  LOADING,
  /** The synchronous view of an asynchronous cache. */
  ASYNC,
  /** Keys share their hash codes in fours. */
  COLLIDING,
  /** A tenth of the keys have one hash code. */
  CROWDED;

  /** Multiplies the sizes of the caches. At 20 the largest have 200,000 entries. */
  static final int SCALE = Integer.getInteger("cache.scale", 1);

  static final long NONE = -1;

  Object key(int id) {
    return switch (this) {
      case COLLIDING -> new Colliding(id, id >> 2);
      case CROWDED -> new Colliding(id, id % 10 == 0 ? 0 : id);
      default -> id;
    };
  }

  /** Gives each key of a range its number as its value. */
  void fill(CuckooCache<Object, Integer> cache, int from, int to) {
    IntStream.range(from, to).forEach(id -> cache.put(key(id), id));
  }

  /** Counts the live keys of a range, without using them. */
  int present(CuckooCache<Object, Integer> cache, int from, int to) {
    return (int) IntStream.range(from, to).filter(id -> cache.asMap().containsKey(key(id))).count();
  }

  /** Builds a cache with room for so many entries of the given lifetime. Either may be NONE. */
  CuckooCache<Object, Integer> build(long room, long nanos, Ticker ticker) {
    return build(CuckooCache.builder().ticker(ticker), room, nanos);
  }

  CuckooCache<Object, Integer> build(
      CuckooCache.Builder<Object, Object> builder, long room, long nanos) {
    if (room != NONE && this == WEIGHTED) {
      builder.maximumWeight(3 * room).weigher((key, value) -> 3);
    } else if (room != NONE) {
      builder.maximumSize(room);
    }
    if (nanos != NONE) {
      switch (this) {
        case AFTER_ACCESS -> builder.expireAfterAccess(ofNanos(nanos));
        case VARIABLE -> builder.expireAfter(Expiry.writing((key, value) -> ofNanos(nanos)));
        default -> builder.expireAfterWrite(ofNanos(nanos));
      }
    }
    return switch (this) {
      case LOADING -> builder.refreshAfterWrite(ofDays(36_500)).build(key -> null);
      case ASYNC -> builder.executor(Runnable::run).<Object, Integer>buildAsync().synchronous();
      default -> builder.build();
    };
  }
}
