package io.cuckoomap.bench.jobs;

import java.util.concurrent.ConcurrentMap;

/** Stores rows under the ids 0, 1, 2 and so on, then reads them in order and as many at random. */
final class SequentialIds {
  private record Row(long id, int amount) {}

  private SequentialIds() {}

  static long run(MapFactory maps, Workers workers, int rows) {
    ConcurrentMap<Long, Row> table = maps.create();
    long checksum = workers.sum(rows, (from, to) -> insert(table, from, to));
    checksum += workers.sum(rows, (from, to) -> scan(table, from, to));
    checksum += workers.sum(rows, (from, to) -> sample(table, rows, from, to));
    return checksum + table.size();
  }

  private static long insert(ConcurrentMap<Long, Row> table, int from, int to) {
    long repeats = 0;
    for (long id = from; id < to; id++) {
      if (table.put(id, new Row(id, (int) id & 1023)) != null) {
        repeats++;
      }
    }
    return repeats;
  }

  private static long scan(ConcurrentMap<Long, Row> table, int from, int to) {
    long sum = 0;
    for (long id = from; id < to; id++) {
      Row row = table.get(id);
      sum += row == null ? -1 : row.amount();
    }
    return sum;
  }

  private static long sample(ConcurrentMap<Long, Row> table, int rows, int from, int to) {
    long sum = 0;
    for (int i = from; i < to; i++) {
      Row row = table.get((long) Draws.below(Draws.bits(i), rows));
      sum += row == null ? -1 : row.id();
    }
    return sum;
  }
}
