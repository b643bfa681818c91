package io.cuckoomap.verify;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Tries every schedule of each scenario, up to a number of preemptions. */
class InterleavingTest {
  static List<Trial> trials() {
    return Trial.sample(Trial.all(Trial.DEPTH));
  }

  @ParameterizedTest
  @MethodSource("trials")
  void everyScheduleIsLinearizable(Trial trial) {
    // The shortest failing schedule is the easiest to read.
    for (int preemptions = 1; preemptions <= maxPreemptions(trial.scenario); preemptions++) {
      Explorer.explore(trial, preemptions);
    }
    trial.assertTookPath();
  }

  private static int maxPreemptions(Scenario scenario) {
    List<List<Call>> threads = scenario.threads();
    if (!scenario.aimed()) {
      return 1;
    }
    int extra = Trial.DEPTH > 1 ? 1 : 0;
    if (scenario.preemptions() > 0) {
      return scenario.preemptions();
    }
    if (threads.size() > 2 || (Trial.BRIEF && scenario.start().resizes())) {
      return 1 + extra;
    }
    // It takes three to send a lookup to its pinned attempt, and then to disturb that.
    boolean oneLookup = threads.get(0).size() == 1 && threads.get(0).get(0).op() == Op.GET;
    return (oneLookup && !scenario.start().resizes() && !Trial.BRIEF ? 3 : 2) + extra;
  }
}
