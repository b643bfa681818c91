package io.cuckoomap.bench.experiments.timing;

import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.bench.schemes.Scheme;
import org.junit.jupiter.api.Test;

class DictionaryBenchmarkTest {
  @Test
  void timedOperationsDoWhatTheirNamesSay() {
    for (Scheme scheme : Scheme.STANDARD) {
      var benchmark = new DictionaryBenchmark();
      benchmark.implementation = scheme.toString();
      benchmark.slots = 256;
      benchmark.setUp();
      for (int i = 0; i < 1000; i++) {
        assertTrue(benchmark.mixed(), scheme.toString());
      }
    }
  }
}
