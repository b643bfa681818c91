package io.cuckoomap.jcache.internal.store;

import static io.cuckoomap.jcache.internal.Resources.LOG;
import static java.util.function.Predicate.not;

import java.lang.System.Logger.Level;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import javax.cache.integration.CacheLoaderException;
import javax.cache.integration.CompletionListener;
import org.jspecify.annotations.Nullable;

/** The loads that {@code loadAll} runs in the background. */
public final class Preloading<K, V> {
  private static final long CLOSE_WAIT_SECONDS = 10;

  private final Storage<K, V> storage;
  private final Loading<K, V> loading;
  private final Executor executor;

  /** Each running load holds the read lock, so that {@link #close} can wait for them all. */
  private final ReentrantReadWriteLock running = new ReentrantReadWriteLock();

  private volatile boolean closed;

  public Preloading(Storage<K, V> storage, Loading<K, V> loading, Executor executor) {
    this.storage = storage;
    this.loading = loading;
    this.executor = executor;
  }

  /** Without a listener, a failure is logged. */
  public void start(List<K> keys, boolean replace, @Nullable CompletionListener listener) {
    List<K> copies = keys.stream().map(storage.keys::copy).toList();
    try {
      executor.execute(() -> run(copies, replace, listener));
    } catch (RejectedExecutionException e) {
      report(e, listener);
    }
  }

  private void run(List<K> keys, boolean replace, @Nullable CompletionListener listener) {
    try {
      load(keys, replace);
    } catch (RuntimeException | Error e) {
      report(e, listener);
      return;
    }
    if (listener != null) {
      listener.onCompletion();
    }
  }

  private void load(List<K> keys, boolean replace) {
    running.readLock().lock();
    try {
      if (closed) {
        throw new IllegalStateException("The cache was closed before loadAll began");
      }
      List<K> wanted = replace ? keys : keys.stream().filter(not(storage::contains)).toList();
      loading.loadAll(wanted, replace);
    } finally {
      running.readLock().unlock();
    }
  }

  /** Fails the loads that have not begun, and waits a while for the rest. */
  public void close() {
    closed = true;
    try {
      // A loader or listener that closes its own cache must not wait for itself.
      if (running.getReadHoldCount() == 0
          && running.writeLock().tryLock(CLOSE_WAIT_SECONDS, TimeUnit.SECONDS)) {
        running.writeLock().unlock();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static void report(Throwable failure, @Nullable CompletionListener listener) {
    if (listener == null) {
      LOG.log(Level.WARNING, "loadAll failed", failure);
    } else {
      listener.onException(failure instanceof Exception e ? e : new CacheLoaderException(failure));
    }
  }
}
