package io.cuckoomap.bench.jobs;

import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.atomic.AtomicLong;

/** Totals sales by customer and quarter, with record keys and {@code computeIfAbsent}. */
final class GroupBy {
  private static final int SALES_A_CUSTOMER = 160;

  private record Group(long customer, int quarter) {}

  private GroupBy() {}

  static long run(MapFactory maps, Workers workers, int sales) {
    ConcurrentMap<Group, AtomicLong> totals = maps.create();
    int customers = 1 + sales / SALES_A_CUSTOMER;
    long checksum = workers.sum(sales, (from, to) -> add(totals, customers, from, to));
    for (AtomicLong total : totals.values()) {
      checksum += Draws.bits(total.get());
    }
    return checksum + totals.size();
  }

  private static long add(
      ConcurrentMap<Group, AtomicLong> totals, int customers, int from, int to) {
    long revenue = 0;
    for (int i = from; i < to; i++) {
      long bits = Draws.bits(i);
      Group group = new Group(Draws.bits(Draws.below(bits, customers)), (int) bits & 3);
      long price = (bits >>> 2) & 1023;
      totals.computeIfAbsent(group, unused -> new AtomicLong()).addAndGet(price);
      revenue += price;
    }
    return revenue;
  }
}
