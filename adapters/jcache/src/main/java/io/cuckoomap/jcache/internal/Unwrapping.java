package io.cuckoomap.jcache.internal;

/** What every {@code unwrap} method of JCache does. */
public final class Unwrapping {
  private Unwrapping() {}

  public static <T> T unwrap(Object object, Class<T> type) {
    if (!type.isInstance(object)) {
      throw new IllegalArgumentException(object.getClass().getName() + " is no " + type.getName());
    }
    return type.cast(object);
  }
}
