package io.cuckoomap;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.function.IntBinaryOperator;
import java.util.function.LongBinaryOperator;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntBiFunction;
import java.util.function.ToIntFunction;
import java.util.function.ToLongBiFunction;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The reduce family of {@link CuckooHashMap}, built as the families of {@link AbstractBulkMap} are.
 *
 * <p>No public method is final: only then does a public subclass get copies that reflection can
 * call.
 */
abstract class AbstractReducingMap<K, V> extends AbstractBulkMap<K, V> {
  /**
   * Transforms each key and value, and combines the results that are not null.
   *
   * @param <U> the type of the results
   * @param parallelismThreshold the size from which the work is done in parallel
   * @param transformer gives a result, or null for none
   * @param reducer combines two results; commutative and associative
   * @return the combination, or null if there is no result
   */
  public <U> @Nullable U reduce(
      long parallelismThreshold,
      BiFunction<? super K, ? super V, ? extends @Nullable U> transformer,
      BiFunction<? super U, ? super U, ? extends @Nullable U> reducer) {
    return bulk(parallelismThreshold).reduce(transformer, reducer);
  }

  /**
   * Turns each key and value into a {@code double}, and combines those.
   *
   * @param parallelismThreshold the size from which the work is done in parallel
   * @param transformer gives the number
   * @param basis the identity of the reducer
   * @param reducer combines two numbers; commutative and associative
   * @return the combination, or the basis if the map is empty
   */
  public double reduceToDouble(
      long parallelismThreshold,
      ToDoubleBiFunction<? super K, ? super V> transformer,
      double basis,
      DoubleBinaryOperator reducer) {
    return bulk(parallelismThreshold).reduceToDouble(transformer, basis, reducer);
  }

  /**
   * Turns each key and value into a {@code long}, and combines those.
   *
   * @param parallelismThreshold the size from which the work is done in parallel
   * @param transformer gives the number
   * @param basis the identity of the reducer
   * @param reducer combines two numbers; commutative and associative
   * @return the combination, or the basis if the map is empty
   */
  public long reduceToLong(
      long parallelismThreshold,
      ToLongBiFunction<? super K, ? super V> transformer,
      long basis,
      LongBinaryOperator reducer) {
    return bulk(parallelismThreshold).reduceToLong(transformer, basis, reducer);
  }

  /**
   * Turns each key and value into an {@code int}, and combines those.
   *
   * @param parallelismThreshold the size from which the work is done in parallel
   * @param transformer gives the number
   * @param basis the identity of the reducer
   * @param reducer combines two numbers; commutative and associative
   * @return the combination, or the basis if the map is empty
   */
  public int reduceToInt(
      long parallelismThreshold,
      ToIntBiFunction<? super K, ? super V> transformer,
      int basis,
      IntBinaryOperator reducer) {
    return bulk(parallelismThreshold).reduceToInt(transformer, basis, reducer);
  }

  /**
   * Combines all keys into one.
   *
   * @param parallelismThreshold the size from which the work is done in parallel
   * @param reducer combines two keys; commutative and associative
   * @return the combination, or null if the map is empty
   */
  public @Nullable K reduceKeys(
      long parallelismThreshold, BiFunction<? super K, ? super K, ? extends @Nullable K> reducer) {
    return bulk(parallelismThreshold).<K>reduce((key, value) -> key, reducer);
  }

  /**
   * Transforms each key, and combines the results that are not null.
   *
   * @param <U> the type of the results
   * @param parallelismThreshold the size from which the work is done in parallel
   * @param transformer gives a result, or null for none
   * @param reducer combines two results; commutative and associative
   * @return the combination, or null if there is no result
   */
  public <U> @Nullable U reduceKeys(
      long parallelismThreshold,
      Function<? super K, ? extends @Nullable U> transformer,
      BiFunction<? super U, ? super U, ? extends @Nullable U> reducer) {
    return bulk(parallelismThreshold).reduce(ofKey(transformer, "transformer"), reducer);
  }

  /**
   * Turns each key into a {@code double}, and combines those.
   *
   * @param parallelismThreshold the size from which the work is done in parallel
   * @param transformer gives the number
   * @param basis the identity of the reducer
   * @param reducer combines two numbers; commutative and associative
   * @return the combination, or the basis if the map is empty
   */
  public double reduceKeysToDouble(
      long parallelismThreshold,
      ToDoubleFunction<? super K> transformer,
      double basis,
      DoubleBinaryOperator reducer) {
    requireNonNull(transformer, "transformer");
    return bulk(parallelismThreshold)
        .reduceToDouble((key, value) -> transformer.applyAsDouble(key), basis, reducer);
  }

  /**
   * Turns each key into a {@code long}, and combines those.
   *
   * @param parallelismThreshold the size from which the work is done in parallel
   * @param transformer gives the number
   * @param basis the identity of the reducer
   * @param reducer combines two numbers; commutative and associative
   * @return the combination, or the basis if the map is empty
   */
  public long reduceKeysToLong(
      long parallelismThreshold,
      ToLongFunction<? super K> transformer,
      long basis,
      LongBinaryOperator reducer) {
    requireNonNull(transformer, "transformer");
    return bulk(parallelismThreshold)
        .reduceToLong((key, value) -> transformer.applyAsLong(key), basis, reducer);
  }

  /**
   * Turns each key into an {@code int}, and combines those.
   *
   * @param parallelismThreshold the size from which the work is done in parallel
   * @param transformer gives the number
   * @param basis the identity of the reducer
   * @param reducer combines two numbers; commutative and associative
   * @return the combination, or the basis if the map is empty
   */
  public int reduceKeysToInt(
      long parallelismThreshold,
      ToIntFunction<? super K> transformer,
      int basis,
      IntBinaryOperator reducer) {
    requireNonNull(transformer, "transformer");
    return bulk(parallelismThreshold)
        .reduceToInt((key, value) -> transformer.applyAsInt(key), basis, reducer);
  }

  /**
   * Combines all values into one.
   *
   * @param parallelismThreshold the size from which the work is done in parallel
   * @param reducer combines two values; commutative and associative
   * @return the combination, or null if the map is empty
   */
  public @Nullable V reduceValues(
      long parallelismThreshold, BiFunction<? super V, ? super V, ? extends @Nullable V> reducer) {
    return bulk(parallelismThreshold).<V>reduce((key, value) -> value, reducer);
  }

  /**
   * Transforms each value, and combines the results that are not null.
   *
   * @param <U> the type of the results
   * @param parallelismThreshold the size from which the work is done in parallel
   * @param transformer gives a result, or null for none
   * @param reducer combines two results; commutative and associative
   * @return the combination, or null if there is no result
   */
  public <U> @Nullable U reduceValues(
      long parallelismThreshold,
      Function<? super V, ? extends @Nullable U> transformer,
      BiFunction<? super U, ? super U, ? extends @Nullable U> reducer) {
    return bulk(parallelismThreshold).reduce(ofValue(transformer, "transformer"), reducer);
  }

  /**
   * Turns each value into a {@code double}, and combines those.
   *
   * @param parallelismThreshold the size from which the work is done in parallel
   * @param transformer gives the number
   * @param basis the identity of the reducer
   * @param reducer combines two numbers; commutative and associative
   * @return the combination, or the basis if the map is empty
   */
  public double reduceValuesToDouble(
      long parallelismThreshold,
      ToDoubleFunction<? super V> transformer,
      double basis,
      DoubleBinaryOperator reducer) {
    requireNonNull(transformer, "transformer");
    return bulk(parallelismThreshold)
        .reduceToDouble((key, value) -> transformer.applyAsDouble(value), basis, reducer);
  }

  /**
   * Turns each value into a {@code long}, and combines those.
   *
   * @param parallelismThreshold the size from which the work is done in parallel
   * @param transformer gives the number
   * @param basis the identity of the reducer
   * @param reducer combines two numbers; commutative and associative
   * @return the combination, or the basis if the map is empty
   */
  public long reduceValuesToLong(
      long parallelismThreshold,
      ToLongFunction<? super V> transformer,
      long basis,
      LongBinaryOperator reducer) {
    requireNonNull(transformer, "transformer");
    return bulk(parallelismThreshold)
        .reduceToLong((key, value) -> transformer.applyAsLong(value), basis, reducer);
  }

  /**
   * Turns each value into an {@code int}, and combines those.
   *
   * @param parallelismThreshold the size from which the work is done in parallel
   * @param transformer gives the number
   * @param basis the identity of the reducer
   * @param reducer combines two numbers; commutative and associative
   * @return the combination, or the basis if the map is empty
   */
  public int reduceValuesToInt(
      long parallelismThreshold,
      ToIntFunction<? super V> transformer,
      int basis,
      IntBinaryOperator reducer) {
    requireNonNull(transformer, "transformer");
    return bulk(parallelismThreshold)
        .reduceToInt((key, value) -> transformer.applyAsInt(value), basis, reducer);
  }

  /**
   * Combines all entries into one.
   *
   * @param parallelismThreshold the size from which the work is done in parallel
   * @param reducer combines two entries; commutative and associative
   * @return the combination, or null if the map is empty
   */
  public Map.@Nullable Entry<K, V> reduceEntries(
      long parallelismThreshold,
      BiFunction<Map.Entry<K, V>, Map.Entry<K, V>, ? extends Map.@Nullable Entry<K, V>> reducer) {
    return bulk(parallelismThreshold)
        .<Map.Entry<K, V>>reduce((key, value) -> entry(key, value), reducer);
  }

  /**
   * Transforms each entry, and combines the results that are not null.
   *
   * @param <U> the type of the results
   * @param parallelismThreshold the size from which the work is done in parallel
   * @param transformer gives a result, or null for none
   * @param reducer combines two results; commutative and associative
   * @return the combination, or null if there is no result
   */
  public <U> @Nullable U reduceEntries(
      long parallelismThreshold,
      Function<Map.Entry<K, V>, ? extends @Nullable U> transformer,
      BiFunction<? super U, ? super U, ? extends @Nullable U> reducer) {
    return bulk(parallelismThreshold).reduce(ofEntry(transformer, "transformer"), reducer);
  }

  /**
   * Turns each entry into a {@code double}, and combines those.
   *
   * @param parallelismThreshold the size from which the work is done in parallel
   * @param transformer gives the number
   * @param basis the identity of the reducer
   * @param reducer combines two numbers; commutative and associative
   * @return the combination, or the basis if the map is empty
   */
  public double reduceEntriesToDouble(
      long parallelismThreshold,
      ToDoubleFunction<Map.Entry<K, V>> transformer,
      double basis,
      DoubleBinaryOperator reducer) {
    requireNonNull(transformer, "transformer");
    return bulk(parallelismThreshold)
        .reduceToDouble(
            (key, value) -> transformer.applyAsDouble(entry(key, value)), basis, reducer);
  }

  /**
   * Turns each entry into a {@code long}, and combines those.
   *
   * @param parallelismThreshold the size from which the work is done in parallel
   * @param transformer gives the number
   * @param basis the identity of the reducer
   * @param reducer combines two numbers; commutative and associative
   * @return the combination, or the basis if the map is empty
   */
  public long reduceEntriesToLong(
      long parallelismThreshold,
      ToLongFunction<Map.Entry<K, V>> transformer,
      long basis,
      LongBinaryOperator reducer) {
    requireNonNull(transformer, "transformer");
    return bulk(parallelismThreshold)
        .reduceToLong((key, value) -> transformer.applyAsLong(entry(key, value)), basis, reducer);
  }

  /**
   * Turns each entry into an {@code int}, and combines those.
   *
   * @param parallelismThreshold the size from which the work is done in parallel
   * @param transformer gives the number
   * @param basis the identity of the reducer
   * @param reducer combines two numbers; commutative and associative
   * @return the combination, or the basis if the map is empty
   */
  public int reduceEntriesToInt(
      long parallelismThreshold,
      ToIntFunction<Map.Entry<K, V>> transformer,
      int basis,
      IntBinaryOperator reducer) {
    requireNonNull(transformer, "transformer");
    return bulk(parallelismThreshold)
        .reduceToInt((key, value) -> transformer.applyAsInt(entry(key, value)), basis, reducer);
  }
}
