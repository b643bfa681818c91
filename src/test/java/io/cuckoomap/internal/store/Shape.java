package io.cuckoomap.internal.store;

import io.cuckoomap.internal.segment.Hashing;
import io.cuckoomap.internal.segment.Segment;
import java.util.ArrayList;
import java.util.List;

/** Shows tests the segments and the directory of a map at rest, and changes neither. */
public final class Shape {
  private Shape() {}

  public static List<Segment> segments(Store<?, ?> store) {
    List<Segment> segments = new ArrayList<>();
    for (int position = 0; position < Routes.END && store.root != null; ) {
      Segment segment = store.segmentAt(Routes.reverse(position));
      segments.add(segment);
      position = Routes.after(position, segment.depth);
    }
    return segments;
  }

  /** Returns the slots that the map has allocated. Its statistics also count planned ones. */
  public static long slots(Store<?, ?> store) {
    return segments(store).stream().mapToLong(Segment::slots).sum();
  }

  /** Returns the length of the directory, or 0 if there is none. */
  public static int places(Store<?, ?> store) {
    return store.root instanceof Directory directory ? directory.places() : 0;
  }

  /** Returns null before the first write. */
  public static Segment segmentOf(Store<?, ?> store, Object key) {
    return store.segmentAt(routeOf(store, key));
  }

  @SuppressWarnings("unchecked")
  public static int routeOf(Store<?, ?> store, Object key) {
    return Hashing.route(store.hash(((Store<Object, ?>) store).codeOf(key)));
  }
}
