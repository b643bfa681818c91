package io.cuckoomap.internal.sync;

/**
 * The superclass of those whose methods are the rare paths of common operations. Nothing is ever
 * thrown.
 *
 * <p>HotSpot 17 inlines any call that it has seen 100 times. A lookup then becomes too big for its
 * callers to inline, and a write takes a quarter of a second to compile, again for each branch that
 * is first taken later. But HotSpot does not inline a method of a Throwable class into a method
 * that is itself being inlined. So a common path reaches these through a small method of its own.
 */
@SuppressWarnings("serial")
public abstract class OutOfLine extends Error {
  protected OutOfLine() {}
}
