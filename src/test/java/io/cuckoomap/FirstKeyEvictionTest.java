package io.cuckoomap;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.Threads.FailsOnHang;
import io.cuckoomap.Variant.EveryMap;
import java.util.Iterator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A map that is bounded by removing the first keys of its iteration order stays small. */
@FailsOnHang
class FirstKeyEvictionTest {
  enum Eviction {
    ITERATOR,
    FIND_FIRST;

    void evict(Subject subject, int count) {
      Iterator<Long> keys = this == ITERATOR ? subject.map.keySet().iterator() : null;
      for (int i = 0; i < count; i++) {
        if (keys == null) {
          subject.remove(subject.map.keySet().stream().findFirst().orElseThrow());
        } else {
          keys.next();
          keys.remove();
        }
      }
    }
  }

  @EveryMap
  void thousandKeysAtATimeOf100Thousand(Variant variant) {
    assertStaysSmall(variant, Eviction.ITERATOR, 100_000, 1000, 6);
  }

  @EveryMap
  void oneKeyAtATimeOf500And3000(Variant variant) {
    for (Eviction eviction : Eviction.values()) {
      assertStaysSmall(variant, eviction, 500, 1, 20);
      assertStaysSmall(variant, eviction, 3000, 1, 10);
    }
  }

  @EveryMap
  void hundredKeysAtATimeOf500And3000(Variant variant) {
    assertStaysSmall(variant, Eviction.ITERATOR, 500, 100, 100);
    assertStaysSmall(variant, Eviction.ITERATOR, 3000, 100, 20);
  }

  @ParameterizedTest
  @EnumSource
  void oneKeyAtATimeOf100Thousand(Eviction eviction) {
    assertStaysSmall(Variant.defaults().get(0), eviction, 100_000, 1, 4);
  }

  @EveryMap
  @Thorough
  void thousandKeysAtATimeOfAMillion(Variant variant) {
    assertStaysSmall(variant, Eviction.ITERATOR, 1_000_000, 1000, 4);
  }

  /**
   * Evicts a batch and adds as many new keys, until that has added up to so many times the size.
   */
  private static void assertStaysSmall(
      Variant variant, Eviction eviction, int size, int batch, int turnovers) {
    Subject subject = variant.create().fill(0, size);
    long fresh = MemoryTest.tableBytes(subject.instance);
    long resizes = subject.stats().resizes();
    long most = fresh;
    for (long key = size; key < (turnovers + 1L) * size; key += batch) {
      eviction.evict(subject, batch);
      subject.fill(key, key + batch);
      if (key % Math.max(size / 100, batch) == 0 && subject.stats().resizes() != resizes) {
        resizes = subject.stats().resizes();
        most = Math.max(most, MemoryTest.tableBytes(subject.instance));
      }
    }
    subject.trim();
    long trimmed = MemoryTest.tableBytes(subject.instance);
    String figures = size + " entries: fresh " + fresh + ", most " + most + ", trimmed " + trimmed;
    assertEquals(size, subject.map.size());
    assertTrue(most <= 2 * fresh && trimmed <= 1.2 * fresh, figures);
  }
}
