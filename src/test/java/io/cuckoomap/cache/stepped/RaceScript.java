package io.cuckoomap.cache.stepped;

import static java.util.stream.Collectors.joining;

import io.cuckoomap.verify.Script;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * One run of a {@link Race}. Its outcome is written as the answers, thread by thread, and then the
 * live entries. An absent value is {@code -}, and a failure is {@code !}.
 */
public final class RaceScript implements Script<RaceScript.Call> {
  private static final Object NO_ANSWER = "";

  /** A verb, and then a key and a number as it needs them. */
  static final class Call {
    final String[] words;
    Object answer = NO_ANSWER;

    Call(String text) {
      words = text.trim().split(" ", -1);
    }

    int number() {
      return Integer.parseInt(words[words.length - 1]);
    }

    @Override
    public String toString() {
      return String.join(" ", words);
    }
  }

  private final String description;
  private final Stage stage;
  private final List<List<Call>> threads = new ArrayList<>();
  private final Consumer<String> judge;

  /** Makes a cache and the first calls. The judge will get the outcome. */
  public RaceScript(String settings, String before, String calls, Consumer<String> judge) {
    this.judge = judge;
    description = settings + ": " + before + ": " + calls;
    stage = new Stage(settings);
    for (String thread : calls.split("\\|", -1)) {
      threads.add(parse(thread));
    }
    parse(before).forEach(this::perform);
  }

  private static List<Call> parse(String calls) {
    return calls.isEmpty() ? List.of() : Stream.of(calls.split(",", -1)).map(Call::new).toList();
  }

  @Override
  public List<List<Call>> threads() {
    return threads;
  }

  @Override
  public boolean mayWait(Call call) {
    return !call.words[0].equals("hit");
  }

  @Override
  public Object perform(Call call) {
    try {
      Object key = call.words.length > 1 ? stage.key(call.words[1].charAt(0)) : null;
      return ask(call, key);
    } catch (Stage.Failure | CancellationException e) {
      return "!";
    }
  }

  private Object ask(Call call, Object key) {
    ConcurrentMap<Object, Integer> map = stage.cache.asMap();
    return switch (call.words[0]) {
      case "get", "hit" -> stage.cache.getIfPresent(key);
      case "load" -> stage.cache.get(key, stage::load);
      case "loadFailing" -> stage.cache.get(key, same -> raise(new Stage.Failure()));
      case "loadCancelled" -> stage.cache.get(key, same -> raise(new CancellationException()));
      // Asks for the first word's keys, and its loader returns the second's.
      case "loadAll" ->
          stage
              .cache
              .getAll(stage.keys(call.words[1]), keys -> stage.loadAll(call.words[2]))
              .get(key);
      case "computeIfAbsent" -> map.computeIfAbsent(key, same -> stage.given(call.number()));
      case "computeFailing" -> map.compute(key, (same, old) -> raise(new Stage.Failure()));
      case "remove" -> map.remove(key);
      case "refresh" -> stage.loading().refresh(key);
      // These two load through a future that waits for "complete", "fail" or "cancel".
      case "future" -> stage.async.get(key, (same, executor) -> stage.loadLater(same));
      case "futureAll" ->
          stage
              .async
              .getAll(
                  stage.keys(call.words[1]), (keys, executor) -> stage.loadAllLater(call.words[2]))
              .thenApply(values -> values.get(key));
      case "walk" -> map.keySet().stream().filter(key::equals).count();
      default -> {
        act(call, key, map);
        yield NO_ANSWER;
      }
    };
  }

  private void act(Call call, Object key, ConcurrentMap<Object, Integer> map) {
    switch (call.words[0]) {
      case "put" -> stage.cache.put(key, stage.given(call.number()));
      case "compute" -> map.compute(key, (same, old) -> stage.given(call.number()));
      case "keep" -> map.compute(key, (same, old) -> old);
      case "putFuture" -> stage.async.put(key, stage.loadLater(key));
      // These four follow a change at the source, after which no earlier load may be stored.
      case "invalidate" -> stage.changeSource(() -> stage.cache.invalidate(key));
      case "invalidateAll" -> stage.changeSource(stage.cache::invalidateAll);
      case "removeKeyIf" -> stage.changeSource(() -> map.keySet().removeIf(key::equals));
      case "removeValues" -> stage.changeSource(() -> map.values().removeIf(value -> true));
      case "cleanUp" -> stage.cache.cleanUp();
      case "setMaximum" -> stage.cache.policy().eviction().orElseThrow().setMaximum(call.number());
      case "grow" -> stage.grow();
      case "time" -> stage.now = call.number();
      case "run" -> stage.runTasks();
      case "complete" -> stage.reply.complete(true);
      case "fail" -> stage.reply.completeExceptionally(new Stage.Failure());
      case "cancel" -> stage.async.getIfPresent(key).cancel(false);
      default -> throw new IllegalArgumentException("Unknown call: " + call);
    }
  }

  private static Integer raise(RuntimeException failure) {
    throw failure;
  }

  @Override
  public void record(Call call, Object answer, int start, int end) {
    call.answer = answer;
  }

  @Override
  public void check(int now) {
    stage.finishLoads();
    Stream<String> answers =
        threads.stream()
            .flatMap(List::stream)
            .filter(call -> !NO_ANSWER.equals(call.answer))
            .map(call -> show(call.answer));
    judge.accept(Stream.concat(answers, Stream.of(stage.entries())).collect(joining(" ")));
    stage.checkAtRest();
  }

  private static String show(Object answer) {
    if (answer instanceof CompletableFuture<?> future) {
      return future
          .handle((value, failure) -> failure == null ? show(value) : "!")
          .getNow("pending");
    }
    return answer == null ? "-" : answer.toString();
  }

  @Override
  public String toString() {
    return description;
  }
}
