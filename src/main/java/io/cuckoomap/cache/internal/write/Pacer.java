package io.cuckoomap.cache.internal.write;

import static java.util.Objects.requireNonNull;

import io.cuckoomap.cache.internal.entry.Clock;
import io.cuckoomap.cache.internal.entry.Settings.Timer;
import java.lang.ref.WeakReference;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Keeps at most one task scheduled, for a cache's earliest deadline. */
final class Pacer {
  /** The shortest delay, and how late a task may be for a new deadline before it is replaced. */
  private static final long TOLERANCE = TimeUnit.MILLISECONDS.toNanos(500);

  private final Timer timer;
  private final Executor executor;
  private final Clock clock;
  private final Runnable action;
  private final AtomicReference<@Nullable Alarm> pending = new AtomicReference<>();

  Pacer(Timer timer, Executor executor, Clock clock, Runnable action) {
    this.clock = clock;
    this.timer = timer;
    this.executor = executor;
    this.action = action;
  }

  /** A scheduled task. The scheduler reaches the cache only through its weak reference. */
  private static final class Alarm implements Runnable {
    final WeakReference<Pacer> pacer;
    final long time;

    /** Set while that thread is in the scheduler. */
    volatile @Nullable Thread setter = Thread.currentThread();

    volatile @Nullable Future<?> future;

    Alarm(Pacer pacer, long time) {
      this.pacer = new WeakReference<>(pacer);
      this.time = time;
    }

    @Override
    public void run() {
      Pacer owner = pacer.get();
      if (owner != null) {
        owner.ring(this);
      }
    }

    void cancel() {
      Future<?> scheduled = future;
      try {
        if (scheduled != null) {
          scheduled.cancel(false);
        }
      } catch (RuntimeException e) {
        Log.warn("The scheduler's task could not be cancelled", e);
      }
    }
  }

  /** Sees to it that the action runs at about the deadline, or earlier. */
  void wakeBy(long deadline, long lately) {
    if (!covers(pending.get(), Math.max(deadline - lately, TOLERANCE), lately)) {
      try {
        // The caller's reading may be from before a slow listener ran.
        replaceAlarm(deadline, clock.now());
      } catch (RuntimeException e) {
        Log.warn("The ticker failed, so no task was scheduled. The next write tries again", e);
      }
    }
  }

  private void replaceAlarm(long deadline, long now) {
    long delay = Math.max(deadline - now, TOLERANCE);
    for (Alarm old = pending.get(); !covers(old, delay, now); old = pending.get()) {
      Alarm alarm = new Alarm(this, now + delay);
      if (pending.compareAndSet(old, alarm)) {
        if (old != null) {
          old.cancel();
        }
        set(alarm, delay);
        return;
      }
    }
  }

  /** An alarm that is overdue may have been dropped, by an executor that refused it. */
  private static boolean covers(@Nullable Alarm alarm, long delay, long now) {
    return alarm != null && alarm.time - now - TOLERANCE <= delay && now - alarm.time <= TOLERANCE;
  }

  private void set(Alarm alarm, long delay) {
    try {
      alarm.future = requireNonNull(timer.schedule(executor, alarm, delay), "the future");
      if (pending.get() != alarm) {
        alarm.cancel();
      }
    } catch (Throwable e) {
      pending.compareAndSet(alarm, null);
      Log.warn("The scheduler failed. The next write tries again", e);
    } finally {
      alarm.setter = null;
    }
  }

  /** Cancels the task. The caller must then look for deadlines that have come meanwhile. */
  void cancel() {
    Alarm old = pending.get();
    if (old != null && pending.compareAndSet(old, null)) {
      old.cancel();
    }
  }

  private void ring(Alarm alarm) {
    // A scheduler that ignores the delay and runs the task at once would be called without end.
    if (alarm.setter != Thread.currentThread()) {
      pending.compareAndSet(alarm, null);
      action.run();
    }
  }
}
