package io.cuckoomap.cache.features;

import io.cuckoomap.cache.CacheLoader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;

/** An asynchronous source whose loads and reloads end only when the test ends them. */
final class RemoteSource implements CacheLoader<Integer, String> {
  /** A load, or else a reload of {@code oldValue}. */
  record Request(int key, String oldValue, CompletableFuture<String> future) {
    /** Ends it with the value, with null, with a failure, or by cancellation. */
    void end(String value, SplittableRandom random) {
      switch (random.nextInt(8)) {
        case 0 -> future.complete(null);
        case 1 -> future.completeExceptionally(new IOException());
        case 2 -> future.cancel(false);
        default -> future.complete(value);
      }
    }
  }

  final List<Request> open = new ArrayList<>();
  private int loads;

  @Override
  public String load(Integer key) {
    return "loaded" + loads++;
  }

  @Override
  public CompletableFuture<String> asyncLoad(Integer key, Executor executor) {
    return asyncReload(key, null, executor);
  }

  @Override
  public CompletableFuture<String> asyncReload(Integer key, String oldValue, Executor executor) {
    Request request = new Request(key, oldValue, new CompletableFuture<>());
    executor.execute(() -> open.add(request));
    return request.future();
  }

  Request takeAny(SplittableRandom random) {
    return open.remove(random.nextInt(open.size()));
  }
}
