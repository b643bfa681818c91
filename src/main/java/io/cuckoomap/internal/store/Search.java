package io.cuckoomap.internal.store;

import static io.cuckoomap.internal.segment.Segment.NO_SLOT;
import static java.util.Objects.requireNonNull;

import io.cuckoomap.internal.collision.Group;
import io.cuckoomap.internal.segment.Occupant;
import io.cuckoomap.internal.segment.Segment;
import io.cuckoomap.internal.sync.OutOfLine;
import org.jspecify.annotations.Nullable;

/**
 * Finds a key by its code, where the first matching tag did not settle the matter: the tag was
 * another key's, the slot has a claim or a group, or a writer came between.
 */
@SuppressWarnings("serial")
final class Search extends OutOfLine {
  /** In place of a slot: the keys of the code are no longer those that were compared. */
  static final int CHANGED = -2;

  private Search() {}

  /** Returns the value of an object key. This is a lookup's second attempt. */
  static @Nullable Object valueOf(Segment segment, Object key, int code, long hash) {
    long version = segment.version;
    int slot = segment.find(code, hash);
    Object stored = slot == NO_SLOT ? null : segment.keyAt(slot);
    Object value = slot == NO_SLOT ? null : segment.valueAt(slot);
    return segment.validate(version)
        ? Occupant.valueOf(key, stored, value)
        : Occupant.readPinned(segment, code, hash).valueOf(key);
  }

  /**
   * Compares a write's key with those of its code. Returns the stored key that equals it, a {@link
   * Collision}, or null if there is nothing to compare it with.
   */
  @SuppressWarnings("unchecked") // Groups hold objects.
  static @Nullable Object compare(
      Segment segment, @Nullable Object key, long code, long hash, @Nullable Object value) {
    long version = segment.version;
    int slot = segment.find(code, hash);
    Object keys = slot == NO_SLOT ? null : segment.keysAt(slot);
    if (!segment.validate(version)) {
      keys = Occupant.readPinned(segment, code, hash).key();
    }
    if (keys instanceof Group<?, ?> group) {
      return Collision.in((Group<Object, Object>) group, requireNonNull(key), value);
    }
    return keys == null || Occupant.isKey(key, keys) ? keys : new Collision(keys, null, null);
  }

  /**
   * Returns the code's slot, {@link Segment#NO_SLOT}, or {@link #CHANGED} if it does not hold the
   * keys that were compared. The caller holds the lock.
   */
  static int slotOf(Segment segment, long code, long hash, @Nullable Object compared) {
    int slot = segment.find(code, hash);
    Object keys = compared instanceof Collision collision ? collision.keys() : compared;
    return (slot == NO_SLOT ? null : segment.keysAt(slot)) == keys ? slot : CHANGED;
  }

  /** Returns whether a write would find nothing to change or to wait for. It takes no lock. */
  static boolean isAbsentAndFree(Segment segment, long code, long hash) {
    // In this order: a function that was running when the write began has stored its result.
    if (segment.lock.hasReservations()) {
      return false;
    }
    long version = segment.version;
    return segment.find(code, hash) == NO_SLOT && segment.validate(version);
  }
}
