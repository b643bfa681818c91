package io.cuckoomap.internal.view;

import static java.util.Objects.requireNonNull;

import io.cuckoomap.internal.store.Cursor;
import java.util.Enumeration;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A cursor as an iterator. Each view has a subclass with its own {@code next}, so that a loop over
 * one kind of element makes no virtual call to learn which kind that is.
 */
@SuppressWarnings("JdkObsolete") // ConcurrentHashMap's keys() and elements() return enumerations.
abstract class ViewIterator<K, V, E> implements Iterator<E>, Enumeration<E> {
  final Backing<K, V> backing;
  private final Cursor<K, V> cursor;

  /** Whether the cursor is on an entry that {@code next} has yet to return. */
  private boolean ahead;

  /** The key that {@link #remove} would remove. The cursor may have left it by then. */
  private @Nullable K lastKey;

  private int lastCode;

  ViewIterator(Backing<K, V> backing) {
    this.backing = backing;
    this.cursor = backing.cursor();
  }

  @Override
  public final boolean hasNext() {
    ahead = ahead || cursor.advance();
    return ahead;
  }

  /** Returns the cursor, on the entry that {@code next} is to return. */
  final Cursor<K, V> step() {
    // The first test keeps a second copy of hasNext() out of the compiled code of most loops.
    if (!ahead && !hasNext()) {
      throw new NoSuchElementException();
    }
    ahead = false;
    lastKey = cursor.key();
    lastCode = cursor.code();
    return cursor;
  }

  @Override
  public final void forEachRemaining(Consumer<? super E> action) {
    requireNonNull(action, "action");
    // Through next(), since remove() may follow. Iterator's own loop would do the same, but the
    // JIT compiler's profile of that one is shared with every iterator in the program.
    while (hasNext()) {
      action.accept(next());
    }
  }

  @Override
  public final void remove() {
    if (lastKey == null) {
      throw new IllegalStateException("remove() must follow next()");
    }
    backing.remove(lastKey, lastCode);
    lastKey = null;
  }

  @Override
  public final boolean hasMoreElements() {
    return hasNext();
  }

  @Override
  public final E nextElement() {
    return next();
  }
}
