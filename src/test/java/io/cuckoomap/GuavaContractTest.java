package io.cuckoomap;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.common.collect.testing.ConcurrentMapTestSuiteBuilder;
import com.google.common.collect.testing.SampleElements;
import com.google.common.collect.testing.SetTestSuiteBuilder;
import com.google.common.collect.testing.TestMapGenerator;
import com.google.common.collect.testing.TestStringSetGenerator;
import com.google.common.collect.testing.features.CollectionFeature;
import com.google.common.collect.testing.features.CollectionSize;
import com.google.common.collect.testing.features.Feature;
import com.google.common.collect.testing.features.MapFeature;
import io.cuckoomap.Variant.EveryVariant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import junit.framework.TestFailure;
import junit.framework.TestResult;
import junit.framework.TestSuite;
import org.junit.jupiter.api.Test;

/**
 * Guava's suites for the collection contracts. Only {@link #withoutRefusedEntries} leaves cases
 * out.
 */
public class GuavaContractTest {
  private static final int CASES_WITH_SERIALIZATION = 2391;
  private static final int CASES_WITHOUT_SERIALIZATION = 932;

  @EveryVariant
  void concurrentMapSuitePasses(Variant variant) {
    List<Long> keys = List.of(0L, -1L, Long.MIN_VALUE, Long.MAX_VALUE, 1L << 32);
    boolean serializable = variant.kind() == Variant.Kind.OBJECT;
    assertEquals(
        serializable ? CASES_WITH_SERIALIZATION : CASES_WITHOUT_SERIALIZATION,
        run(mapSuite(() -> variant.create().map, keys, serializable)));
  }

  @Test
  void concurrentMapSuitePassesWhenAllKeysShareAHashCode() {
    List<Long> keys = IntStream.range(0, 5).mapToObj(i -> (long) i << 32 | i).toList();
    assertEquals(CASES_WITH_SERIALIZATION, run(mapSuite(CuckooHashMap::new, keys, true)));
  }

  @Test
  void setSuitePasses() {
    TestStringSetGenerator generator =
        new TestStringSetGenerator() {
          @Override
          protected Set<String> create(String[] elements) {
            Set<String> set = CuckooHashMap.newKeySet();
            Collections.addAll(set, elements);
            return set;
          }
        };
    TestSuite suite =
        SetTestSuiteBuilder.using(generator)
            .named("newKeySet")
            .withFeatures(
                CollectionSize.ANY,
                CollectionFeature.GENERAL_PURPOSE,
                CollectionFeature.SERIALIZABLE)
            .createTestSuite();
    assertEquals(452, run(suite));
  }

  private static TestSuite mapSuite(
      Supplier<Map<Long, Long>> maps, List<Long> keys, boolean serializable) {
    List<Feature<?>> features =
        new ArrayList<>(
            List.of(
                CollectionSize.ANY,
                MapFeature.GENERAL_PURPOSE,
                CollectionFeature.SUPPORTS_ITERATOR_REMOVE));
    if (serializable) {
      features.add(CollectionFeature.SERIALIZABLE_INCLUDING_VIEWS);
    }
    TestSuite suite =
        ConcurrentMapTestSuiteBuilder.using(new Generator(maps, keys))
            .named("map")
            .withFeatures(features)
            .createTestSuite();
    return serializable ? withoutRefusedEntries(suite) : suite;
  }

  /**
   * Drops the cases that expect {@code entrySet().add} to be refused. {@code ConcurrentHashMap}
   * supports it, and so does {@link CuckooHashMap}, which {@link ViewsTest} checks.
   */
  private static TestSuite withoutRefusedEntries(TestSuite suite) {
    TestSuite kept = new TestSuite(suite.getName());
    for (junit.framework.Test test : Collections.list(suite.tests())) {
      if (test instanceof TestSuite nested) {
        kept.addTest(withoutRefusedEntries(nested));
      } else if (!test.toString()
          .matches("testAdd(All)?_unsupported(Not|None|Some)Present.* entrySet .*")) {
        kept.addTest(test);
      }
    }
    return kept;
  }

  /** Returns the number of cases. As one test, they take a fraction of the time to report. */
  public static int run(TestSuite suite) {
    TestResult result = new TestResult();
    suite.run(result);
    List<TestFailure> failures = Collections.list(result.failures());
    failures.addAll(Collections.list(result.errors()));
    if (!failures.isEmpty()) {
      throw new AssertionError(
          failures.size() + " cases failed: " + failures, failures.get(0).thrownException());
    }
    return result.runCount();
  }

  private record Generator(Supplier<Map<Long, Long>> maps, List<Long> keys)
      implements TestMapGenerator<Long, Long> {
    @Override
    public SampleElements<Map.Entry<Long, Long>> samples() {
      return new SampleElements<>(sample(0), sample(1), sample(2), sample(3), sample(4));
    }

    private Map.Entry<Long, Long> sample(int index) {
      return Map.entry(keys.get(index), keys.get((index + 1) % keys.size()));
    }

    @Override
    public Map<Long, Long> create(Object... entries) {
      Map<Long, Long> map = maps.get();
      for (Object each : entries) {
        Map.Entry<?, ?> entry = (Map.Entry<?, ?>) each;
        map.put((Long) entry.getKey(), (Long) entry.getValue());
      }
      return map;
    }

    @Override
    @SuppressWarnings("unchecked")
    public Map.Entry<Long, Long>[] createArray(int length) {
      return (Map.Entry<Long, Long>[]) new Map.Entry<?, ?>[length];
    }

    @Override
    public Long[] createKeyArray(int length) {
      return new Long[length];
    }

    @Override
    public Long[] createValueArray(int length) {
      return new Long[length];
    }

    @Override
    public Iterable<Map.Entry<Long, Long>> order(List<Map.Entry<Long, Long>> insertionOrder) {
      return insertionOrder;
    }
  }
}
