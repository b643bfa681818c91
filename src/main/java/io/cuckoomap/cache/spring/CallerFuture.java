package io.cuckoomap.cache.spring;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.cache.interceptor.CacheOperationInvoker.ThrowableWrapper;

/**
 * One caller's future of a shared load. It fails with what a cached method threw, and never with
 * the {@link ThrowableWrapper} in which Spring carries that through the cache.
 *
 * <p>Spring takes a failed future for a fault of the cache. It calls {@link #exceptionallyCompose}
 * to ask its error handler and, if that only logs, to invoke the method again. When the method then
 * throws, Spring leaves the wrapper in the future that the application gets. The override is the
 * only place where a cache can prevent that, short of throwing from {@code retrieve}.
 */
final class CallerFuture<T extends @Nullable Object> extends CompletableFuture<T> {
  private volatile boolean methodThrew;

  private CallerFuture() {}

  /** Returns a future with the outcome of {@code load}, which it cannot cancel or complete. */
  static <T extends @Nullable Object> CompletableFuture<T> following(
      CompletableFuture<Object> load, Function<Object, T> toResult) {
    if (load.isDone() && !load.isCompletedExceptionally()) {
      return load.thenApply(toResult); // A hit has nothing to unwrap.
    }
    CallerFuture<T> future = new CallerFuture<>();
    var unused =
        load.thenApply(toResult)
            .whenComplete(
                (result, failure) -> {
                  if (failure == null) {
                    future.complete(result);
                  } else {
                    future.methodThrew = wrapperIn(failure) != null;
                    future.completeExceptionally(unwrap(failure));
                  }
                });
    return future;
  }

  @Override
  public CompletableFuture<T> exceptionallyCompose(
      Function<Throwable, ? extends CompletionStage<T>> recovery) {
    // The method's own exception is no fault of the cache, so there is nothing to recover from.
    return super.exceptionallyCompose(e -> methodThrew ? failedFuture(e) : recovery.apply(e))
        .exceptionallyCompose(e -> failedFuture(unwrap(e)));
  }

  private static Throwable unwrap(Throwable failure) {
    ThrowableWrapper wrapper = wrapperIn(failure);
    return wrapper == null ? failure : new CompletionException(wrapper.getOriginal());
  }

  private static @Nullable ThrowableWrapper wrapperIn(Throwable failure) {
    Throwable cause = failure;
    while (cause instanceof CompletionException) {
      cause = cause.getCause();
    }
    return cause instanceof ThrowableWrapper wrapper ? wrapper : null;
  }
}
