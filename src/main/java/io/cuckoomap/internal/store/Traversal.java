package io.cuckoomap.internal.store;

import static io.cuckoomap.internal.segment.Segment.NO_SLOT;
import static java.util.Objects.requireNonNull;

import io.cuckoomap.internal.collision.Group;
import io.cuckoomap.internal.segment.Hashing;
import io.cuckoomap.internal.segment.ObjectSegment;
import io.cuckoomap.internal.segment.Occupant;
import io.cuckoomap.internal.segment.Segment;
import io.cuckoomap.internal.segment.SegmentLock;
import io.cuckoomap.internal.segment.Tags;
import io.cuckoomap.internal.sync.OutOfLine;
import org.jspecify.annotations.Nullable;

/**
 * Walks a range of {@linkplain Routes positions}. It takes a snapshot of one segment at a time,
 * since displacements move keys about in it, and holds nothing between calls.
 *
 * <p>Each entry is looked at again when its turn comes, unless it is in a large group, so a loop
 * sees what it has itself removed or replaced. No user code runs: keys are recognized by identity.
 */
@SuppressWarnings("NullAway.Init") // A cursor has no entry or segment before it advances.
final class Traversal<K, V> implements Cursor<K, V> {
  /** Finding a key by identity takes linear time, so a larger group is yielded as it was copied. */
  private static final int MAX_REFRESHED_GROUP = 64;

  /** A map of up to so many slots is copied whole even for a caller that wants one key. */
  private static final int SMALL_SEGMENT = 256;

  private final Store<K, V> store;

  /** XORed into every route, so that position 0 is {@link Directory#origin}. */
  private final int origin;

  // The positions that it has yet to enter, and the fewest that it splits off.
  private int position;
  private int end = Routes.END;
  private int grain;

  // The segment that it is in.
  private Segment live;
  private Segment snapshot;

  /** While the segment has this version and is not replaced, no key has left its slot. */
  private long version;

  /**
   * XORed into every slot. It changes with the version, so that a program that keeps removing the
   * first keys cannot pile the others up in the last buckets.
   */
  private int shuffle;

  /** A bit for each slot to visit, and the word of those that it is in, and its bits left. */
  private long[] toVisit;

  private int word;
  private long remaining;

  /** Whether the current entry is the cursor's first, read from a segment that it has to enter. */
  private boolean hasPeeked;

  // The group that it is in, if any. Until it is done, remaining is 0 to stop the short cut.
  private @Nullable Group<?, ?> group;
  private int nextMember;
  private long remainingAfterGroup;

  // The current entry. Its key is that of a slot of the snapshot, or else looseKey.
  private int slot;
  private Object value;
  private Object looseKey;
  private long looseCode;

  Traversal(Store<K, V> store) {
    this(store, store.root instanceof Directory directory ? directory.origin : 0);
  }

  private Traversal(Store<K, V> store, int origin) {
    this.store = store;
    this.origin = origin;
  }

  @Override
  public boolean advance() {
    return (remaining != 0 && takeIfUnchanged()) || callOut();
  }

  private boolean callOut() {
    return SlowStep.take(this);
  }

  @SuppressWarnings("serial")
  private static final class SlowStep extends OutOfLine {
    static boolean take(Traversal<?, ?> cursor) {
      return cursor.advanceSlowly();
    }
  }

  /** Goes to the next slot if that still holds the plain entry that was copied. */
  private boolean takeIfUnchanged() {
    int next = nextSlot();
    Segment segment = live;
    Object current = segment.plainValueAt(next);
    // A segment that is held may be one whose successors already take writes.
    if (current == null || !segment.validate(version) || segment.lock.state != SegmentLock.FREE) {
      return false;
    }
    slot = next;
    value = current;
    remaining &= remaining - 1;
    return true;
  }

  private int nextSlot() {
    return (word * Long.SIZE + Long.numberOfTrailingZeros(remaining)) ^ shuffle;
  }

  /** Each step is recorded only once it is done, so that after an error a call can try it again. */
  private boolean advanceSlowly() {
    while (true) {
      if (group != null) {
        if (nextMember == group.size) {
          group = null;
          remaining = remainingAfterGroup;
        } else {
          boolean present = takeMember(group, nextMember);
          nextMember++;
          if (present) {
            return true;
          }
        }
      } else if (remaining != 0) {
        if (takeIfUnchanged() || takeChanged()) {
          return true;
        }
      } else if (toVisit != null && word + 1 < toVisit.length) {
        remaining = toVisit[++word];
      } else if (hasPeeked) {
        enter(live);
      } else {
        Segment next = position < end ? store.segmentAt(Routes.reverse(position) ^ origin) : null;
        if (next == null) {
          return false;
        }
        if (toVisit == null && looseKey == null && peek(next)) {
          return true;
        }
        enter(next);
      }
    }
  }

  /** Takes one entry of a large segment without copying that, for callers that want only one. */
  private boolean peek(Segment segment) {
    if ((segment.depth == 0 && segment.slots() <= SMALL_SEGMENT) || !isWhollyInRange(segment)) {
      return false;
    }
    long seen = segment.version;
    int flip = shuffleOf(segment, seen);
    for (int i = 0; i < segment.slots(); i += Tags.LANES) {
      int bucket = Tags.bucketOf(i ^ flip);
      long lanes = Tags.used(segment.tagWord(bucket));
      if (lanes != 0) {
        int first = Tags.firstSlot(bucket, lanes);
        Object key = segment.keyAt(first);
        long code = segment.codeAt(first);
        Object current = segment.plainValueAt(first);
        if (key == null || current == null || !segment.validate(seen)) {
          return false;
        }
        live = segment;
        slot = NO_SLOT;
        looseKey = key;
        looseCode = code;
        value = current;
        hasPeeked = true;
        return true;
      }
    }
    return false;
  }

  private static int shuffleOf(Segment segment, long version) {
    return Tags.LANES * segment.firstBucket(Hashing.mixKey(version, 0));
  }

  private boolean isWhollyInRange(Segment segment) {
    int span = Routes.span(segment.depth);
    return (position & (span - 1)) == 0 && position + span <= end;
  }

  /** Copies the segment that covers the position, and chooses the slots to visit. */
  private void enter(Segment segment) {
    int beyond = Math.min(Routes.after(position, segment.depth), end);
    Segment copy = copyOf(segment);
    if (copy != null) {
      int flip = shuffleOf(segment, version);
      long[] tags = copy.tags;
      long[] chosen = new long[(tags.length + Long.BYTES - 1) / Long.BYTES];
      for (int i = 0; i < tags.length; i++) {
        long lanes = Tags.used(tags[i ^ Tags.bucketOf(flip)]);
        chosen[i / Long.BYTES] |= Tags.packed(lanes) << (i * Tags.LANES);
      }
      if (!isWhollyInRange(segment)) {
        for (int used = copy.nextUsed(0); used != NO_SLOT; used = copy.nextUsed(used + 1)) {
          int its = Routes.reverse(Hashing.route(store.hash(copy.codeAt(used))) ^ origin);
          if (its < position || its >= beyond) {
            skip(chosen, used ^ flip);
          }
        }
      }
      // Any other key of that code was added after the peek, and so need not be seen.
      int peeked = hasPeeked ? copy.find(looseCode, store.hash(looseCode)) : NO_SLOT;
      if (peeked != NO_SLOT) {
        skip(chosen, peeked ^ flip);
      }
      live = segment;
      snapshot = copy;
      shuffle = flip;
      toVisit = chosen;
      word = -1;
    }
    hasPeeked = false;
    position = beyond;
  }

  private static void skip(long[] chosen, int bit) {
    chosen[bit / Long.SIZE] &= ~(1L << bit);
  }

  /**
   * Returns a snapshot, or null for an empty segment, and notes its version. It locks only if a
   * writer is in the way, so that threads which only iterate write nothing.
   */
  private @Nullable Segment copyOf(Segment segment) {
    SegmentLock lock = segment.lock;
    version = segment.version;
    if (lock.state == SegmentLock.FREE) {
      Segment copy = lock.usedSlots == 0 ? null : segment.snapshot();
      // The lock first: a displacement shows its entry twice before it bumps the version.
      if (segment.validate(version)
          && lock.state == SegmentLock.FREE
          && segment.validate(version)) {
        return copy;
      }
    }
    // A segment that has been replaced stands still without the lock.
    boolean locked = store.awaitLock(segment, false);
    try {
      version = segment.version;
      return segment.snapshot();
    } finally {
      if (locked) {
        lock.state = SegmentLock.FREE;
      }
    }
  }

  /** Goes to the next slot of the snapshot, and returns whether that has yielded an entry. */
  private boolean takeChanged() {
    int next = nextSlot();
    if (snapshot.valueAt(next) instanceof Group<?, ?> members) {
      group = members;
      nextMember = 0;
      remainingAfterGroup = remaining & (remaining - 1);
      remaining = 0;
      return false;
    }
    boolean present = take(requireNonNull(snapshot.keyAt(next)), snapshot.codeAt(next), null, 0);
    remaining &= remaining - 1;
    return present;
  }

  private boolean takeMember(Group<?, ?> copied, int member) {
    return take(copied.keyAt(member), copied.code, copied, member);
  }

  /** Goes to a key with the value that it has now, or returns false if it has gone. */
  private boolean take(Object key, long code, @Nullable Group<?, ?> copied, int member) {
    long hash = store.hash(code);
    Occupant now = Occupant.read(requireNonNull(store.segmentAt(Hashing.route(hash))), code, hash);
    Object current = now.key() == null || now.key() == key ? now.value() : null;
    if (now.value() instanceof Group<?, ?> members) {
      current =
          copied != null && (members == copied || members.size > MAX_REFRESHED_GROUP)
              ? copied.valueAt(member)
              : valueOfSame(members, key);
    }
    if (current == null) {
      return false;
    }
    slot = NO_SLOT;
    looseKey = key;
    looseCode = code;
    value = current;
    return true;
  }

  private static @Nullable Object valueOfSame(Group<?, ?> members, Object key) {
    for (int member = 0; member < members.size; member++) {
      if (members.keyAt(member) == key) {
        return members.valueAt(member);
      }
    }
    return null;
  }

  @Override
  @SuppressWarnings({"unchecked", "NullAway"}) // The current slot holds a plain entry.
  public K key() {
    return (K) (slot == NO_SLOT ? looseKey : snapshot.keyAt(slot));
  }

  @Override
  @SuppressWarnings("unchecked") // Only values of V are stored.
  public V value() {
    return (V) value;
  }

  @Override
  public int code() {
    return slot == NO_SLOT ? (int) looseCode : snapshot.keptCodeAt(slot);
  }

  /** Runs through copied values, without the loads that bring each up to date. */
  @Override
  public void skipOtherValues(Object sought) {
    long left = remaining;
    if (left == 0 || !(snapshot instanceof ObjectSegment copy) || copy.mayHaveMarkers()) {
      return;
    }
    @Nullable Object[] cells = copy.cells;
    int first = word * Long.SIZE;
    int flip = shuffle;
    for (; left != 0; left &= left - 1) {
      Object copied = cells[2 * ((first + Long.numberOfTrailingZeros(left)) ^ flip) + 1];
      if (sought == copied || sought.equals(copied)) {
        break;
      }
    }
    remaining = left;
  }

  @Override
  public @Nullable Cursor<K, V> trySplit() {
    if (hasPeeked) {
      enter(live);
    }
    if (grain == 0) {
      // About one key's share of the positions.
      grain = (int) Math.max(Routes.END / Math.max(store.size(), 1), 1);
    }
    if (end - position < 2 * grain) {
      return null;
    }
    Traversal<K, V> other = new Traversal<>(store, origin);
    other.grain = grain;
    other.end = end;
    other.position = end = (position + end) >>> 1;
    return other;
  }
}
