package io.cuckoomap;

import static java.util.Objects.requireNonNull;

import io.cuckoomap.internal.store.Cursor;
import io.cuckoomap.internal.store.ObjectStore;
import io.cuckoomap.internal.view.Views;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.Collection;
import java.util.Enumeration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentMap;
import org.jspecify.annotations.Nullable;

/**
 * A concurrent hash map with wait-free lookups, incremental resizing and no object per entry. It
 * has every constructor and method of {@link java.util.concurrent.ConcurrentHashMap}, and likewise
 * refuses null keys, values and functions with a {@link NullPointerException}.
 *
 * <h2>Consistency</h2>
 *
 * <p>Operations on a single key are linearizable, and a write happens-before any read that sees it.
 * {@link #get}, {@link #containsKey} and {@link #getOrDefault} are wait-free: they finish in a
 * bounded number of steps whatever other threads do. Writers lock one stripe of the table, briefly,
 * and ignore interrupts, keeping their status.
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
 * <p>The table is allocated by the first write. It grows and shrinks by itself, each write moving a
 * few thousand entries at most. A small map for which writers contend spreads over 64 locks and
 * about 50 KB, which {@link #trim} gives back. A map holds at least 483,000,000 entries. When it is
 * full, an insertion throws {@link IllegalStateException}. That, or an {@link OutOfMemoryError}
 * while growing, changes no entry.
 *
 * @param <K> the type of keys
 * @param <V> the type of values
 */
public final class CuckooHashMap<K, V> extends AbstractObjectMap<K, V>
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
    return Views.enumerateKeys(new StoreBacking<>(this));
  }

  /** {@return the values, as the iterator of {@link #values()} gives them} */
  public Enumeration<V> elements() {
    return Views.enumerateValues(new StoreBacking<>(this));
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
    return other == this
        || (other instanceof Map<?, ?> map
            && super.equals(map)
            && entrySet().containsAll(map.entrySet()));
  }

  @Override
  @SuppressWarnings("RedundantOverride") // It goes with equals.
  public int hashCode() {
    return super.hashCode();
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
   * Finishes any resize that is under way, and shrinks the table as far as its entries allow. The
   * expected size no longer applies afterwards. Other threads can use the map meanwhile.
   */
  public void trim() {
    store().trim();
  }

  /** {@return the current statistics of the table} Keeping them costs lookups nothing. */
  public CuckooStats stats() {
    return new CuckooStats(store().statistics());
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
      put((K) key, (V) value);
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
    Set<K> view() {
      return Views.keys(new StoreBacking<>(map));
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
      return map.putIfAbsent(key, requireMappedValue()) == null;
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
