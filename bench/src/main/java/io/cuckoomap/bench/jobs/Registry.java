package io.cuckoomap.bench.jobs;

import java.util.UUID;
import java.util.concurrent.ConcurrentMap;

/** Looks services up under 300 keys of six classes, and registers each on its first use. */
final class Registry {
  private static final int KEYS = 300;

  private record Qualifier(String name, int version) {}

  private record Service(int port) {}

  private Registry() {}

  static long run(MapFactory maps, Workers workers, int lookups) {
    ConcurrentMap<Object, Service> services = maps.create();
    // A registry's callers hold their keys as constants.
    Object[] keys = new Object[KEYS];
    for (int id = 0; id < KEYS; id++) {
      keys[id] = key(id);
    }
    return workers.sum(lookups, (from, to) -> look(services, keys, from, to)) + services.size();
  }

  private static Object key(int id) {
    return switch (id % 6) {
      case 0 -> "service." + id;
      case 1 -> Integer.valueOf(id);
      case 2 -> Long.valueOf(Draws.bits(id));
      case 3 -> new UUID(Draws.bits(id), Draws.bits(~id));
      case 4 -> new Qualifier("bean" + id, id % 5);
      default -> new Object(); // Hashed by identity, as classes and enums are.
    };
  }

  private static long look(
      ConcurrentMap<Object, Service> services, Object[] keys, int from, int to) {
    long sum = 0;
    for (int i = from; i < to; i++) {
      int id = Draws.below(Draws.bits(i), KEYS);
      Service service = services.get(keys[id]);
      if (service == null) {
        service = services.computeIfAbsent(keys[id], unused -> new Service(id));
      }
      sum += service.port();
    }
    return sum;
  }
}
