package io.cuckoomap.jcache;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.integration.CacheWriter;
import javax.cache.processor.EntryProcessorException;
import org.junit.jupiter.api.Test;

class AtomicityTest extends Fixture {
  private record Writer(Consumer<Object> sink) implements CacheWriter<Object, Object> {
    @Override
    public void write(Cache.Entry<?, ?> entry) {
      sink.accept(entry.getValue());
    }

    @Override
    public void writeAll(Collection<Cache.Entry<?, ?>> entries) {
      entries.forEach(this::write);
    }

    @Override
    public void delete(Object key) {
      sink.accept("deleted");
    }

    @Override
    public void deleteAll(Collection<?> keys) {
      keys.forEach(this::delete);
    }
  }

  private <V> CuckooConfiguration<Integer, V> writingTo(Consumer<Object> sink) {
    CuckooConfiguration<Integer, V> config = config();
    config.setWriteThrough(true).setCacheWriterFactory(() -> new Writer(sink));
    return config;
  }

  @Test
  void processorsAndConditionalWritesLoseNoIncrementAndWriteThroughInOrder() throws Exception {
    // Not thread-safe: the writer of one key is called by one thread at a time.
    List<Object> written = new ArrayList<>();
    Cache<Integer, Integer> cache = create(writingTo(written::add));
    cache.put(1, 0);

    race(
        4,
        thread -> {
          for (int done = 0; done < 10_000; ) {
            if (thread % 2 == 0) {
              cache.invoke(
                  1,
                  (entry, arguments) -> {
                    entry.setValue(entry.getValue() + 1);
                    return null;
                  });
              done++;
            } else {
              int seen = cache.get(1);
              done += cache.replace(1, seen, seen + 1) ? 1 : 0;
            }
          }
        });

    assertEquals(40_000, cache.get(1));
    assertEquals(40_001, written.size());
    for (int i = 0; i < written.size(); i++) {
      assertEquals(i, written.get(i));
    }
  }

  @Test
  void aProcessorHoldsUpPutsOfItsKeyButNoReadsAndNoOtherKeys() throws Exception {
    CountDownLatch entered = new CountDownLatch(1);
    CountDownLatch release = new CountDownLatch(1);
    Cache<Integer, String> cache = create(config());
    cache.put(1, "before");
    Call<String> processor =
        start(
            () ->
                cache.invoke(
                    1,
                    (entry, arguments) -> {
                      entry.setValue("processed");
                      entered.countDown();
                      await(release);
                      return "result";
                    }));
    await(entered);
    Call<Object> put = start(Executors.callable(() -> cache.put(1, "after")));

    for (int key = 2; key < 1000; key++) {
      cache.put(key, "other");
    }
    assertEquals("before", cache.get(1));
    assertFalse(put.future().isDone());
    release.countDown();
    assertEquals("result", processor.result());
    put.result();
    assertEquals("after", cache.get(1));
  }

  @Test
  void aFailingProcessorChangesNothing() {
    List<Object> written = new ArrayList<>();
    List<String> events = new ArrayList<>();
    Cache<Integer, List<String>> cache = create(writingTo(written::add));
    cache.put(1, new ArrayList<>(List.of("a")));
    cache.registerCacheEntryListener(Listener.notingIn(events));

    assertThrows(
        EntryProcessorException.class,
        () ->
            cache.invoke(
                1,
                (entry, arguments) -> {
                  entry.getValue().add("b");
                  entry.setValue(entry.getValue());
                  throw new ArithmeticException();
                }));

    assertEquals(List.of("a"), cache.get(1));
    assertEquals(1, written.size());
    assertEquals(List.of(), events);
  }

  @Test
  void removingAnEntryThatAProcessorLoadedDeletesItFromTheSource() {
    List<Object> written = new ArrayList<>();
    Cache<Integer, String> cache =
        create(
            this.<String>writingTo(written::add)
                .setReadThrough(true)
                .setCacheLoaderFactory(() -> new Loader<>(Objects::toString)));

    String taken =
        cache.invoke(
            1,
            (entry, arguments) -> {
              String value = entry.getValue();
              entry.remove();
              return value;
            });

    assertEquals("1", taken);
    assertEquals(List.of("deleted"), written);
    assertFalse(cache.containsKey(1));
  }

  @Test
  void aValueThatCannotBeStoredNeverReachesTheWriter() {
    List<Object> written = new CopyOnWriteArrayList<>();
    CuckooConfiguration<Integer, Object> config = writingTo(written::add);
    config.setMaximumWeight(10, () -> (key, value) -> value.equals("negative") ? -1 : 1);
    Cache<Integer, Object> cache = create(config);

    assertThrows(CacheException.class, () -> cache.put(1, new Object()));
    assertThrows(IllegalArgumentException.class, () -> cache.getAndPut(1, "negative"));
    assertThrows(CacheException.class, () -> cache.putAll(Map.of(1, "fine", 2, new Object())));

    assertEquals(List.of(), written);
    assertFalse(cache.iterator().hasNext());
  }
}
