package io.cuckoomap.cache.features;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Maps;
import io.cuckoomap.cache.CacheLoader;
import io.cuckoomap.cache.CuckooCache;
import io.cuckoomap.cache.LoadingCuckooCache;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.function.Executable;

/** A cache that was built with its loader. */
class CacheLoaderTest {
  @RegisterExtension final Log log = new Log();
  private final Rig rig = new Rig();
  private final Source source = new Source();
  private final LoadingCuckooCache<Integer, String> cache = rig.builder().build(source);

  @Test
  void getLoadsOnceOnTheCallersThread() {
    source.answer = () -> Thread.currentThread().getName();
    assertEquals(Thread.currentThread().getName(), cache.get(1));
    assertSame(cache.get(1), cache.getIfPresent(1));
    assertEquals(List.of("load 1"), source.calls);
    assertEquals(1, cache.stats().missCount());
    assertEquals(2, cache.stats().hitCount());
    assertEquals(1, cache.stats().loadSuccessCount());
  }

  @Test
  void theMethodsOfAPlainCacheDoNotUseTheLoader() {
    CuckooCache<Integer, String> plain = cache;
    assertNull(plain.getIfPresent(1));
    assertNull(plain.asMap().get(1));
    assertEquals(Map.of(), plain.getAllPresent(List.of(1)));
    assertEquals("own", plain.get(1, key -> "own"));
    assertEquals("own", cache.get(1));
    assertEquals(List.of(), source.calls);
  }

  @Test
  void nullIsNotCached() {
    source.answer = () -> null;
    assertNull(cache.get(1));
    assertEquals(Map.of(), cache.getAll(List.of(1)));
    assertEquals(List.of("load 1", "load 1"), source.calls);
    assertEquals(0, cache.estimatedSize());
  }

  @Test
  void onlyCheckedExceptionsAreWrapped() {
    for (Executable call : List.<Executable>of(() -> cache.get(1), () -> cache.getAll(Set.of(1)))) {
      IOException checked = new IOException();
      source.failWith(checked);
      assertSame(checked, assertThrows(CompletionException.class, call).getCause());
      for (Throwable unchecked : List.of(new IllegalStateException(), new LinkageError())) {
        source.failWith(unchecked);
        assertSame(unchecked, assertThrows(Throwable.class, call));
      }
    }
    assertEquals(6, cache.stats().loadFailureCount());
    source.answer = () -> "at last";
    assertEquals("at last", cache.get(1));
  }

  @Test
  void anInterruptedLoaderLeavesItsThreadInterrupted() {
    source.failWith(new InterruptedException());
    CompletionException e = assertThrows(CompletionException.class, () -> cache.get(1));
    assertTrue(Thread.interrupted());
    assertInstanceOf(InterruptedException.class, e.getCause());
  }

  @Test
  void withoutLoadAllEachMissingKeyIsLoadedInOrder() {
    cache.put(2, "two");
    Map<Integer, String> all = cache.getAll(List.of(3, 2, 1, 3));
    assertEquals("{3=v1, 2=two, 1=v2}", all.toString());
    assertEquals(List.of("load 3", "load 1"), source.calls);
    assertThrows(UnsupportedOperationException.class, all::clear);
  }

  @Test
  void loadAllGetsTheMissingKeysInOneCall() {
    List<Set<?>> asked = new ArrayList<>();
    LoadingCuckooCache<Integer, String> bulk =
        rig.builder()
            .build(
                new Source() {
                  @Override
                  public Map<Integer, String> loadAll(Set<? extends Integer> keys) {
                    asked.add(Set.copyOf(keys));
                    return Map.of(1, "one", 9, "unasked");
                  }
                });
    bulk.put(2, "two");
    assertEquals(Map.of(1, "one", 2, "two"), bulk.getAll(List.of(1, 2, 3)));
    assertEquals(Map.of(1, "one", 9, "unasked"), bulk.getAll(List.of(1, 9)));
    assertEquals(List.of(Set.of(1, 3)), asked);
  }

  @Test
  void whatLoadAllThrowsIsNotTakenForItsAbsence() {
    for (Exception failure : List.of(new UnsupportedOperationException(), new IOException())) {
      Source failing =
          new Source() {
            @Override
            public Map<Integer, String> loadAll(Set<? extends Integer> keys) throws Exception {
              throw failure;
            }
          };
      LoadingCuckooCache<Integer, String> bulk = rig.builder().build(failing);
      RuntimeException e = assertThrows(RuntimeException.class, () -> bulk.getAll(List.of(1, 2)));
      assertSame(failure, e instanceof CompletionException ? e.getCause() : e);
      assertEquals(List.of(), failing.calls);
      assertEquals("v1", bulk.get(2));
    }
  }

  @Test
  void aBulkFunctionServesSingleKeysToo() {
    List<Integer> sizes = new ArrayList<>();
    LoadingCuckooCache<Integer, String> bulk =
        rig.builder()
            .build(
                CacheLoader.<Integer, String>bulk(
                    keys -> {
                      sizes.add(keys.size());
                      return Maps.toMap(keys, key -> "#" + key);
                    }));
    assertEquals("#1", bulk.get(1));
    assertEquals(Map.of(1, "#1", 2, "#2", 3, "#3"), bulk.getAll(List.of(1, 2, 3)));
    assertEquals(List.of(1, 2), sizes);
  }

  @Test
  void aNullKeyIsRefusedBeforeAnyLoad() {
    assertThrows(NullPointerException.class, () -> cache.get(null));
    assertThrows(NullPointerException.class, () -> cache.getAll(Arrays.asList(1, null)));
    assertThrows(NullPointerException.class, () -> cache.refresh(null).join());
    assertEquals(List.of(), source.calls);
  }

  @Test
  void refreshReloadsAValueOnTheExecutor() {
    cache.put(1, "old");
    CompletableFuture<String> refreshed = cache.refresh(1);
    CompletableFuture<String> again = cache.refresh(1);
    assertEquals("old", cache.get(1));
    assertEquals(List.of(), source.calls);
    assertEquals(List.of("1=old REPLACED"), rig.heard());
    assertEquals(List.of("reload 1 old"), source.calls);
    assertEquals("v1", refreshed.getNow(null));
    assertEquals("v1", again.getNow(null));
    assertEquals("v1", cache.getIfPresent(1));
    assertEquals(0, cache.stats().missCount());
    assertEquals(1, cache.stats().loadSuccessCount());
  }

  @Test
  void refreshLoadsAMissingKeyOnTheExecutor() {
    CompletableFuture<String> refreshed = cache.refresh(1);
    assertNull(cache.getIfPresent(1));
    assertEquals(List.of(), source.calls);
    rig.runTasks();
    assertEquals("v1", refreshed.getNow(null));
    assertEquals("v1", cache.get(1));
    assertEquals(List.of("load 1"), source.calls);
  }

  @Test
  void aFailedRefreshFailsItsFutureAndKeepsTheValue() {
    IOException failure = new IOException();
    cache.put(1, "old");
    source.failWith(failure);
    CompletableFuture<String> refreshed = cache.refresh(1);
    assertEquals(List.of(), rig.heard());
    assertSame(
        failure, assertThrows(CompletionException.class, () -> refreshed.getNow(null)).getCause());
    assertTrue(log.has(failure));
    assertEquals("old", cache.get(1));
  }

  @Test
  void aCancelledRefreshKeepsTheValueAndAllowsAnother() {
    cache.put(1, "old");
    cache.refresh(1).cancel(false);
    assertEquals("old", cache.get(1));
    source.answer = () -> "new";
    CompletableFuture<String> second = cache.refresh(1);
    rig.runTasks();
    assertEquals("new", second.getNow(null));
    assertEquals("new", cache.get(1));
  }

  @Test
  void refreshAllYieldsTheKeysThatHaveAValue() {
    cache.put(2, "old");
    cache.put(3, "gone");
    source.answer = () -> source.calls.contains("reload 3 gone") ? null : "new";
    CompletableFuture<Map<Integer, String>> all = cache.refreshAll(List.of(2, 1, 2, 3));
    assertFalse(all.isDone());
    rig.runTasks();
    assertEquals("{2=new, 1=new}", all.getNow(null).toString());
    assertEquals(List.of("reload 2 old", "load 1", "reload 3 gone"), source.calls);
    assertEquals(Map.of(1, "new", 2, "new"), cache.asMap());
    assertEquals(Map.of(), cache.refreshAll(List.of()).getNow(null));
  }
}
