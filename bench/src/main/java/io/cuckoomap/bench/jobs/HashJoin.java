package io.cuckoomap.bench.jobs;

import java.util.concurrent.ConcurrentMap;

/** Builds a table of customers, then probes it with twelve orders each. Half find a customer. */
final class HashJoin {
  private record Customer(long id, int discount) {}

  private HashJoin() {}

  static long run(MapFactory maps, Workers workers, int orders) {
    ConcurrentMap<Long, Customer> table = maps.create();
    int customers = 1 + orders / 12;
    long repeats = workers.sum(customers, (from, to) -> build(table, from, to));
    long joined = workers.sum(orders, (from, to) -> probe(table, customers, from, to));
    return repeats + joined + table.size();
  }

  private static long build(ConcurrentMap<Long, Customer> table, int from, int to) {
    long repeats = 0;
    for (int i = from; i < to; i++) {
      long id = Draws.bits(i);
      if (table.put(id, new Customer(id, i % 100)) != null) {
        repeats++;
      }
    }
    return repeats;
  }

  private static long probe(ConcurrentMap<Long, Customer> table, int customers, int from, int to) {
    long sum = 0;
    for (int i = from; i < to; i++) {
      Customer customer = table.get(Draws.bits(Draws.below(Draws.bits(i), 2 * customers)));
      if (customer != null) {
        sum += customer.id() + customer.discount();
      }
    }
    return sum;
  }
}
