package io.cuckoomap.bench.maps;

import io.cuckoomap.bench.harness.ProgramTrial;
import io.cuckoomap.bench.maps.fixture.MapKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ThreadFactory;

/**
 * Times many {@code computeIfAbsent} calls that are open at once on a new map. If the work is
 * linear, a call costs the same at every count. The calls are nested in one thread and, from JDK 24
 * on, also made by a virtual thread each. Before 24, ConcurrentHashMap's monitors would pin those.
 */
public final class OpenComputations {
  private static final int[] COUNTS = {5000, 10_000, 20_000};
  private static final int WARMUPS = 3;
  private static final int REPEATS = 3;
  private static final long STACK_BYTES = 256L << 20;

  private OpenComputations() {}

  /** Computes the keys below a count, and ends no call before all have begun. */
  private interface Opener {
    void computeAll(Map<Object, Integer> map, int count) throws Exception;
  }

  /** Takes the map's name. */
  public static void main(String[] args) throws Exception {
    MapKind kind = MapKind.named(args[0]);
    report(kind, "nested", OpenComputations::nested);
    if (Runtime.version().feature() >= 24) {
      report(kind, "virtual-threads", OpenComputations::onVirtualThreads);
    }
  }

  private static void report(MapKind kind, String name, Opener opener) throws Exception {
    for (int i = 0; i < WARMUPS; i++) {
      nanos(kind, opener, COUNTS[1]);
    }
    for (int count : COUNTS) {
      double nanos = 0;
      for (int i = 0; i < REPEATS; i++) {
        nanos += nanos(kind, opener, count);
      }
      ProgramTrial.report(
          String.format(Locale.ROOT, "/%s/%,d", name, count), nanos / REPEATS / count);
    }
  }

  private static long nanos(MapKind kind, Opener opener, int count) throws Exception {
    // ConcurrentHashMap can keep only one call open in a bin, so it is given a bin for each key.
    Map<Object, Integer> map = kind == MapKind.CHM ? new ConcurrentHashMap<>(count) : kind.create();
    long start = System.nanoTime();
    opener.computeAll(map, count);
    long nanos = System.nanoTime() - start;
    if (map.size() != count) {
      throw new IllegalStateException(map.size() + " of " + count + " keys arrived");
    }
    return nanos;
  }

  private static void nested(Map<Object, Integer> map, int count)
      throws InterruptedException, ExecutionException {
    FutureTask<Integer> task = new FutureTask<>(() -> nest(map, count - 1));
    new Thread(null, task, "nested", STACK_BYTES).start();
    task.get();
  }

  private static Integer nest(Map<Object, Integer> map, int key) {
    return key < 0 ? Integer.valueOf(0) : map.computeIfAbsent(key, same -> nest(map, key - 1));
  }

  private static void onVirtualThreads(Map<Object, Integer> map, int count)
      throws InterruptedException, ReflectiveOperationException {
    Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
    ThreadFactory factory =
        (ThreadFactory)
            Class.forName("java.lang.Thread$Builder").getMethod("factory").invoke(builder);
    CountDownLatch opened = new CountDownLatch(count);
    CompletableFuture<Integer> value = new CompletableFuture<>();
    List<Thread> threads = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      Integer key = i;
      Thread thread =
          factory.newThread(
              () ->
                  map.computeIfAbsent(
                      key,
                      same -> {
                        opened.countDown();
                        return value.join();
                      }));
      thread.start();
      threads.add(thread);
    }
    opened.await();
    value.complete(0);
    for (Thread thread : threads) {
      thread.join();
    }
  }
}
