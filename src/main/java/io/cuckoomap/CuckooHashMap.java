package io.cuckoomap;

import static io.cuckoomap.internal.store.Store.ANY;
import static java.util.Objects.requireNonNull;

import io.cuckoomap.internal.store.Cursor;
import io.cuckoomap.internal.store.ObjectStore;
import io.cuckoomap.internal.view.Bulk;
import io.cuckoomap.internal.view.Views;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.Collection;
import java.util.Collections;
import java.util.Enumeration;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentMap;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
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
 * A concurrent hash map with wait-free lookups, no long pause to resize and no object per entry. It
 * has every constructor and method of {@link java.util.concurrent.ConcurrentHashMap}, and likewise
 * refuses null keys, values and functions with a {@link NullPointerException}.
 *
 * <h2>Consistency</h2>
 *
 * <p>Operations on a single key are linearizable, and a write happens-before any read that sees it.
 * {@link #get}, {@link #containsKey} and {@link #getOrDefault} are wait-free: they finish in a
 * bounded number of steps whatever other threads do. Writers lock one segment of the table,
 * briefly, and ignore interrupts, keeping their status.
 *
 * <p>Bulk operations are not atomic, and {@link #size} is exact only while no write is in progress.
 * Iterators and spliterators return every key that is present throughout exactly once, with a value
 * that it had at some time since they began. They block no writer while paused, and never throw
 * {@link java.util.ConcurrentModificationException}. Their order differs from map to map and from
 * run to run.
 *
 * <h2>Functions</h2>
 *
 * <p>{@link #compute}, {@link #computeIfAbsent}, {@link #computeIfPresent} and {@link #merge} call
 * their function at most once, holding no lock. Only writers of the same key wait for it. It may
 * read and write other keys of the map. Writing its own key, or completing a cycle of functions
 * that wait for each other, throws {@link IllegalStateException}.
 *
 * <h2>Keys</h2>
 *
 * <p>An operation calls {@code hashCode} once, on the key that it is given, and never on a stored
 * key. It calls {@code equals} only between keys with equal hash codes. (Strings, boxed primitives,
 * UUIDs and enums are exempt from both rules, since no program can tell.) Keys with equal hash
 * codes cost logarithmic time if they are of one class {@code C} that implements {@code
 * Comparable<C>}, generic or not. If it only inherits {@link Comparable}, finding a present key
 * does. All else takes linear time. A key whose {@code compareTo} changes can hide only keys with
 * its own hash code.
 *
 * <p>No method of a key or value runs under a lock. Whatever they or a function throw leaves the
 * map whole and usable. So does a {@link StackOverflowError} anywhere in a write, which then has
 * either happened or not.
 *
 * <h2>Parallel operations</h2>
 *
 * <p>The {@code forEach}, {@code search} and {@code reduce} methods that take a {@code
 * parallelismThreshold} run in the calling thread while the map has fewer entries than that, so
 * {@link Long#MAX_VALUE} means never in parallel, and 1 always. Otherwise the caller shares the
 * work with the {@link java.util.concurrent.ForkJoinPool} that it runs in, or else the common pool.
 * They see the entries as an iterator does, in no particular order, and the {@link
 * java.util.Map.Entry} objects that they pass do not support {@code setValue}. A search that finds
 * a result stops early, and so does any operation whose function throws; the caller gets that
 * exception, or one of them. No function is still running when the call ends.
 *
 * <h2>Size</h2>
 *
 * <p>The table is allocated by the first write. It is made of segments, each of which grows and
 * shrinks by itself, so a write moves a few thousand entries at most. A small map for which writers
 * contend spreads over 64 locks and about 50 KB, which {@link #trim} gives back. Only the heap
 * bounds its size, and an {@link OutOfMemoryError} while growing changes no entry.
 *
 * <h2>Subclasses</h2>
 *
 * <p>An override sees the calls that it would see in a subclass of {@code ConcurrentHashMap}:
 *
 * <ul>
 *   <li>The copy constructor calls {@link #putAll}.
 *   <li>{@link #containsKey}, {@link #getOrDefault} and {@link #equals} call {@link #get}. So does
 *       {@link #replaceAll}, for a key whose value changed while its function ran.
 *   <li>{@link #contains} calls {@link #containsValue}.
 *   <li>A view's {@code size}, {@code isEmpty} and {@code clear} call their namesakes, and its
 *       {@code toArray} calls {@link #mappingCount}.
 *   <li>A view's {@code contains}, and with it {@code containsAll} and a set's {@code equals},
 *       calls {@link #containsKey} for a key, {@link #containsValue} for a value and {@link #get}
 *       for an entry.
 *   <li>A set's {@code remove} calls {@link #remove(Object)} for a key and {@link #remove(Object,
 *       Object)} for an entry. So does its {@code removeAll}, unless it is given a set much larger
 *       than the map.
 *   <li>An entry's {@code setValue} calls {@link #put}.
 * </ul>
 *
 * <p>Nothing else calls a method that can be overridden. In particular, {@code putAll}, the compute
 * methods, a view's {@code add} and deserialization do not call {@code put}, and an iterator's
 * {@code remove} does not call {@code remove}. In a subclass, the calls from {@code setValue} and
 * {@code replaceAll} ask a stored key for its hash code.
 *
 * @param <K> the type of keys
 * @param <V> the type of values
 */
public class CuckooHashMap<K, V> extends AbstractStoreMap<K, V>
    implements ConcurrentMap<K, V>, Serializable {
  @Serial private static final long serialVersionUID = 1L;
  private static final int FORMAT_VERSION = 1;

  /** Creates an empty map. */
  public CuckooHashMap() {}

  /**
   * Creates an empty map that neither grows before it has the expected size, nor shrinks below that
   * unless it is {@linkplain #trim trimmed}.
   *
   * @param expectedSize the number of entries to make room for
   * @throws IllegalArgumentException if the size is negative
   */
  public CuckooHashMap(int expectedSize) {
    this(new ObjectStore<>(expectedSize));
  }

  /**
   * Creates a map as {@link #CuckooHashMap(int, float, int)} does, for one writing thread.
   *
   * @param initialCapacity the number of entries to make room for
   * @param loadFactor the greatest density of the first table
   * @throws IllegalArgumentException if the capacity is negative, or the load factor not positive
   */
  public CuckooHashMap(int initialCapacity, float loadFactor) {
    this(initialCapacity, loadFactor, 1);
  }

  /**
   * Creates an empty map with an {@linkplain #CuckooHashMap(int) expected size} that is taken from
   * the hints that {@code ConcurrentHashMap} accepts. As there, they affect only the first table.
   *
   * @param initialCapacity the number of entries to make room for
   * @param loadFactor a value above 1 divides the room; a lower one adds none, since a lookup reads
   *     two buckets however sparse the table is
   * @param concurrencyLevel the number of writing threads, each of which gets room for an entry
   * @throws IllegalArgumentException if the capacity is negative, or another argument not positive
   */
  public CuckooHashMap(int initialCapacity, float loadFactor, int concurrencyLevel) {
    this(Arguments.expectedSize(initialCapacity, loadFactor, concurrencyLevel));
  }

  /**
   * Creates a map with the entries of another. It may later shrink below that size.
   *
   * @param map the entries to copy
   */
  public CuckooHashMap(Map<? extends K, ? extends V> map) {
    this(map.size());
    putAll(map);
    store().forgetExpectedSize();
  }

  CuckooHashMap(ObjectStore<K, V> store) {
    super(store);
  }

  @Override
  final ObjectStore<K, V> store() {
    return (ObjectStore<K, V>) super.store();
  }

  @Override
  @SuppressWarnings("unchecked") // Any object may equal a key, and a removal never stores it.
  final K asKey(Object object) {
    return (K) object;
  }

  // Here, unlike in the superclass, these two make no virtual call, whatever other maps are in use.

  @Override
  public @Nullable V get(Object key) {
    return store().get(requireNonNull(key, "key"));
  }

  @Override
  public @Nullable V put(K key, V value) {
    return store().update(requireNonNull(key, "key"), ANY, requireNonNull(value, "value"));
  }

  /**
   * Creates an empty, serializable, concurrent set that is backed by a map of this class. It is a
   * {@link KeySetView} whose mapped value is {@code true}. For one of that static type, call {@link
   * #keySet(Object) keySet(true)} on a new map.
   *
   * @param <K> the type of elements
   * @return the new set
   */
  public static <K> Set<K> newKeySet() {
    return newKeySet(0);
  }

  /**
   * Creates a set as {@link #newKeySet()} does, with room for the expected size.
   *
   * @param <K> the type of elements
   * @param expectedSize the number of elements to make room for
   * @return the new set
   * @throws IllegalArgumentException if the size is negative
   */
  public static <K> Set<K> newKeySet(int expectedSize) {
    return new CuckooHashMap<K, Boolean>(expectedSize).keySet(true);
  }

  /**
   * {@return a live, serializable view of the keys} It is a {@link KeySetView} with no mapped
   * value, so it supports removal but not addition.
   */
  @Override
  public Set<K> keySet() {
    return new KeySetView<>(this, null);
  }

  /**
   * Returns a live, serializable view of the keys that supports addition.
   *
   * @param mappedValue the value that a key gets when it is added through the view
   * @return the view
   */
  public KeySetView<K, V> keySet(V mappedValue) {
    return new KeySetView<>(this, requireNonNull(mappedValue, "mappedValue"));
  }

  /** {@return a live, serializable view of the values} It supports removal but not addition. */
  @Override
  public Collection<V> values() {
    return new CuckooHashValues<>(this);
  }

  /**
   * {@return a live, serializable view of the entries} Its {@code add} is a {@link #put}, and
   * returns whether the key was absent.
   */
  @Override
  public Set<Map.Entry<K, V>> entrySet() {
    return new CuckooHashEntries<>(this);
  }

  /** {@return the keys, as the iterator of {@link #keySet()} gives them} */
  public Enumeration<K> keys() {
    return Views.enumerateKeys(StoreBacking.of(this));
  }

  /** {@return the values, as the iterator of {@link #values()} gives them} */
  public Enumeration<V> elements() {
    return Views.enumerateValues(StoreBacking.of(this));
  }

  /**
   * Does what {@link #containsValue} does, under the name that {@link java.util.Hashtable} uses.
   *
   * @param value the value to look for
   * @return whether some key has that value
   */
  public boolean contains(Object value) {
    return containsValue(value);
  }

  /**
   * Returns whether the other object is a map, and each of the two has all entries of the other.
   * Both are asked, since a sorted or identity map has its own idea of which keys are equal.
   */
  @Override
  public boolean equals(@Nullable Object other) {
    return other == this || (other instanceof Map<?, ?> map && isWithin(map) && hasAllOf(map));
  }

  private boolean isWithin(Map<?, ?> other) {
    try {
      for (Cursor<K, V> cursor = store().cursor(); cursor.advance(); ) {
        if (!Objects.equals(cursor.value(), other.get(cursor.key()))) {
          return false;
        }
      }
      return true;
    } catch (ClassCastException | NullPointerException e) {
      // The other map cannot hold one of the keys.
      return false;
    }
  }

  private boolean hasAllOf(Map<?, ?> other) {
    for (Map.Entry<?, ?> entry : other.entrySet()) {
      Object key = entry.getKey();
      Object value = entry.getValue();
      if (key == null || value == null || !Objects.equals(value, get(key))) {
        return false;
      }
    }
    return true;
  }

  @Override
  public int hashCode() {
    int sum = 0;
    for (Cursor<K, V> cursor = store().cursor(); cursor.advance(); ) {
      sum += cursor.key().hashCode() ^ cursor.value().hashCode();
    }
    return sum;
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder("{");
    String separator = "";
    for (Cursor<K, V> cursor = store().cursor(); cursor.advance(); separator = ", ") {
      text.append(separator).append(shown(cursor.key())).append('=').append(shown(cursor.value()));
    }
    return text.append('}').toString();
  }

  private Object shown(Object keyOrValue) {
    return keyOrValue == this ? "(this Map)" : keyOrValue;
  }

  /** {@return the number of entries, as a {@code long}} */
  public long mappingCount() {
    return store().size();
  }

  /**
   * Looks up many keys, overlapping their cache misses. Each lookup is atomic and wait-free, but
   * together they are no snapshot.
   *
   * @param keys the keys to look up
   * @param out receives the value of each key at the same index, or null if it is absent; any
   *     further elements are left alone
   * @throws IllegalArgumentException if {@code out} is shorter than {@code keys}
   * @throws NullPointerException if a key is null, in which case {@code out} is unchanged
   */
  public void getAll(K[] keys, @Nullable V[] out) {
    Arguments.checkRoom(keys.length, out.length);
    for (int i = 0; i < keys.length; i++) {
      if (keys[i] == null) {
        throw new NullPointerException("keys[" + i + "] is null");
      }
    }
    store().getAll(keys, out);
  }

  /**
   * Shrinks the table as far as its entries allow. The expected size no longer applies afterwards.
   * Other threads can use the map meanwhile.
   */
  public void trim() {
    store().trim();
  }

  /** {@return the current statistics of the table} Keeping them costs lookups nothing. */
  public CuckooStats stats() {
    return new CuckooStats(store().statistics());
  }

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
    bulk(parallelismThreshold).forEach(transformer, action);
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
    bulk(parallelismThreshold).forEach(ofKey(transformer, "transformer"), action);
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
    bulk(parallelismThreshold).forEach(ofValue(transformer, "transformer"), action);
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
    bulk(parallelismThreshold).forEach(ofEntry(transformer, "transformer"), action);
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

  private Bulk<K, V> bulk(long parallelismThreshold) {
    return new Bulk<>(store().cursor(), store().size(), parallelismThreshold);
  }

  /** Makes an entry for a bulk operation, which does not support {@code setValue}. */
  private static <K, V> Map.Entry<K, V> entry(K key, V value) {
    return new SimpleImmutableEntry<>(key, value);
  }

  private <U> BiFunction<K, V, @Nullable U> ofKey(
      Function<? super K, ? extends @Nullable U> function, String name) {
    requireNonNull(function, name);
    return (key, value) -> function.apply(key);
  }

  private <U> BiFunction<K, V, @Nullable U> ofValue(
      Function<? super V, ? extends @Nullable U> function, String name) {
    requireNonNull(function, name);
    return (key, value) -> function.apply(value);
  }

  private <U> BiFunction<K, V, @Nullable U> ofEntry(
      Function<Map.Entry<K, V>, ? extends @Nullable U> function, String name) {
    requireNonNull(function, name);
    return (key, value) -> function.apply(entry(key, value));
  }

  /**
   * Writes the entries.
   *
   * @param out the stream
   * @throws IOException if the stream fails, or an entry is not serializable
   * @serialData the format version, 1, as an {@code int}; each key and then its value, in no
   *     particular order; and a null
   */
  @Serial
  private void writeObject(ObjectOutputStream out) throws IOException {
    out.defaultWriteObject();
    out.writeInt(FORMAT_VERSION);
    for (Cursor<K, V> cursor = store().cursor(); cursor.advance(); ) {
      out.writeObject(cursor.key());
      out.writeObject(cursor.value());
    }
    out.writeObject(null);
  }

  /**
   * Reads the entries.
   *
   * @param in the stream
   * @throws IOException if the stream fails, is malformed, or has a later format
   * @throws ClassNotFoundException if the class of a key or value is missing
   */
  @Serial
  @SuppressWarnings("unchecked") // As in every collection, the stream's types are taken on trust.
  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    int version = in.readInt();
    if (version != FORMAT_VERSION) {
      throw new InvalidObjectException(
          "CuckooHashMap format " + version + " is unknown; this release reads " + FORMAT_VERSION);
    }
    for (Object key = in.readObject(); key != null; key = in.readObject()) {
      Object value = in.readObject();
      if (value == null) {
        throw new InvalidObjectException("CuckooHashMap entry has a null value");
      }
      putEntry((K) key, (V) value);
    }
  }

  /**
   * The keys of a {@link CuckooHashMap}, as a live set. Removing a key removes its entry. If the
   * view has a mapped value, adding an absent key gives it that value. Serializing the view
   * serializes its map.
   *
   * @param <K> the type of keys
   * @param <V> the type of values
   */
  public static final class KeySetView<K, V> extends ForwardingView<K>
      implements Set<K>, Serializable {
    @Serial private static final long serialVersionUID = 1L;

    /** The map whose keys these are. */
    private final CuckooHashMap<K, V> map;

    /** The value of added keys, or null if none can be added. */
    @SuppressWarnings("serial") // Serializable if the map's values are.
    private final @Nullable V mappedValue;

    private KeySetView(CuckooHashMap<K, V> map, @Nullable V mappedValue) {
      this.map = map;
      this.mappedValue = mappedValue;
    }

    @Override
    CuckooHashMap<K, V> map() {
      return map;
    }

    @Override
    Set<K> view() {
      return Views.keys(StoreBacking.of(map));
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // Equal maps have views of their own.
    boolean isSameView(@Nullable Object other) {
      return other == this
          || (other instanceof KeySetView<?, ?> keys
              && keys.map == map
              && keys.mappedValue == null
              && mappedValue == null);
    }

    @Override
    public Iterator<K> iterator() {
      return isSurelyEmpty()
          ? Collections.emptyIterator()
          : Views.keyIterator(StoreBacking.of(map));
    }

    /** {@return the map whose keys these are} */
    public CuckooHashMap<K, V> getMap() {
      return map;
    }

    /** {@return the value that added keys get, or null if this view does not support addition} */
    public @Nullable V getMappedValue() {
      return mappedValue;
    }

    @Override
    public boolean contains(Object key) {
      return map.containsKey(key);
    }

    @Override
    public boolean remove(Object key) {
      return map.remove(key) != null;
    }

    /**
     * Adds the key with the mapped value, unless it is present, and returns whether it did.
     *
     * @throws UnsupportedOperationException if this view has no mapped value
     */
    @Override
    public boolean add(K key) {
      return map.putEntryIfAbsent(key, requireMappedValue()) == null;
    }

    /**
     * Adds each of the keys, as {@link #add} does, and returns whether any was absent.
     *
     * @throws UnsupportedOperationException if this view has no mapped value
     */
    @Override
    public boolean addAll(Collection<? extends K> keys) {
      requireMappedValue();
      return super.addAll(keys);
    }

    private V requireMappedValue() {
      if (mappedValue == null) {
        throw new UnsupportedOperationException("To add keys, use keySet(mappedValue)");
      }
      return mappedValue;
    }

    /**
     * Reads the fields.
     *
     * @param in the stream
     * @throws IOException if the stream fails, or has no map
     * @throws ClassNotFoundException if the class of a key or value is missing
     */
    @Serial
    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
      in.defaultReadObject();
      checkMap(map);
    }
  }
}
