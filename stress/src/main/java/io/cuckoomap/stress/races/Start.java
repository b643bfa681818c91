package io.cuckoomap.stress.races;

import io.cuckoomap.stress.subject.MapSubject;
import java.util.List;

/** States of a map from which a race starts. */
enum Start {
  /** It has no segment yet. */
  EMPTY,
  /** Its first segment is full, so that an insertion makes that grow. */
  TINY,
  /** Its only segment has room. */
  ROOMY,
  /** Its only segment is full, so that an insertion splits that and makes a directory. */
  FULL,
  /** It has several segments, and that of {@link #NEW_KEY} is full. */
  CROWDED,
  /** It has four segments, which it keeps. */
  SPREAD,
  /** It has four segments, which a removal merges. */
  SPARSE,
  /** It has twins of both keys: as objects, one is in a group and the other will form one. */
  GROUPED;

  /** A key that every state but the first has. It begins the series that fills the map. */
  static final long OLD_KEY = 1;

  /** A key that no state has. */
  static final long NEW_KEY = 100;

  private static final List<Start> ALL = List.of(values());

  static Start any() {
    return Race.anyOf(ALL);
  }

  /** Returns a map in this state, or throws. */
  MapSubject<?, ?> newMap(Kind kind) {
    MapSubject<?, ?> map = kind.newMap(Race.SPREADABLE);
    for (int count = 0; !isFilled(map, count); count++) {
      if (count == 1000) {
        throw new IllegalStateException("No number of keys leaves a map " + this);
      }
      map.put(Race.key(OLD_KEY, count), 1);
    }
    if (this == SPREAD || this == SPARSE) {
      map.spread();
    }
    if (this == SPARSE) {
      map.allowMerges();
    }
    if (this == GROUPED) {
      map.put(OLD_KEY + Race.TWIN, 1);
      map.put(NEW_KEY + Race.TWIN, 1);
    }
    return map;
  }

  private boolean isFilled(MapSubject<?, ?> map, int count) {
    return switch (this) {
      case EMPTY -> true;
      case TINY -> count > 0 && map.isFullAt(NEW_KEY);
      case SPREAD, SPARSE, GROUPED -> count == 2;
      case ROOMY -> count == 5;
      case FULL -> count >= 8 && map.isFullAt(NEW_KEY);
      case CROWDED -> count > 8 && map.isFullAt(NEW_KEY);
    };
  }
}
