package io.cuckoomap.internal.view;

import static java.util.Objects.requireNonNull;

import io.cuckoomap.internal.store.Cursor;
import java.util.AbstractCollection;
import java.util.Collection;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Spliterator;
import java.util.concurrent.ConcurrentMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A map's entries, each seen as an element of type {@code E}. */
abstract class View<K, V, E> extends AbstractCollection<E> {
  final ConcurrentMap<K, V> map;
  final Backing<K, V> backing;

  View(Backing<K, V> backing) {
    this.map = backing.map();
    this.backing = backing;
  }

  abstract E element(K key, V value);

  /** Removes an entry whose element has passed a test, unless its value has changed since. */
  boolean removeTested(K key, V value) {
    return map.remove(key, value);
  }

  int characteristics() {
    return Spliterator.CONCURRENT | Spliterator.NONNULL;
  }

  @Override
  public final int size() {
    return map.size();
  }

  @Override
  public final boolean isEmpty() {
    return map.isEmpty();
  }

  @Override
  public final void clear() {
    map.clear();
  }

  @Override
  public final Iterator<E> iterator() {
    return new ViewIterator(backing.cursor());
  }

  @Override
  public final Spliterator<E> spliterator() {
    return new ViewSpliterator(null, 0);
  }

  @Override
  public final void forEach(Consumer<? super E> action) {
    spliterator().forEachRemaining(action);
  }

  @Override
  public final boolean removeIf(Predicate<? super E> filter) {
    requireNonNull(filter, "filter");
    boolean removed = false;
    for (Cursor<K, V> cursor = backing.cursor(); cursor.advance(); ) {
      if (filter.test(element(cursor.key(), cursor.value()))) {
        removed |= removeTested(cursor.key(), cursor.value());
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

  private final class ViewIterator implements Iterator<E> {
    private final Cursor<K, V> cursor;
    private boolean advanced;
    private @Nullable K lastKey;

    ViewIterator(Cursor<K, V> cursor) {
      this.cursor = cursor;
    }

    @Override
    public boolean hasNext() {
      advanced = advanced || cursor.advance();
      return advanced;
    }

    @Override
    public E next() {
      if (!hasNext()) {
        throw new NoSuchElementException();
      }
      advanced = false;
      K key = cursor.key();
      lastKey = key;
      return element(key, cursor.value());
    }

    @Override
    public void remove() {
      if (lastKey == null) {
        throw new IllegalStateException("remove() must follow next()");
      }
      map.remove(lastKey);
      lastKey = null;
    }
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
        estimate = map.size();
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
      action.accept(element(cursor.key(), cursor.value()));
      return true;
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
