package io.cuckoomap.cache.spring;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Timeout.ThreadMode.SEPARATE_THREAD;

import io.cuckoomap.cache.CuckooCache;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.function.ThrowingSupplier;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.CachingConfigurer;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.interceptor.CacheErrorHandler;
import org.springframework.cache.interceptor.LoggingCacheErrorHandler;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Configuration;

/** Under an error handler that only logs, callers still get the cached method's own exception. */
@Timeout(value = 60, threadMode = SEPARATE_THREAD)
class ErrorHandlerTest {
  @Configuration
  @EnableCaching
  static class Application implements CachingConfigurer {
    @Override
    public CacheManager cacheManager() {
      return new CuckooCacheManager(CuckooCache.builder());
    }

    @Override
    public CacheErrorHandler errorHandler() {
      return new LoggingCacheErrorHandler();
    }
  }

  static class Names {
    @Cacheable(cacheNames = "names", key = "1", sync = true)
    public CompletableFuture<String> findLater(ThrowingSupplier<CompletableFuture<String>> body)
        throws Throwable {
      return body.get();
    }

    @Cacheable(cacheNames = "names", key = "1", sync = true)
    public String find(ThrowingSupplier<String> body) throws Throwable {
      return body.get();
    }
  }

  private final AnnotationConfigApplicationContext context =
      new AnnotationConfigApplicationContext(Application.class, Names.class);
  private final Names names = context.getBean(Names.class);
  private final AtomicInteger calls = new AtomicInteger();

  static List<Throwable> failures() {
    return List.of(new IOException(), new IllegalArgumentException(), new AssertionError());
  }

  @AfterEach
  void close() {
    context.close();
  }

  @ParameterizedTest
  @MethodSource("failures")
  void methodThatThrowsInPlaceOfAFutureRunsOnce(Throwable failure) throws Throwable {
    assertSame(failure, failureOf(names.findLater(throwing(failure))));
    assertEquals(1, calls.get());
    assertEquals("one", names.findLater(() -> completedFuture("one")).join());
  }

  @ParameterizedTest
  @MethodSource("failures")
  void plainMethodThatThrowsRunsOnce(Throwable failure) {
    assertSame(failure, assertThrows(Throwable.class, () -> names.find(throwing(failure))));
    assertEquals(1, calls.get());
  }

  @Test
  void callerThatJoinedGetsTheExceptionToo() throws Throwable {
    var failure = new IllegalArgumentException();
    Semaphore running = new Semaphore(0);
    Semaphore resume = new Semaphore(0);
    ThrowingSupplier<CompletableFuture<String>> slowBody =
        () -> {
          running.release();
          resume.acquire();
          throw failure;
        };
    var first = new FutureTask<>(() -> assertDoesNotThrow(() -> names.findLater(slowBody)));
    new Thread(first).start();
    running.acquire();
    CompletableFuture<String> second = names.findLater(throwing(failure));
    resume.release();
    assertSame(failure, failureOf(first.get()));
    assertSame(failure, failureOf(second));
    assertEquals(0, calls.get());
  }

  /** From 6.2, Spring invokes the method again for a caller that joined a future which failed. */
  @Test
  void secondAttemptThatThrowsGivesItsOwnException() throws Throwable {
    var failure = new IllegalArgumentException();
    CompletableFuture<String> source = new CompletableFuture<>();
    CompletableFuture<String> first = names.findLater(() -> source);
    CompletableFuture<String> second = names.findLater(throwing(failure));
    source.completeExceptionally(failure);
    assertSame(failure, failureOf(first));
    assertSame(failure, failureOf(second));
  }

  private <T> ThrowingSupplier<T> throwing(Throwable failure) {
    return () -> {
      calls.incrementAndGet();
      throw failure;
    };
  }

  private static Throwable failureOf(CompletableFuture<?> future) {
    return assertThrows(CompletionException.class, future::join).getCause();
  }
}
