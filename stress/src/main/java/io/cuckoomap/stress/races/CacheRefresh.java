package io.cuckoomap.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.cuckoomap.cache.CuckooCache;
import io.cuckoomap.cache.LoadingCuckooCache;
import io.cuckoomap.cache.RemovalCause;
import io.cuckoomap.stress.subject.Target;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LL_Result;

/** A value that is due for a refresh. The executor is whichever actor runs its tasks. */
@On(Target.CACHE)
public abstract class CacheRefresh extends Race {
  static final String KEY = "key";

  final AtomicInteger reloads = new AtomicInteger();
  final Queue<String> heard = new ConcurrentLinkedQueue<>();
  final LoadingCuckooCache<String, String> cache;
  private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();

  CacheRefresh() {
    AtomicLong clock = new AtomicLong();
    cache =
        CuckooCache.builder()
            .maximumSize(10)
            .refreshAfterWrite(Duration.ofSeconds(1))
            .ticker(clock::get)
            .executor(tasks::add)
            .removalListener((String key, String value, RemovalCause cause) -> heard.add(value))
            .build(key -> "reload " + reloads.incrementAndGet());
    cache.put(KEY, "old");
    clock.set(Duration.ofSeconds(2).toNanos());
  }

  final void runTasks() {
    for (Runnable task = tasks.poll(); task != null; task = tasks.poll()) {
      task.run();
    }
  }

  /** Two threads read the value, and each runs the reload if it finds one. */
  @JCStressTest
  @Outcome(id = ".*, reloaded once", expect = ACCEPTABLE, desc = "One read started the reload.")
  @Outcome(id = ".*, reloaded twice", expect = FORBIDDEN, desc = "Each read started one.")
  @Outcome(id = ".*, miss", expect = FORBIDDEN, desc = "The key had no value for a moment.")
  @Outcome(id = ".*, went back", expect = FORBIDDEN, desc = "The old value after the new one.")
  @Outcome(id = ".*, reload lost", expect = FORBIDDEN, desc = "The old value stayed.")
  @State
  public static class Once extends CacheRefresh {
    @Actor
    public void first() {
      act(this::read);
    }

    @Actor
    public void second() {
      act(this::read);
    }

    private void read() {
      jitter();
      String before = cache.getIfPresent(KEY);
      runTasks();
      String after = cache.getIfPresent(KEY);
      if (before == null || after == null) {
        flag("miss");
      } else if (!before.equals("old") && after.equals("old")) {
        flag("went back");
      }
    }

    @Arbiter
    public void arbiter(LL_Result result) {
      runTasks();
      if (reloads.get() > 1) {
        flag("reloaded twice");
      } else if (!"reload 1".equals(cache.policy().getIfPresentQuietly(KEY))) {
        flag("reload lost");
      }
      report(result, "two readers", "reloaded once");
    }
  }

  /** A write meets the start or the end of a reload. */
  @JCStressTest
  @Outcome(id = ".*, write won", expect = ACCEPTABLE, desc = "In either order.")
  @Outcome(id = ".*, write lost", expect = FORBIDDEN, desc = "The reload undid the write.")
  @Outcome(id = ".*, misheard", expect = FORBIDDEN, desc = "A value was heard twice, or never.")
  @State
  public static class Superseded extends CacheRefresh {
    private enum Method {
      PUT,
      COMPUTE,
      INVALIDATE,
      INVALIDATE_ALL,
      EVICT
    }

    private final Method method = anyOf(List.of(Method.values()));
    private final boolean started = anyOf(List.of(false, true));

    public Superseded() {
      if (started) {
        requirePath("old".equals(cache.getIfPresent(KEY)));
      }
    }

    @Actor
    public void reloader() {
      act(
          () -> {
            jitter();
            if (!started) {
              var unused = cache.getIfPresent(KEY);
            }
            runTasks();
          });
    }

    @Actor
    public void writer() {
      act(
          () -> {
            jitter();
            switch (method) {
              case PUT -> cache.put(KEY, "written");
              case COMPUTE -> cache.asMap().compute(KEY, (key, value) -> "written");
              case INVALIDATE -> cache.invalidate(KEY);
              case INVALIDATE_ALL -> cache.invalidateAll();
              case EVICT -> cache.policy().eviction().orElseThrow().setMaximum(0);
            }
          });
    }

    @Arbiter
    public void arbiter(LL_Result result) {
      runTasks();
      String expected = method == Method.PUT || method == Method.COMPUTE ? "written" : null;
      if (!Objects.equals(expected, cache.policy().getIfPresentQuietly(KEY))) {
        flag("write lost");
      }
      List<String> gone = reloads.get() == 0 ? List.of("old") : List.of("old", "reload 1");
      if (!gone.equals(heard.stream().sorted().toList())) {
        flag("misheard");
      }
      report(result, method + (started ? " at the end" : " at the start"), "write won");
    }
  }
}
