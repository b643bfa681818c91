package io.cuckoomap.jcache.internal.store;

import io.cuckoomap.CuckooHashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import javax.cache.integration.CacheLoaderException;
import org.jspecify.annotations.Nullable;

/** The load of one key, which its owner runs and other threads may wait for. */
final class Load {
  /** What each waiting thread waits for, in any cache. */
  private static final Map<Thread, Load> AWAITED = new CuckooHashMap<>();

  /** Whether the result replaces a value that the key already has. */
  final boolean replaces;

  /** Whether a thread has offered the result to the cache. Guarded by the key. */
  boolean offered;

  private final Thread owner = Thread.currentThread();
  private final CompletableFuture<@Nullable Item> result = new CompletableFuture<>();

  Load(boolean replaces) {
    this.replaces = replaces;
  }

  void complete(@Nullable Item item) {
    result.complete(item);
  }

  void fail(Throwable failure) {
    result.completeExceptionally(new CompletionException(failure));
  }

  /** Waits uninterruptibly. Returns null if the loader had no value, and throws what it threw. */
  @Nullable Item await() {
    boolean waits = !result.isDone();
    try {
      if (waits) {
        // Announced before looking, so that the last thread to close a cycle sees all of it.
        AWAITED.put(Thread.currentThread(), this);
        refuseCycle();
      }
      return result.join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException failure ? failure : e;
    } finally {
      if (waits) {
        AWAITED.remove(Thread.currentThread());
      }
    }
  }

  private void refuseCycle() {
    Set<Load> chain = new HashSet<>();
    for (Load load = this; load != null && chain.add(load); load = AWAITED.get(load.owner)) {
      // A link that was read earlier still holds if its load is still not done.
      if (load.owner.equals(Thread.currentThread())
          && chain.stream().noneMatch(link -> link.result.isDone())) {
        throw new CacheLoaderException("Loads wait for each other in a cycle");
      }
    }
  }
}
