package io.cuckoomap.verify;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/**
 * The calls that each of a few threads makes, from a start state.
 *
 * @param aimed whether it was written to take the start state's path, and so must
 * @param preemptions how many its race needs, or 0 to leave that to the test
 */
public record Scenario(Start start, List<List<Call>> threads, boolean aimed, int preemptions) {
  /**
   * Reads a scenario such as {@code "get a | remove a, put c 7"}: threads between bars, calls
   * between commas. A call without a value gets one that no other has. An ending such as {@code
   * " @2"} gives the preemptions.
   */
  static Scenario parse(Start start, String text) {
    List<List<Call>> threads = new ArrayList<>();
    int count = 0;
    String[] parts = text.split(" @", -1);
    for (String thread : parts[0].split("\\|", -1)) {
      List<Call> calls = new ArrayList<>();
      for (String call : thread.split(",", -1)) {
        String[] words = call.trim().split(" ", -1);
        count++;
        calls.add(
            new Call(
                Op.valueOf(words[0].toUpperCase(Locale.ROOT)),
                words.length > 1 ? words[1].charAt(0) - 'a' : 0,
                words.length > 2 ? Long.parseLong(words[2]) : count));
      }
      threads.add(calls);
    }
    return new Scenario(start, threads, true, parts.length > 1 ? Integer.parseInt(parts[1]) : 0);
  }

  /**
   * Returns scenarios of two and three threads in turn. Each begins with the start state's trigger.
   * The other calls are dealt from a shuffled deck, so that two scenarios use every operation.
   */
  static List<Scenario> random(Start start, int count, Random random) {
    Call trigger = parse(start, start.trigger).threads.get(0).get(0);
    List<Op> deck = new ArrayList<>();
    List<Scenario> scenarios = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int threadCount = 2 + (i + List.of(Start.values()).indexOf(start)) % 2;
      List<List<Call>> threads = new ArrayList<>();
      for (int thread = 0; thread < threadCount; thread++) {
        List<Call> calls = new ArrayList<>(thread == 0 ? List.of(trigger) : List.of());
        while (calls.size() < (threadCount == 2 ? 5 : 3)) {
          calls.add(deal(deck, random));
        }
        threads.add(calls);
      }
      scenarios.add(new Scenario(start, threads, false, 0));
    }
    return scenarios;
  }

  /** Returns scenarios in which each thread spreads or trims the map between its random calls. */
  static List<Scenario> churning(Start start, int count, Random random) {
    List<Op> deck = new ArrayList<>();
    List<Scenario> scenarios = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      List<List<Call>> threads = new ArrayList<>();
      for (int thread = 0; thread < 2 + i % 2; thread++) {
        List<Call> calls = new ArrayList<>(List.of(deal(deck, random)));
        for (int round = i % 2; round < 2; round++) {
          calls.add(new Call((thread + round) % 2 == 0 ? Op.SPREAD : Op.TRIM, 0, 0));
          calls.add(deal(deck, random));
        }
        threads.add(calls);
      }
      scenarios.add(new Scenario(start, threads, false, 0));
    }
    return scenarios;
  }

  private static Call deal(List<Op> deck, Random random) {
    if (deck.isEmpty()) {
      deck.addAll(List.of(Op.values()));
      deck.remove(Op.CLEAR);
      Collections.shuffle(deck, random);
    }
    int key = random.nextInt(Call.KEYS);
    long value = random.nextInt(4) == 0 ? Call.firstValue(key) : random.nextInt(4);
    return new Call(deck.remove(deck.size() - 1), key, value);
  }

  /** Returns whether a thread clears the map, which is no single-key operation. */
  public boolean clears() {
    return threads.stream().flatMap(List::stream).anyMatch(call -> call.op() == Op.CLEAR);
  }

  boolean computes() {
    return threads.stream().flatMap(List::stream).anyMatch(call -> call.op().computes());
  }

  @Override
  public String toString() {
    return threads.stream()
        .map(calls -> calls.stream().map(Call::toString).collect(joining(", ")))
        .collect(joining(" | ", start + ": ", ""));
  }
}
