package io.cuckoomap.bench.jobs;

import static java.lang.invoke.MethodType.methodType;

import io.cuckoomap.CuckooHashMap;
import java.lang.invoke.LambdaMetafactory;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.function.Supplier;

/** Makes empty maps of one class. */
record MapFactory(Supplier<ConcurrentMap<?, ?>> constructor) {

  /** Takes "cuckoo", "chm", or a ConcurrentMap class that has a public no-argument constructor. */
  static MapFactory named(String name) {
    return new MapFactory(
        switch (name) {
          case "cuckoo" -> CuckooHashMap::new;
          case "chm" -> ConcurrentHashMap::new;
          default -> constructorOf(name);
        });
  }

  @SuppressWarnings("unchecked") // An empty map suits any types.
  <K, V> ConcurrentMap<K, V> create() {
    return (ConcurrentMap<K, V>) constructor.get();
  }

  /** Links what {@code TheClass::new} would, so that every class of map is as cheap to make. */
  @SuppressWarnings("unchecked") // The class is checked to be a ConcurrentMap.
  private static Supplier<ConcurrentMap<?, ?>> constructorOf(String className) {
    try {
      Class<?> type = Class.forName(className).asSubclass(ConcurrentMap.class);
      MethodHandle constructor =
          MethodHandles.publicLookup().findConstructor(type, methodType(void.class));
      return (Supplier<ConcurrentMap<?, ?>>)
          LambdaMetafactory.metafactory(
                  MethodHandles.lookup(),
                  "get",
                  methodType(Supplier.class),
                  methodType(Object.class),
                  constructor,
                  methodType(type))
              .getTarget()
              .invoke();
    } catch (Throwable e) {
      throw new IllegalArgumentException(
          "MAP must be cuckoo, chm or a public ConcurrentMap class with a public no-argument"
              + " constructor: "
              + e,
          e);
    }
  }
}
