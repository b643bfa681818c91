package io.cuckoomap.stress.subject;

import io.cuckoomap.cache.CuckooCache;
import io.cuckoomap.internal.store.LongLongStore;
import io.cuckoomap.internal.store.LongObjectStore;
import io.cuckoomap.internal.store.ObjectStore;
import io.cuckoomap.internal.store.Sizing;
import java.util.List;
import java.util.Locale;

/** The classes that can be put under test. */
public enum Target {
  OBJECT,
  LONG,
  LONG_LONG,
  CACHE;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  public static final List<Target> MAPS = List.of(OBJECT, LONG, LONG_LONG);

  /** Returns an empty map of this class, whose layout depends on the arguments alone. */
  public MapSubject<?, ?> newMap(int expectedSize, long seed, Sizing sizing) {
    return switch (this) {
      case OBJECT -> new ObjectSubject(new ObjectStore<>(expectedSize, seed, sizing), false);
      case LONG -> new LongSubject(new LongObjectStore<>(expectedSize, seed, sizing));
      case LONG_LONG -> new LongLongSubject(new LongLongStore(expectedSize, seed, sizing));
      case CACHE -> throw new IllegalStateException("The cache is not a map");
    };
  }

  /** Returns an empty cache. */
  public static Subject<?, ?> newCache() {
    return new CacheSubject(CuckooCache.builder().maximumSize(100).build());
  }

  /** Returns the name used in flags and reports. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
