package io.cuckoomap;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.HotSpotDiagnosticMXBean;
import io.cuckoomap.Threads.FailsOnHang;
import io.cuckoomap.Threads.Pause;
import io.cuckoomap.Threads.Task;
import io.cuckoomap.Variant.EveryMap;
import io.cuckoomap.Variant.EveryVariant;
import io.cuckoomap.internal.segment.Hashing;
import io.cuckoomap.internal.segment.ObjectSegment;
import io.cuckoomap.internal.store.ObjectStore;
import io.cuckoomap.internal.store.Shape;
import io.cuckoomap.internal.store.Sizing;
import io.cuckoomap.internal.store.Store;
import io.cuckoomap.internal.store.Structure;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Constructor;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.Spliterator;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** A program pays little for its first map. */
class StartupTest {
  private static final String START = "first use begins";
  private static final String END = "first use has ended";

  @ParameterizedTest
  @ValueSource(strings = {"objects", "long keys", "longs"})
  void firstPutAndGetLoadFewClassesAndSpinNone(String map) throws Exception {
    List<String> lines = Fork.run(List.of("-Xlog:class+load:stdout:none"), FirstUse.class, map);
    List<String> loaded =
        lines.subList(lines.indexOf(START) + 1, lines.indexOf(END)).stream()
            .map(line -> line.substring(0, line.indexOf(' ')))
            .toList();
    List<String> ours = loaded.stream().filter(name -> name.startsWith("io.cuckoomap.")).toList();
    assertTrue(ours.contains(Store.class.getName()), "the library was loaded too early");
    assertTrue(ours.size() <= 30, ours.size() + " classes: " + ours);
    // Only a class that was made at run time has a slash in its name.
    assertEquals(
        List.of(),
        loaded.stream()
            .filter(name -> name.contains("/") || name.startsWith("java.util.stream."))
            .toList());
  }

  static final class FirstUse {
    private FirstUse() {}

    public static void main(String[] arguments) {
      System.out.println(START);
      long found;
      if (arguments[0].equals("objects")) {
        CuckooHashMap<String, Long> map = new CuckooHashMap<>();
        map.put("key", 7L);
        found = map.get("key");
      } else if (arguments[0].equals("long keys")) {
        LongCuckooMap<Long> map = new LongCuckooMap<>();
        map.put(1, 7L);
        found = map.get(1);
      } else {
        LongLongCuckooMap map = new LongLongCuckooMap();
        map.put(1, 7);
        found = map.getOrDefault(1, 0);
      }
      System.out.println(END);
      System.exit(found == 7 ? 0 : 1);
    }
  }
}
