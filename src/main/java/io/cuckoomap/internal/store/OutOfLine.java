package io.cuckoomap.internal.store;

import io.cuckoomap.internal.segment.ObjectSegment;
import io.cuckoomap.internal.segment.Segment;
import org.jspecify.annotations.Nullable;

/**
 * Keeps rare paths out of the compiled code of common ones. HotSpot 17 inlines any call that it has
 * seen 100 times. A lookup then becomes too big for its callers to inline, and a write uses up the
 * compiler's budget before its own steps are inlined. But HotSpot does not inline a method of a
 * Throwable class into a method that is itself being inlined, hence the pairs of methods. Nothing
 * is ever thrown.
 */
@SuppressWarnings("serial")
final class OutOfLine extends Error {
  private OutOfLine() {}

  static @Nullable Object getThoroughly(ObjectSegment segment, Object key, int code, long hash) {
    return nestedGet(segment, key, code, hash);
  }

  static boolean lockContended(Segments map, Segment segment, int route) {
    return nestedLock(map, segment, route);
  }

  static void grow(Segments map, Segment full, int route, @Nullable Object key) {
    nestedGrow(map, full, route, key);
  }

  static boolean advance(Traversal<?, ?> cursor) {
    return nestedAdvance(cursor);
  }

  private static @Nullable Object nestedGet(
      ObjectSegment segment, Object key, int code, long hash) {
    return ObjectStore.getThoroughly(segment, key, code, hash);
  }

  private static boolean nestedLock(Segments map, Segment segment, int route) {
    return map.lockContended(segment, route);
  }

  private static void nestedGrow(Segments map, Segment full, int route, @Nullable Object key) {
    Resizer.grow(map, full, route, key);
  }

  private static boolean nestedAdvance(Traversal<?, ?> cursor) {
    return cursor.advanceSlowly();
  }
}
