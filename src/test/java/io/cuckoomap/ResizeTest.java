package io.cuckoomap;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.Threads.FailsOnHang;
import io.cuckoomap.Threads.Task;
import io.cuckoomap.Variant.EveryMap;
import io.cuckoomap.Variant.EveryVariant;
import io.cuckoomap.internal.store.Sizing;
import io.cuckoomap.internal.table.Table;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Growing and shrinking are automatic and incremental. {@link MemoryTest} counts their bytes. */
@FailsOnHang
class ResizeTest {
  @EveryVariant
  void tableGrowsAndShrinksByItself(Variant variant) {
    Subject subject = variant.create().fill(0, 50_000);
    subject.assertHolds(0, 50_000);
    assertTrue(subject.stats().capacity() >= 50_000);
    subject.drain(10, 50_000);
    subject.assertHolds(0, 10);
    assertTrue(subject.stats().capacity() <= 2048, subject.stats().toString());
  }

  @Test
  void noOperationMovesMoreThanAFewStripes() {
    CuckooHashMap<Key, Boolean> map = Variant.objectMap(Sizing.DEFAULT);
    int size = 500_000;
    long most = 0;
    for (int i = 0; i < 2 * size; i++) {
      Key key = new Key(i % size, i % size, Key.Listener.NONE);
      Table<?, ?> table = map.store().table();
      long before = table.resize == null ? 0 : movedOutOf(table);
      assertEquals(i < size, (i < size ? map.put(key, true) : map.remove(key)) == null);
      Table<?, ?> next = map.store().table();
      if (next != table || table.resize != null) {
        most = Math.max(most, movedOutOf(table) - before + (next == table ? 0 : movedOutOf(next)));
      }
    }
    assertTrue(most > 1000 && most <= 2 * 4096, most + " entries were moved in one call");
  }

  /** A stripe that has moved keeps the counts that it had then. */
  private static long movedOutOf(Table<?, ?> table) {
    return IntStream.range(0, table.stripeCount())
        .filter(table::isMoved)
        .map(index -> table.stripe(index).demand())
        .sum();
  }

  @EveryMap
  void resizeOfALargeTableIsSpreadOverManyWrites(Variant variant) {
    Subject subject = variant.create(20_000, Variant.SEED);
    CuckooStats before = subject.stats();
    long size = 0;
    while (subject.stats().capacity() == before.capacity()) {
      subject.fill(size, ++size);
    }
    long sizeAtStart = size;
    while (subject.stats().resizes() == 0) {
      subject.fill(size, ++size);
    }
    long writes = size - sizeAtStart;
    assertTrue(
        writes >= before.stripes() / 2 && writes <= 2L * before.stripes(), writes + " writes");
    subject.assertHolds(0, size);
  }

  @EveryVariant
  void sizeThatHoversAtAnyPointDoesNotMakeTheTableFlap(Variant variant) {
    Subject subject = variant.create();
    for (long size = 0; size < 4000; size += 20) {
      subject.fill(size, size + 20);
      long resizes = subject.stats().resizes();
      for (int i = 0; i < 10; i++) {
        subject.fill(size + 20, size + 23).drain(size + 20, size + 23);
      }
      assertTrue(subject.stats().resizes() <= resizes + 2, "at size " + size);
    }
  }

  @EveryVariant
  void trimBesideWritersLosesNothing(Variant variant) {
    Subject subject = variant.create();
    Task<?> writer =
        Threads.run(
            () -> {
              for (long key = 0; key < 3000; key += 100) {
                subject.fill(key, key + 2000).drain(key + 100, key + 2000);
              }
            });
    while (!writer.isDone()) {
      subject.trim();
    }
    writer.join();
    subject.assertHolds(0, 3000);
  }

  @EveryVariant
  void clearBesideWritersKeepsTheSizeExact(Variant variant) {
    Subject subject = variant.create();
    Task<?> writer = Threads.run(() -> subject.fill(0, 50_000));
    for (long key = -1; !writer.isDone(); key--) {
      subject.put(key, key);
      subject.map.clear();
      assertEquals(Subject.ABSENT, subject.get(key));
    }
    writer.join();
    assertEquals(subject.map.keySet().stream().count(), subject.map.size());
  }
}
