package io.cuckoomap.jcache.internal;

import static java.util.Objects.requireNonNull;

import java.lang.System.Logger.Level;
import java.util.ArrayDeque;
import java.util.Deque;
import javax.cache.configuration.Factory;

/** Makes objects with the user's factories, and later closes those that can be closed. */
public final class Resources {
  /** Gets the failures that have no caller to be thrown to. */
  public static final System.Logger LOG = System.getLogger("io.cuckoomap.jcache");

  private final Deque<AutoCloseable> open = new ArrayDeque<>();

  public synchronized <T> T create(Factory<T> factory, String role) {
    T made = requireNonNull(factory.create(), () -> "The " + role + " factory returned null");
    // One object often plays two roles, such as loader and writer.
    if (made instanceof AutoCloseable closeable
        && open.stream().noneMatch(known -> known == closeable)) {
      open.push(closeable);
    }
    return made;
  }

  /** Closes each once, the newest first. A failure is logged, and does not stop the rest. */
  public synchronized void close() {
    while (!open.isEmpty()) {
      AutoCloseable resource = open.pop();
      try {
        resource.close();
      } catch (Exception e) {
        LOG.log(Level.WARNING, "Could not close a " + resource.getClass().getName(), e);
      }
    }
  }
}
