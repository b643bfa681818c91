package io.cuckoomap.internal.view;

import java.util.Collection;
import java.util.Set;
import java.util.Spliterator;
import org.jspecify.annotations.Nullable;

/** A view whose elements are distinct. */
abstract class SetView<K, V, E> extends View<K, V, E> implements Set<E> {
  private static final int SMALL_SET = 16;

  SetView(Backing<K, V> backing) {
    super(backing);
  }

  @Override
  final int characteristics() {
    return super.characteristics() | Spliterator.DISTINCT;
  }

  @Override
  public final boolean removeAll(Collection<?> others) {
    // Asking the other set applies its idea of equality and hashes our keys, so it has to pay well.
    if (others instanceof Set<?> && others.size() > 2 * backing.estimateSize() + SMALL_SET) {
      return super.removeAll(others);
    }
    boolean removed = false;
    for (Object other : others) {
      removed |= remove(other);
    }
    return removed;
  }

  @Override
  public final boolean equals(@Nullable Object other) {
    if (!(other instanceof Set<?> set)) {
      return false;
    }
    try {
      return set == this || (containsAll(set) && set.containsAll(this));
    } catch (ClassCastException | NullPointerException e) {
      // One of the sets cannot hold an element of the other.
      return false;
    }
  }

  @Override
  public final int hashCode() {
    int sum = 0;
    for (E element : this) {
      sum += element.hashCode();
    }
    return sum;
  }
}
