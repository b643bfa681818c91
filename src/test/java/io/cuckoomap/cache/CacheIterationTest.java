package io.cuckoomap.cache;

import static io.cuckoomap.cache.Setup.SCALE;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** An iteration sees each key that stays live once, though the value that it began with expires. */
class CacheIterationTest {
  private static final int KEYS = 300 * SCALE;

  private long now;

  enum Walk {
    KEYS,
    VALUES,
    ENTRIES,
    FOR_EACH,
    STREAM,
    REMOVE_IF;

    /** Passes on the value of each entry. */
    void run(Map<Object, Integer> map, Consumer<Integer> action) {
      switch (this) {
        case KEYS -> pull(map.keySet().iterator(), key -> action.accept(map.get(key)));
        case VALUES -> pull(map.values().iterator(), action);
        case ENTRIES -> pull(map.entrySet().iterator(), entry -> action.accept(entry.getValue()));
        case FOR_EACH -> map.forEach((key, value) -> action.accept(value));
        case STREAM -> map.values().stream().forEach(action);
        case REMOVE_IF ->
            map.values()
                .removeIf(
                    value -> {
                      action.accept(value);
                      return false;
                    });
      }
    }

    private static <T> void pull(Iterator<T> iterator, Consumer<T> action) {
      while (iterator.hasNext()) {
        action.accept(iterator.next());
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void rewrittenKeysAreSeenWhileTheTableGrows(Setup setup) {
    for (Walk walk : Walk.values()) {
      CuckooCache<Object, Integer> cache = setup.build(100L * KEYS, 10, () -> now);
      setup.fill(cache, 0, KEYS);
      assertSeesAll(setup, cache, walk, () -> setup.fill(cache, KEYS, 8 * KEYS));
    }
  }

  @ParameterizedTest
  @EnumSource
  void rewrittenKeysAreSeenWhileTheTableShrinks(Setup setup) {
    CuckooCache<Object, Integer> cache = setup.build(100L * KEYS, 10, () -> now);
    setup.fill(cache, 0, 20 * KEYS);
    now += 5;
    setup.fill(cache, 0, KEYS);
    now += 5;
    assertSeesAll(setup, cache, Walk.ENTRIES, cache::cleanUp);
  }

  private void assertSeesAll(
      Setup setup, CuckooCache<Object, Integer> cache, Walk walk, Runnable resize) {
    List<Integer> seen = new ArrayList<>();
    walk.run(
        cache.asMap(),
        id -> {
          seen.add(id);
          if (seen.size() == 1) {
            resize.run();
          }
          if (seen.size() % (KEYS / 2) == 1) {
            for (int rewrite = 0; rewrite < 3; rewrite++) {
              now += 4;
              setup.fill(cache, 0, KEYS);
            }
          }
        });
    assertEquals(KEYS, seen.size(), walk.name());
    assertEquals(IntStream.range(0, KEYS).boxed().toList(), seen.stream().sorted().toList());
  }
}
