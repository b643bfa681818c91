package io.cuckoomap.stress.races;

import io.cuckoomap.internal.store.Sizing;
import io.cuckoomap.stress.subject.MapSubject;
import io.cuckoomap.stress.subject.ObjectSubject;
import io.cuckoomap.stress.subject.Subject;
import io.cuckoomap.stress.subject.Target;
import java.util.List;

/**
 * What one sample tests.
 *
 * @param boxes whether object keys are boxes, whose segments keep no hash codes
 */
record Kind(Target target, boolean boxes) {
  static Kind anyOf(Target target) {
    return new Kind(target, target == Target.OBJECT && Race.anyOf(List.of(false, true)));
  }

  MapSubject<?, ?> newMap(Sizing sizing) {
    return boxes ? ObjectSubject.ofBoxes(Race.SEED, sizing) : target.newMap(0, Race.SEED, sizing);
  }

  /** Returns a map in the state, or an empty cache. */
  Subject<?, ?> newSubject(Start start) {
    return target == Target.CACHE ? Target.newCache() : start.newMap(this);
  }

  @Override
  public String toString() {
    return boxes ? target + " (boxes)" : target.toString();
  }
}
