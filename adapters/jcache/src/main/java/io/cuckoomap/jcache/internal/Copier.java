package io.cuckoomap.jcache.internal;

import java.lang.invoke.MethodType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.util.Set;
import java.util.UUID;

/**
 * Takes a cache's keys, or its values, from the caller and hands them back.
 *
 * <p>What the cache keeps of an object is its <i>content</i>: the object itself if it is stored by
 * reference or is known to be immutable, and otherwise its serialized form. So a write by value
 * only serializes, and a read only deserializes.
 */
public final class Copier<T> {
  private static final Set<Class<?>> IMMUTABLE =
      Set.of(
          Boolean.class,
          Byte.class,
          Character.class,
          Short.class,
          Float.class,
          Double.class,
          BigInteger.class,
          BigDecimal.class,
          UUID.class,
          Duration.class,
          Instant.class,
          LocalDate.class,
          LocalTime.class,
          LocalDateTime.class,
          OffsetDateTime.class,
          ZonedDateTime.class);

  private final String role;
  private final Class<?> type;
  private final boolean byValue;

  /** The role is "key" or "value", for messages. */
  public Copier(String role, Class<T> type, boolean byValue) {
    this.role = role;
    this.type = MethodType.methodType(type).wrap().returnType();
    this.byValue = byValue;
  }

  /** Returns the content to keep, after checking that the object may be stored. */
  public Object toContent(T object) {
    if (!type.isInstance(object)) {
      throw object == null
          ? new NullPointerException(role)
          : new ClassCastException(
              "The %s is a %s, but the cache is configured for %s"
                  .formatted(role, object.getClass().getName(), type.getName()));
    }
    return byValue && !isImmutable(object) ? Serialized.of(object, role) : object;
  }

  @SuppressWarnings("unchecked") // The content was made of a T.
  public T fromContent(Object content) {
    return (T) (byValue && content instanceof Serialized serialized ? serialized.read() : content);
  }

  public T copy(T object) {
    return fromContent(toContent(object));
  }

  private static boolean isImmutable(Object object) {
    return object instanceof String
        || object instanceof Long
        || object instanceof Integer
        || object instanceof Enum<?>
        || IMMUTABLE.contains(object.getClass());
  }
}
