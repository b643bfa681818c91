package io.cuckoomap;

import static java.util.Objects.requireNonNull;

import java.io.InvalidObjectException;
import java.util.AbstractCollection;
import java.util.Collection;
import java.util.Spliterator;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The base of the serializable views of a {@link CuckooHashMap}, which leave their work to the
 * internal ones. A stream names only the subclass, so the internal views are free to change.
 *
 * <p>A subclass is written as itself, not through a proxy, which an entry that refers back to the
 * view would be left holding. It has no state but its serialized fields.
 *
 * <p>No public method is final: only then does a public subclass get copies that reflection can
 * call.
 */
abstract class ForwardingView<E> extends AbstractCollection<E> {
  abstract CuckooHashMap<?, ?> map();

  /** Makes the internal view, which is small and seldom outlives the call. */
  abstract Collection<E> view();

  /** Returns whether the two would be one object if the map kept its views. */
  @SuppressWarnings("ReferenceEquality") // Equal maps have views of their own.
  boolean isSameView(@Nullable Object other) {
    return other instanceof ForwardingView<?> view
        && view.getClass() == getClass()
        && view.map() == map();
  }

  /** Lets a loop over an empty map end before it allocates anything. */
  final boolean isSurelyEmpty() {
    return map().store().isSurelyEmpty();
  }

  @Override
  public int size() {
    return map().size();
  }

  @Override
  public boolean isEmpty() {
    return map().isEmpty();
  }

  @Override
  public boolean contains(Object element) {
    return view().contains(element);
  }

  @Override
  public boolean containsAll(Collection<?> others) {
    return isSameView(others) || view().containsAll(others);
  }

  @Override
  public boolean remove(Object element) {
    return view().remove(element);
  }

  @Override
  public boolean removeAll(Collection<?> others) {
    return view().removeAll(others);
  }

  @Override
  public boolean retainAll(Collection<?> others) {
    return view().retainAll(others);
  }

  @Override
  public boolean removeIf(Predicate<? super E> filter) {
    return view().removeIf(filter);
  }

  @Override
  public void clear() {
    map().clear();
  }

  @Override
  public Spliterator<E> spliterator() {
    return view().spliterator();
  }

  @Override
  public void forEach(Consumer<? super E> action) {
    requireNonNull(action, "action");
    if (!isSurelyEmpty()) {
      view().forEach(action);
    }
  }

  @Override
  public Object[] toArray() {
    return view().toArray();
  }

  @Override
  public <T> T[] toArray(T[] array) {
    return view().toArray(array);
  }

  @Override
  @SuppressWarnings("UndefinedEquals") // Each internal view defines it.
  public boolean equals(@Nullable Object other) {
    return isSameView(other)
        || view().equals(other instanceof ForwardingView<?> theirs ? theirs.view() : other);
  }

  @Override
  public int hashCode() {
    return view().hashCode();
  }

  /** Refuses a stream in which a view has no map. */
  static void checkMap(@Nullable Object map) throws InvalidObjectException {
    if (map == null) {
      throw new InvalidObjectException("A view of a CuckooHashMap has no map");
    }
  }
}
