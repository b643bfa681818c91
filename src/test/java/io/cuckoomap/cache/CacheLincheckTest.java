package io.cuckoomap.cache;

import static org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt.forClasses;

import io.cuckoomap.Thorough;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.jetbrains.kotlinx.lincheck.Actor;
import org.jetbrains.kotlinx.lincheck.execution.ExecutionScenario;
import org.jetbrains.lincheck.datastructures.IntGen;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;
import org.jetbrains.lincheck.datastructures.Validate;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Has Lincheck look for an interleaving that breaks the cache's contract. */
@Tag("lincheck")
@Thorough
public class CacheLincheckTest {
  private static final String POLICY = "io.cuckoomap.cache.internal.policy.";

  @Test
  void loadsAreLinearizableAndHitsNeverWait() throws NoSuchMethodException {
    Actor load =
        new Actor(Loads.class.getMethod("get", int.class, int.class), List.of(1, 10), false, true);
    Actor put =
        new Actor(Loads.class.getMethod("put", int.class, int.class), List.of(1, 20), false, true);
    Actor read = new Actor(Loads.class.getMethod("getIfPresent", int.class), List.of(1));
    // Random scenarios seldom set a write against a load of the same key.
    ExecutionScenario writeDuringLoad =
        new ExecutionScenario(List.of(), List.of(List.of(load), List.of(put)), List.of(read), null);
    options()
        .addCustomScenario(writeDuringLoad)
        .sequentialSpecification(SequentialLoads.class)
        .check(Loads.class);
  }

  @Test
  void theMapViewIsLinearizable() {
    options().check(View.class);
  }

  @Test
  void racingWritersKeepTheBoundAndTheAccounts() {
    options().check(Evictions.class);
  }

  private static ModelCheckingOptions options() {
    return new ModelCheckingOptions()
        .iterations(3)
        .invocationsPerIteration(40)
        .threads(2)
        .actorsPerThread(2)
        .actorsBefore(1)
        .actorsAfter(2)
        .checkObstructionFreedom(true)
        // Estimates only, whose loops would take up nearly all the interleavings.
        .addGuarantee(forClasses(POLICY + "ReuseModel", POLICY + "Marks").allMethods().ignore());
  }

  /** Writes return nothing here: one that supersedes a load takes effect just after that load. */
  @Param(name = "key", gen = IntGen.class, conf = "1:2")
  public static final class Loads {
    private final CuckooCache<Integer, Integer> cache =
        CuckooCache.builder().maximumSize(9).build();

    @Operation
    public Integer getIfPresent(@Param(name = "key") int key) {
      return cache.getIfPresent(key);
    }

    @Operation(blocking = true)
    public Integer get(@Param(name = "key") int key, int value) {
      return cache.get(key, same -> value);
    }

    @Operation(blocking = true)
    public void put(@Param(name = "key") int key, int value) {
      cache.put(key, value);
    }

    @Operation(blocking = true)
    public void invalidate(@Param(name = "key") int key) {
      cache.invalidate(key);
    }
  }

  public static final class SequentialLoads {
    private final Map<Integer, Integer> map = new HashMap<>();

    public Integer getIfPresent(int key) {
      return map.get(key);
    }

    public Integer get(int key, int value) {
      return map.computeIfAbsent(key, same -> value);
    }

    public void put(int key, int value) {
      map.put(key, value);
    }

    public void invalidate(int key) {
      map.remove(key);
    }
  }

  @Param(name = "value", gen = IntGen.class, conf = "1:2")
  public static final class View {
    private final Map<Integer, Integer> map =
        CuckooCache.builder()
            .maximumWeight(99)
            .weigher((key, value) -> 1)
            .<Integer, Integer>build()
            .asMap();

    @Operation(blocking = true)
    public Integer putIfAbsent(@Param(name = "value") int value) {
      return map.putIfAbsent(0, value);
    }

    @Operation(blocking = true)
    public Integer replace(@Param(name = "value") int value) {
      return map.replace(0, value);
    }

    @Operation(blocking = true)
    public boolean remove(@Param(name = "value") int value) {
      return map.remove(0, value);
    }

    @Operation(blocking = true)
    public Integer computeIfAbsent(@Param(name = "value") int value) {
      return map.computeIfAbsent(0, key -> value);
    }

    @Operation(blocking = true)
    public Integer merge() {
      return map.merge(0, 1, (old, one) -> old == 2 ? null : old + one);
    }
  }

  /** Which entry is evicted is not specified, so only the final state is checked. */
  public static final class Evictions {
    private final AtomicInteger stored = new AtomicInteger();
    private final AtomicInteger heard = new AtomicInteger();
    private final CuckooCache<Integer, Object> cache =
        CuckooCache.builder()
            .maximumSize(1)
            .removalListener((key, value, cause) -> heard.incrementAndGet())
            .build();

    @Operation(blocking = true)
    public void put() {
      cache.put(stored.incrementAndGet() % 3, new Object());
    }

    @Operation(blocking = true)
    public void compute() {
      cache.asMap().compute(stored.incrementAndGet() % 3, (key, old) -> new Object());
    }

    @Validate
    public void holdsOneEntryAndHasReportedAllOthers() {
      int entries = cache.asMap().keySet().toArray().length;
      if (entries != Math.min(1, stored.get())
          || entries != cache.estimatedSize()
          || entries + heard.get() != stored.get()) {
        throw new IllegalStateException(
            entries + " entries, " + heard + " of " + stored + " heard");
      }
    }
  }
}
