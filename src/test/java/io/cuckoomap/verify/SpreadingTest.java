package io.cuckoomap.verify;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import io.cuckoomap.LincheckSubjects;
import io.cuckoomap.internal.store.LongLongStore;
import org.junit.jupiter.api.Test;

/**
 * What a map's size cannot show, since new segments start cold and a refilled map spreads again.
 */
class SpreadingTest {
  @Test
  void rareCollisionsNeverHeatOneSegmentUp() {
    LongLongStore store = new LongLongStore(0);
    for (int write = 0; write < 1_000_000; write++) {
      store.put(1, write);
      assertFalse(write % 1000 == 0 && store.segmentAt(0).lock.heatUp());
    }
  }

  @Test
  void emptiedMapStaysSpread() {
    Trial trial = new Trial(Kind.LONG_LONG, Scenario.parse(Start.ABOUT_TO_SPREAD, "spread"));
    Subject subject = trial.begin(new LincheckSubjects()).subject;
    subject.apply(Op.SPREAD, new Key(0, 0), 0, 0);
    trial.firstEntries().keySet().forEach(key -> subject.apply(Op.REMOVE, key, 0, 0));
    assertEquals(4, subject.facts().segments());
  }
}
