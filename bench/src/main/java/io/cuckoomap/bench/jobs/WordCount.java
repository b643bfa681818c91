package io.cuckoomap.bench.jobs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.concurrent.ConcurrentMap;

/** Counts words by {@code merge}. They follow Zipf's law over a vocabulary of 260,000. */
final class WordCount {
  private static final int OCTAVES = 18;

  private WordCount() {}

  static long run(MapFactory maps, Workers workers, int words) {
    ConcurrentMap<String, Integer> counts = maps.create();
    long checksum = workers.sum(words, (from, to) -> count(counts, from, to));
    for (int count : counts.values()) {
      checksum += Draws.bits(count);
    }
    return checksum + counts.size();
  }

  private static long count(ConcurrentMap<String, Integer> counts, int from, int to) {
    byte[] letters = new byte[8];
    long firsts = 0;
    for (int i = from; i < to; i++) {
      if (counts.merge(word(Draws.zipf(Draws.bits(i), OCTAVES), letters), 1, Integer::sum) == 1) {
        firsts++;
      }
    }
    return firsts;
  }

  /** Returns a new string, as a tokenizer would. Common words are short. */
  private static String word(int rank, byte[] letters) {
    int length = 2 + (32 - Integer.numberOfLeadingZeros(rank)) / 3;
    long bits = Draws.bits(rank);
    for (int i = 0; i < letters.length; i++) {
      letters[i] = (byte) ('a' + ((bits >>> (4 * i)) & 15));
    }
    return new String(letters, 0, length, ISO_8859_1);
  }
}
