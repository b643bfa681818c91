package io.cuckoomap;

import io.cuckoomap.internal.store.LongLongStore;
import io.cuckoomap.internal.store.LongObjectStore;
import io.cuckoomap.internal.store.ObjectStore;
import io.cuckoomap.internal.store.Sizing;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** One of the three maps with one sizing. Its seed is fixed, so that a failure repeats. */
record Variant(Kind kind, Sizing sizing) {
  /** Segments of 16 slots, in which displacing, splitting and merging happen all the time. */
  static final Sizing TINY = new Sizing(8, 16, 2);

  static final long SEED = 0x5EED;

  enum Kind {
    OBJECT,
    LONG_OBJECT,
    LONG_LONG
  }

  /** Runs a test on each map, with both sizings. */
  @Retention(RetentionPolicy.RUNTIME)
  @ParameterizedTest
  @MethodSource("io.cuckoomap.Variant#all")
  @interface EveryVariant {}

  /** Runs a test on each map, sized as users get it. */
  @Retention(RetentionPolicy.RUNTIME)
  @ParameterizedTest
  @MethodSource("io.cuckoomap.Variant#defaults")
  @interface EveryMap {}

  /** Runs a test of object keys with both sizings. */
  @Retention(RetentionPolicy.RUNTIME)
  @ParameterizedTest
  @MethodSource("io.cuckoomap.Variant#sizings")
  @interface EverySizing {}

  static List<Sizing> sizings() {
    return List.of(Sizing.DEFAULT, TINY);
  }

  static List<Variant> all() {
    return sizings().stream().flatMap(Variant::with).toList();
  }

  static List<Variant> defaults() {
    return with(Sizing.DEFAULT).toList();
  }

  private static Stream<Variant> with(Sizing sizing) {
    return Stream.of(Kind.values()).map(kind -> new Variant(kind, sizing));
  }

  static <K, V> CuckooHashMap<K, V> objectMap(Sizing sizing) {
    return new CuckooHashMap<>(new ObjectStore<>(0, SEED, sizing));
  }

  Subject create() {
    return create(0, SEED);
  }

  Subject create(int expectedSize, long seed) {
    return switch (kind) {
      case OBJECT -> Subject.of(new CuckooHashMap<>(new ObjectStore<>(expectedSize, seed, sizing)));
      case LONG_OBJECT ->
          Subject.of(new LongCuckooMap<>(new LongObjectStore<Long>(expectedSize, seed, sizing)));
      case LONG_LONG ->
          Subject.of(new LongLongCuckooMap(new LongLongStore(expectedSize, seed, sizing)));
    };
  }

  /** Makes a map as a user does, with a random seed and the default sizing. */
  Subject construct(int expectedSize) {
    return switch (kind) {
      case OBJECT -> Subject.of(new CuckooHashMap<>(expectedSize));
      case LONG_OBJECT -> Subject.of(new LongCuckooMap<>(expectedSize));
      case LONG_LONG -> Subject.of(new LongLongCuckooMap(expectedSize));
    };
  }

  @Override
  public String toString() {
    return kind + (sizing.equals(Sizing.DEFAULT) ? "" : " with tiny segments");
  }
}
