package io.cuckoomap.internal.store;

import io.cuckoomap.internal.collision.Group;
import io.cuckoomap.internal.segment.Hashing;
import io.cuckoomap.internal.segment.LongLongSegment;
import io.cuckoomap.internal.segment.Occupant;
import io.cuckoomap.internal.segment.Segment;
import io.cuckoomap.internal.segment.SegmentLock;
import io.cuckoomap.internal.segment.Tags;
import io.cuckoomap.verify.Subject.Address;
import io.cuckoomap.verify.Subject.Facts;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;

/** Reaches into a store: says where keys belong and which paths it has taken, and shapes it. */
public final class Probe<K> {
  private static final Field HEAT = Structure.field(SegmentLock.class, "heat");

  private final Store<K, ?> store;
  private Segment ruler;

  public Probe(Store<K, ?> store) {
    this.store = store;
  }

  /** Returns where the key belongs among segments of so many slots, which must not vary. */
  public Address addressOf(K key, int slots) {
    if (ruler == null) {
      ruler = new LongLongSegment(slots, 0);
    }
    long hash = store.hash(store.codeOf(key));
    int tag = Hashing.tag(hash);
    int first = ruler.firstBucket(hash);
    int route = Hashing.route(hash) & (Address.ROUTES - 1);
    return new Address(route, first, ruler.otherBucket(first, tag), tag);
  }

  /** Replaces a route's segment with those of the depth and size, which accept the key. */
  public void reshape(int route, int depth, int slots, K key) {
    Replacement.run(store, route, store.segmentToWrite(route, key), null, depth, slots, key);
  }

  public void spread(K key) {
    store.spread(Hashing.route(store.hash(store.codeOf(key))));
  }

  public Object getPinned(K key) {
    long code = store.codeOf(key);
    long hash = store.hash(code);
    return Occupant.readPinned(store.segmentAt(Hashing.route(hash)), code, hash).valueOf(key);
  }

  public long version() {
    return store.segmentAt(0).version;
  }

  /** Gives the first segment a history of contention. */
  public void heatUp() {
    try {
      HEAT.setShort(store.segmentAt(0).lock, (short) 30_000);
    } catch (IllegalAccessException e) {
      throw new LinkageError("Cannot write " + HEAT, e);
    }
  }

  /** Gathers facts without a lock, so beside writers they are only roughly of one moment. */
  public Facts facts() {
    Object root = store.root;
    List<Segment> segments = new ArrayList<>();
    int places = root instanceof Directory directory ? directory.places() : 0;
    for (int place = 0; place < places; place++) {
      Segment segment = ((Directory) root).segmentAt(place);
      if (!segments.contains(segment)) {
        segments.add(segment);
      }
    }
    if (root instanceof Segment only) {
      segments.add(only);
    }
    int slots = 0;
    int keepingCodes = 0;
    int longestPath = 0;
    int sameTag = 0;
    int grouped = 0;
    int torn = 0;
    for (Segment segment : segments) {
      slots += segment.slots();
      keepingCodes += segment.keepsCodes() ? 1 : 0;
      longestPath = Math.max(longestPath, segment.lock.longestPath);
      torn += segment.lock.state == SegmentLock.TORN ? 1 : 0;
      for (int slot = 0; slot < segment.slots(); slot++) {
        if (segment.tagAt(slot) != 0) {
          sameTag = Math.max(sameTag, sameTagUpTo(segment, slot));
          if (segment.valueAt(slot) instanceof Group<?, ?> group && group.size > 1) {
            grouped += group.size;
          }
        }
      }
    }
    return new Facts(
        segments.size(), places, slots, keepingCodes, longestPath, sameTag, grouped, torn);
  }

  private static int sameTagUpTo(Segment segment, int slot) {
    int same = 0;
    for (int other = Tags.bucketOf(slot) * Tags.LANES; other <= slot; other++) {
      same += segment.tagAt(other) == segment.tagAt(slot) ? 1 : 0;
    }
    return same;
  }
}
