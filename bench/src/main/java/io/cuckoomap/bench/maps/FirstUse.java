package io.cuckoomap.bench.maps;

import io.cuckoomap.CuckooHashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Times a JVM's first construction, {@code put} and {@code get} of a map. It uses no lambda, string
 * concatenation or VarHandle itself, which would load classes that the map should pay for.
 */
public final class FirstUse {
  static final String MARK = "nanoseconds ";

  /** Loaded just before the first use, to mark its start in the JVM's log of classes. */
  static final class Start {
    private Start() {}

    static void load() {}
  }

  /** Loaded just after. */
  static final class End {
    private End() {}

    static void load() {}
  }

  private FirstUse() {}

  /** Takes "cuckoo" or "chm". */
  public static void main(String[] args) {
    boolean isCuckoo = args[0].equals("cuckoo");
    Start.load();
    long start = System.nanoTime();
    Map<String, String> map = isCuckoo ? new CuckooHashMap<>() : new ConcurrentHashMap<>();
    map.put("key", "value");
    String found = map.get("key");
    long nanos = System.nanoTime() - start;
    End.load();
    if (!"value".equals(found)) {
      throw new IllegalStateException("The map lost its first entry");
    }
    System.out.println(MARK.concat(Long.toString(nanos)));
  }
}
