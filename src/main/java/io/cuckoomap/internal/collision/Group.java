package io.cuckoomap.internal.collision;

import static io.cuckoomap.internal.collision.OrderedSearch.UNORDERED;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The entries of one hash code, which no amount of growth would separate. A group is immutable, so
 * a lookup that has loaded one needs no validation, and a writer can prepare the next unlocked.
 *
 * <p>Entries lie in an array. Once that is long, keys that are comparable move to a tree, one for
 * each class. Entries are numbered from 0: the array's, and then each tree's. Only {@link #search},
 * {@link #get} and {@link #add} run user code.
 */
public final class Group<K, V> {
  private static final int LONG_ARRAY = 8;

  public final long code;
  public final int size;

  /** Keys and values, alternating. */
  private final Object[] pairs;

  private final List<GroupTree<K, V>> trees;

  private Group(long code, int size, Object[] pairs, List<GroupTree<K, V>> trees) {
    this.code = code;
    this.size = size;
    this.pairs = pairs;
    this.trees = trees;
  }

  public static <K, V> Group<K, V> of(long code, K key, V value) {
    return new Group<>(code, 1, new Object[] {key, value}, List.of());
  }

  public static <K, V> Group<K, V> of(long code, K key, V value, K otherKey, V otherValue) {
    return new Group<>(code, 2, new Object[] {key, value, otherKey, otherValue}, List.of());
  }

  @SuppressWarnings("unchecked") // Even indexes hold keys.
  public K keyAt(int index) {
    return index < listed() ? (K) pairs[2 * index] : nodeAt(index).key;
  }

  @SuppressWarnings("unchecked") // Odd indexes hold values.
  public V valueAt(int index) {
    return index < listed() ? (V) pairs[2 * index + 1] : nodeAt(index).value;
  }

  public @Nullable V get(Object key) {
    int index = search(key);
    return index < 0 ? null : valueAt(index);
  }

  /** Returns the key's index. If it is absent, returns a negative number for {@link #add}. */
  public int search(Object key) {
    for (int i = 0; i < pairs.length; i += 2) {
      if (key == pairs[i] || key.equals(pairs[i])) {
        return i / 2;
      }
    }
    int gap = UNORDERED;
    int first = listed();
    // Indexed, because a lookup must not allocate an iterator.
    for (int i = 0; i < trees.size(); i++) {
      int rank = OrderedSearch.rankOf(trees.get(i), key);
      if (rank >= 0) {
        return first + rank;
      }
      // Only the tree of the key's own class can name a gap.
      gap = Math.max(gap, rank);
      first += trees.get(i).size;
    }
    return gap;
  }

  /**
   * Returns a group in which the key has the value, or is absent if that is null, given what {@link
   * #search} returned for it. Returns null for a group of none.
   */
  public @Nullable Group<K, V> with(int index, K key, @Nullable V value) {
    if (index >= 0) {
      return edit(index, value);
    }
    return value == null ? this : add(index, key, value);
  }

  /** Returns a group that also has the entry, given what {@link #search} returned for its key. */
  public Group<K, V> add(int gap, K key, V value) {
    for (int i = 0; i < trees.size(); i++) {
      if (trees.get(i).key.getClass() == key.getClass()) {
        return gap == UNORDERED
            ? append(key, value)
            : withTree(i, GroupTree.insert(trees.get(i), ~gap, key, value), size + 1);
      }
    }
    return listed() >= LONG_ARRAY && key instanceof Comparable<?>
        ? plantTree(key, value)
        : append(key, value);
  }

  /**
   * Returns a group in which an entry has the value, or is gone if the value is null. Returns null
   * for a group of none.
   */
  public @Nullable Group<K, V> edit(int index, @Nullable V value) {
    int newSize = value == null ? size - 1 : size;
    if (newSize == 0) {
      return null;
    }
    if (index < listed()) {
      Object[] copy = Arrays.copyOf(pairs, value == null ? pairs.length - 2 : pairs.length);
      if (value == null) {
        System.arraycopy(pairs, 2 * index + 2, copy, 2 * index, copy.length - 2 * index);
      } else {
        copy[2 * index + 1] = value;
      }
      return new Group<>(code, newSize, copy, trees);
    }
    int tree = 0;
    int rank = index - listed();
    for (; rank >= trees.get(tree).size; tree++) {
      rank -= trees.get(tree).size;
    }
    return withTree(tree, trees.get(tree).edit(rank, value), newSize);
  }

  public void forEach(BiConsumer<K, V> action) {
    for (int index = 0; index < listed(); index++) {
      action.accept(keyAt(index), valueAt(index));
    }
    trees.forEach(tree -> tree.forEach(action));
  }

  /** Returns the number of entries in the array. */
  private int listed() {
    return pairs.length / 2;
  }

  private GroupTree<K, V> nodeAt(int index) {
    int tree = 0;
    int rank = index - listed();
    for (; rank >= trees.get(tree).size; tree++) {
      rank -= trees.get(tree).size;
    }
    return trees.get(tree).at(rank);
  }

  private Group<K, V> append(K key, V value) {
    Object[] longer = Arrays.copyOf(pairs, pairs.length + 2);
    longer[pairs.length] = key;
    longer[pairs.length + 1] = value;
    return new Group<>(code, size + 1, longer, trees);
  }

  /** Starts a tree with the new entry, and moves the other keys of its class there. */
  private Group<K, V> plantTree(K key, V value) {
    GroupTree<K, V> tree = GroupTree.insert(null, 0, key, value);
    List<Object> rest = new ArrayList<>();
    for (int index = 0; index < listed(); index++) {
      K other = keyAt(index);
      int gap = other.getClass() == key.getClass() ? OrderedSearch.rankOf(tree, other) : UNORDERED;
      if (gap >= 0 || gap == UNORDERED) {
        rest.add(other);
        rest.add(valueAt(index));
      } else {
        tree = GroupTree.insert(tree, ~gap, other, valueAt(index));
      }
    }
    List<GroupTree<K, V>> more = new ArrayList<>(trees);
    more.add(tree);
    return new Group<>(code, size + 1, rest.toArray(), List.copyOf(more));
  }

  private Group<K, V> withTree(int index, @Nullable GroupTree<K, V> tree, int newSize) {
    List<GroupTree<K, V>> copy = new ArrayList<>(trees);
    if (tree == null) {
      copy.remove(index);
    } else {
      copy.set(index, tree);
    }
    return new Group<>(code, newSize, pairs, List.copyOf(copy));
  }
}
