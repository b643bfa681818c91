package io.cuckoomap.verify;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.cuckoomap.LincheckSubjects;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A loop replaces the segment that it is in, whose version then stands still. */
class ReplacementInLoopTest {
  private static final long NEW_VALUE = 7;

  @ParameterizedTest
  @EnumSource
  void loopSeesItsOwnWritesToTheSuccessors(Kind kind) {
    Trial trial = new Trial(kind, Scenario.parse(Start.FIRST_SPLIT, "spread"));
    Subject subject = trial.begin(new LincheckSubjects()).subject;
    Set<Key> keys = trial.firstEntries().keySet();
    List<Long> seen = new ArrayList<>();
    subject.forEach(
        (key, value) -> {
          if (seen.isEmpty()) {
            subject.apply(Op.SPREAD, key, 0, 0);
            keys.forEach(each -> subject.apply(Op.PUT, each, 0, NEW_VALUE));
          }
          seen.add(value);
        });
    assertEquals(Collections.nCopies(keys.size() - 1, NEW_VALUE), seen.subList(1, seen.size()));
  }
}
