package io.cuckoomap.bench.jobs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.concurrent.ConcurrentMap;

/** Interns the URLs of a log, in which each comes up six times on average. */
final class Intern {
  private static final String TEMPLATE = "https://example.org/p/00000000";
  private static final int DIGITS = 8;

  private Intern() {}

  static long run(MapFactory maps, Workers workers, int lines) {
    ConcurrentMap<String, String> pool = maps.create();
    int pages = 1 + lines / 6;
    return workers.sum(lines, (from, to) -> intern(pool, pages, from, to)) + pool.size();
  }

  private static long intern(ConcurrentMap<String, String> pool, int pages, int from, int to) {
    byte[] line = TEMPLATE.getBytes(ISO_8859_1);
    long sum = 0;
    for (int i = from; i < to; i++) {
      String url = url(Draws.below(Draws.bits(i), pages), line);
      String known = pool.putIfAbsent(url, url);
      sum += known == null ? 1 : known.hashCode();
    }
    return sum;
  }

  private static String url(int page, byte[] line) {
    long bits = Draws.bits(page);
    for (int i = 0; i < DIGITS; i++) {
      line[line.length - DIGITS + i] = (byte) ('a' + ((bits >>> (4 * i)) & 15));
    }
    return new String(line, ISO_8859_1);
  }
}
