package io.cuckoomap.internal.segment;

import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The keys whose {@code hashCode} and {@code equals} are the JDK's, cannot be overridden, and
 * always give the same answer. Nobody can tell when those are called, so a segment need not keep
 * the hash codes of such keys.
 *
 * <p>Testing for a final class also lets the compiler inline its methods. In an application many
 * classes pass through one call of {@code hashCode}, which then costs a jump through a table.
 */
public final class StableKeys {
  private StableKeys() {}

  public static boolean includes(@Nullable Object key) {
    return isCommon(key) || includesRarer(key);
  }

  /** Returns whether the key is of one of the three commonest stable classes. */
  public static boolean isCommon(@Nullable Object key) {
    return key instanceof String || key instanceof Long || key instanceof Integer;
  }

  public static boolean includesRarer(@Nullable Object key) {
    if (key instanceof Number) {
      return key instanceof Double
          || key instanceof Float
          || key instanceof Short
          || key instanceof Byte;
    }
    return key instanceof UUID
        || key instanceof Enum<?>
        || key instanceof Character
        || key instanceof Boolean;
  }

  /** Returns the hash code of any key. */
  public static int hashCode(Object key) {
    if (key instanceof String string) {
      return string.hashCode();
    }
    if (key instanceof Long number) {
      return number.hashCode();
    }
    return key instanceof Integer number ? number.hashCode() : key.hashCode();
  }

  /** Returns whether any key equals another object. */
  public static boolean equal(Object key, @Nullable Object other) {
    if (key == other) {
      return true;
    }
    if (key instanceof String string) {
      return string.equals(other);
    }
    return key instanceof Long number ? number.equals(other) : key.equals(other);
  }
}
