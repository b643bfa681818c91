package io.cuckoomap.verify;

import io.cuckoomap.verify.Subject.Facts;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * The states that scenarios start from. Each has a path that it is about, a call that takes it, and
 * two tests: that the state is as meant, and that a run has taken the path.
 */
public enum Start {
  /** Adding c moves b from its second bucket to its first, and then a the other way round. */
  LONG_PATH(2, 26, Start::longPath, "put c", f -> f.longestPath() == 0, f -> f.longestPath() == 2),

  /** All four keys have one tag and one pair of buckets. Only a and b are present. */
  EQUAL_TAGS(1, 13, Start::equalTags, "put c", f -> f.sameTag() == 2, f -> f.sameTag() >= 2),

  /** The absent b and c have the hash code of a. The present d has only its tag. */
  EQUAL_CODES(1, 13, Start::equalCodes, "put b", f -> f.grouped() == 0, f -> f.grouped() >= 2),

  /** The same with b present, so that removing it or a dissolves their group. */
  GROUP(1, 13, Start::group, "remove b", f -> f.grouped() == 2, f -> f.grouped() == 0),

  /** One stripe is full, with a in a slot and b in the stash. The absent c and d belong there. */
  STASH(0, 13, Start::stash, "put c", f -> f.stashed() == 1, f -> f.stashed() != 1),

  /** The map is far too large, and every function trims it, which moves the function's stripe. */
  COMPUTING(0, 13, Start::computing, "compute a", f -> f.slots() == 16, f -> f.slots() == 8),

  /** The map has no table yet. */
  EMPTY(1, 0, Start::empty, "put c", f -> f.slots() == 0, f -> f.slots() > 0),

  /** The first table's two slots hold a and b. */
  TINY(1, 0, Start::tiny, "put c", f -> f.slots() == 2, f -> f.slots() == 8),

  /** The only stripe has a, b and d, which spreading sends to different ones. */
  ABOUT_TO_SPREAD(0, 0, Start::oneStripe, "spread", f -> f.slots() == 8, Start::hasSpread),

  /** The same, and a writer spreads it if it finds the lock taken. */
  CONTENDED(0, 0, Start::contended, "put c", f -> f.slots() == 8, Start::hasSpread),

  /** Adding c or d doubles the buckets of the only stripe, as in any small map. */
  ABOUT_TO_WIDEN(1, 0, Start::oneBucket, "put c", f -> f.slots() == 8, f -> f.slots() == 16),

  /** Adding c splits two stripes. The first has a, c and the stashed b. The second has d. */
  ABOUT_TO_GROW(
      0,
      13,
      Start::aboutToGrow,
      "put c",
      f -> f.slots() == 16 && f.targetSlots() == 0 && f.stashed() == 1,
      f -> f.slots() == 32 || f.targetSlots() == 32),

  /** The stripe of a and b has split. The next write splits that of d and the absent c. */
  MID_GROWTH(
      0,
      13,
      Start::midGrowth,
      "put c",
      f -> f.targetSlots() == 32 && f.movedStripes() == 1,
      f -> f.slots() == 32),

  /** A removal starts merging the stripe of a with that of b and the absent c. */
  ABOUT_TO_SHRINK(
      0,
      26,
      Start::aboutToShrink,
      "remove d",
      f -> f.slots() == 32 && f.targetSlots() == 0,
      f -> f.slots() < 32 || f.targetSlots() == 16),

  /** The stripe of d has merged with its sibling. The next write merges those of a and b. */
  MID_SHRINK(
      0,
      26,
      Start::midShrink,
      "put c",
      f -> f.targetSlots() == 16 && f.movedStripes() == 2,
      f -> f.slots() <= 16);

  final int offsetBits;
  final int expectedSize;
  final String trigger;

  @SuppressWarnings("ImmutableEnumChecker") // The functions have no state.
  final Consumer<Layout> plan;

  @SuppressWarnings("ImmutableEnumChecker")
  final Predicate<Facts> isAsMeant;

  @SuppressWarnings("ImmutableEnumChecker")
  final Predicate<Facts> hasTakenPath;

  Start(
      int offsetBits,
      int expectedSize,
      Consumer<Layout> plan,
      String trigger,
      Predicate<Facts> isAsMeant,
      Predicate<Facts> hasTakenPath) {
    this.offsetBits = offsetBits;
    this.expectedSize = expectedSize;
    this.plan = plan;
    this.trigger = trigger;
    this.isAsMeant = isAsMeant;
    this.hasTakenPath = hasTakenPath;
  }

  /** Returns false for the states with groups in a map of longs, no two of which share a hash. */
  boolean existsIn(Kind kind) {
    return kind == Kind.OBJECT || kind == Kind.MIXED || (this != EQUAL_CODES && this != GROUP);
  }

  /** Returns whether the path includes a resize, which makes runs several times as long. */
  boolean resizes() {
    return compareTo(COMPUTING) >= 0;
  }

  /** Returns whether the path needs a writer to find a lock taken, which only stepping ensures. */
  public boolean needsCollision() {
    return this == CONTENDED;
  }

  private static boolean hasSpread(Facts facts) {
    return facts.slots() == 32 || facts.targetSlots() == 32;
  }

  /** Fills three of four buckets, so that the only way to the last is through a and then b. */
  private static void longPath(Layout layout) {
    Key a = layout.key(0, 1, 2);
    Key b = layout.key(0, 3, 2);
    Key d = layout.key(0, 3, 2);
    layout.name(a, b, layout.key(0, 0, 1), d);
    List<Key> scaffolding = layout.fill(7, 0, 3, 2);
    layout.put(d, b, a);
    layout.remove(scaffolding);
    layout.fill(7, 0, 2, 1);
    layout.fill(7, 0, 1, 0);
    layout.fill(8, 0, 0, 1);
  }

  private static void equalTags(Layout layout) {
    Key a = layout.key(0, 0, 1);
    Key b = layout.sameTagAs(a);
    layout.name(a, b, layout.sameTagAs(a), layout.sameTagAs(a));
    layout.put(a, b);
  }

  private static void equalCodes(Layout layout) {
    Key a = layout.key(0, 0, 1);
    Key d = layout.sameTagAs(a);
    layout.name(a, new Key(a.code(), 1), new Key(a.code(), 2), d);
    layout.put(a, d);
  }

  private static void group(Layout layout) {
    equalCodes(layout);
    layout.put(layout.named.get(1));
  }

  private static void stash(Layout layout) {
    overfillFirstStripe(layout, layout.key(0), layout.key(0));
  }

  private static void computing(Layout layout) {
    Key a = layout.key(0);
    Key b = layout.key(1);
    layout.name(a, b, layout.key(0), layout.key(1));
    layout.put(a, b);
    layout.then(subject -> subject.insideFunctions(() -> subject.apply(Op.TRIM, a, 0, 0)));
  }

  private static void empty(Layout layout) {
    Key a = layout.key(0, 0, 1);
    layout.name(a, layout.key(1, 1, 0), layout.sameTagAs(a), layout.key(2, 0, 1));
  }

  private static void tiny(Layout layout) {
    empty(layout);
    layout.put(layout.named.get(0), layout.named.get(1));
  }

  private static void oneStripe(Layout layout) {
    Key a = layout.key(0);
    Key b = layout.key(1);
    Key d = layout.key(3);
    layout.name(a, b, layout.key(1), d);
    layout.put(a, b, d);
  }

  private static void contended(Layout layout) {
    oneStripe(layout);
    layout.then(Subject::heatUp);
  }

  private static void oneBucket(Layout layout) {
    Key a = layout.key(0, 0, 1);
    Key b = layout.key(0, 1, 0);
    layout.name(a, b, layout.key(0, 0, 1), layout.key(0, 1, 0));
    layout.put(a, b);
    layout.fill(6, 0, 0, 1);
  }

  private static void aboutToGrow(Layout layout) {
    nearlyFull(layout, layout.key(2));
  }

  private static void midGrowth(Layout layout) {
    nearlyFull(layout, layout.key(3));
    layout.fill(1, 0);
  }

  private static void nearlyFull(Layout layout, Key c) {
    Key d = layout.key(3);
    overfillFirstStripe(layout, c, d);
    layout.put(d);
    layout.fill(3, 1);
  }

  /** Stripes 0 and 2 are one for as long as the table has two. */
  private static void overfillFirstStripe(Layout layout, Key c, Key d) {
    Key a = layout.key(2);
    Key b = layout.key(0);
    layout.name(a, b, c, d);
    layout.put(a);
    layout.fill(4, 0);
    layout.fill(3, 2);
    layout.put(b);
  }

  private static void aboutToShrink(Layout layout) {
    Key a = layout.key(0);
    Key b = layout.key(2);
    Key d = layout.key(1);
    layout.name(a, b, layout.key(2), d);
    layout.put(a, b, d);
    layout.fill(1, 3);
    layout.then(Subject::forgetExpectedSize);
  }

  private static void midShrink(Layout layout) {
    aboutToShrink(layout);
    layout.remove(List.copyOf(layout.bystanders.keySet()));
    Key d = layout.named.get(3);
    layout.then(subject -> subject.apply(Op.REPLACE, d, 0, Call.firstValue(3)));
  }
}
