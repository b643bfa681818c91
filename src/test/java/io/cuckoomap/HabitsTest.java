package io.cuckoomap;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.Threads.FailsOnHang;
import io.cuckoomap.Threads.Task;
import io.cuckoomap.Variant.EveryMap;
import io.cuckoomap.internal.store.SegmentLocks;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** What programs have come to expect of ConcurrentHashMap, though no contract promises it. */
@FailsOnHang
class HabitsTest {
  private static class Ranked implements Comparable<Ranked> {
    int rank;

    @Override
    public int compareTo(Ranked other) {
      return Integer.compare(rank, other.rank);
    }
  }

  /** Has one hash code, as is often advised for JPA, and an order that its equals ignores. */
  private static final class Entity extends Ranked {
    final int id;

    Entity(int id, int rank) {
      this.id = id;
      this.rank = rank;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Entity entity && entity.id == id;
    }

    @Override
    public int hashCode() {
      return 7;
    }
  }

  @Test
  void inheritedOrderHidesNoEqualKey() {
    Map<Entity, Integer> map = new CuckooHashMap<>();
    for (int id = 0; id < 100; id++) {
      map.put(new Entity(id, id), id);
    }
    for (int id = 0; id < 100; id++) {
      assertEquals(id, map.put(new Entity(id, 1000 - 17 * id), -id));
    }
    assertEquals(100, map.size());
  }

  @EveryMap
  void keyThatTheSizeIncludesIsFound(Variant variant) {
    Subject subject = variant.create();
    Task<?> writer = Threads.run(() -> subject.fill(0, 100_000));
    while (!writer.isDone()) {
      int size = subject.map.size();
      if (size > 0) {
        assertNotEquals(Subject.ABSENT, subject.get(size - 1));
      }
    }
    writer.join();
  }

  @Test
  void waitForAFunctionKeepsThePermitToPark() {
    Map<Long, Long> map = new CuckooHashMap<>();
    assertPermitIsKept(
        map,
        whileBlocked ->
            map.compute(
                1L,
                (key, value) -> {
                  whileBlocked.run();
                  return 1L;
                }));
  }

  @Test
  void waitForALockKeepsThePermitToPark() {
    CuckooHashMap<Long, Long> map = new CuckooHashMap<>();
    assertPermitIsKept(map, whileBlocked -> SegmentLocks.holdingAll(map.store(), whileBlocked));
  }

  /** A worker that is unparked during a put must not sleep for ever in its next park. */
  private static void assertPermitIsKept(Map<Long, Long> map, Consumer<Runnable> blocker) {
    List<Task<Boolean>> workers = new ArrayList<>();
    blocker.accept(
        () -> {
          workers.add(
              Threads.start(
                  () -> {
                    LockSupport.unpark(Thread.currentThread());
                    map.put(1L, 2L);
                    LockSupport.park();
                    return true;
                  }));
          workers.get(0).awaitParked();
        });
    assertTrue(workers.get(0).join());
  }
}
