package io.cuckoomap.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.cuckoomap.cache.AsyncCuckooCache;
import io.cuckoomap.cache.CuckooCache;
import io.cuckoomap.cache.Policy;
import io.cuckoomap.stress.subject.Target;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LL_Result;

/** A key of a cache of futures, whose future one actor completes while the other uses the key. */
@On(Target.CACHE)
public abstract class CacheFuture extends Race {
  static final String KEY = "key";

  final AsyncCuckooCache<String, String> cache =
      CuckooCache.builder()
          .maximumWeight(100)
          .weigher((String key, String value) -> value.length())
          .buildAsync();
  final CompletableFuture<String> source = new CompletableFuture<>();
  private final boolean bulk = anyOf(List.of(false, true));

  /** Asks for the key, singly or in bulk. */
  final CompletableFuture<String> ask(Supplier<CompletableFuture<String>> loader) {
    return bulk
        ? cache
            .getAll(List.of(KEY), (keys, executor) -> loader.get().thenApply(v -> Map.of(KEY, v)))
            .thenApply(values -> values.getOrDefault(KEY, "left out"))
        : cache.get(KEY, (key, executor) -> loader.get());
  }

  /** Reports the outcome, unless the cache's contents or its weight are not as expected. */
  final void judge(LL_Result result, @Nullable String expected, Object variant, String outcome) {
    Policy<String, String> policy = cache.synchronous().policy();
    CompletableFuture<String> present = cache.getIfPresent(KEY);
    long weight = policy.eviction().orElseThrow().weightedSize().orElseThrow();
    if (!Objects.equals(expected, present == null ? null : outcomeOf(present))) {
      flag("wrong contents");
    } else if (weight != (expected == null ? 0 : expected.length())) {
      flag("wrong weight");
    }
    report(result, (bulk ? "GET_ALL " : "GET ") + variant, outcome);
  }

  static String outcomeOf(CompletableFuture<String> future) {
    return future.exceptionally(failure -> "failed").getNow("pending");
  }

  /** Two threads ask for the key, and one of them then completes the load. */
  @JCStressTest
  @Outcome(id = ".*, shared", expect = ACCEPTABLE, desc = "One load, whose result both got.")
  @Outcome(id = ".*, loaded twice", expect = FORBIDDEN, desc = "Each ran its function.")
  @Outcome(id = ".*, not served", expect = FORBIDDEN, desc = "A caller's future lacks the value.")
  @Outcome(id = ".*, wrong (contents|weight)", expect = FORBIDDEN, desc = "Not stored once.")
  @State
  public static class Once extends CacheFuture {
    private final AtomicInteger loads = new AtomicInteger();
    private CompletableFuture<String> firsts = new CompletableFuture<>();
    private CompletableFuture<String> seconds = new CompletableFuture<>();

    @Actor
    public void first() {
      act(
          () -> {
            firsts = ask(this::load);
            source.complete("loaded");
          });
    }

    @Actor
    public void second() {
      act(
          () -> {
            jitter();
            seconds = ask(this::load);
          });
    }

    private CompletableFuture<String> load() {
      loads.incrementAndGet();
      return source;
    }

    @Arbiter
    public void arbiter(LL_Result result) {
      if (loads.get() > 1) {
        flag("loaded twice");
      } else if (!outcomeOf(firsts).equals("loaded") || !outcomeOf(seconds).equals("loaded")) {
        flag("not served");
      }
      judge(result, "loaded", "two callers", "shared");
    }
  }

  /** The future is cancelled while another thread asks for the key. */
  @JCStressTest
  @Outcome(id = ".*, failed", expect = ACCEPTABLE, desc = "The second joined the future.")
  @Outcome(id = ".*, fresh", expect = ACCEPTABLE, desc = "The second came after it.")
  @Outcome(id = ".*, pending", expect = FORBIDDEN, desc = "The second was never told.")
  @Outcome(id = ".*, wrong (contents|weight)", expect = FORBIDDEN, desc = "The wrong one went.")
  @State
  public static class Failure extends CacheFuture {
    private final CompletableFuture<String> firsts = ask(() -> source);
    private CompletableFuture<String> seconds = new CompletableFuture<>();

    @Actor
    public void first() {
      act(() -> source.cancel(false));
    }

    @Actor
    public void second() {
      act(
          () -> {
            jitter();
            seconds = ask(() -> CompletableFuture.completedFuture("fresh"));
          });
    }

    @Arbiter
    public void arbiter(LL_Result result) {
      requirePath(firsts.isCompletedExceptionally());
      String outcome = outcomeOf(seconds);
      judge(result, outcome.equals("fresh") ? outcome : null, "cancelled", outcome);
    }
  }

  /** A write meets the completion of the future. */
  @JCStressTest
  @Outcome(id = ".*, write won", expect = ACCEPTABLE, desc = "In either order.")
  @Outcome(id = ".*, not served", expect = FORBIDDEN, desc = "The caller's future lacks the value.")
  @Outcome(id = ".*, wrong (contents|weight)", expect = FORBIDDEN, desc = "The load undid it.")
  @State
  public static class Superseded extends CacheFuture {
    private enum Method {
      PUT,
      PUT_FUTURE,
      INVALIDATE,
      INVALIDATE_ALL
    }

    private final Method method = anyOf(List.of(Method.values()));
    private final CompletableFuture<String> callers = ask(() -> source);

    @Actor
    public void completer() {
      act(
          () -> {
            jitter();
            source.complete("loaded");
          });
    }

    @Actor
    public void writer() {
      act(
          () -> {
            jitter();
            switch (method) {
              case PUT -> cache.synchronous().put(KEY, "written");
              case PUT_FUTURE -> {
                CompletableFuture<String> next = new CompletableFuture<>();
                cache.put(KEY, next);
                next.complete("written");
              }
              case INVALIDATE -> cache.synchronous().invalidate(KEY);
              case INVALIDATE_ALL -> cache.synchronous().invalidateAll();
            }
          });
    }

    @Arbiter
    public void arbiter(LL_Result result) {
      if (!outcomeOf(callers).equals("loaded")) {
        flag("not served");
      }
      boolean written = method == Method.PUT || method == Method.PUT_FUTURE;
      judge(result, written ? "written" : null, method, "write won");
    }
  }
}
