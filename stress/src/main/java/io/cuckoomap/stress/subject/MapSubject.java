package io.cuckoomap.stress.subject;

import io.cuckoomap.CuckooStats;
import io.cuckoomap.internal.collision.Group;
import io.cuckoomap.internal.segment.Hashing;
import io.cuckoomap.internal.segment.Segment;
import io.cuckoomap.internal.store.Store;
import java.util.Objects;

/** One of the three maps, with the means to tell which paths a test has reached. */
public abstract class MapSubject<K, V> extends Subject<K, V> {
  private final Store<K, V> store;

  MapSubject(Store<K, V> store) {
    this.store = store;
  }

  public abstract long[] getAll(long[] keys);

  public abstract void trim();

  public abstract CuckooStats stats();

  /** Splits a segment as contention would. */
  public final void spread() {
    store.spread(0);
  }

  /** Lets removals merge the segments of a map that has spread. */
  public final void allowMerges() {
    store.forgetExpectedSize();
  }

  // These need a map that has had an entry, and that no thread is writing to.

  public final boolean shareSegment(long key, long other) {
    return segmentOf(key) == segmentOf(other);
  }

  public final boolean isFullAt(long key) {
    Segment segment = segmentOf(key);
    return segment.lock.usedSlots >= Segment.limitOf(segment.slots(), segment.depth);
  }

  public final boolean keepsCodeOf(long key) {
    return segmentOf(key).keepsCodes();
  }

  public final int slotOf(long key) {
    long code = store.codeOf(key(key));
    return segmentOf(key).find(code, store.hash(code));
  }

  public final boolean isInGroup(long presentKey) {
    return segmentOf(presentKey).valueAt(slotOf(presentKey)) instanceof Group<?, ?>;
  }

  private Segment segmentOf(long key) {
    long hash = store.hash(store.codeOf(key(key)));
    return Objects.requireNonNull(store.segmentAt(Hashing.route(hash)));
  }
}
