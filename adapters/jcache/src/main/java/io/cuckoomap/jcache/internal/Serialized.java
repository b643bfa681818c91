package io.cuckoomap.jcache.internal;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.util.ArrayList;
import java.util.List;
import javax.cache.CacheException;

/**
 * An object in serialized form, for use within this JVM.
 *
 * <p>The stream's classes are kept beside it, in the order in which it meets them, and not spelled
 * out in it. That makes it smaller and quicker, and a copy has exactly the classes of the original,
 * whichever class loaders they came from.
 */
final class Serialized {
  private final byte[] bytes;
  private final Class<?>[] classes;

  private Serialized(byte[] bytes, Class<?>[] classes) {
    this.bytes = bytes;
    this.classes = classes;
  }

  static Serialized of(Object object, String role) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(128);
    List<Class<?>> classes = new ArrayList<>();
    try (ObjectOutputStream out =
        new ObjectOutputStream(bytes) {
          @Override
          protected void writeClassDescriptor(ObjectStreamClass descriptor) {
            classes.add(descriptor.forClass());
          }

          @Override
          protected void annotateProxyClass(Class<?> proxy) {
            classes.add(proxy);
          }
        }) {
      out.writeObject(object);
    } catch (IOException e) {
      throw new CacheException(
          "The cache stores by value, and cannot serialize a %s of %s (%s). Make it Serializable, or set storeByValue to false"
              .formatted(role, object.getClass(), e),
          e);
    }
    return new Serialized(bytes.toByteArray(), classes.toArray(new Class<?>[0]));
  }

  @SuppressWarnings("BanSerializableRead") // The bytes were written here, and never left the heap.
  Object read() {
    try (ObjectInputStream in =
        new ObjectInputStream(new ByteArrayInputStream(bytes)) {
          private int next;

          @Override
          protected ObjectStreamClass readClassDescriptor() {
            return ObjectStreamClass.lookupAny(classes[next++]);
          }

          @Override
          protected Class<?> resolveClass(ObjectStreamClass descriptor) {
            return descriptor.forClass();
          }

          @Override
          protected Class<?> resolveProxyClass(String[] interfaces) {
            return classes[next++];
          }
        }) {
      return in.readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new CacheException("The cache stores by value, and cannot deserialize a copy: " + e, e);
    }
  }
}
