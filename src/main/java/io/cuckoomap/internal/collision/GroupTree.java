package io.cuckoomap.internal.collision;

import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * An immutable sequence of entries, as a weight-balanced tree. It is read and edited by rank, and
 * so runs no user code. {@link OrderedSearch} finds the rank of a key.
 */
final class GroupTree<K, V> {
  /** The only integers that keep such a tree balanced with one rotation for each level. */
  private static final int MAX_IMBALANCE = 3;

  private static final int DOUBLE_ROTATION = 2;

  final K key;
  final V value;
  final @Nullable GroupTree<K, V> left;
  final @Nullable GroupTree<K, V> right;
  final int size;

  private GroupTree(
      K key, V value, @Nullable GroupTree<K, V> left, @Nullable GroupTree<K, V> right) {
    this.key = key;
    this.value = value;
    this.left = left;
    this.right = right;
    this.size = size(left) + 1 + size(right);
  }

  static int size(@Nullable GroupTree<?, ?> tree) {
    return tree == null ? 0 : tree.size;
  }

  /** Returns a tree that also has the entry, at the rank. */
  static <K, V> GroupTree<K, V> insert(@Nullable GroupTree<K, V> tree, int rank, K key, V value) {
    if (tree == null) {
      return new GroupTree<>(key, value, null, null);
    }
    int before = size(tree.left);
    return rank <= before
        ? tree.balance(insert(tree.left, rank, key, value), tree.right)
        : tree.balance(tree.left, insert(tree.right, rank - before - 1, key, value));
  }

  /** Returns the node that has the entry of the rank. */
  GroupTree<K, V> at(int rank) {
    int before = size(left);
    if (rank < before && left != null) {
      return left.at(rank);
    }
    return rank > before && right != null ? right.at(rank - before - 1) : this;
  }

  /** Returns a tree in which the rank has the value, or is gone if the value is null. */
  @Nullable GroupTree<K, V> edit(int rank, @Nullable V newValue) {
    int before = size(left);
    if (rank < before && left != null) {
      return balance(left.edit(rank, newValue), right);
    }
    if (rank > before && right != null) {
      return balance(left, right.edit(rank - before - 1, newValue));
    }
    if (newValue != null) {
      return new GroupTree<>(key, newValue, left, right);
    }
    return right == null ? left : right.at(0).balance(left, right.edit(0, null));
  }

  void forEach(BiConsumer<K, V> action) {
    if (left != null) {
      left.forEach(action);
    }
    action.accept(key, value);
    if (right != null) {
      right.forEach(action);
    }
  }

  /** Returns this entry between two trees that were in balance before one edit. */
  private GroupTree<K, V> balance(@Nullable GroupTree<K, V> low, @Nullable GroupTree<K, V> high) {
    if (low != null && weight(low) > MAX_IMBALANCE * weight(high)) {
      GroupTree<K, V> inner = low.right;
      return inner != null && weight(inner) >= DOUBLE_ROTATION * weight(low.left)
          ? inner.over(low.over(low.left, inner.left), over(inner.right, high))
          : low.over(low.left, over(inner, high));
    }
    if (high != null && weight(high) > MAX_IMBALANCE * weight(low)) {
      GroupTree<K, V> inner = high.left;
      return inner != null && weight(inner) >= DOUBLE_ROTATION * weight(high.right)
          ? inner.over(over(low, inner.left), high.over(inner.right, high.right))
          : high.over(over(low, inner), high.right);
    }
    return over(low, high);
  }

  private GroupTree<K, V> over(@Nullable GroupTree<K, V> low, @Nullable GroupTree<K, V> high) {
    return new GroupTree<>(key, value, low, high);
  }

  private static long weight(@Nullable GroupTree<?, ?> tree) {
    return size(tree) + 1L;
  }
}
