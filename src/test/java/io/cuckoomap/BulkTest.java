package io.cuckoomap;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.util.concurrent.Uninterruptibles;
import io.cuckoomap.Threads.FailsOnHang;
import io.cuckoomap.Variant.EverySizing;
import io.cuckoomap.internal.store.Sizing;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The forEach, search and reduce families. */
@FailsOnHang
class BulkTest {
  private static final int SIZE = 2000;

  /** Every method of {@code ConcurrentHashMap} that takes a threshold. */
  static List<Method> families() {
    List<Method> methods =
        Stream.of(ConcurrentHashMap.class.getDeclaredMethods())
            .filter(method -> method.getName().matches("(forEach|search|reduce).*"))
            .filter(method -> method.getParameterTypes()[0] == long.class)
            .toList();
    assertEquals(31, methods.size());
    return methods;
  }

  @ParameterizedTest
  @MethodSource("families")
  void givesWhatConcurrentHashMapGives(Method theirs) throws Exception {
    for (int size : new int[] {0, 1, 2, 30, 500}) {
      CuckooHashMap<Integer, Integer> map = filled(size);
      List<Object> expected = outcome(theirs, new ConcurrentHashMap<>(map), Long.MAX_VALUE);
      for (long threshold : new long[] {Long.MIN_VALUE, 0, 1, 100, Long.MAX_VALUE}) {
        assertEquals(expected, outcome(ours(theirs), map, threshold), size + ", " + threshold);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("families")
  void refusesNullFunctionsEvenWhenEmpty(Method theirs) {
    for (int i = 1; i < theirs.getParameterCount(); i++) {
      if (theirs.getParameterTypes()[i].isInterface()) {
        Object[] arguments = arguments(theirs, 1, new ArrayList<>());
        arguments[i] = null;
        Exception e =
            assertThrows(
                InvocationTargetException.class, () -> ours(theirs).invoke(filled(0), arguments));
        assertInstanceOf(NullPointerException.class, e.getCause());
      }
    }
  }

  @Test
  void staysInTheCallerBelowTheThreshold() {
    Set<Thread> threads = ConcurrentHashMap.newKeySet();
    filled(100)
        .forEachKey(
            101,
            key -> {
              threads.add(Thread.currentThread());
              LockSupport.parkNanos(100_000);
            });
    assertEquals(Set.of(Thread.currentThread()), threads);
  }

  @ParameterizedTest
  @ValueSource(ints = {20, 200, 20_000})
  void sharesTheWorkWithTheCommonPoolFromTheThreshold(int size) {
    assertEquals(Set.of(ForkJoinPool.commonPool()), poolsAtWork(filled(size), size, 2));
  }

  @Test
  void usesEveryThreadOfTheCallersPool() throws Exception {
    ForkJoinPool pool = new ForkJoinPool(4);
    try {
      assertEquals(Set.of(pool), pool.submit(() -> poolsAtWork(filled(SIZE), 1, 4)).get());
    } finally {
      pool.shutdown();
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {1, Long.MAX_VALUE})
  void searchStopsEveryPieceAtTheFirstHit(long threshold) {
    AtomicInteger calls = new AtomicInteger();
    String found =
        filled(SIZE).searchKeys(threshold, key -> calls.getAndIncrement() == 0 ? "hit" : slowly());
    assertEquals("hit", found);
    assertTrue(calls.get() < SIZE / 4, calls + " calls");
  }

  @ParameterizedTest
  @ValueSource(longs = {1, Long.MAX_VALUE})
  void exceptionStopsEveryPiece(long threshold) {
    AtomicInteger calls = new AtomicInteger();
    Consumer<Integer> action =
        key -> {
          if (calls.getAndIncrement() == 0) {
            throw new IllegalStateException();
          }
          slowly();
        };
    assertThrows(IllegalStateException.class, () -> filled(SIZE).forEachKey(threshold, action));
    assertTrue(calls.get() < SIZE / 4, calls + " calls");
  }

  @Test
  void callerGetsTheVeryExceptionOfAnotherThread() {
    Thread caller = Thread.currentThread();
    RuntimeException failure = new IllegalStateException("from the pool");
    CountDownLatch thrown = new CountDownLatch(1);
    Consumer<Integer> action =
        key -> {
          if (!Thread.currentThread().equals(caller)) {
            thrown.countDown();
            throw failure;
          }
          Threads.await(thrown);
        };
    assertSame(failure, assertThrows(Exception.class, () -> filled(SIZE).forEachKey(1, action)));
  }

  @Test
  void noFunctionOutlivesAFailedCall() {
    Thread caller = Thread.currentThread();
    CountDownLatch entered = new CountDownLatch(1);
    AtomicInteger running = new AtomicInteger();
    Consumer<Integer> action =
        key -> {
          if (Thread.currentThread().equals(caller)) {
            Threads.await(entered);
            throw new IllegalStateException();
          }
          running.incrementAndGet();
          entered.countDown();
          LockSupport.parkNanos(50_000_000);
          running.decrementAndGet();
        };
    assertThrows(IllegalStateException.class, () -> filled(SIZE).forEachKey(1, action));
    assertEquals(0, running.get());
  }

  @EverySizing
  void seesEachStableKeyOnceWhileItsActionResizesTheMap(Sizing sizing) {
    CuckooHashMap<Long, Integer> map = Variant.objectMap(sizing);
    for (int i = 0; i < SIZE; i++) {
      // Every other key has the hash code 0.
      map.put(i % 2 == 0 ? i : (long) i << 32 | i, i);
    }
    AtomicIntegerArray visits = new AtomicIntegerArray(SIZE);
    map.forEachValue(
        1,
        index -> {
          if (index >= 0) {
            visits.incrementAndGet(index);
            for (long i = 0; i < 10; i++) {
              map.put(SIZE + 10L * index + i, -1);
            }
          }
        });
    for (int i = 0; i < SIZE; i++) {
      assertEquals(1, visits.get(i), "visits of " + i);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, SIZE})
  void reductionsStartFromTheBasis(int size) {
    CuckooHashMap<Integer, Integer> map = filled(size);
    assertEquals(-7, map.reduceKeysToInt(1, key -> -8, -7, Math::max));
    assertEquals(Long.MAX_VALUE, map.reduceKeysToLong(1, key -> 0, Long.MAX_VALUE, Math::max));
    assertEquals(0.5, map.reduceKeysToDouble(1, key -> 0.25, 0.5, Math::max));
  }

  @Test
  void operationsNest() {
    CuckooHashMap<Integer, Integer> map = filled(50);
    assertEquals(
        2500,
        map.reduceKeysToInt(
            1, key -> map.reduceKeysToInt(1, inner -> 1, 0, Integer::sum), 0, Integer::sum));
  }

  @Test
  void interruptIsKept() {
    Thread.currentThread().interrupt();
    assertEquals(SIZE, filled(SIZE).reduceKeysToLong(1, key -> 1, 0, Long::sum));
    assertTrue(Thread.interrupted());
  }

  @Test
  void entriesCannotBeSet() {
    CuckooHashMap<Integer, Integer> map = filled(1);
    assertThrows(
        UnsupportedOperationException.class, () -> map.forEachEntry(1, entry -> entry.setValue(0)));
  }

  /** Holds every thread in the action until so many are there, and returns their pools. */
  private static Set<ForkJoinPool> poolsAtWork(CuckooHashMap<?, ?> map, long threshold, int count) {
    Set<Thread> threads = ConcurrentHashMap.newKeySet();
    Set<ForkJoinPool> pools = ConcurrentHashMap.newKeySet();
    CountDownLatch arrived = new CountDownLatch(count);
    map.forEachKey(
        threshold,
        key -> {
          if (threads.add(Thread.currentThread())) {
            Stream.ofNullable(ForkJoinTask.getPool()).forEach(pools::add);
            arrived.countDown();
          }
          assertTrue(Uninterruptibles.awaitUninterruptibly(arrived, 60, SECONDS), "not parallel");
        });
    return pools;
  }

  private static String slowly() {
    LockSupport.parkNanos(1_000_000);
    return null;
  }

  private static CuckooHashMap<Integer, Integer> filled(int size) {
    CuckooHashMap<Integer, Integer> map = new CuckooHashMap<>();
    for (int i = 0; i < size; i++) {
      map.put(i, 20 - 3 * i);
    }
    return map;
  }

  private static Method ours(Method theirs) throws NoSuchMethodException {
    return CuckooHashMap.class.getMethod(theirs.getName(), theirs.getParameterTypes());
  }

  /** Returns the method's result and, in order, what its action was given. */
  private static List<Object> outcome(Method method, Object map, long threshold) throws Exception {
    List<Integer> accepted = Collections.synchronizedList(new ArrayList<>());
    Object result = method.invoke(map, arguments(method, threshold, accepted));
    Collections.sort(accepted);
    return Arrays.asList(result == null ? null : number(result), accepted);
  }

  private static Object[] arguments(Method method, long threshold, List<Integer> accepted) {
    Class<?>[] types = method.getParameterTypes();
    Object[] arguments = new Object[types.length];
    arguments[0] = threshold;
    for (int i = 1; i < types.length; i++) {
      boolean reducer = method.getName().startsWith("reduce") && i == types.length - 1;
      boolean search = method.getName().startsWith("search");
      arguments[i] = types[i].isPrimitive() ? 0 : function(types[i], reducer, search, accepted);
    }
    return arguments;
  }

  /** Implements any of the functional interfaces, with results that depend on no order. */
  private static Object function(
      Class<?> type, boolean reducer, boolean search, List<Integer> accepted) {
    return Proxy.newProxyInstance(
        BulkTest.class.getClassLoader(),
        new Class<?>[] {type},
        (proxy, method, given) -> {
          if (reducer && given[0] instanceof Map.Entry<?, ?>) {
            return number(given[0]) > number(given[1]) ? given[0] : given[1];
          }
          int n = number(given[0]);
          if (given.length == 2) {
            n = reducer ? n + number(given[1]) : number(Map.entry(given[0], given[1]));
          }
          return switch (method.getName()) {
            case "accept" -> accepted.add(n);
            case "applyAsInt" -> Integer.valueOf(n);
            case "applyAsLong" -> Long.valueOf(n);
            case "applyAsDouble" -> Double.valueOf(n);
            default -> reducer || (search ? isSought(n) : n % 2 != 0) ? (Object) n : null;
          };
        });
  }

  /** Is true of just one key, one value and one entry of a map of 30 or more. */
  private static boolean isSought(int number) {
    return number == 25 || number == -55 || number == number(Map.entry(25, -55));
  }

  private static int number(Object object) {
    return object instanceof Map.Entry<?, ?> entry
        ? 1000 * number(entry.getKey()) + number(entry.getValue())
        : ((Number) object).intValue();
  }
}
