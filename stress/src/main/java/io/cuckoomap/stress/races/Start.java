package io.cuckoomap.stress.races;

import io.cuckoomap.stress.subject.MapSubject;
import io.cuckoomap.stress.subject.Target;
import java.util.List;

/** States of a table from which two writers start. Keys from 1 up fill it. */
enum Start {
  /** It has no table yet. */
  EMPTY,
  /** Both slots of its first table are used. */
  TINY,
  /** Its only stripe is about to move to four. */
  SPREADING,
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
    MapSubject<?, ?> map =
        target.newMap(this == ROOMY || this == RESIZING ? 26 : 0, Race.SEED, Race.SPREADABLE);
    if (this == EMPTY) {
      return map;
    }
    for (long key = 1; key < 64; key++) {
      map.put(key, key);
      if (this == SPREADING && key == 4) {
        map.spread();
      }
      boolean reached =
          switch (this) {
            case EMPTY -> false;
            case TINY -> key == 2 && map.stats().load() == 1;
            case ROOMY -> key == 4;
            case FULL -> key == 8 && map.stats().load() == 1;
            case SPREADING, RESIZING -> map.isResizing();
          };
      if (reached) {
        return map;
      }
    }
    throw new IllegalStateException("No number of keys leaves a map " + this);
  }
}
