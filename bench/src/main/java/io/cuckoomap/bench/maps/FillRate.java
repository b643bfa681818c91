package io.cuckoomap.bench.maps;

import io.cuckoomap.bench.harness.ProgramTrial;
import io.cuckoomap.bench.maps.fixture.Filling;
import io.cuckoomap.bench.maps.fixture.KeyType;
import io.cuckoomap.bench.maps.fixture.MapKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Times one filling of a map, up to the end of its last resize. Collections count. */
public final class FillRate {
  private FillRate() {}

  /** Takes the map's name, the thread count and the size. */
  public static void main(String[] args) throws InterruptedException {
    MapKind kind = MapKind.named(args[0]);
    int threadCount = Integer.parseInt(args[1]);
    Object[] keys = Filling.keys(KeyType.LONG, Integer.parseInt(args[2]));
    Filling.warmUp(kind, keys);
    System.gc();

    Map<Object, Integer> map = kind.create();
    List<Thread> threads = new ArrayList<>();
    for (long i = 0; i < threadCount; i++) {
      int from = (int) (keys.length * i / threadCount);
      int to = (int) (keys.length * (i + 1) / threadCount);
      threads.add(new Thread(() -> Filling.insert(map, keys, from, to)));
    }
    long start = System.nanoTime();
    threads.forEach(Thread::start);
    for (Thread thread : threads) {
      thread.join();
    }
    Filling.settle(map, keys, 0, keys.length);
    double microseconds = (System.nanoTime() - start) / 1e3;

    if (map.size() != keys.length) {
      throw new IllegalStateException(map.size() + " of " + keys.length + " keys arrived");
    }
    ProgramTrial.report("", keys.length / microseconds);
  }
}
