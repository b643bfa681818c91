package io.cuckoomap.bench.jobs;

import java.util.UUID;
import java.util.concurrent.ConcurrentMap;

/**
 * Keeps a steady table of sessions under UUIDs. Each login adds one, ends an old one, and comes
 * with four requests from others.
 */
final class Sessions {
  private static final int PERIODS = 500;

  /** How many periods a session lasts. */
  private static final int LIFETIME = 10;

  private static final int REQUESTS = 4;

  private record Session(int user) {}

  private final ConcurrentMap<UUID, Session> table;
  private final int loginsAPeriod;

  private Sessions(ConcurrentMap<UUID, Session> table, int loginsAPeriod) {
    this.table = table;
    this.loginsAPeriod = loginsAPeriod;
  }

  static long run(MapFactory maps, Workers workers, int logins) {
    Sessions sessions = new Sessions(maps.create(), Math.max(1, logins / PERIODS));
    long checksum = 0;
    for (int period = 0; period < PERIODS; period++) {
      int first = period * sessions.loginsAPeriod;
      checksum +=
          workers.sum(sessions.loginsAPeriod, (from, to) -> sessions.serve(first, from, to));
    }
    return checksum + sessions.table.size();
  }

  private long serve(int first, int from, int to) {
    int live = LIFETIME * loginsAPeriod;
    long sum = 0;
    for (int user = first + from; user < first + to; user++) {
      table.put(token(user), new Session(user));
      for (int i = 0; i < REQUESTS; i++) {
        // These sessions neither begin nor end in this period, so no race decides the answer.
        int age = Draws.below(Draws.bits((long) user * REQUESTS + i), live - loginsAPeriod);
        Session session = table.get(token(first - 1 - age));
        sum += session == null ? -1 : session.user();
      }
      Session ended = table.remove(token(user - live));
      sum += ended == null ? -1 : ended.user();
    }
    return sum;
  }

  private static UUID token(int user) {
    long bits = Draws.bits(user);
    return new UUID(bits, Draws.bits(bits));
  }
}
