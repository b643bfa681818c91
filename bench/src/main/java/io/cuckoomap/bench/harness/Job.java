package io.cuckoomap.bench.harness;

import java.util.ArrayList;
import java.util.List;

/**
 * What is measured of one cell at one thread count.
 *
 * @param otherRounds the most rounds that the peers after the first take part in
 */
public record Job(
    Suite suite,
    Cell cell,
    int threads,
    List<String> subjects,
    List<String> peers,
    int rounds,
    int otherRounds) {

  /** Returns the implementations that run in a round. The subjects run next to the first peer. */
  List<String> entrants(int round) {
    List<String> order = new ArrayList<>(round < otherRounds ? peers : peers.subList(0, 1));
    order.addAll(1, subjects);
    return order;
  }
}
