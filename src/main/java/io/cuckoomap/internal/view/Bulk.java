package io.cuckoomap.internal.view;

import static java.util.Objects.requireNonNull;

import io.cuckoomap.internal.store.Cursor;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.function.IntBinaryOperator;
import java.util.function.LongBinaryOperator;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToIntBiFunction;
import java.util.function.ToLongBiFunction;
import org.jspecify.annotations.Nullable;

/**
 * One run of a forEach, search or reduce over a cursor, in parallel if the map is large enough.
 *
 * <p>The cursor is split into pieces. Each piece is walked by a fork-join task, and the calling
 * thread, which walks pieces too, combines their results. A search hit or an exception stops every
 * piece at its next entry. The call returns only when all have stopped, so none of the caller's
 * functions runs after it.
 */
public final class Bulk<K, V> {
  /** Several for each thread, so that one with cheap entries can take over from the others. */
  private static final int PIECES_PER_THREAD = 8;

  private final Cursor<K, V> whole;
  private final int maxPieces;
  private volatile boolean stopped;

  /** What a function threw. If several threw at once, any one of their exceptions will do. */
  private volatile @Nullable Throwable failure;

  /** Prepares a run that is parallel if {@code size} is at least {@code threshold}. */
  public Bulk(Cursor<K, V> cursor, long size, long threshold) {
    this.whole = cursor;
    this.maxPieces = size < 2 || size < threshold ? 1 : piecesFor(size / Math.max(threshold, 1));
  }

  /** Gives each threshold's worth of entries two pieces, as far as the pool can use them. */
  private static int piecesFor(long thresholds) {
    ForkJoinPool pool = ForkJoinTask.getPool();
    int threads = pool == null ? ForkJoinPool.getCommonPoolParallelism() : pool.getParallelism();
    return (int) Math.min(2 * thresholds, (long) PIECES_PER_THREAD * threads);
  }

  public void forEach(BiConsumer<? super K, ? super V> action) {
    requireNonNull(action, "action");
    search(
        (key, value) -> {
          action.accept(key, value);
          return null;
        });
  }

  /** Hands the action the transformer's results that are not null. */
  public <U> void forEach(
      BiFunction<? super K, ? super V, ? extends @Nullable U> transformer,
      Consumer<? super U> action) {
    requireNonNull(transformer, "transformer");
    requireNonNull(action, "action");
    forEach(
        (key, value) -> {
          U result = transformer.apply(key, value);
          if (result != null) {
            action.accept(result);
          }
        });
  }

  /** Returns a result of the function that is not null, or null if there is none. */
  public <U> @Nullable U search(BiFunction<? super K, ? super V, ? extends @Nullable U> function) {
    requireNonNull(function, "searchFunction");
    return this.<U>run(
        piece -> {
          while (advance(piece)) {
            U found = function.apply(piece.key(), piece.value());
            if (found != null) {
              stopped = true;
              return found;
            }
          }
          return null;
        },
        (first, second) -> first);
  }

  /** Combines the transformer's results that are not null, or returns null if there is none. */
  public <U> @Nullable U reduce(
      BiFunction<? super K, ? super V, ? extends @Nullable U> transformer,
      BiFunction<? super U, ? super U, ? extends @Nullable U> reducer) {
    requireNonNull(transformer, "transformer");
    requireNonNull(reducer, "reducer");
    return this.<U>run(
        piece -> {
          U result = null;
          while (advance(piece)) {
            result = combine(result, transformer.apply(piece.key(), piece.value()), reducer);
          }
          return result;
        },
        reducer);
  }

  public double reduceToDouble(
      ToDoubleBiFunction<? super K, ? super V> transformer,
      double basis,
      DoubleBinaryOperator reducer) {
    requireNonNull(transformer, "transformer");
    requireNonNull(reducer, "reducer");
    return requireNonNull(
        this.<Double>run(
            piece -> {
              double result = basis;
              while (advance(piece)) {
                double next = transformer.applyAsDouble(piece.key(), piece.value());
                result = reducer.applyAsDouble(result, next);
              }
              return result;
            },
            reducer::applyAsDouble));
  }

  public long reduceToLong(
      ToLongBiFunction<? super K, ? super V> transformer, long basis, LongBinaryOperator reducer) {
    requireNonNull(transformer, "transformer");
    requireNonNull(reducer, "reducer");
    return requireNonNull(
        this.<Long>run(
            piece -> {
              long result = basis;
              while (advance(piece)) {
                long next = transformer.applyAsLong(piece.key(), piece.value());
                result = reducer.applyAsLong(result, next);
              }
              return result;
            },
            reducer::applyAsLong));
  }

  public int reduceToInt(
      ToIntBiFunction<? super K, ? super V> transformer, int basis, IntBinaryOperator reducer) {
    requireNonNull(transformer, "transformer");
    requireNonNull(reducer, "reducer");
    // Every long in this reduction is a widened int, so the casts lose nothing.
    return (int)
        reduceToLong(
            transformer::applyAsInt, basis, (a, b) -> reducer.applyAsInt((int) a, (int) b));
  }

  private boolean advance(Cursor<K, V> piece) {
    return !stopped && piece.advance();
  }

  /** Applies {@code walk} to every piece, and combines the results that are not null. */
  private <R> @Nullable R run(
      Function<Cursor<K, V>, @Nullable R> walk,
      BiFunction<? super R, ? super R, ? extends @Nullable R> reducer) {
    if (maxPieces == 1) {
      return walk.apply(whole);
    }
    List<ForkJoinTask<R>> tasks = new ArrayList<>();
    for (Cursor<K, V> piece : split()) {
      tasks.add(ForkJoinTask.adapt(() -> walkOrStopAll(walk, piece)));
    }
    ForkJoinTask.invokeAll(tasks);
    Throwable thrown = failure;
    if (thrown != null) {
      throw Bulk.<RuntimeException>rethrow(thrown);
    }
    R result = null;
    for (ForkJoinTask<R> task : tasks) {
      result = combine(result, task.join(), reducer);
    }
    return result;
  }

  /** Halves every piece in each round, so that they stay about equal. */
  private List<Cursor<K, V>> split() {
    List<Cursor<K, V>> pieces = new ArrayList<>(List.of(whole));
    int before;
    do {
      before = pieces.size();
      for (int i = 0; i < before && pieces.size() < maxPieces; i++) {
        Cursor<K, V> half = pieces.get(i).trySplit();
        if (half != null) {
          pieces.add(half);
        }
      }
    } while (pieces.size() > before);
    return pieces;
  }

  /**
   * Keeps an exception from the pool, which would hand the caller a copy of it, and would do so
   * while other pieces are still running.
   */
  private <R> @Nullable R walkOrStopAll(
      Function<Cursor<K, V>, @Nullable R> walk, Cursor<K, V> piece) {
    try {
      return walk.apply(piece);
    } catch (Throwable thrown) {
      failure = thrown;
      stopped = true;
      return null;
    }
  }

  private static <R> @Nullable R combine(
      @Nullable R left,
      @Nullable R right,
      BiFunction<? super R, ? super R, ? extends @Nullable R> reducer) {
    if (left == null || right == null) {
      return left == null ? right : left;
    }
    return reducer.apply(left, right);
  }

  /** Throws even a checked exception as it is: functions in other JVM languages throw them. */
  @SuppressWarnings("unchecked") // The cast is erased, which is the point.
  private static <T extends Throwable> RuntimeException rethrow(Throwable thrown) throws T {
    throw (T) thrown;
  }
}
