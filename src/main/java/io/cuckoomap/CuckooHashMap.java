package io.cuckoomap;

import io.cuckoomap.internal.store.Cursor;
import io.cuckoomap.table.ObjectStore;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentMap;
import org.jspecify.annotations.Nullable;

/**
 * A concurrent hash map with wait-free lookups, incremental resizing and no object per entry. It
 * can stand wherever a {@link java.util.concurrent.ConcurrentHashMap} is used as a {@link
 * ConcurrentMap}, and likewise refuses null keys and values with a {@link NullPointerException}.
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
 * <p>Hash codes are not stored, so {@code hashCode} is called on stored keys again when the table
 * is resized. A stored key whose {@code hashCode} changes or throws may become impossible to find,
 * but harms no other entry. Keys with equal hash codes cost logarithmic time if they are {@link
 * Comparable}, and linear time otherwise. A key's methods must not write to or iterate over the map
 * that holds it, and its {@code hashCode} must not block, since any writer may call it. Whatever
 * they or a function throw leaves the map whole and usable, and so does a recursion through
 * functions that overflows the stack. Discard a map if a {@link StackOverflowError} arises within
 * any other write, since it may have struck half way.
 *
 * <h2>Size</h2>
 *
 * <p>The table grows and shrinks by itself, each write moving a few thousand entries at most. It
 * holds at least 483,000,000 entries. When it is full, an insertion throws {@link
 * IllegalStateException}. That, or an {@link OutOfMemoryError} while growing, changes no entry.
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
   * Creates an empty, serializable, concurrent set that is backed by a map of this class.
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
    return new CuckooHashSet<>(new CuckooHashMap<>(expectedSize));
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
    return new CuckooStats(store().census());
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
}
