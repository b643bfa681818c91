package io.cuckoomap.cache;

import static io.cuckoomap.cache.RemovalCause.EXPIRED;
import static io.cuckoomap.cache.RemovalCause.EXPLICIT;
import static io.cuckoomap.cache.RemovalCause.REPLACED;
import static io.cuckoomap.cache.RemovalCause.SIZE;
import static java.time.Duration.ofNanos;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.cache.Fixtures.Colliding;
import io.cuckoomap.cache.Fixtures.Removal;
import io.cuckoomap.cache.Fixtures.Removals;
import io.cuckoomap.cache.internal.engine.Engine;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.GenerationMode;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

/**
 * Compares any sequence of operations with a plain map of timestamps. The model learns from the
 * listener which entry the cache chose to evict, and checks that there was cause.
 */
class ModelTest {
  enum Bound {
    NONE,
    SIZE,
    WEIGHT
  }

  enum Operation {
    TICK,
    GET_IF_PRESENT,
    LOAD,
    LOAD_NULL,
    LOAD_ALL,
    PUT,
    PUT_IF_ABSENT,
    REPLACE,
    REPLACE_EQUAL,
    REMOVE,
    REMOVE_EQUAL,
    COMPUTE_IF_ABSENT,
    COMPUTE_IF_PRESENT,
    COMPUTE_NULL,
    MERGE,
    CLEAN_UP,
    INVALIDATE_ALL
  }

  @Property(tries = 300, seed = "1")
  void behavesLikeTheModel(
      @ForAll Bound bound,
      @ForAll @IntRange(max = 30) int maximum,
      @ForAll boolean afterWrite,
      @ForAll boolean afterAccess,
      @ForAll boolean wrapsAround,
      @ForAll @Size(min = 100, max = 400) List<Operation> operations,
      @ForAll long seed) {
    Run run = new Run(bound, maximum, afterWrite ? 60 : NEVER, afterAccess ? 25 : NEVER);
    run.now = wrapsAround ? Long.MAX_VALUE - 50 : 0;
    Random random = new Random(seed);
    for (Operation operation : operations) {
      int id = random.nextInt(40);
      run.step(operation, new Colliding(id, id % 30), random.nextInt(8));
      run.compareEntries();
    }
  }

  /** Has many stripes, and enough entries to evict several at a time. */
  @Property(generation = GenerationMode.EXHAUSTIVE)
  void aLargeCacheBehavesLikeTheModel(@ForAll Bound bound, @ForAll boolean expires) {
    int maximum = bound == Bound.WEIGHT ? 12_000 : 3500;
    Run run = new Run(bound, maximum, expires ? 8000 : NEVER, expires ? 6000 : NEVER);
    Random random = new Random(1);
    Operation[] operations = Operation.values();
    for (int step = 1; step <= 40_000; step++) {
      Operation operation = operations[random.nextInt(operations.length)];
      int id = random.nextInt(20_000);
      int amount = random.nextInt(8);
      if (operation.compareTo(Operation.CLEAN_UP) < 0) {
        run.step(operation, new Colliding(id, id % 18_000), amount);
      } else if (step % 100 == 0) {
        run.step(Operation.CLEAN_UP, "", amount);
        run.compareEntries();
      }
    }
    assertTrue(Engine.behind(run.cache.asMap()).entries.store.table().stripeCount() > 1);
    assertEquals(bound != Bound.NONE, run.evictionsWithinBound > 0);
    assertEquals(expires, run.expirations > 0);
    run.step(Operation.INVALIDATE_ALL, "", 0);
    run.compareEntries();
  }

  private static final long NEVER = Long.MAX_VALUE;

  private record Value(int serial, int weight) {}

  private record Entry(Value value, long written, long read) {}

  private static final class Run {
    private final Map<Object, Entry> model = new HashMap<>();
    private final Set<Removal> expected = new HashSet<>();
    private final Removals removals = new Removals();
    private final CuckooCache<Object, Value> cache;
    private final Bound bound;
    private final long maximum;
    private final long afterWrite;
    private final long afterAccess;
    private long now;
    private int serial;
    private long weight;
    private int evictionsWithinBound;
    private int expirations;

    Run(Bound bound, int maximum, long afterWrite, long afterAccess) {
      this.bound = bound;
      this.maximum = bound == Bound.NONE ? Long.MAX_VALUE : maximum;
      this.afterWrite = afterWrite;
      this.afterAccess = afterAccess;
      CuckooCache.Builder<Object, Value> builder =
          CuckooCache.builder().ticker(() -> now).removalListener(removals);
      if (bound == Bound.SIZE) {
        builder.maximumSize(maximum);
      } else if (bound == Bound.WEIGHT) {
        builder.maximumWeight(maximum).weigher((key, value) -> value.weight);
      }
      if (afterWrite != NEVER) {
        builder.expireAfterWrite(ofNanos(afterWrite));
      }
      if (afterAccess != NEVER) {
        builder.expireAfterAccess(ofNanos(afterAccess));
      }
      cache = builder.build();
    }

    void step(Operation operation, Object key, int amount) {
      apply(operation, key, new Value(serial++, amount), amount);
      boolean hadExcess = weight > maximum;
      for (Removal removal : removals.drain()) {
        if (!expected.remove(removal)) {
          acceptEviction(removal, hadExcess);
        }
      }
      assertEquals(Set.of(), expected);
      assertTrue(weight <= maximum);
      assertEquals(model.size(), cache.estimatedSize());
      assertEquals(live(key) != null, cache.asMap().containsKey(key));
      assertTrue(
          operation != Operation.CLEAN_UP
              || model.keySet().stream().allMatch(k -> live(k) != null));
    }

    void compareEntries() {
      Map<Object, Value> live = new HashMap<>();
      model.keySet().stream().filter(k -> live(k) != null).forEach(k -> live.put(k, live(k)));
      assertEquals(live, new HashMap<>(cache.asMap()));
    }

    private void apply(Operation operation, Object key, Value value, int amount) {
      ConcurrentMap<Object, Value> map = cache.asMap();
      Value old = live(key);
      boolean matches = old != null && amount % 2 == 0;
      Value guess = matches ? new Value(old.serial, old.weight) : new Value(-1, 0);
      switch (operation) {
        case TICK -> now += 2L * amount;
        case GET_IF_PRESENT -> assertEquals(read(key), cache.getIfPresent(key));
        case LOAD -> assertEquals(readOrWrite(key, value), cache.get(key, k -> value));
        case LOAD_NULL -> assertEquals(read(key), cache.get(key, k -> null));
        case LOAD_ALL ->
            assertEquals(
                Map.of(key, readOrWrite(key, value)),
                cache.getAll(Set.of(key), keys -> Map.of(key, value)));
        case PUT -> {
          write(key, value);
          assertEquals(old, map.put(key, value));
        }
        case PUT_IF_ABSENT -> {
          readOrWrite(key, value);
          assertEquals(old, map.putIfAbsent(key, value));
        }
        case REPLACE -> {
          writeIf(old != null, key, value);
          assertEquals(old, map.replace(key, value));
        }
        case REPLACE_EQUAL ->
            assertEquals(writeIf(matches, key, value), map.replace(key, guess, value));
        case REMOVE -> {
          write(key, null);
          assertEquals(old, map.remove(key));
        }
        case REMOVE_EQUAL -> assertEquals(writeIf(matches, key, null), map.remove(key, guess));
        case COMPUTE_IF_ABSENT ->
            assertEquals(readOrWrite(key, value), map.computeIfAbsent(key, k -> value));
        case COMPUTE_IF_PRESENT ->
            assertEquals(
                writeIf(old != null, key, value) ? value : null,
                map.computeIfPresent(key, (k, seen) -> seen.equals(old) ? value : seen));
        case COMPUTE_NULL -> assertEquals(write(key, null), map.compute(key, (k, seen) -> null));
        case MERGE -> {
          Value merged = new Value(serial++, amount / 2);
          assertEquals(
              write(key, old == null ? value : merged), map.merge(key, value, (a, b) -> merged));
        }
        case CLEAN_UP -> cache.cleanUp();
        case INVALIDATE_ALL -> {
          // Rare, or the cache would seldom be full.
          if (amount == 0) {
            List.copyOf(model.keySet()).forEach(each -> write(each, null));
            cache.invalidateAll();
          }
        }
      }
    }

    private void acceptEviction(Removal removal, boolean hadExcess) {
      Value value = model.get(removal.key()).value;
      assertEquals(value, removal.value());
      assertEquals(live(removal.key()) == null ? EXPIRED : SIZE, removal.cause());
      if (removal.cause() == EXPIRED) {
        expirations++;
      } else {
        assertTrue(hadExcess && weigh(value) > 0);
        // Evicting in bulk may leave a thousandth unused.
        assertTrue(weight > maximum || weight - weigh(value) >= maximum - maximum / 1000);
        evictionsWithinBound += weight <= maximum ? 1 : 0;
      }
      model.remove(removal.key());
      weight -= weigh(value);
    }

    private Value live(Object key) {
      Entry entry = model.get(key);
      return entry != null && now - entry.written < afterWrite && now - entry.read < afterAccess
          ? entry.value
          : null;
    }

    private Value read(Object key) {
      if (live(key) != null) {
        model.compute(key, (k, entry) -> new Entry(entry.value, entry.written, now));
      }
      return live(key);
    }

    private Value readOrWrite(Object key, Value value) {
      return live(key) == null ? write(key, value) : read(key);
    }

    private boolean writeIf(boolean condition, Object key, Value value) {
      if (condition) {
        write(key, value);
      }
      return condition;
    }

    private Value write(Object key, Value value) {
      RemovalCause cause = live(key) == null ? EXPIRED : value == null ? EXPLICIT : REPLACED;
      Entry old = value == null ? model.remove(key) : model.put(key, new Entry(value, now, now));
      weight += value == null ? 0 : weigh(value);
      if (old != null) {
        weight -= weigh(old.value);
        expected.add(new Removal(key, old.value, cause));
      }
      return value;
    }

    private int weigh(Value value) {
      return bound == Bound.WEIGHT ? value.weight : 1;
    }
  }
}
