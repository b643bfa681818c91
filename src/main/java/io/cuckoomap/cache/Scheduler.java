package io.cuckoomap.cache;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Wakes a cache when an entry is due to expire, so that an idle cache removes and reports it too.
 *
 * <p>A cache asks to be woken for its earliest deadline, and does not poll. Its task does not keep
 * it from being collected. What a scheduler throws is logged, and fails no call of the cache.
 */
@FunctionalInterface
public interface Scheduler {
  /**
   * Arranges for a task to be given to an executor later.
   *
   * @param executor where the task is to run
   * @param command the task
   * @param delay how long to wait first
   * @param unit the unit of the delay
   * @return a future that the cache cancels if it no longer needs the task
   */
  Future<? extends @Nullable Object> schedule(
      Executor executor, Runnable command, long delay, TimeUnit unit);

  /**
   * Returns a scheduler that waits on the timer which the JDK keeps for {@link CompletableFuture}.
   *
   * @return the scheduler, which has no thread of its own and needs no shutting down
   */
  static Scheduler systemScheduler() {
    return (executor, command, delay, unit) -> {
      // Unlike a task given to delayedExecutor, a timeout leaves the timer's queue when cancelled.
      CompletableFuture<Boolean> timer = new CompletableFuture<>();
      CompletableFuture<?> task = timer.thenRunAsync(command, executor);
      var unused = task.whenComplete((result, failure) -> timer.cancel(false));
      unused = timer.completeOnTimeout(true, delay, unit);
      return task;
    };
  }

  /**
   * Returns a scheduler that waits on a service. Once that is shut down, it schedules nothing.
   *
   * @param scheduledExecutorService the service, which only hands tasks to the cache's executor
   * @return the scheduler
   */
  static Scheduler forScheduledExecutorService(ScheduledExecutorService scheduledExecutorService) {
    requireNonNull(scheduledExecutorService, "scheduledExecutorService");
    return (executor, command, delay, unit) ->
        scheduledExecutorService.isShutdown()
            ? disabledScheduler().schedule(executor, command, delay, unit)
            : scheduledExecutorService.schedule(() -> executor.execute(command), delay, unit);
  }

  /**
   * Returns a scheduler that never runs a task. A cache with it behaves as one without a scheduler.
   *
   * @return the scheduler
   */
  static Scheduler disabledScheduler() {
    return (executor, command, delay, unit) -> CompletableFuture.completedFuture(false);
  }
}
