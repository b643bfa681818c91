package io.cuckoomap;

import static java.util.Objects.requireNonNull;

import io.cuckoomap.LongCuckooMap.EntryFunction;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.LongBinaryOperator;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Adapts the functions of the maps with long keys to their boxed views. These are no lambdas, as an
 * overflow of the stack while the JVM links one reaches the caller as an {@link InternalError}.
 */
final class BoxedFunctions {
  private BoxedFunctions() {}

  static <V> Function<Long, @Nullable V> of(LongFunction<? extends @Nullable V> function) {
    return new Function<Long, @Nullable V>() {
      @Override
      public @Nullable V apply(Long key) {
        return function.apply(key);
      }
    };
  }

  static <V> BiFunction<Long, @Nullable V, @Nullable V> ofEntry(EntryFunction<V> function) {
    requireNonNull(function, "function");
    return new BiFunction<Long, @Nullable V, @Nullable V>() {
      @Override
      public @Nullable V apply(Long key, @Nullable V value) {
        return function.apply(key, value);
      }
    };
  }

  static BiFunction<Long, Long, Long> ofValues(LongBinaryOperator function) {
    requireNonNull(function, "function");
    return new BiFunction<>() {
      @Override
      public Long apply(Long current, Long given) {
        return function.applyAsLong(current, given);
      }
    };
  }
}
