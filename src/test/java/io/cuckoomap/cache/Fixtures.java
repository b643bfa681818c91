package io.cuckoomap.cache;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Iterators;
import com.google.common.util.concurrent.Uninterruptibles;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.openjdk.jol.info.GraphStats;

/** What the cache's tests share. Timeouts only catch hangs. */
final class Fixtures {
  private static final long PATIENCE_SECONDS = 60;

  static {
    // JOL cannot otherwise look into records and lambdas, and needs no agent to add up sizes.
    System.setProperty("jol.magicFieldOffset", "true");
    System.setProperty("jol.skipDynamicAttach", "true");
    System.setProperty("jol.skipHotspotSAAttach", "true");
  }

  private Fixtures() {}

  record Removal(Object key, Object value, RemovalCause cause) {}

  /** A listener that remembers. */
  static final class Removals implements RemovalListener<Object, Object> {
    private final List<Removal> heard = new ArrayList<>();

    @Override
    public synchronized void onRemoval(Object key, Object value, RemovalCause cause) {
      heard.add(new Removal(key, value, cause));
    }

    /** Returns what was heard since the last call. */
    synchronized List<Removal> drain() {
      List<Removal> copy = List.copyOf(heard);
      heard.clear();
      return copy;
    }
  }

  /** A call on a thread of its own. */
  static final class Call<T> extends FutureTask<T> {
    final Thread thread = new Thread(this);

    private Call(Callable<T> body) {
      super(body);
    }

    /** Returns once the call is waiting for something. */
    Call<T> parked() {
      long start = System.nanoTime();
      while (thread.getState() != Thread.State.WAITING
          && thread.getState() != Thread.State.TIMED_WAITING) {
        assertFalse(isDone(), "The call did not wait");
        assertTrue(System.nanoTime() - start < SECONDS.toNanos(PATIENCE_SECONDS));
        LockSupport.parkNanos(100_000);
      }
      return this;
    }

    T result() {
      try {
        return get(PATIENCE_SECONDS, SECONDS);
      } catch (Exception e) {
        throw new AssertionError(e);
      }
    }

    Throwable failure() throws Exception {
      try {
        throw new AssertionError("The call returned " + get(PATIENCE_SECONDS, SECONDS));
      } catch (ExecutionException e) {
        return e.getCause();
      }
    }
  }

  /** Holds up user code until it is opened. */
  static final class Gate {
    private final CountDownLatch reached = new CountDownLatch(1);
    private final CountDownLatch opened = new CountDownLatch(1);

    void pass() {
      reached.countDown();
      await(opened);
    }

    <K, V> Function<K, V> then(V value) {
      return key -> {
        pass();
        return value;
      };
    }

    /** Starts a call, and returns once that has come to this gate. */
    <T> Call<T> holding(Callable<T> body) {
      Call<T> call = start(body);
      await(reached);
      return call;
    }

    void open() {
      opened.countDown();
    }
  }

  /** A key that shares its hash code with as many others as the test likes. */
  record Colliding(int id, int code) implements Comparable<Colliding> {
    @Override
    public boolean equals(Object other) {
      return other instanceof Colliding key && id == key.id && code == key.code;
    }

    @Override
    public int hashCode() {
      return code;
    }

    @Override
    public int compareTo(Colliding other) {
      return Integer.compare(id, other.id);
    }
  }

  static <T> Call<T> start(Callable<T> body) {
    Call<T> call = new Call<>(body);
    call.thread.setDaemon(true);
    call.thread.start();
    return call;
  }

  static void await(CountDownLatch latch) {
    assertTrue(Uninterruptibles.awaitUninterruptibly(latch, PATIENCE_SECONDS, SECONDS));
  }

  /** Runs the body on several threads at once, and passes each its number. */
  static void race(int threads, IntConsumer body) {
    CountDownLatch ready = new CountDownLatch(threads);
    List<Call<Object>> calls = new ArrayList<>();
    for (int i = 0; i < threads; i++) {
      int thread = i;
      calls.add(
          start(
              () -> {
                ready.countDown();
                await(ready);
                body.accept(thread);
                return null;
              }));
    }
    calls.forEach(Call::result);
  }

  static <K, V> Function<K, V> neverCalled() {
    return key -> {
      throw new AssertionError("Loaded " + key);
    };
  }

  /** Counts live entries by iteration, so as not to take the cache's word for it. */
  static int count(CuckooCache<?, ?> cache) {
    return Iterators.size(cache.asMap().keySet().iterator());
  }

  /** Returns the bytes of everything that a cache reaches, the JDK's objects included. */
  static long bytesOf(CuckooCache<?, ?> cache) {
    return GraphStats.parseInstance(cache).totalSize();
  }

  /**
   * Returns every primitive and every foreign object that the library's objects reach, also through
   * the JDK's collections and atomics.
   */
  static List<Object> stateOf(Object root) {
    List<Object> state = new ArrayList<>();
    try {
      collect(root, Collections.newSetFromMap(new IdentityHashMap<>()), state);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(e.getMessage(), e);
    }
    return state;
  }

  private static void collect(Object object, Set<Object> seen, List<Object> state)
      throws ReflectiveOperationException {
    Object[] contents = object == null || isOurs(object.getClass()) ? null : contentsOf(object);
    if (contents != null) {
      collect(seen.add(object) ? contents : null, seen, state);
    } else if (object == null || !(object.getClass().isArray() || isOurs(object.getClass()))) {
      boolean printsState =
          object instanceof Number
              || object instanceof AtomicBoolean
              || object instanceof AtomicIntegerArray
              || object instanceof AtomicLongArray;
      state.add(printsState ? object.toString() : object);
    } else if (seen.add(object)) {
      for (int i = 0; object.getClass().isArray() && i < Array.getLength(object); i++) {
        collect(Array.get(object, i), seen, state);
      }
      for (Class<?> type = object.getClass(); isOurs(type); type = type.getSuperclass()) {
        for (Field field : type.getDeclaredFields()) {
          if (!Modifier.isStatic(field.getModifiers())) {
            field.setAccessible(true);
            collect(field.get(object), seen, state);
          }
        }
      }
    }
  }

  private static Object[] contentsOf(Object object) {
    if (object instanceof Collection<?> collection) {
      return collection.toArray();
    } else if (object instanceof Map<?, ?> map) {
      return new Object[] {map.keySet().toArray(), map.values().toArray()};
    } else if (object instanceof AtomicReferenceArray<?> array) {
      return IntStream.range(0, array.length()).mapToObj(array::get).toArray();
    }
    return object instanceof AtomicReference<?> reference ? new Object[] {reference.get()} : null;
  }

  private static boolean isOurs(Class<?> type) {
    return type.getName().startsWith("io.cuckoomap.");
  }
}
