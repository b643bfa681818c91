package io.cuckoomap.verify;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;

import io.cuckoomap.internal.segment.SegmentLock;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;

/**
 * Runs the threads of a scenario on the instrumented library, one at a time, and asks a policy at
 * every shared access which of them goes on. The same answers give the same run.
 *
 * <p>A thread that spins is set aside until another has stored something, and one that parks for a
 * reservation until another unparks it. The static methods are the instrumented code's hooks.
 */
public final class Scheduler {
  /** The site at which an actor is about to begin another call. */
  static final String BETWEEN_CALLS = "its start";

  /** Many times the accesses of the longest run. */
  private static final int MAX_STEPS = 100_000;

  /** The thread of each actor but the first. The library tells actors apart by their threads. */
  private static final List<ExecutorService> THREADS =
      List.of(newThread(), newThread(), newThread());

  private static volatile Actor running;

  /** Decides who runs. */
  interface Policy {
    /** Returns who goes on, now that the actor is about to make an access. */
    Actor beforeAccess(Actor actor, Access access, String site);

    /** Picks one of several, because nobody is running. */
    Actor pick(List<Actor> ready);
  }

  /** One thread of the scenario. */
  final class Actor {
    final int index;

    /** The call in progress. */
    Object call;

    int callsDone;

    /** The accesses that it has made in this call. */
    int accesses;

    int locksHeld;

    private final Scheduler scheduler = Scheduler.this;

    /**
     * What it has allocated since it last stored to shared memory, and so nobody else can reach.
     */
    private final List<Object> unpublished = new ArrayList<>();

    private volatile Thread thread;
    private boolean mayWait;
    private boolean waiting;
    private boolean parked;
    private boolean hasPermit;
    private boolean done;

    private Actor(int index) {
      this.index = index;
    }

    boolean isReady() {
      return !waiting && !parked && !done;
    }

    /** Returns the actors that could run now, this one first if it can. */
    List<Actor> ready() {
      List<Actor> ready = new ArrayList<>();
      for (int i = 0; i < actors.size(); i++) {
        Actor each = actors.get((index + i) % actors.size());
        if (each.isReady()) {
          ready.add(each);
        }
      }
      return ready;
    }
  }

  private record Switch(Actor from, Object call, int accesses, String reason) {
    @Override
    public String toString() {
      return "\n  thread %d, after %d accesses of %s: %s"
          .formatted(from.index + 1, accesses, call, reason);
    }
  }

  private final Script<?> script;
  private final Policy policy;
  private final List<Actor> actors = new ArrayList<>();
  private final List<Switch> switches = new ArrayList<>();
  private final Set<Object> monitors = Collections.newSetFromMap(new IdentityHashMap<>(2));
  private int clock;
  private boolean hooked = true;
  private boolean storedSinceStandstill;
  private volatile Throwable failure;

  Scheduler(Trial trial, Trial.Run run, Policy policy) {
    this(new MapScript(trial, run, new History(trial)), policy);
  }

  Scheduler(Script<?> script, Policy policy) {
    this.script = script;
    this.policy = policy;
    script.threads().forEach(calls -> actors.add(new Actor(actors.size())));
  }

  private static ExecutorService newThread() {
    return Executors.newSingleThreadExecutor(
        task -> {
          Thread thread = new Thread(task, "stepped");
          thread.setDaemon(true);
          return thread;
        });
  }

  /** Runs the scenario to its end, and checks the answers and the state that it leaves. */
  void runAndCheck() {
    // The caller is the first actor, which saves two wake-ups in every run.
    Actor first = actors.get(0);
    first.thread = Thread.currentThread();
    try {
      handOver(first, policy.pick(first.ready()));
      act(first, script);
      awaitTurn(first);
      running = null;
      script.check(clock);
    } catch (RuntimeException | Error e) {
      fail(e);
      throw new AssertionError(script + "\n  " + failure + "\nSwitches: " + switches, failure);
    }
  }

  private <C> void act(Actor actor, Script<C> calls) {
    for (C call : calls.threads().get(actor.index)) {
      actor.call = call;
      actor.mayWait = calls.mayWait(call);
      actor.accesses = 0;
      if (actor.callsDone > 0) {
        offerSwitch(actor, Access.LOAD, BETWEEN_CALLS);
      }
      int start = clock++;
      Object answer = calls.perform(call);
      // A miscount would make the explorer skip schedules.
      assertEquals(0, actor.locksHeld, "locks held after a call");
      actor.callsDone++;
      hooked = false;
      calls.record(call, answer, start, clock++);
      hooked = true;
    }
    actor.done = true;
    Actor next = actors.stream().allMatch(each -> each.done) ? actors.get(0) : successor(actor);
    wake(next);
  }

  private void offerSwitch(Actor actor, Access access, String site) {
    hooked = false;
    Actor next = policy.beforeAccess(actor, access, site);
    hooked = true;
    if (next != actor) {
      switches.add(new Switch(actor, actor.call, actor.accesses, "stopped in " + site));
      handOver(actor, next);
    }
  }

  private Actor successor(Actor actor) {
    List<Actor> ready = actor.ready();
    if (ready.isEmpty() && storedSinceStandstill) {
      // A thread may have been stopped between its test and its spin, and so missed the store.
      storedSinceStandstill = false;
      actors.forEach(each -> each.waiting = false);
      ready = actor.ready();
    }
    if (ready.isEmpty()) {
      throw fail(new AssertionError("Every thread waits"));
    }
    return ready.size() == 1 ? ready.get(0) : policy.pick(ready);
  }

  private void handOver(Actor from, Actor to) {
    wake(to);
    awaitTurn(from);
  }

  private void wake(Actor actor) {
    running = actor;
    if (actor.thread == null) {
      THREADS.get(actor.index - 1).execute(() -> start(actor));
    } else if (actor.thread != Thread.currentThread()) {
      LockSupport.unpark(actor.thread);
    }
  }

  private void start(Actor actor) {
    actor.thread = Thread.currentThread();
    try {
      act(actor, script);
    } catch (RuntimeException | Error e) {
      fail(e);
    }
  }

  private void awaitTurn(Actor actor) {
    while (running != actor && failure == null) {
      LockSupport.park();
    }
    if (failure != null) {
      throw new IllegalStateException("Another thread has failed");
    }
  }

  /** Ends the run. The other threads unwind unhooked, and the first failure is reported. */
  private synchronized <T extends Throwable> T fail(T cause) {
    if (failure == null) {
      running = null;
      failure = cause;
      actors.forEach(actor -> LockSupport.unpark(actor.thread));
    }
    return cause;
  }

  /** Returns the calling actor, or null if the caller is setting up or looking on. */
  private static Actor current() {
    Actor actor = running;
    return actor != null && actor.thread == Thread.currentThread() && actor.scheduler.hooked
        ? actor
        : null;
  }

  public static void step(Access access, String site) {
    Actor actor = current();
    if (actor == null) {
      return;
    }
    Scheduler scheduler = actor.scheduler;
    if (scheduler.clock++ > MAX_STEPS) {
      throw scheduler.fail(new AssertionError(actor.call + " never ends, or waits unannounced"));
    }
    scheduler.offerSwitch(actor, access, site);
    actor.accesses++;
    if (access == Access.STORE) {
      actor.unpublished.clear();
      scheduler.storedSinceStandstill = true;
      scheduler.actors.forEach(each -> each.waiting = false);
    }
  }

  public static void stepAt(Object target, Access access, String site) {
    Actor actor = current();
    if (actor != null && !actor.unpublished.contains(target)) {
      step(access, site);
    }
  }

  public static void allocated(Object object) {
    Actor actor = current();
    if (actor != null) {
      actor.unpublished.add(object);
    }
  }

  public static void spin() {
    Actor actor = current();
    if (actor != null) {
      actor.waiting = true;
      actor.scheduler.setAside(actor, "waits");
    }
  }

  public static void park() {
    step(Access.LOAD, "its parking");
    Actor actor = current();
    if (actor == null) {
      throw new IllegalStateException("A thread parks outside a run");
    }
    if (!actor.hasPermit) {
      actor.parked = true;
      actor.scheduler.setAside(actor, "parks");
    }
    actor.hasPermit = false;
  }

  public static void unpark(Thread thread) {
    step(Access.STORE, "an unparking");
    Actor actor = current();
    for (Actor each : actor == null ? List.<Actor>of() : actor.scheduler.actors) {
      if (each.thread == thread) {
        each.hasPermit = true;
        each.parked = false;
      }
    }
  }

  private void setAside(Actor actor, String reason) {
    if (!actor.mayWait) {
      throw fail(new AssertionError("A lookup waits"));
    }
    switches.add(new Switch(actor, actor.call, actor.accesses, reason));
    handOver(actor, successor(actor));
  }

  /** Comes before a {@code join}, which would park. */
  public static void await(CompletableFuture<?> future) {
    while (!future.isDone()) {
      assertNotNull(current(), "A future never completes");
      spin();
    }
  }

  public static void triedLock(boolean taken) {
    countLocks(taken ? 1 : 0);
  }

  public static void setsLock(int state) {
    countLocks(state == SegmentLock.HELD ? 1 : -1);
  }

  public static void unlocked() {
    countLocks(-1);
  }

  private static void countLocks(int change) {
    Actor actor = current();
    if (actor != null) {
      actor.locksHeld += change;
    }
  }

  public static void enter(Object monitor) {
    step(Access.STORE, "a monitor's entry");
    for (Actor actor = current(); actor != null && !actor.scheduler.monitors.add(monitor); ) {
      spin();
    }
  }

  public static void exit(Object monitor) {
    // The compiler's handler around an exit runs it again if it throws, by then unhooked.
    step(Access.STORE, "a monitor's exit");
    Actor actor = current();
    if (actor != null) {
      actor.scheduler.monitors.remove(monitor);
    }
  }
}
