package io.cuckoomap.stress.races;

import io.cuckoomap.internal.store.Sizing;
import io.cuckoomap.stress.subject.MapSubject;
import io.cuckoomap.stress.subject.Target;
import java.util.List;

/** States of a table from which two writers start. Keys from 1 up fill it. */
enum Start {
  /** Writes take their short cut. */
  ROOMY,
  /** Its only bucket is full, so that an insertion makes it grow. */
  FULL,
  /** Some of its stripes have moved, and some have not. */
  RESIZING;

  static Start any() {
    return Race.anyOf(List.of(values()));
  }

  /** Returns a map in this state, or throws. */
  MapSubject<?, ?> newMap(Target target) {
    MapSubject<?, ?> map = target.newMap(this == FULL ? 0 : 26, Race.SEED, Sizing.withStripesOf(0));
    for (long key = 1; key < 64; key++) {
      map.put(key, key);
      boolean reached =
          switch (this) {
            case ROOMY -> key == 4;
            case FULL -> key == 8 && map.stats().load() == 1;
            case RESIZING -> map.isResizing();
          };
      if (reached) {
        return map;
      }
    }
    throw new IllegalStateException("No number of keys leaves a map " + this);
  }
}
