package io.cuckoomap.internal.view;

import static java.util.Objects.requireNonNull;

import io.cuckoomap.internal.store.Cursor;
import java.util.AbstractCollection;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Spliterator;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A map's entries, each seen as an element of type {@code E}. */
abstract class View<K, V, E> extends AbstractCollection<E> {
  final Backing<K, V> backing;

  View(Backing<K, V> backing) {
    this.backing = backing;
  }

  abstract Iterator<E> newIterator();

  /** Returns the element for the entry that the cursor is on. */
  abstract E element(Cursor<K, V> cursor);

  /**
   * Hands the cursor's remaining elements to the action. Each view has this loop for itself, since
   * a shared one would make a megamorphic call of {@link #element} for every entry.
   */
  abstract void drain(Cursor<K, V> cursor, Consumer<? super E> action);

  /** Removes the cursor's entry, which has passed a test, unless its value has changed since. */
  boolean removeTested(Cursor<K, V> cursor) {
    return backing.replace(cursor.key(), cursor.code(), cursor.value(), null);
  }

  /** Returns a test of keys that no entry fails if its element could pass the filter. */
  Predicate<? super K> keysThatMayPass(Predicate<? super E> filter) {
    return key -> true;
  }

  int characteristics() {
    return Spliterator.CONCURRENT | Spliterator.NONNULL;
  }

  @Override
  public final int size() {
    return backing.map().size();
  }

  @Override
  public final boolean isEmpty() {
    return backing.map().isEmpty();
  }

  @Override
  public final void clear() {
    backing.map().clear();
  }

  @Override
  public final boolean containsAll(Collection<?> others) {
    for (Object other : others) {
      if (other == null || !contains(other)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public final Object[] toArray() {
    return toList().toArray();
  }

  @Override
  public final <T> T[] toArray(T[] array) {
    return toList().toArray(array);
  }

  private List<E> toList() {
    List<E> list = new ArrayList<>((int) Math.min(backing.mappingCount(), Integer.MAX_VALUE));
    drain(backing.cursor(), list::add);
    return list;
  }

  @Override
  public final Iterator<E> iterator() {
    return backing.isSurelyEmpty() ? Collections.emptyIterator() : newIterator();
  }

  @Override
  public final Spliterator<E> spliterator() {
    return new ViewSpliterator(null, 0);
  }

  @Override
  public final void forEach(Consumer<? super E> action) {
    requireNonNull(action, "action");
    if (!backing.isSurelyEmpty()) {
      drain(backing.cursor(), action);
    }
  }

  @Override
  public final boolean removeIf(Predicate<? super E> filter) {
    backing.beforeRemoveIf(keysThatMayPass(requireNonNull(filter, "filter")));
    boolean removed = false;
    for (Cursor<K, V> cursor = backing.cursor(); cursor.advance(); ) {
      if (filter.test(element(cursor))) {
        removed |= removeTested(cursor);
      }
    }
    return removed;
  }

  @Override
  public boolean removeAll(Collection<?> others) {
    return removeIf(others::contains);
  }

  @Override
  public final boolean retainAll(Collection<?> others) {
    requireNonNull(others, "others");
    return removeIf(element -> !others.contains(element));
  }

  /** Binds late: it takes its cursor when it is first used. */
  private final class ViewSpliterator implements Spliterator<E> {
    private @Nullable Cursor<K, V> bound;
    private long estimate;

    ViewSpliterator(@Nullable Cursor<K, V> bound, long estimate) {
      this.bound = bound;
      this.estimate = estimate;
    }

    private Cursor<K, V> cursor() {
      if (bound == null) {
        bound = backing.cursor();
        estimate = backing.estimateSize();
      }
      return bound;
    }

    @Override
    public boolean tryAdvance(Consumer<? super E> action) {
      requireNonNull(action, "action");
      Cursor<K, V> cursor = cursor();
      if (!cursor.advance()) {
        return false;
      }
      action.accept(element(cursor));
      return true;
    }

    @Override
    public void forEachRemaining(Consumer<? super E> action) {
      drain(cursor(), requireNonNull(action, "action"));
    }

    @Override
    public @Nullable Spliterator<E> trySplit() {
      Cursor<K, V> half = cursor().trySplit();
      if (half == null) {
        return null;
      }
      estimate /= 2;
      return new ViewSpliterator(half, estimate);
    }

    @Override
    public long estimateSize() {
      cursor();
      return estimate;
    }

    @Override
    public int characteristics() {
      return View.this.characteristics();
    }
  }
}
