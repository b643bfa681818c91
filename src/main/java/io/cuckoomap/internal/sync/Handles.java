package io.cuckoomap.internal.sync;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** Makes {@code VarHandle}s, and has the classes that hold them made in good time. */
public final class Handles {
  public static final VarHandle INTS = MethodHandles.arrayElementVarHandle(int[].class);
  public static final VarHandle LONGS = MethodHandles.arrayElementVarHandle(long[].class);
  public static final VarHandle OBJECTS = MethodHandles.arrayElementVarHandle(Object[].class);

  private Handles() {}

  /** Returns the handle of a field of the class that made the lookup. */
  public static VarHandle field(MethodHandles.Lookup lookup, String name, Class<?> type) {
    try {
      return lookup.findVarHandle(lookup.lookupClass(), name, type);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("no field " + name + " in " + lookup.lookupClass(), e);
    }
  }

  /**
   * Initializes classes now. One that is first used when the stack is about to overflow would fail
   * to initialize, and be unusable from then on.
   */
  public static void initialize(Class<?>... types) {
    try {
      for (Class<?> type : types) {
        MethodHandles.lookup().ensureInitialized(type);
      }
    } catch (IllegalAccessException e) {
      throw new LinkageError("a class to initialize is not public", e);
    }
  }

  /** Does the same for a class inside the JDK, which a later one may not have. */
  public static void initializeIfPresent(String name) {
    try {
      Class.forName(name);
    } catch (ClassNotFoundException e) {
      // Then it cannot fail either.
    }
  }
}
