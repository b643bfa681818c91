package io.cuckoomap.internal.collision;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;

/**
 * Finds a key in a {@link GroupTree} of comparable keys of one class.
 *
 * <p>Order only guides the search, and {@code equals} decides. Every key is tried where order
 * cannot be trusted: for a key of another class, for one that {@code compareTo} refuses, as when an
 * {@code Id<String>} meets an {@code Id<Long>}, and when the keys around the gap that a search ends
 * in disagree. A miss is also checked that way if the class only inherits its order, which may then
 * ignore what its {@code equals} compares.
 */
public final class OrderedSearch {
  /** The key is absent, and has no place in the tree's order. */
  static final int UNORDERED = Integer.MIN_VALUE;

  /**
   * The keys on each side of a gap that must confirm it. A stored key that has changed can send a
   * search to the wrong gap, and then the nearest key that has not changed disagrees.
   */
  private static final int WITNESSES = 3;

  /** Whether a class is a {@code C implements Comparable<C>}, with or without type arguments. */
  private static final ClassValue<Boolean> DECLARES_ORDER =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          for (Type parent : type.getGenericInterfaces()) {
            if (parent instanceof ParameterizedType generic
                && generic.getRawType() == Comparable.class) {
              Type other = generic.getActualTypeArguments()[0];
              return type == (other instanceof ParameterizedType own ? own.getRawType() : other);
            }
          }
          return false;
        }
      };

  private OrderedSearch() {}

  /**
   * Returns the key's rank. If it is absent, returns the complement of the rank that it should get,
   * or {@link #UNORDERED}.
   */
  static int rankOf(GroupTree<?, ?> tree, Object key) {
    int rank = key.getClass() == tree.key.getClass() ? descend(tree, key, 0) : UNORDERED;
    if (rank >= 0) {
      return rank;
    }
    int gap = rank != UNORDERED && isConfirmed(tree, key, ~rank) ? rank : UNORDERED;
    int found = gap != UNORDERED && DECLARES_ORDER.get(key.getClass()) ? gap : scan(tree, key, 0);
    return found >= 0 ? found : gap;
  }

  /** Searches a subtree whose first entry has the given rank. */
  private static int descend(@Nullable GroupTree<?, ?> tree, Object key, int first) {
    if (tree == null) {
      return ~first;
    }
    int rank = first + GroupTree.size(tree.left);
    int side = compare(key, tree.key);
    if (side == UNORDERED) {
      return UNORDERED;
    }
    if (side != 0) {
      return side < 0 ? descend(tree.left, key, first) : descend(tree.right, key, rank + 1);
    }
    if (key == tree.key || key.equals(tree.key)) {
      return rank;
    }
    // Keys that tie with this one can lie on both sides of it.
    int below = descend(tree.left, key, first);
    return below >= 0 || below == UNORDERED ? below : descend(tree.right, key, rank + 1);
  }

  private static boolean isConfirmed(GroupTree<?, ?> tree, Object key, int gap) {
    int end = Math.min(gap + WITNESSES, tree.size);
    for (int rank = Math.max(gap - WITNESSES, 0); rank < end; rank++) {
      Object witness = tree.at(rank).key;
      int side = compare(key, witness);
      boolean agrees = side == 0 ? !key.equals(witness) : side == (rank < gap ? 1 : -1);
      if (!agrees) {
        return false;
      }
    }
    return true;
  }

  private static int scan(@Nullable GroupTree<?, ?> tree, Object key, int first) {
    if (tree == null) {
      return UNORDERED;
    }
    int rank = first + GroupTree.size(tree.left);
    if (key == tree.key || key.equals(tree.key)) {
      return rank;
    }
    int below = scan(tree.left, key, first);
    return below >= 0 ? below : scan(tree.right, key, rank + 1);
  }

  /** Returns -1, 0, 1 or {@link #UNORDERED}. */
  @SuppressWarnings("unchecked") // A tree holds only Comparable keys, and the two have one class.
  private static int compare(Object key, Object stored) {
    try {
      return key == stored ? 0 : Integer.signum(((Comparable<Object>) key).compareTo(stored));
    } catch (RuntimeException e) {
      // A ClassCastException is how Comparable says that two keys have no order. An inherited
      // compareTo may refuse in any way, since ConcurrentHashMap would never have called it.
      if (e instanceof ClassCastException || !DECLARES_ORDER.get(key.getClass())) {
        return UNORDERED;
      }
      throw e;
    }
  }
}
