package io.cuckoomap;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.Threads.FailsOnHang;
import io.cuckoomap.Variant.EveryMap;
import io.cuckoomap.Variant.EveryVariant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadFactory;
import java.util.function.Consumer;
import java.util.function.LongConsumer;

/**
 * A recursion may run out of stack, wherever in the map that strikes. These overflows are real, and
 * {@code verify.OverflowTest} injects one at every call.
 */
@FailsOnHang
class StackOverflowTest {
  private static final ThreadFactory SMALL_STACK =
      task -> {
        Thread thread = new Thread(null, task, "small stack", 256 * 1024);
        thread.setDaemon(true);
        return thread;
      };

  @EveryVariant
  void memoizationThatOverflowsLeavesTheMapWholeAndUnlocked(Variant variant) {
    // Each padding makes the overflow strike at another call.
    for (int i = 0; i < 40; i++) {
      int padding = i;
      Subject subject = variant.create(0, padding);
      Runnable overflow =
          () -> assertThrows(StackOverflowError.class, () -> pad(padding, subject.map));
      Threads.run(SMALL_STACK, overflow).join();
      Threads.run(
              () -> {
                int size = subject.map.size();
                assertTrue(size > 20, "overflowed at a depth of " + size);
                subject.assertHolds(0, size);
                subject.fill(-2000, 0).assertHolds(-2000, size);
              })
          .join();
    }
  }

  @EveryMap
  @Thorough
  void everyKindOfWriteThatOverflowsLeavesTheMapWholeAndUnlocked(Variant variant) {
    Variant tiny = new Variant(variant.kind(), Variant.TINY);
    // Links this test's own lambdas, which would wrap an overflow in an InternalError.
    writeEveryWay(tiny.create(), Runnable::run);
    Subject subject = tiny.create();
    Brink brink = new Brink();
    Threads.run(SMALL_STACK, () -> writeEveryWay(subject, brink::run)).join();
    assertTrue(brink.overflows > 100, brink.overflows + " overflows");
    subject.fill(0, 2000).assertHolds(0, 2000);
  }

  /** Fills and drains the map. Each write may be repeated, and has the same effect then. */
  private static void writeEveryWay(Subject subject, Consumer<Runnable> runner) {
    Map<Long, Long> map = subject.map;
    List<LongConsumer> additions =
        List.of(
            key -> subject.put(key, key),
            key -> subject.putIfAbsent(key, key),
            key -> map.computeIfAbsent(key, same -> same),
            key -> map.merge(key, key, (old, given) -> given),
            key -> map.putAll(Map.of(key, key)));
    List<LongConsumer> removals =
        List.of(
            subject::remove,
            key -> map.remove(key, key),
            key -> map.computeIfPresent(key, (same, value) -> null),
            key -> map.keySet().removeIf(each -> each == key));
    int size = 40;
    for (int i = 0; i < 2 * size - 4; i++) {
      List<LongConsumer> writes = i < size ? additions : removals;
      LongConsumer write = writes.get(i % writes.size());
      long key = i % size;
      runner.accept(() -> write.accept(key));
      subject.assertHolds(i < size ? 0 : key + 1, i < size ? key + 1 : size);
    }
    runner.accept(subject::trim);
    runner.accept(() -> map.replaceAll((key, value) -> 0L));
    assertEquals(List.of(0L, 0L, 0L, 0L), List.copyOf(map.values()));
    runner.accept(map::clear);
    subject.assertHolds(0, 0);
  }

  /** Tries a write where the stack ends, and again a few frames further up until it succeeds. */
  private static final class Brink {
    int overflows;

    private int frames;
    private boolean done;

    void run(Runnable write) {
      done = false;
      descend(write);
      assertTrue(done);
    }

    @SuppressWarnings("InfiniteRecursion") // It ends with the stack.
    private void descend(Runnable write) {
      try {
        descend(write);
      } catch (StackOverflowError e) {
        // This is the deepest frame.
      }
      try {
        if (!done && frames++ % 3 == 0) {
          write.run();
          done = true;
        }
      } catch (StackOverflowError e) {
        overflows++;
      }
    }
  }

  private static long pad(int frames, Map<Long, Long> memo) {
    return frames == 0 ? descend(memo, 0) : pad(frames - 1, memo) + 1;
  }

  /** Finishes one key at each level, so that the table also grows on the way down. */
  private static long descend(Map<Long, Long> memo, long depth) {
    return memo.computeIfAbsent(
        ~depth, key -> memo.computeIfAbsent(depth, same -> same) + descend(memo, depth + 1));
  }
}
