package io.cuckoomap.internal.store;

import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.internal.segment.Segment;
import io.cuckoomap.internal.segment.SegmentLock;
import java.util.List;

/** Lets tests of the maps stand in for writers that are suspended while they hold their locks. */
public final class SegmentLocks {
  private SegmentLocks() {}

  /** Runs the action while this thread holds the lock of every segment. */
  public static void holdingAll(Store<?, ?> store, Runnable action) {
    // A map that has never had an entry has no lock yet.
    store.segmentToWrite(0, null);
    holding(store, Shape.segments(store), action);
  }

  /** Runs the action while this thread holds the lock of every segment except the key's. */
  public static void holdingAllBut(Store<?, ?> store, Object key, Runnable action) {
    List<Segment> others = Shape.segments(store);
    assertTrue(others.remove(Shape.segmentOf(store, key)));
    holding(store, others, action);
  }

  private static void holding(Store<?, ?> store, List<Segment> segments, Runnable action) {
    segments.forEach(segment -> assertTrue(store.awaitLock(segment, false)));
    try {
      action.run();
    } finally {
      segments.forEach(segment -> segment.lock.state = SegmentLock.FREE);
    }
  }
}
