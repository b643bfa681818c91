package io.cuckoomap.cache.spring;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Timeout.ThreadMode.SEPARATE_THREAD;

import io.cuckoomap.cache.CuckooCache;
import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.CacheConfig;
import org.springframework.cache.annotation.CacheEvict;
import org.springframework.cache.annotation.CachePut;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Spring's cache annotations, in a real application context. */
@Timeout(value = 60, threadMode = SEPARATE_THREAD)
class AnnotationsTest {
  @Configuration
  @EnableCaching
  static class Application {
    @Bean
    CacheManager cacheManager() {
      return new CuckooCacheManager(CuckooCache.builder().maximumSize(100));
    }
  }

  /** Each method's body is its second argument, so a result shows whether the body ran. */
  @CacheConfig(cacheNames = "names")
  static class Names {
    @Cacheable(key = "#p0")
    public String find(int id, String result) {
      return result;
    }

    @Cacheable(key = "#p0", sync = true)
    public String findOnce(int id, Callable<String> body) throws Exception {
      return body.call();
    }

    @Cacheable(key = "#p0")
    public CompletableFuture<String> findLater(int id, CompletableFuture<String> result) {
      return result;
    }

    @Cacheable(key = "#p0", sync = true)
    public CompletableFuture<String> findLaterOnce(int id, Callable<CompletableFuture<String>> body)
        throws Exception {
      return body.call();
    }

    @CachePut(key = "#p0")
    public String rename(int id, String result) {
      return result;
    }

    @CacheEvict
    public void delete(int id) {}

    @CacheEvict(beforeInvocation = true)
    public void deleteFirst(int id) {}

    @CacheEvict(allEntries = true)
    public void deleteAll() {}

    @CacheEvict(allEntries = true, beforeInvocation = true)
    public void deleteAllFirst() {}
  }

  private final AnnotationConfigApplicationContext context =
      new AnnotationConfigApplicationContext(Application.class, Names.class);
  private final Names names = context.getBean(Names.class);
  private final CompletableFuture<String> source = new CompletableFuture<>();

  @AfterEach
  void close() {
    context.close();
  }

  @Test
  void valuesAndNullsAreCached() throws Exception {
    assertEquals("one", names.find(1, "one"));
    assertEquals("one", names.find(1, "other"));
    assertNull(names.find(2, null));
    assertNull(names.find(2, "other"));
    assertNull(names.findOnce(3, () -> null));
    assertNull(names.findOnce(3, () -> "other"));
  }

  @Test
  void putReplacesAndEachKindOfEvictionRemoves() {
    names.find(1, "a");
    names.find(2, "kept");
    names.rename(1, "b");
    assertEquals("b", names.find(1, "other"));
    names.delete(1);
    assertEquals("c", names.find(1, "c"));
    names.deleteFirst(1);
    assertEquals("d", names.find(1, "d"));
    assertEquals("kept", names.find(2, "other"));
    names.deleteAll();
    assertEquals("e", names.find(2, "e"));
    names.deleteAllFirst();
    assertEquals("f", names.find(2, "f"));
  }

  @Test
  void synchronizedCallersShareOneCall() throws Exception {
    Semaphore running = new Semaphore(0);
    Callable<String> slowBody =
        () -> {
          running.release();
          return source.join();
        };
    FutureTask<String> first = new FutureTask<>(() -> names.findOnce(1, slowBody));
    new Thread(first).start();
    running.acquire();
    FutureTask<String> second = new FutureTask<>(() -> names.findOnce(1, () -> "other"));
    Thread waiter = new Thread(second);
    waiter.start();
    while (waiter.getState() == Thread.State.RUNNABLE) {
      Thread.sleep(1);
    }
    source.complete("one");
    assertEquals("one", first.get());
    assertEquals("one", second.get());
  }

  @Test
  void callerGetsTheMethodsOwnException() throws Exception {
    IOException failure = new IOException();
    assertSame(
        failure, assertThrows(IOException.class, () -> names.findOnce(1, throwing(failure))));
    CompletableFuture<String> later = names.findLaterOnce(1, throwing(failure));
    assertSame(failure, assertThrows(CompletionException.class, later::join).getCause());
    assertEquals("one", names.find(1, "one"));
  }

  @Test
  void futuresAreCachedOnceTheyComplete() {
    CompletableFuture<String> first = names.findLater(1, source);
    assertFalse(first.isDone());
    source.complete("one");
    assertEquals("one", first.join());
    assertEquals("one", names.findLater(1, new CompletableFuture<>()).join());
    assertNull(names.findLater(2, CompletableFuture.completedFuture(null)).join());
    assertNull(names.findLater(2, source).join());
  }

  @Test
  void synchronizedFuturesShareOneCall() throws Exception {
    CompletableFuture<String> first = names.findLaterOnce(1, () -> source);
    CompletableFuture<String> second = names.findLaterOnce(1, CompletableFuture::new);
    source.complete("one");
    assertEquals("one", first.join());
    assertEquals("one", second.join());
    assertEquals("one", names.find(1, "other"));
  }

  @Test
  void synchronizedFutureThatAnEvictionOvertakesIsNotCached() throws Exception {
    CompletableFuture<String> stale = names.findLaterOnce(1, () -> source);
    names.delete(1);
    source.complete("stale");
    assertEquals("stale", stale.join());
    assertEquals("fresh", names.find(1, "fresh"));
  }

  private static <T> Callable<T> throwing(Exception failure) {
    return () -> {
      throw failure;
    };
  }
}
