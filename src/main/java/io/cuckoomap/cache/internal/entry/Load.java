package io.cuckoomap.cache.internal.entry;

import static java.util.Objects.requireNonNull;

import io.cuckoomap.internal.sync.Computation;
import io.cuckoomap.internal.sync.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/**
 * A value to come. It sits in the table in place of its key's value, so that any write supersedes
 * it by replacing it, and its result is stored only if it is still there.
 *
 * <p>A load is <em>owned</em> if the thread that made it runs the loader, and waiting for it then
 * detects cycles. Otherwise it ends when some future does. Either kind can be joined by blocking or
 * through a future, which is made only when somebody asks for it.
 */
public final class Load<V> extends Computation {
  private static final VarHandle FUTURE =
      Handles.field(MethodHandles.lookup(), "future", CompletableFuture.class);

  /**
   * Public, so that a thread with no stack left can <em>abandon</em> the load without a call: it
   * sets this and {@link #finished}, and marks the cache's accounts as suspect. The next write then
   * takes the load out of the table and fails its future.
   */
  public @Nullable Throwable failure;

  /** Set by the only thread that may end the load, before {@link #finish} publishes it. */
  private @Nullable V value;

  private boolean isPassedOn;

  private final boolean isOwned;
  private final boolean mayBePassedOn;
  private volatile @Nullable CompletableFuture<V> future;

  /** The thread that is inside the call that starts an unowned load. Others may see it stale. */
  private @Nullable Thread starter;

  /** What has to wait until a compute function lets go of the key. Guarded by this monitor. */
  private @Nullable Runnable deferred;

  private int computationsEnded;

  private Load(boolean isOwned, boolean mayBePassedOn) {
    this.isOwned = isOwned;
    this.mayBePassedOn = mayBePassedOn;
  }

  public static <V> Load<V> owned() {
    return new Load<>(true, true);
  }

  public static <V> Load<V> unowned() {
    return new Load<>(false, false);
  }

  /** Makes an unowned load, which is passed on if its bulk loader leaves the key out. */
  public static <V> Load<V> partOfBulk() {
    return new Load<>(false, true);
  }

  public boolean isOwned() {
    return isOwned;
  }

  /** Returns false if whoever joins this load can simply share its future. */
  public boolean mayBePassedOn() {
    return mayBePassedOn;
  }

  /** Returns whether there is still something to wait for. */
  public boolean isUnderWay() {
    CompletableFuture<V> shared = future;
    return !isFinished() && (shared == null || !shared.isDone());
  }

  /**
   * Returns the result, or null if there is none so far. The caller of a future can hear of its
   * result before the cache does, and must then find it there.
   */
  public @Nullable V valueIfDone() {
    if (isFinished()) {
      return value;
    }
    CompletableFuture<V> shared = future;
    return shared != null && shared.isDone() && !shared.isCompletedExceptionally()
        ? shared.getNow(null)
        : null;
  }

  public boolean hasFailed() {
    return isFinished() && failure != null;
  }

  /** Returns whether the load has ended without settling the key, so that a waiter must load it. */
  public boolean isPassedOn() {
    CompletableFuture<V> shared = future;
    return (isFinished() && isPassedOn) || (shared != null && shared.isCancelled());
  }

  /** Returns the future that all callers share. */
  public CompletableFuture<V> future() {
    CompletableFuture<V> shared = future;
    return shared != null ? shared : adopt(new CompletableFuture<>());
  }

  public @Nullable CompletableFuture<V> futureIfAny() {
    return future;
  }

  /** Makes a future the shared one, unless there is one. Returns the shared one. */
  public CompletableFuture<V> adopt(CompletableFuture<V> candidate) {
    // Either this thread sees the load finished, or the one that finishes it sees the future.
    if (FUTURE.compareAndSet(this, null, candidate) && isFinished()) {
      completeFuture();
    }
    return requireNonNull(future);
  }

  /** Ends the load, and releases the threads that wait. {@link #completeFuture} must follow. */
  public void finish(@Nullable V result, @Nullable Throwable thrown, boolean passesOn) {
    value = result;
    failure = thrown;
    isPassedOn = passesOn;
    finish();
  }

  /** Gives the outcome to the shared future, if any, whose dependent actions are user code. */
  public void completeFuture() {
    CompletableFuture<V> shared = future;
    // Completing a future again would run its other dependents, nested in this one. If many keys
    // share that future, the stack overflows.
    if (shared == null || shared.isDone()) {
      return;
    }
    if (failure != null) {
      shared.completeExceptionally(failure);
    } else {
      shared.complete(value);
    }
  }

  /** Notes that this thread enters, or has left, the user code that starts the load. */
  public void setStarting(boolean isStarting) {
    starter = isStarting ? Thread.currentThread() : null;
  }

  /** Throws if the caller is the user code that starts this load, which would wait for itself. */
  public void refuseRecursion() {
    if (starter == Thread.currentThread()) {
      throw new IllegalStateException("Recursive load: this thread is loading the same key");
    }
  }

  /** Waits, uninterruptibly, until the load is no longer under way. */
  public void awaitOutcome() {
    if (isOwned) {
      await();
    } else {
      refuseRecursion();
      future().exceptionally(thrown -> null).join();
    }
  }

  /** Returns or throws the outcome of a load that is no longer under way. */
  public @Nullable V outcome() {
    if (!isOwned) {
      return join(future());
    }
    if (failure != null) {
      Load.<RuntimeException>rethrow(failure);
    }
    return value;
  }

  /**
   * Waits for a future, and throws an unchecked failure as it was thrown.
   *
   * @throws CancellationException if the future is cancelled
   */
  public static <T> T join(CompletableFuture<T> future) {
    try {
      return future.join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof RuntimeException unchecked) {
        throw unchecked;
      } else if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e;
    }
  }

  /** A loader in another language may throw a checked exception. Waiters get it as it is. */
  @SuppressWarnings("unchecked")
  private static <T extends Throwable> void rethrow(Throwable failure) throws T {
    throw (T) failure;
  }

  /**
   * Returns a ticket for {@link #defer}, to be taken before the write that may find the key busy.
   */
  public synchronized int ticket() {
    return computationsEnded;
  }

  /** Leaves a task to the key's compute function. Returns false if that has ended since. */
  public synchronized boolean defer(int ticket, Runnable task) {
    if (ticket != computationsEnded) {
      return false;
    }
    deferred = task;
    return true;
  }

  /** Hears that a compute function has let go of the key. Returns what it must now run, if any. */
  public synchronized @Nullable Runnable takeDeferred() {
    Runnable task = deferred;
    deferred = null;
    computationsEnded++;
    return task;
  }
}
