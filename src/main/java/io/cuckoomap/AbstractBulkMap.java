package io.cuckoomap;

import static java.util.Objects.requireNonNull;

import io.cuckoomap.internal.view.Bulk;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The forEach and search families of {@link CuckooHashMap}, whose Javadoc has their common
 * contract. Each method only adapts its arguments for {@link Bulk}.
 *
 * <p>No public method is final: only then does a public subclass get copies that reflection can
 * call.
 */
abstract class AbstractBulkMap<K, V> extends AbstractStoreMap<K, V> {
  /**
   * Performs an action for each key and value.
   *
   * @param parallelismThreshold the size from which the work is done in parallel
   * @param action the action
   */
  public void forEach(long parallelismThreshold, BiConsumer<? super K, ? super V> action) {
    bulk(parallelismThreshold).forEach(action);
  }

  /**
   * Transforms each key and value, and performs an action for each result that is not null.
   *
   * @param <U> the type of the results
   * @param parallelismThreshold the size from which the work is done in parallel
   * @param transformer gives a result, or null for none
   * @param action the action
   */
  public <U> void forEach(
      long parallelismThreshold,
      BiFunction<? super K, ? super V, ? extends @Nullable U> transformer,
      Consumer<? super U> action) {
    requireNonNull(transformer, "transformer");
    requireNonNull(action, "action");
    bulk(parallelismThreshold)
        .forEach(
            (key, value) -> {
              U result = transformer.apply(key, value);
              if (result != null) {
                action.accept(result);
              }
            });
  }

  /**
   * Applies a function to each key and value until it gives a result.
   *
   * @param <U> the type of the result
   * @param parallelismThreshold the size from which the work is done in parallel
   * @param searchFunction gives a result, or null to search on
   * @return one of the results, or null if there is none
   */
  public <U> @Nullable U search(
      long parallelismThreshold,
      BiFunction<? super K, ? super V, ? extends @Nullable U> searchFunction) {
    return bulk(parallelismThreshold).search(searchFunction);
  }

  /**
   * Performs an action for each key.
   *
   * @param parallelismThreshold the size from which the work is done in parallel
   * @param action the action
   */
  public void forEachKey(long parallelismThreshold, Consumer<? super K> action) {
    requireNonNull(action, "action");
    bulk(parallelismThreshold).forEach((key, value) -> action.accept(key));
  }

  /**
   * Transforms each key, and performs an action for each result that is not null.
   *
   * @param <U> the type of the results
   * @param parallelismThreshold the size from which the work is done in parallel
   * @param transformer gives a result, or null for none
   * @param action the action
   */
  public <U> void forEachKey(
      long parallelismThreshold,
      Function<? super K, ? extends @Nullable U> transformer,
      Consumer<? super U> action) {
    forEach(parallelismThreshold, ofKey(transformer, "transformer"), action);
  }

  /**
   * Applies a function to each key until it gives a result.
   *
   * @param <U> the type of the result
   * @param parallelismThreshold the size from which the work is done in parallel
   * @param searchFunction gives a result, or null to search on
   * @return one of the results, or null if there is none
   */
  public <U> @Nullable U searchKeys(
      long parallelismThreshold, Function<? super K, ? extends @Nullable U> searchFunction) {
    return bulk(parallelismThreshold).search(ofKey(searchFunction, "searchFunction"));
  }

  /**
   * Performs an action for each value.
   *
   * @param parallelismThreshold the size from which the work is done in parallel
   * @param action the action
   */
  public void forEachValue(long parallelismThreshold, Consumer<? super V> action) {
    requireNonNull(action, "action");
    bulk(parallelismThreshold).forEach((key, value) -> action.accept(value));
  }

  /**
   * Transforms each value, and performs an action for each result that is not null.
   *
   * @param <U> the type of the results
   * @param parallelismThreshold the size from which the work is done in parallel
   * @param transformer gives a result, or null for none
   * @param action the action
   */
  public <U> void forEachValue(
      long parallelismThreshold,
      Function<? super V, ? extends @Nullable U> transformer,
      Consumer<? super U> action) {
    forEach(parallelismThreshold, ofValue(transformer, "transformer"), action);
  }

  /**
   * Applies a function to each value until it gives a result.
   *
   * @param <U> the type of the result
   * @param parallelismThreshold the size from which the work is done in parallel
   * @param searchFunction gives a result, or null to search on
   * @return one of the results, or null if there is none
   */
  public <U> @Nullable U searchValues(
      long parallelismThreshold, Function<? super V, ? extends @Nullable U> searchFunction) {
    return bulk(parallelismThreshold).search(ofValue(searchFunction, "searchFunction"));
  }

  /**
   * Performs an action for each entry.
   *
   * @param parallelismThreshold the size from which the work is done in parallel
   * @param action the action
   */
  public void forEachEntry(long parallelismThreshold, Consumer<? super Map.Entry<K, V>> action) {
    requireNonNull(action, "action");
    bulk(parallelismThreshold).forEach((key, value) -> action.accept(entry(key, value)));
  }

  /**
   * Transforms each entry, and performs an action for each result that is not null.
   *
   * @param <U> the type of the results
   * @param parallelismThreshold the size from which the work is done in parallel
   * @param transformer gives a result, or null for none
   * @param action the action
   */
  public <U> void forEachEntry(
      long parallelismThreshold,
      Function<Map.Entry<K, V>, ? extends @Nullable U> transformer,
      Consumer<? super U> action) {
    forEach(parallelismThreshold, ofEntry(transformer, "transformer"), action);
  }

  /**
   * Applies a function to each entry until it gives a result.
   *
   * @param <U> the type of the result
   * @param parallelismThreshold the size from which the work is done in parallel
   * @param searchFunction gives a result, or null to search on
   * @return one of the results, or null if there is none
   */
  public <U> @Nullable U searchEntries(
      long parallelismThreshold, Function<Map.Entry<K, V>, ? extends @Nullable U> searchFunction) {
    return bulk(parallelismThreshold).search(ofEntry(searchFunction, "searchFunction"));
  }

  final Bulk<K, V> bulk(long parallelismThreshold) {
    return new Bulk<>(store().cursor(), store().size(), parallelismThreshold);
  }

  /** Makes an entry for a bulk operation, which does not support {@code setValue}. */
  static <K, V> Map.Entry<K, V> entry(K key, V value) {
    return new SimpleImmutableEntry<>(key, value);
  }

  final <U> BiFunction<K, V, @Nullable U> ofKey(
      Function<? super K, ? extends @Nullable U> function, String name) {
    requireNonNull(function, name);
    return (key, value) -> function.apply(key);
  }

  final <U> BiFunction<K, V, @Nullable U> ofValue(
      Function<? super V, ? extends @Nullable U> function, String name) {
    requireNonNull(function, name);
    return (key, value) -> function.apply(value);
  }

  final <U> BiFunction<K, V, @Nullable U> ofEntry(
      Function<Map.Entry<K, V>, ? extends @Nullable U> function, String name) {
    requireNonNull(function, name);
    return (key, value) -> function.apply(entry(key, value));
  }
}
