package io.cuckoomap.internal.store;

import static java.util.Objects.requireNonNull;

import io.cuckoomap.internal.collision.Group;
import io.cuckoomap.internal.segment.Segment;
import org.jspecify.annotations.Nullable;

/**
 * A write whose slot holds other keys of its code, prepared before the lock is taken.
 *
 * @param keys the other key, or the group, that the slot must still hold
 * @param current the value that the write's key has there
 * @param edited what a group is to become, or null if that is nothing
 */
record Collision(Object keys, @Nullable Object current, @Nullable Group<Object, Object> edited) {
  /** Prepares a write to a group. Runs user code. */
  static Collision in(Group<Object, Object> group, Object key, @Nullable Object value) {
    int index = group.search(key);
    return new Collision(
        group, index < 0 ? null : group.valueAt(index), group.with(index, key, value));
  }

  /** Makes the write. The caller holds the lock. */
  void store(Segment segment, int slot, Object key, long code, @Nullable Object value) {
    if (edited != null) {
      segment.setGroup(slot, edited);
    } else if (value == null) {
      segment.remove(slot);
    } else {
      Object others = requireNonNull(segment.valueAt(slot));
      segment.setGroup(slot, Group.of(code, keys, others, key, value));
    }
  }
}
