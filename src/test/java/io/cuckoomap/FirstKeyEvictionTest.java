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

  /** Evicts a batch and adds as many new keys, until that has added up to so many times the size. */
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
    System.out.println("FIG " + variant + eviction + batch + " " + figures);
    assertEquals(size, subject.map.size());
    assertTrue(most <= 2 * fresh && trimmed <= 1.2 * fresh, figures);
  }
}
